"""`tcrit review`"""

import click

from app.cli.options import database_option, json_option
from app.cli.output import print_json, print_table
from app.cli.records.arguments import case_or_run, run_option
from app.formatting import moment
from scenarios.inputs.schema import parse


@click.command("review")
@click.argument("number", metavar="ID", type=int)
@click.argument("decision", required=False, type=click.Choice(["approve", "reject", "comment"]))
@click.option(
    "-m",
    "--comment",
    default="",
    help="The reason for the decision. It is optional only for an approval.",
)
@run_option
@json_option
@database_option
def command(
    number: int,
    decision: str | None,
    comment: str,
    policy_run: bool,
    as_json: bool,
    database: str | None,
) -> None:
    """Approve, reject or comment on a stored case or policy run, and list its reviews."""
    from app.cli.database import change
    from app.storage import reviews

    with change(database) as (session, actor):
        reviewed = case_or_run(session, number, policy_run)
        if decision or comment:
            given = {"decision": decision or "comment", "comment": comment}
            reviews.add(session, reviewed, parse(reviews.NewReview, given), actor)
        found = reviews.of(session, reviewed)
    if as_json:
        print_json([each.model_dump(mode="json") for each in found])
    elif found:
        rows = ((moment(r.created_at), r.created_by, r.done, r.comment) for r in found)
        print_table(("When", "By", "Decision", "Comment"), rows)
    else:
        click.echo("It has no review.")
