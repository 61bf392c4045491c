"""Measured traces that are attached to a case."""

from flask import Blueprint, Response, abort, request
from flask.typing import ResponseReturnValue
from pydantic import BaseModel

from app.api.conventions import PREFIX
from app.case_data.screening import Screening
from app.presentation import measured_traces
from app.presentation.spreadsheets import CSV, XLSX
from app.storage import cases, measurements, traces
from app.web.access import current_actor
from app.web.database_session import case_or_404, database
from app.web.downloads import download
from app.web.idempotency import idempotent
from app.web.limits import accepts
from app.web.offloading import offloaded
from app.web.openapi import documented
from app.web.turns import costly
from scenarios import tables
from scenarios.tables.ambiguity import answered, in_field

blueprint = Blueprint("api_measurements", __name__, url_prefix=f"{PREFIX}/cases")
# No form of another site can send one of these.
_FILE_TYPES = ("application/octet-stream", CSV, XLSX)
_MISSING = {404: "There is no such case or trace."}
_BAD_FILE = {
    413: "The file is too large.",
    415: "The body is not declared as a file.",
    422: "The file cannot be read, or can be read in several ways.",
}


class MeasurementList(BaseModel):
    items: list[measured_traces.TraceAgreement]


@blueprint.post("/<int:id>/measurements")
@accepts(tables.MAX_BYTES)
@documented(
    measured_traces.TraceAgreement,
    status=201,
    query=measurements.Attaching,
    body_types=_FILE_TYPES,
    errors=_MISSING | _BAD_FILE,
)
@offloaded
@idempotent
def attach_measurement(id: int) -> ResponseReturnValue:
    """Attach a measured trace: a table of time and temperature, sent as the body."""
    stored = case_or_404(id)
    if request.mimetype not in _FILE_TYPES:
        abort(415, f"Send the file as the body, with Content-Type: {_FILE_TYPES[0]}.")
    how = measurements.Attaching.parse(request.args)
    with answered(in_field):
        attached = measurements.attach(
            database(), stored, request.get_data(), "", how, current_actor()
        )
    database().commit()
    return measured_traces.agreement(cases.screening_of(stored), attached).model_dump(
        mode="json"
    ), 201


@blueprint.get("/<int:id>/measurements")
@documented(MeasurementList, errors=_MISSING)
def list_measurements(id: int) -> ResponseReturnValue:
    """List a case's measured traces, and how the prediction agrees with each."""
    stored = case_or_404(id)
    return _listed(cases.screening_of(stored), id)


@blueprint.get("/<int:id>/measurements/<int:measurement>/trace.csv")
@documented(CSV, errors=_MISSING)
@costly
def get_measured_trace(id: int, measurement: int) -> Response:
    """Download a measured trace as it is plotted."""
    attached = {each.id: each for each in measurements.of(database(), case_or_404(id))}
    if measurement not in attached:
        abort(404, f"Case {id} has no measured trace {measurement}.")
    text = Screening({}, {}, traces.unpack(attached[measurement].trace)).trace_csv()
    return download(text.encode(), f"case-{id}-measurement-{measurement}.csv")


@blueprint.delete("/<int:id>/measurements/<int:measurement>")
@documented(MeasurementList, errors=_MISSING)
def remove_measurement(id: int, measurement: int) -> ResponseReturnValue:
    """Remove a measured trace. The answer lists those that remain."""
    stored = case_or_404(id)
    if not measurements.remove(database(), stored, measurement, current_actor()):
        abort(404, f"Case {id} has no measured trace {measurement}.")
    database().commit()
    return _listed(cases.screening_of(stored), id)


def _listed(screening: Screening, case_id: int) -> ResponseReturnValue:
    attached = measurements.of(database(), case_or_404(case_id))
    items = [measured_traces.agreement(screening, each) for each in attached]
    return MeasurementList(items=items).model_dump(mode="json")
