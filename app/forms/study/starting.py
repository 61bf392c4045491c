"""Queues a study."""

from typing import Any

from app.case_data.screening import Screening
from app.forms.study.form import TABS, tab_of
from app.storage.models.jobs import StoredJob
from app.web import jobs
from scenarios.inputs.documents import check_readable
from scenarios.studies import Study, rows_from_table
from scenarios.studies.rows import MAX_ROWS
from scenarios.tables import read_table


def start_study(study: Study) -> StoredJob:
    """The caller commits."""
    resolved = study.resolved()
    check_readable(resolved)
    return jobs.start("study", {"study": resolved}, title=_title(study, tab_of(resolved)))


def batch_rows(raw: bytes, filename: str, sheet: str | None, decimal: str | None) -> Any:
    table = read_table(
        raw, filename, sheet=sheet or None, decimal=decimal or None, most_rows=MAX_ROWS
    )
    return rows_from_table(table)


def _title(study: Study, tab: str) -> str:
    # A study with no name of its own takes its case's, which does not say what was done.
    if study.name and not (study.case and study.name == study.case.name):
        return study.name
    if tab == "batch" or study.case is None:
        return f"Batch of {study.size:,} cases"
    return f"{TABS[tab].title} of {Screening(study.case.resolved(), {}, {}).name}"
