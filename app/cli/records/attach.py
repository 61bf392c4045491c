"""`tcrit attach`"""

from pathlib import Path

import click

from app.cli.options import database_option, json_option
from app.cli.output import BadInput, print_json, print_table, printable
from app.cli.records.arguments import stored_case
from scenarios import tables
from scenarios.inputs.text import read_file


@click.command("attach")
@click.argument("case_id", metavar="ID", type=int)
@click.argument("file", required=False, type=Path)
@click.option("--name", help="The trace's name in plots. Default: the file's name.")
@click.option(
    "--shift", metavar="TIME", help="A time that is added to the file's times, as in '-5 min'."
)
@click.option(
    "--column",
    "columns",
    metavar="ROLE=COLUMN",
    multiple=True,
    help="Choose the column or the unit of a quantity, as in temperature=2:degC.",
)
@click.option(
    "--decimal", type=click.Choice(["point", "comma"]), help="The decimal mark that the file uses."
)
@click.option("--sheet", metavar="NAME", help="The sheet to read from a workbook.")
@click.option(
    "--remove", metavar="TRACE", type=int, help="Remove the measured trace with this number."
)
@json_option
@database_option
def command(
    case_id: int,
    file: Path | None,
    columns: tuple[str, ...],
    remove: int | None,
    as_json: bool,
    database: str | None,
    **options: str | None,
) -> None:
    """Attach a measured temperature trace to a stored case, and list those that it has."""
    from app.cli.database import change
    from app.presentation import measured_traces
    from app.storage import cases, measurements

    with change(database) as (session, actor):
        stored = stored_case(session, case_id)
        if remove is not None and not measurements.remove(session, stored, remove, actor):
            raise BadInput(f"Case {case_id} has no measured trace {remove}.")
        if file:
            how = measurements.Attaching.parse(options | tables.parse_choices(columns))
            raw = read_file(file, tables.MAX_BYTES)
            measurements.attach(session, stored, raw, file.name, how, actor)
        screening = cases.screening_of(stored)
        found = [
            measured_traces.agreement(screening, each) for each in measurements.of(session, stored)
        ]
    if as_json:
        print_json([each.model_dump(mode="json") for each in found])
        return
    panel = measured_traces.panel(screening, found)
    numbers = ["", *(str(each.id) for each in found)]
    rows = ([number, *row] for number, row in zip(numbers, panel.texts, strict=True))
    print_table(("No.", *panel.headings), rows)
    for note in panel.notes:
        click.echo(printable(note))
