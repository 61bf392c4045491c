"""The page of a stored case, which its small forms show again when they are refused."""

from collections.abc import Mapping

from flask import render_template

from app.case_data import profiles, release
from app.case_data.caveats import about_the_figures
from app.case_data.remedies import remedies
from app.formatting import tidy
from app.presentation import measured_traces
from app.presentation.charts import CHARTS, OWN_FOLDS, chance, charts_of, deciding
from app.presentation.key_figures import key_figures
from app.presentation.panels import FOLDS, checks, panels_of
from app.presentation.panels.conditions import simulated
from app.presentation.plotting.interactive import figure
from app.presentation.readings import MEASUREMENT, shown_explanation, shown_status, shown_verdict
from app.storage import definitions, measurements, reviews
from app.storage.cases import screening_of
from app.storage.models.cases import StoredCase
from app.storage.search import history
from app.storage.search.similar import similar
from app.web.database_session import database
from scenarios import InputError
from scenarios.cells.library import cell_names
from scenarios.inputs.documents import dump_document


def result_page(stored: StoredCase, errors: Mapping[str, InputError] | None = None) -> str:
    """`errors` are by the name of the form."""
    screening = screening_of(stored)
    attached = measurements.of(database(), stored)
    agreements = [measured_traces.agreement(screening, each) for each in attached]
    given = reviews.of(database(), stored)
    lead = measured_traces.overlaid(list(filter(None, [deciding(screening)])), attached)
    lead = [*lead, *chance.build(screening)]
    titles = {each.title for each in lead}
    unfolded = [each for each in CHARTS if each not in OWN_FOLDS.values()]
    others = [each for each in charts_of(screening, unfolded) if each.title not in titles]
    verdict = shown_verdict(database(), stored.id)
    hidden = [checks] if verdict == MEASUREMENT else []
    return render_template(
        "result.html",
        stored=stored,
        screening=screening,
        status=shown_status(verdict),
        explanation=shown_explanation(screening, verdict),
        simulated=simulated(screening),
        remedies=remedies(screening),
        about_the_figures=about_the_figures(screening),
        key_figures=key_figures(screening),
        lead=[(chart, figure(chart)) for chart in lead],
        charts=[(chart, figure(chart)) for chart in measured_traces.overlaid(others, attached)],
        chart_folds={
            title: [(chart, figure(chart)) for chart in charts_of(screening, [builder])]
            for title, builder in OWN_FOLDS.items()
        },
        has_profiles=profiles.of(screening) is not None,
        folds={
            title: panels_of(screening, [each for each in builders if each not in hidden])
            for title, builders in FOLDS.items()
        },
        has_release=release.why_none(screening) is None,
        case_file=tidy(dump_document(screening.case)),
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
