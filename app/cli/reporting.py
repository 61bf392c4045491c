"""The options with which commands write a report."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from app.cli.options import format_of, output_option
from app.cli.output import write

if TYPE_CHECKING:
    from app.presentation.reports.report import Report

FORMATS = ("pdf", "html")
report_option = output_option("--report", endings=FORMATS, help="Write the report as PDF or HTML.")
detail_option = click.option(
    "--detail",
    type=click.Choice(("summary", "full")),
    default="full",
    show_default=True,
    help="The two-page summary alone, or the full report, which begins with it.",
)


def write_report(path: Path, report: "Report", detail: str) -> None:
    from app.presentation.reports import render

    write(path, render(report, format_of(path), detail))
