"""The validation record."""

from flask import Blueprint, render_template, request

from scenarios.validation_record.rows import BASES
from scenarios.validation_record.sections import filtered, recorded_rows, tally

blueprint = Blueprint("validation", __name__)


@blueprint.get("/validation")
def show() -> str:
    cell = request.args.get("cell", "")
    return render_template(
        "validation.html",
        sections=filtered(cell, request.args.get("source")),
        cell=cell,
        cells=sorted({row.cell for row in recorded_rows() if row.cell}),
        bases=BASES,
        tally=tally,
    )
