"""`tcrit report`"""

from pathlib import Path

import click

from app.cli.options import database_option, format_of, output_option
from app.cli.output import write
from app.cli.records.arguments import case_or_run, run_option


@click.command("report")
@click.argument("number", metavar="ID", type=int)
@run_option
@output_option("-o", "--output", endings=("pdf", "html"), help="Default: case-ID-report.pdf.")
@database_option
def command(number: int, policy_run: bool, output: Path | None, database: str | None) -> None:
    """Write the report of a stored case or policy run, as a PDF or one HTML file."""
    from app.cli.database import transaction
    from app.presentation.reports import render
    from app.presentation.reports.contents import report_of

    with transaction(database) as session:
        report = report_of(session, case_or_run(session, number, policy_run))
    output = output or Path(report.filename("pdf"))
    write(output, render(report, format_of(output)))
    click.echo(f"Wrote {output}.")
