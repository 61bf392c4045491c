"""`tcrit fit`, with a subcommand for each kind of fit"""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from app.cli.options import OUTPUT_FILE, check_plot_name, format_of, is_among, json_option
from app.cli.output import BadInput, describe_faults, print_json, print_table, printable, write
from scenarios import InputError, tables
from scenarios.cells.library import DEFAULT_CELL
from scenarios.fitting.base import Fit
from scenarios.fitting.kinds import FITS
from scenarios.fitting.options import options_of
from scenarios.fitting.report import FitResult
from scenarios.fitting.request import FitRequest
from scenarios.inputs.errors import Fault
from scenarios.inputs.schema import files_named, parse
from scenarios.inputs.text import read_file


@click.group("fit")
def command() -> None:
    """Fit a cell file to measurements.

    Exit code: 2 for bad input, or where a file can be read in more than one way.
    """


def _subcommand(name: str, kind: type[Fit]) -> click.Command:
    @click.command(name, help=kind.summary)
    @click.argument("files", metavar="FILE...", nargs=-1, required=True, type=Path)
    @click.option(
        "--base",
        metavar="CELL",
        help="The cell that supplies the values that are not fitted: a library cell, or a "
        f"cell file, which may hold just a datasheet. Default: {DEFAULT_CELL}.",
    )
    @click.option(
        "-o",
        "--output",
        metavar="CELL.yaml",
        type=OUTPUT_FILE,
        help="Write the fitted cell to this YAML file.",
    )
    @click.option("--name", "cell_name", help="The cell's name. Default: that of its file.")
    @click.option(
        "--plot", type=OUTPUT_FILE, help="Draw the fit and its residuals as PNG, SVG or PDF."
    )
    @json_option
    @click.option(
        "--column",
        multiple=True,
        metavar="ROLE=COLUMN:UNIT",
        help="Choose the column or the unit of a quantity, as in temperature=2:degC.",
    )
    @click.option(
        "--decimal",
        type=click.Choice(["point", "comma"]),
        help="The decimal mark that the files use.",
    )
    @click.option("--sheet", help="The sheet to read from a workbook.")
    def fit(
        files: Sequence[Path],
        base: str | None,
        output: Path | None,
        cell_name: str | None,
        plot: Path | None,
        as_json: bool,
        column: Sequence[str],
        decimal: str | None,
        sheet: str | None,
        **options: Any,
    ) -> None:
        _check_names(output, plot)
        given = {k: ";".join(v) if isinstance(v, tuple) else v for k, v in options.items() if v}
        try:
            keys = {
                "fit": {"kind": name} | given,
                "base": base,
                "name": cell_name or (output.stem if output else ""),
                "columns": tables.parse_choices(column),
                "decimal": decimal,
                "sheet": sheet,
            }
            _spare((*files, Path(base or ".")), output, plot)
            with files_named() as named:
                request = parse(FitRequest, keys, Path())
            _spare(named, output, plot)
            result = request.run([_read(file) for file in files])
        except InputError as error:
            faults = (_as_option(fault, options) for fault in error.faults)
            raise BadInput(describe_faults("", InputError(faults))) from error
        if output:
            write(output, result.cell_file().encode())
        if plot:
            write(plot, _draw(result, format_of(plot)))
        if as_json:
            print_json(result.model_dump(mode="json"))
        else:
            _print(result, output)

    for option in options_of(kind):
        repeats = " May be repeated." if option.is_list else ""
        default = f" Default: {option.default}." if option.default else ""
        fit.params.append(
            click.Option(
                [f"--{option.name.replace('_', '-')}"],
                type=click.Choice(option.choices) if option.choices else str,
                multiple=option.is_list,
                help=f"{option.title}. {option.description}{default}{repeats}",
            )
        )
    return fit


def _check_names(cell: Path | None, plot: Path | None) -> None:
    if cell and cell.suffix.lower() not in (".yaml", ".yml"):
        raise BadInput("--output: the name must end in .yaml, for a case to be able to name it")
    check_plot_name(plot)


def _spare(inputs: Sequence[Path], *outputs: Path | None) -> None:
    for output in filter(None, outputs):
        if is_among(output, inputs):
            raise BadInput(f"{output} is an input of this fit, and would be overwritten")


def _read(file: Path) -> tuple[str, bytes]:
    try:
        return file.name, read_file(file, tables.MAX_BYTES)
    except InputError as error:
        raise InputError(Fault(str(file), fault.message) for fault in error.faults) from None


def _as_option(fault: Fault, options: dict[str, Any]) -> Fault:
    name = fault.field.removeprefix("fit.").partition(".")[0]
    is_option = name in options and fault.field.removeprefix("fit.").rstrip(".0123456789") == name
    return Fault(f"--{name.replace('_', '-')}", fault.message) if is_option else fault


def _draw(result: FitResult, file_format: str) -> bytes:
    from app.presentation.fit_charts import overlay_charts
    from app.presentation.plotting.static import draw_charts

    heading = (result.cell["name"], result.summary)
    return draw_charts(heading, list(overlay_charts(result)), file_format)


def _print(result: FitResult, output: Path | None) -> None:
    click.echo(
        printable("\n".join([*(f"Note: {note}" for note in result.notes), "", result.summary, ""]))
    )
    print_table(
        ("File", "Figure", "Measured", "Fitted"), (row.in_words() for row in result.agreements)
    )
    click.echo(printable("".join(f"\nWarning: {warning}" for warning in result.warnings)))
    click.echo(
        f"\nWrote {printable(str(output))}." if output else "\nGive -o to write the cell file."
    )


for _name, _kind in FITS.items():
    command.add_command(_subcommand(_name, _kind))
