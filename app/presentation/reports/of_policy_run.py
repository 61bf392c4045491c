"""The report of a policy run."""

import math
from collections.abc import Iterator
from dataclasses import replace

from sqlalchemy.orm import Session

from app.case_data.screening import Screening
from app.formatting import input_value, versioned
from app.presentation.panels import datasheet
from app.presentation.panels.panel import Panel
from app.presentation.plotting.chart import Chart
from app.presentation.policy_matrix import Matrix, MatrixRow, states_of_charge
from app.presentation.readings import MEASUREMENT
from app.presentation.reports import contents, input_tables, model
from app.presentation.reports.report import Block, Outcome, Report, Section, Summary, status_of
from app.storage import cases, reviews
from app.storage.models.cases import StoredCase
from app.storage.models.definitions import PolicyRun
from scenarios.inputs.documents import dump_document

Screened = dict[int, tuple[StoredCase, Screening]]
_GRAVITY = ("fail", "inconclusive", "pass", MEASUREMENT)


def report_of_policy_run(session: Session, run: PolicyRun) -> Report:
    matrix, given = Matrix.of(run), reviews.of(session, run)
    stored = [session.get_one(StoredCase, row.case_id) for row in matrix.entries if row.case_id]
    screened = {each.id: (each, cases.screening_of(each)) for each in stored}
    screenings = [screening for _, screening in screened.values()]
    cell, soc = versioned(run.cell, run.cell_version), states_of_charge(run)
    facts = {"Policy": matrix.policy_in_full, "Project": stored[0].project if stored else None}
    summary = Summary(
        title=matrix.title,
        subtitle=f"State of charge {soc} · Cell {cell}",
        verdict=status_of(matrix.verdict),
        headline=matrix.headline,
        review=contents.standing_review(given),
        table=replace(matrix.overview(), notes=matrix.legend),
        findings=matrix.findings,
        chart=_deciding_chart(session, matrix, screened),
        conditions=[
            (
                "Cell",
                contents.cell_in_words(cell, screenings[0].case["cell"] if screenings else {}, soc),
            ),
            *_conditions(matrix, screened, with_soc=" to " in soc),
        ],
        basis=list(_basis(screenings)),
        limits=model.limits([each.case for each in screenings]),
        record=contents.record(run, facts),
    )
    purpose = run.policy.document.get("description")
    about = [Panel("The policy", notes=[purpose])] if purpose else []
    files = {
        f"case-{number}.yaml": dump_document(each.case) for number, (_, each) in screened.items()
    }
    appendices = [
        Section("Checks and reviews", [*about, matrix.panel(), contents.review_panel(given)]),
        *(_entry(session, matrix, at, screened) for at in range(len(matrix.entries))),
        *(
            Section("Inputs of the cell", [*datasheet.build(each), *input_tables.cell(each.case)])
            for each in screenings[:1]
        ),
        *contents.of_the_model([each.case for each in screenings], run.version),
        contents.reproducing(files, "run", run.version),
    ]
    subject = reviews.subject_of(run)
    return Report("Policy report", subject, run.inputs_hash, summary, appendices, files)


def _deciding_chart(session: Session, matrix: Matrix, screened: Screened) -> Chart | None:
    """That of the entry with the worst verdict and, among those, the least margin."""

    def rank(row: MatrixRow) -> tuple[int, float]:
        return _GRAVITY.index(row.verdict), math.inf if row.margin_k is None else row.margin_k

    row = min((row for row in matrix.entries if row.case_id), key=rank, default=None)
    if not (row and row.case_id):
        return None
    chart = contents.deciding_chart(session, *screened[row.case_id])
    return chart and replace(chart, title=f"{row.name}: {chart.title}")


def _conditions(matrix: Matrix, screened: Screened, with_soc: bool) -> Iterator[tuple[str, str]]:
    for row in matrix.entries:
        if not row.case_id:
            continue
        screening = screened[row.case_id][1]
        case, said = screening.case, " ".join(screening.result["conditions"])
        criterion = f"Checks: {contents.checks_in_words(case)}."
        if screening.kind == "standard":
            said = screening.result["conditions"][0].partition(" Criterion:")[0]
            said = said.removeprefix(f"{row.name}: ")
            criterion = "It has no criterion." if row.verdict == MEASUREMENT else criterion
        soc = f"State of charge {input_value('soc', case['soc'])}. " if with_soc else ""
        yield row.name, f"{soc}{said} {criterion} {contents.changed_options(case)}".strip()


def _basis(screenings: list[Screening]) -> Iterator[tuple[str, str]]:
    """The entries share their cell, and differ only in how far they leave its tested range."""
    if not screenings:
        return
    records = [record for each in screenings if (record := each.result.get("cell_record"))]
    outside = dict.fromkeys(text for each in records for text in each["outside_tested_range"])
    cell = screenings[0].case["cell"]
    if (cell.get("uncertainty") or {}).get("parameters"):
        said = "An entry passes only if under 1 % of the cells sampled from its spread do not pass."
    else:
        said = "The cell states no uncertainty, so the chance of failing is not known."
    yield "Uncertainty", said
    yield from contents.basis(
        cell, records[0] | {"outside_tested_range": outside} if records else None
    )


def _entry(session: Session, matrix: Matrix, at: int, screened: Screened) -> Section:
    row = matrix.entries[at]
    title = f"Entry {at + 1}: {row.name}"
    if row.case_id is None:
        return Section(title, [Outcome(row.status, row.explanation)])
    stored, screening = screened[row.case_id]
    outcome = contents.outcome(screening)
    results = contents.results(session, stored, screening, in_full=False)
    if row.verdict == MEASUREMENT:
        outcome = Outcome(row.status, row.explanation)
        results = contents.without_checks(results, screening)
    source = f"the policy {matrix.policy_in_full}, or else the default."
    blocks: list[Block] = [outcome, *results, *input_tables.conditions(screening.case, source)]
    return Section(f"{title} (case {stored.id})", blocks)
