"""The validation record."""

from flask import Blueprint, render_template, request

from app.presentation.plotting.interactive import figure
from app.presentation.validation import charts, is_plotted
from scenarios.validation_record.sections import filtered, recorded_rows, tally
from scenarios.validation_record.summary import BLIND, counts, group_of

blueprint = Blueprint("validation", __name__)


@blueprint.get("/validation")
def show() -> str:
    cell = request.args.get("cell", "")
    sections = filtered(cell, request.args.get("source"))
    rows = [row for section in sections for row in section.rows]
    return render_template(
        "validation.html",
        sections=sections,
        rows=rows,
        charts=[(chart, figure(chart)) for chart in charts(rows)],
        unplotted=[row for row in rows if row.basis != "solver" and not is_plotted(row)],
        cell=cell,
        cells=sorted({row.cell for row in recorded_rows() if row.cell}),
        counts=counts(rows),
        any_blind=BLIND in map(group_of, rows),
        tally=tally,
    )
