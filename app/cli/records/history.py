"""`tcrit history`"""

from pathlib import Path

import click

from app.cli.options import database_option, json_option
from app.cli.output import print_json, print_table
from app.cli.records.arguments import as_options, export_option, filter_options, write_table
from app.formatting import quantity


@click.command("history")
@click.argument("words", nargs=-1)
@filter_options
@click.option(
    "--before",
    metavar="ID",
    help="Only cases older than this case's number. Use it to get the next page.",
)
@click.option("--limit", metavar="N", help="How many to list, up to 200. Default: 25.")
@export_option
@json_option
@database_option
def command(
    words: tuple[str, ...], export: Path | None, as_json: bool, database: str | None, **filters: str
) -> None:
    """List stored cases, newest first.

    WORDS must all occur in a case's name, labels, cell, scenario, events or verdict. --export
    writes every case that matches, not one page.
    """
    from app.cli.database import transaction
    from app.presentation.readings import shown_verdict
    from app.storage.search import history

    with as_options(filters):
        wanted = history.CaseFilter.parse({"q": " ".join(words), **filters})
        with transaction(database) as session:
            if export:
                write_table(export, history.table(session, wanted))
                return
            page = history.search(session, wanted)
            verdicts = {case.id: shown_verdict(session, case.id) for case in page.cases}

    if as_json:
        print_json([case.model_dump(mode="json") for case in page.cases])
    elif page.cases:
        print_table(
            ("Id", "Stored (UTC)", "Verdict", "Cell", "SOC", "Scenario", "Peak", "Runaway", "Name"),
            (
                (
                    str(case.id),
                    f"{case.created_at:%Y-%m-%d %H:%M}",
                    verdicts[case.id],
                    case.cell + (f"@{case.cell_version}" if case.cell_version else ""),
                    quantity(case.soc_percent, "%"),
                    case.kind,
                    quantity(case.peak_temperature_c, "°C"),
                    quantity(case.runaway_time_s, "s"),
                    case.name,
                )
                for case in page.cases
            ),
        )
    else:
        click.echo("No stored case matches.")
    if page.older:
        click.echo(f"There are more: add --before {page.older}", err=True)
