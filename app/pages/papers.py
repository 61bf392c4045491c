"""The papers' porous-electrode cases, each of which opens in the screening form."""

from itertools import groupby

from flask import Blueprint, abort, render_template

from app.forms import case as case_forms
from kinetics.electrochemistry import engine
from scenarios.inputs.errors import unknown
from scenarios.screening.published import PAPER_CASES

blueprint = Blueprint("papers", __name__)


@blueprint.get("/papers")
def index() -> str:
    papers = groupby(PAPER_CASES.items(), key=lambda named: named[1].paper)
    return render_template(
        "papers.html",
        papers={paper: list(cases) for paper, cases in papers},
        missing=None if engine.is_installed() else engine.HOW_TO_INSTALL,
    )


@blueprint.get("/papers/<name>")
def form(name: str) -> str:
    if name not in PAPER_CASES:
        abort(404, unknown("case", name, PAPER_CASES))
    if not engine.is_installed():
        abort(404, engine.HOW_TO_INSTALL)
    resolved = PAPER_CASES[name].case().resolved()
    return render_template("screening.html", form=case_forms.form_of(resolved))
