"""`tcrit label`"""

import click

from app.cli.options import database_option, json_option
from app.cli.output import print_json, print_table
from app.cli.records.arguments import as_options, stored_case
from scenarios.inputs.schema import parse


@click.command("label")
@click.argument("ids", metavar="ID...", nargs=-1, required=True, type=int)
@click.option("--project", metavar="NAME", help="Its project.")
@click.option("--tags", metavar="TAGS", help="Replace the tags with these, separated by commas.")
@click.option("--notes", metavar="TEXT", help="Its notes.")
@json_option
@database_option
def command(ids: tuple[int, ...], as_json: bool, database: str | None, **given: str | None) -> None:
    """Show or change the project, tags and notes of stored cases. An empty value clears one."""
    from app.cli.database import change
    from app.storage.search.history import summaries
    from app.storage.search.labels import Labels, relabel

    with as_options(given):
        labels = parse(Labels, {key: value for key, value in given.items() if value is not None})
    with change(database) as (session, actor):
        for case_id in ids:
            relabel(session, stored_case(session, case_id), labels, actor)
        cases = summaries(session, list(ids))
    if as_json:
        print_json([case.model_dump(mode="json") for case in cases])
    else:
        rows = ((str(c.id), c.project or "", ", ".join(c.tags), c.notes or "") for c in cases)
        print_table(("Id", "Project", "Tags", "Notes"), rows)
