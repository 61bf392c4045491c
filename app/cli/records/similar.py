"""`tcrit similar`"""

import click

from app.cli.options import database_option, json_option
from app.cli.output import print_json, print_table
from app.cli.records.arguments import as_options, stored_case
from scenarios import load_case


@click.command("similar")
@click.argument("case")
@json_option
@database_option
def command(case: str, as_json: bool, database: str | None) -> None:
    """List the stored cases nearest to CASE: a case file, or a stored case's number."""
    from app.cli.database import transaction
    from app.storage.search.similar import similar

    with as_options({}), transaction(database) as session:
        if case.isdecimal():
            found = similar(session, stored_case(session, int(case)).content.inputs, int(case))
        else:
            found = similar(session, load_case(case).resolved())
    if as_json:
        print_json([each.model_dump(mode="json") for each in found])
    elif found:
        rows = ((str(each.id), each.verdict, each.name, each.in_words) for each in found)
        print_table(("Id", "Verdict", "Name", "Differs in"), rows)
    else:
        click.echo("No stored case has this kind of scenario.")
