"""`tcrit report`"""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from app.cli.options import database_option, output_option
from app.cli.output import BadInput
from app.cli.records.arguments import case_or_run, run_option
from app.cli.reporting import FORMATS, detail_option, write_report

if TYPE_CHECKING:
    from sqlalchemy.orm import Session

    from app.presentation.reports.report import Report


@click.command("report")
@click.argument("number", metavar="ID", type=int)
@run_option
@click.option("--study", is_flag=True, help="ID is that of a study that the server ran.")
@detail_option
@output_option("-o", "--output", endings=FORMATS, help="Default: case-ID-report.pdf.")
@database_option
def command(
    number: int,
    policy_run: bool,
    study: bool,
    detail: str,
    output: Path | None,
    database: str | None,
) -> None:
    """Write the report of a stored case, policy run or study, as a PDF or one HTML file."""
    from app.cli.database import transaction

    if policy_run and study:
        raise BadInput("Give --policy-run or --study, not both.")
    with transaction(database) as session:
        report = (
            _of_study(session, number) if study else _of_case_or_run(session, number, policy_run)
        )
    output = output or Path(report.filename("pdf", detail))
    write_report(output, report, detail)
    click.echo(f"Wrote {output}.")


def _of_case_or_run(session: "Session", number: int, is_run: bool) -> "Report":
    from app.presentation.reports.of_case import report_of_case
    from app.presentation.reports.of_policy_run import report_of_policy_run
    from app.storage.models.cases import StoredCase

    stored = case_or_run(session, number, is_run)
    if isinstance(stored, StoredCase):
        return report_of_case(session, stored)
    return report_of_policy_run(session, stored)


def _of_study(session: "Session", number: int) -> "Report":
    from app.jobs import queue
    from app.jobs.study_report import report_of_job

    job = queue.find(session, number)
    if job is None or job.kind != "study":
        raise BadInput(f"There is no study {number}.")
    if job.state != "done":
        raise BadInput(f"Study {number} has no report, because its state is {job.state}.")
    return report_of_job(session, job)
