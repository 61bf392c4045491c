"""`tcrit log`"""

import click

from app.cli.options import database_option, json_option
from app.cli.output import BadInput, print_json, print_table
from scenarios import InputError


@click.command("log")
@click.option("--actor", metavar="NAME", help="Only this user's actions.")
@click.option("--action", help="Only this action, such as case.create.")
@click.option("--subject", help='Only actions on this object, such as "case 12".')
@click.option(
    "--before",
    metavar="ID",
    help="Only entries older than this entry's number. Use it to get the next page.",
)
@click.option("--limit", metavar="N", help="How many to list, up to 200. Default: 50.")
@json_option
@database_option
def command(as_json: bool, database: str | None, **filters: str | None) -> None:
    """List who did what, newest first."""
    from app.cli.database import transaction
    from app.storage.audit_search import LogFilter, search

    try:
        wanted = LogFilter.parse(filters)
    except InputError as error:
        raise BadInput("\n".join(f"--{fault}" for fault in error.faults)) from error
    with transaction(database) as session:
        page = search(session, wanted, with_accounts=True)
    if as_json:
        print_json([entry.model_dump(mode="json") for entry in page.entries])
    elif page.entries:
        print_table(
            ("Id", "When (UTC)", "Who", "Action", "Object", "Details"),
            (
                (str(e.id), f"{e.at:%Y-%m-%d %H:%M:%S}", e.actor, e.action, e.subject, e.remarks)
                for e in page.entries
            ),
        )
    else:
        click.echo("No entry matches.")
    if page.following:
        click.echo(f"There are more: add --before {page.following['before']}", err=True)
