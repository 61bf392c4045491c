"""`tcrit cells`"""

from pathlib import Path

import click

from app.cli.options import database_option, json_option
from app.cli.output import BadInput, panel_lines, print_json, print_table, printable
from app.cli.records.arguments import as_options
from app.formatting import words
from scenarios import InputError
from scenarios.case import faults_of_tests
from scenarios.cells.library import DEFAULT_CELL, cell_names, library_cell, load_cell
from scenarios.cells.library.catalogue import CATALOGUE, GROUPS, entries
from scenarios.inputs.documents import dump_document, load_document


@click.command("cells")
@click.argument("name", required=False)
@click.option("--save", metavar="FILE", type=Path, help="Save a cell file as the team's cell NAME.")
@click.option(
    "-m", "--comment", default="", help="With --save, a note on what changed in this version."
)
@click.option("--team", is_flag=True, help="List the team's cells, or the versions of NAME.")
@json_option
@database_option
def command(
    name: str | None,
    save: Path | None,
    comment: str,
    team: bool,
    as_json: bool,
    database: str | None,
) -> None:
    """List the cells, or print the cell NAME or NAME@VERSION as a cell file.

    NAME may also be a cell file. A datasheet cell is printed with the values from its class.

    With --save and no NAME, the cell takes the name written in the file, or else the file's name.
    """
    if save:
        _save(save, name, comment, as_json, database)
    elif team:
        _list_team(name, as_json, database)
    elif name:
        _print_cell(name, as_json)
    elif as_json:
        print_json([library_cell(each).resolved() for each in cell_names()])
    else:
        _list_library()
        click.echo("\nFor your team's own cells, add --team.")


def _print_cell(name: str, as_json: bool) -> None:
    from app.presentation.panels import datasheet

    with as_options({}):
        cell = load_cell(name, Path())
        if faults := list(faults_of_tests(cell)):
            raise InputError(faults)
    if as_json:
        print_json(cell.resolved())
        return
    lines = [line for panel in datasheet.of_cell(cell.resolved()) for line in panel_lines(panel)]
    # A source may have line breaks, and each of its lines must stay a comment.
    remarks = "".join(f"# {line}\n" for line in printable("\n".join(lines)).splitlines())
    # As bytes, so that a file made by redirection is UTF-8 on every system.
    click.echo((remarks + dump_document(cell.resolved())).encode(), nl=False)


def _list_library() -> None:
    for group, (heading, purpose) in GROUPS.items():
        click.echo(f"{heading}. {purpose}")
        print_table(
            ("Name", "Chemistry", "Format", "Evidence", "Vent", "Description"),
            (
                (
                    entry.name + (" (default)" if entry.name == DEFAULT_CELL else ""),
                    entry.chemistry,
                    entry.format,
                    entry.evidence,
                    "yes" if library_cell(entry.name).vent else "no",
                    library_cell(entry.name).description or "",
                )
                for entry in entries(group)
            ),
        )
        click.echo()
    click.echo("The evidence behind each cell's values:")
    cells = map(library_cell, CATALOGUE)
    for cell in cells:
        if cell.evidence:
            lines = (f"  {words(kind)}: {text}" for kind, text in cell.evidence if text)
            click.echo(printable("\n".join(("", cell.name, *lines))))


def _list_team(name: str | None, as_json: bool, database: str | None) -> None:
    from app.cli.database import transaction
    from app.cli.records.versions import print_versions
    from app.storage import definitions

    with as_options({}), transaction(database) as session:
        if name:
            found = definitions.versions(session, definitions.get(session, "cell", name))
        else:
            found = definitions.latest(session, "cell")
        print_versions(found, as_json)


def _save(file: Path, name: str | None, comment: str, as_json: bool, database: str | None) -> None:
    from app.cli.database import change
    from app.cli.records.versions import print_saved
    from app.storage import definitions, team_cells

    with change(database) as (session, actor), team_cells.in_use(session):
        if not isinstance(document := load_document(file), dict):
            raise BadInput(f"{file} is not a cell file: expected a block of keys and values")
        named = document | {"name": name or document.get("name") or file.stem}
        cell = team_cells.read_cell(named, file.parent)
        saved, is_new = team_cells.save(session, cell, actor, comment)
        version = definitions.Version.model_validate(saved)
    print_saved(version, is_new, as_json)
