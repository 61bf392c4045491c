"""`tcrit reduce`"""

from pathlib import Path

import click

from app.cli.options import OUTPUT_FILE, json_option
from app.cli.output import BadInput, describe_faults, print_json, print_table
from scenarios import InputError
from scenarios.cells.library import load_cell
from scenarios.inputs.documents import dump_document


@click.command("reduce")
@click.argument("reference", metavar="CELL")
@click.option(
    "-o",
    "--output",
    metavar="CELL.yaml",
    type=OUTPUT_FILE,
    help="Write the cell with its equivalent circuit to this YAML file.",
)
@click.option(
    "--mesh",
    type=click.Choice(["coarse", "standard", "fine"]),
    default="standard",
    show_default=True,
)
@json_option
def command(reference: str, output: Path | None, mesh: str, as_json: bool) -> None:
    """Reduce a cell's porous-electrode model to an equivalent circuit, and report the error.

    CELL is a library cell or a cell file that has an electrochemistry. Exit code: 2 for bad input.
    """
    from scenarios.fitting.reduction import reduce_cell

    if output and output.suffix.lower() not in (".yaml", ".yml"):
        raise BadInput("--output: the name must end in .yaml, for a case to be able to name it")
    if output and (output.resolve() == Path(reference).resolve() or not output.parent.is_dir()):
        raise BadInput("--output: name a new file in a folder that exists")
    try:
        found = reduce_cell(
            load_cell(reference, Path()), mesh, lambda step: click.echo(step, err=True)
        )
    except InputError as error:
        raise BadInput(describe_faults(reference, error)) from error
    if output:
        try:
            output.write_text(dump_document(found.cell), encoding="utf-8")
        except OSError as error:
            raise BadInput(f"--output: {error.strerror}") from error
    if as_json:
        print_json(vars(found))
        return
    headings = ("Load", "Voltage, RMS", "Peak", "Peak temperature error", "Charge error")
    rows = [
        (
            row["load"],
            f"{row['voltage_rms_mv']:.1f} mV",
            f"{row['peak_temperature_c']:.1f} °C",
            f"{row['peak_temperature_error_k']:+.2f} K",
            f"{row['charge_error_ah']:+.3f} Ah",
        )
        for row in found.errors
    ]
    print_table(headings, rows)
    for warning in found.warnings:
        click.echo(f"Warning: {warning}")
