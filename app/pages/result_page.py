"""The page of a stored case, which its small forms show again when they are refused."""

from collections.abc import Mapping

from flask import render_template

from app.presentation import measured_traces
from app.presentation.charts import charts_of
from app.presentation.key_figures import key_figures
from app.presentation.panels import LEADING, TRAILING, panels_of
from app.presentation.plotting.interactive import figure
from app.storage import definitions, measurements, reviews
from app.storage.cases import screening_of
from app.storage.models.cases import StoredCase
from app.storage.search import history
from app.storage.search.similar import similar
from app.web.database_session import database
from scenarios import InputError
from scenarios.cells.library import cell_names
from scenarios.inputs.documents import dump_document
from scenarios.verdict.codes import SLIPS


def result_page(stored: StoredCase, errors: Mapping[str, InputError] | None = None) -> str:
    """`errors` are by the name of the form."""
    screening = screening_of(stored)
    attached = measurements.of(database(), stored)
    agreements = [measured_traces.agreement(screening, each) for each in attached]
    given = reviews.of(database(), stored)
    return render_template(
        "result.html",
        stored=stored,
        screening=screening,
        slips=SLIPS,
        key_figures=key_figures(screening),
        charts=[(c, figure(c)) for c in measured_traces.overlaid(charts_of(screening), attached)],
        leading_panels=panels_of(screening, LEADING),
        trailing_panels=panels_of(screening, TRAILING),
        case_file=dump_document(screening.case),
        similar=similar(database(), screening.case, other_than=stored.id),
        agreements=agreements,
        measured_panel=measured_traces.panel(screening, agreements),
        reviews=given,
        standing=reviews.standing(given),
        projects=history.distinct(database(), StoredCase.project),
        policies=definitions.latest(database(), "policy"),
        is_custom_cell=not stored.cell_version and stored.cell not in cell_names(),
        errors=errors or {},
    )
