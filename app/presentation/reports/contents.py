"""What the report of a case, and of a policy run, holds."""

from collections.abc import Mapping, Sequence
from datetime import UTC, datetime

from sqlalchemy.orm import Session

from app.case_data.explanation import Explanation, Reason
from app.case_data.screening import Screening
from app.formatting import moment, versioned
from app.presentation import measured_traces
from app.presentation.charts import charts_of
from app.presentation.key_figures import key_figures
from app.presentation.panels import LEADING, TRAILING, datasheet, panels_of
from app.presentation.panels.panel import Panel
from app.presentation.policy_matrix import Matrix
from app.presentation.reports import input_tables, model
from app.presentation.reports.report import Block, Outcome, Report, Section
from app.storage import cases, measurements, reviews
from app.storage.models.cases import StoredCase
from app.storage.models.definitions import PolicyRun
from scenarios import __version__
from scenarios.inputs.documents import dump_document


def report_of(session: Session, stored: reviews.Reviewed) -> Report:
    if isinstance(stored, StoredCase):
        return _of_case(session, stored)
    return _of_policy_run(session, stored)


def _of_case(session: Session, stored: StoredCase) -> Report:
    screening = cases.screening_of(stored)
    facts = {
        "Cell": versioned(stored.cell, stored.cell_version),
        "Policy": stored.policy and versioned(stored.policy, stored.policy_version),
        "Project": stored.project,
        "Tags": ", ".join(stored.tags),
    }
    notes = [f"Notes: {stored.notes}"] if stored.notes else []
    summary: list[Block] = [
        _outcome(screening),
        *datasheet.build(screening),
        _record(stored, facts, notes),
        _reviews(session, stored),
    ]
    cell, of_a_class = input_tables.cell(screening.case), "estimated" in screening.case["cell"]
    inputs = [*input_tables.conditions(screening.case), *([] if of_a_class else cell)]
    sections = [
        Section("", summary),
        Section("Results", _results(session, stored, screening, in_full=True)),
        Section("Inputs", inputs),
        *_model([screening]),
        *([Section("Every value of the cell", cell)] if of_a_class else []),
    ]
    return _report("Screening report", stored.name, stored, sections, {stored.id: screening})


def _of_policy_run(session: Session, run: PolicyRun) -> Report:
    matrix = Matrix.of(run)
    policy = versioned(matrix.policy, matrix.policy_version)
    facts = {"Cell": versioned(run.cell, run.cell_version), "Policy": policy}
    notes = [text] if (text := run.policy.document.get("description")) else []
    summary: list[Block] = [
        _policy_outcome(matrix),
        matrix.panel(),
        _record(run, facts, notes),
        _reviews(session, run),
    ]
    sections = [Section("", summary)]
    screenings: dict[int, Screening] = {}
    for number, row in enumerate(matrix.entries, start=1):
        title = f"Entry {number}: {row.name}"
        if row.case_id is None:
            sections.append(Section(title, [Outcome(row.verdict, row.explanation)]))
            continue
        stored = session.get_one(StoredCase, row.case_id)
        screenings[stored.id] = screening = cases.screening_of(stored)
        results = _results(session, stored, screening, in_full=False)
        conditions = input_tables.conditions(
            screening.case, f"the policy {policy}, or else the default."
        )
        blocks = [_outcome(screening), *results, *conditions]
        sections.append(Section(f"{title} (case {stored.id})", blocks))
    if screened := list(screenings.values()):
        summary[2:2] = datasheet.build(screened[0])
        sections.append(Section("Inputs of the cell", input_tables.cell(screened[0].case)))
    return _report("Policy report", matrix.title, run, sections + _model(screened), screenings)


def _report(
    kind: str,
    title: str,
    stored: reviews.Reviewed,
    sections: list[Section],
    screenings: dict[int, Screening],
) -> Report:
    files = {f"case-{number}.yaml": dump_document(each.case) for number, each in screenings.items()}
    how = (
        f"The resolved inputs are attached to this report: {', '.join(files) or 'none'}. Give such "
        f"a file to `tcrit run`, in Tcrit {stored.version}, to get the same result."
    )
    sections = [*sections, Section("Reproducing it", [Panel("", notes=[how])])]
    subject = reviews.subject_of(stored)
    return Report(kind, title, subject, stored.inputs_hash, datetime.now(UTC), sections, files)


def _outcome(screening: Screening) -> Outcome:
    figures = list(key_figures(screening))
    return Outcome(screening.result["verdict"], screening.explanation, figures)


def _policy_outcome(matrix: Matrix) -> Outcome:
    """Why entries do not pass, and what any of them acknowledges, each under the entry's name."""
    reasons, acknowledged = [Reason(matrix.headline)], []
    for row in matrix.entries:
        own = row.explanation
        if row.verdict != "pass":
            reasons += _named(row.name, own.reasons)
        acknowledged += _named(row.name, own.acknowledged)
    return Outcome(matrix.verdict, Explanation(reasons, acknowledged))


def _named(name: str, reasons: Sequence[Reason]) -> list[Reason]:
    return [each._replace(message=f"{name}: {each.message}") for each in reasons]


def _record(stored: reviews.Reviewed, facts: Mapping[str, str | None], notes: list[str]) -> Panel:
    by = f" by {stored.created_by}" if stored.created_by else ""
    rows = {
        "Stored as": f"{reviews.subject_of(stored).capitalize()}, {moment(stored.created_at)}{by}",
        **facts,
        "Screened with": f"Tcrit {stored.version}",
        "Inputs, SHA-256": stored.inputs_hash,
    }
    if stored.version != __version__:
        notes = [*notes, f"The equations and the validation record are Tcrit {__version__}'s."]
    return Panel("Record", [(key, value) for key, value in rows.items() if value], notes=notes)


def _reviews(session: Session, stored: reviews.Reviewed) -> Panel:
    given = reviews.of(session, stored)
    rows = [(r.done.capitalize(), r.created_by, moment(r.created_at), r.comment) for r in given]
    last = reviews.standing(given)
    title = f"Review: {last.done} by {last.created_by}" if last else "Review"
    notes = [] if last else ["Nobody has approved or rejected this yet."]
    return Panel(title, rows, ("Decision", "By", "When", "Comment"), notes)


def _results(
    session: Session, stored: StoredCase, screening: Screening, *, in_full: bool
) -> list[Block]:
    """As on the case's page; in brief, only what leads there. The datasheet stands in front."""
    attached = measurements.of(session, stored)
    charts = measured_traces.overlaid(charts_of(screening), attached)
    blocks: list[Block] = [chart for chart in charts if chart.wide]
    if attached:
        agreements = [measured_traces.agreement(screening, each) for each in attached]
        blocks.append(measured_traces.panel(screening, agreements))
    blocks += panels_of(screening, (each for each in LEADING if each is not datasheet))
    if in_full:
        blocks += [chart for chart in charts if not chart.wide]
        blocks += panels_of(screening, TRAILING)
    return blocks


def _model(screenings: Sequence[Screening]) -> list[Section]:
    limits = Section("Limits of the model", [model.LIMITS])
    if not screenings:
        return [limits]
    return [
        Section("Equations", model.equations([each.case for each in screenings])),
        Section("Validation record of the cell", [model.validation(screenings[0].case["cell"])]),
        limits,
    ]
