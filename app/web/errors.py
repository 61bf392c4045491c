"""Every error as a page for people, or as one JSON shape for programs."""

import logging
from collections.abc import Iterable
from urllib.parse import quote

from flask import (
    Flask,
    Response,
    g,
    jsonify,
    make_response,
    redirect,
    render_template,
    request,
    url_for,
)
from pydantic import BaseModel, Field
from sqlalchemy.exc import SQLAlchemyError
from werkzeug.exceptions import (
    HTTPException,
    InternalServerError,
    RequestEntityTooLarge,
    SecurityError,
    Unauthorized,
)
from werkzeug.http import HTTP_STATUS_CODES
from werkzeug.wrappers import Response as BaseResponse

from app.storage.database.outages import outage
from app.web import limits
from scenarios import InputError
from scenarios.inputs.errors import Fault

_log = logging.getLogger(__name__)
EXPIRED = "This form had expired or came from another site. Check it and send it again."


class FieldFault(BaseModel):
    field: str = Field(
        description="A dotted path such as scenario.temperature. It is empty if the "
        "fault concerns the "
        "whole input."
    )
    message: str


class Problem(BaseModel):
    """Why a request was refused."""

    message: str
    faults: list[FieldFault]


def attach(app: Flask) -> None:
    app.register_error_handler(InputError, _bad_input)
    app.register_error_handler(SQLAlchemyError, _database_failed)
    app.register_error_handler(InternalServerError, _crashed)
    app.register_error_handler(Unauthorized, _not_signed_in)
    app.register_error_handler(SecurityError, _untrusted_host)
    app.register_error_handler(RequestEntityTooLarge, _too_large)
    app.register_error_handler(HTTPException, _http_error)


def _bad_input(error: InputError) -> Response:
    return _answer(422, "The input is not valid.", error.faults)


def _database_failed(error: SQLAlchemyError) -> Response:
    if not (trouble := outage(error)):
        raise error
    cause = str(getattr(error, "orig", error))
    _log.error("The database failed.", extra={"cause": cause, "request_id": g.request_id})
    response = _answer(503, trouble)
    response.headers["Retry-After"] = "5"
    return response


def _crashed(_error: InternalServerError) -> Response:
    return _answer(
        500,
        "Tcrit met an internal error. The server's log has the cause, under request "
        f"{g.get('request_id')}.",
    )


def _not_signed_in(error: Unauthorized) -> BaseResponse:
    if _is_for_a_program():
        return _http_error(error)
    if request.method in ("GET", "HEAD"):
        query = request.query_string.decode(errors="replace")
        wanted = quote(request.path) + (query and f"?{query}")
        return redirect(url_for("sign_in.form", next=None if wanted == "/" else wanted))
    # Sending the browser on would lose what was typed.
    error.description = "You are signed out. Sign in again in a new tab, then reload this one."
    return _http_error(error)


def _is_for_a_program() -> bool:
    return request.path.startswith(("/api/", "/healthz"))


def _too_large(error: RequestEntityTooLarge) -> Response:
    if error.description != RequestEntityTooLarge.description:
        return _http_error(error)
    return _answer(413, limits.refusal())


def _untrusted_host(_error: SecurityError) -> Response:
    # No page: its style sheet would be refused too.
    message = "This server does not answer to that host name. See tcrit serve --trusted-host."
    return make_response(jsonify(Problem(message=message, faults=[]).model_dump()), 400)


def _http_error(error: HTTPException) -> Response:
    response = _answer(error.code or 500, error.description or error.name)
    response.headers.extend(pair for pair in error.get_headers() if pair[0] != "Content-Type")
    return response


def _answer(status: int, message: str, faults: Iterable[Fault] = ()) -> Response:
    problem = Problem(
        message=message, faults=[FieldFault(field=f.field, message=f.message) for f in faults]
    )
    if _is_for_a_program():
        return make_response(jsonify(problem.model_dump()), status)
    page = render_template(
        "error.html", title=HTTP_STATUS_CODES[status], problem=problem, status=status
    )
    return make_response(page, status)
