"""`tcrit recheck`"""

from pathlib import Path

import click

from app.cli.options import database_option, json_option
from app.cli.output import print_json, print_table, printable
from app.cli.records.arguments import as_options, export_option, filter_options, write_table

_AT_ONCE = 200


@click.command("recheck")
@click.argument("words", nargs=-1)
@click.option(
    "--use-cell", metavar="NAME", help="Rerun the cases on this cell instead: NAME or NAME@VERSION."
)
@filter_options
@export_option
@json_option
@database_option
def command(
    words: tuple[str, ...], export: Path | None, as_json: bool, database: str | None, **given: str
) -> None:
    """Rerun stored cases on the current model, and list the verdicts that changed.

    WORDS and the filters choose the cases, as in tcrit history. Nothing is stored. Exit code: 0 if
    every verdict stands, 1 if one changed or a case can no longer be screened, 2 bad input.
    """
    from app.cli.database import transaction
    from app.policies import recheck

    with as_options(given), transaction(database) as session:
        wanted = recheck.RecheckRequest.parse({"q": " ".join(words), **given})
        planned = recheck.plan(session, wanted)
    reruns = []
    for start in range(0, len(planned.ids), _AT_ONCE):
        with transaction(database) as session:
            past = recheck.fetch(session, planned.ids[start : start + _AT_ONCE])
        reruns += [recheck.rerun(planned, each) for each in past]
    found = recheck.summary(planned, reruns)

    if as_json:
        print_json(found.model_dump(mode="json"))
    else:
        if listed := found.changed + found.refused:
            rows = (
                (str(r.case_id), r.before, r.after or "refused", r.name, r.reason) for r in listed
            )
            print_table(("Id", "Was", "Now", "Name", "Why"), rows)
            for row in listed:
                explanation = row.explanation
                # The table already holds the first reason.
                for line in [*explanation.reason_lines(), *explanation.remark_lines()][1:]:
                    click.echo(printable(f"Case {row.case_id}: {line.strip()}"))
        click.echo(found.headline)
    if export:
        write_table(export, found.table())
    raise SystemExit(0 if found.unchanged == found.checked else 1)
