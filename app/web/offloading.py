"""Answers a request that reads or writes a large file in a worker process.

In the server's own process, such work would hold Python's interpreter lock and slow every page.
"""

import io
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, wraps
from typing import Any, TypeVar

from flask import (
    Flask,
    Response,
    abort,
    current_app,
    g,
    has_request_context,
    make_response,
    request,
)
from flask.typing import ResponseReturnValue
from werkzeug.test import run_wsgi_app

from app.jobs.runner import Runner
from app.jobs.warm_pool import WarmWorker, WorkerDied
from app.web import turns
from app.web.database_session import database
from scenarios.inputs.documents import parse_document

TIME_LIMIT_S = 300
REQUEST_ID = "tcrit.request_id"
"""A key of the WSGI environment, which only a request in a worker has."""
_LARGE_BYTES = 2**16
_WATCH_S = 0.1

_Result = TypeVar("_Result")
_Answer = tuple[bytes, str, list[tuple[str, str]]]


def offloaded(view: Callable[..., ResponseReturnValue]) -> Callable[..., Response]:
    """The worker is given the whole request. This goes above `idempotent`."""

    @wraps(view)
    def in_a_worker(*arguments: Any, **keywords: Any) -> Response:
        if "jobs" not in current_app.extensions:
            return make_response(view(*arguments, **keywords))
        if (request.content_length or 0) > (request.max_content_length or 0):
            abort(413)
        with _worker() as worker:
            return Response(*_result(worker, _answer, *_whole_request()))

    return in_a_worker


def call(function: Callable[..., _Result], *arguments: object) -> _Result:
    """For a view that cannot be offloaded whole. It must not have written anything yet."""
    if not (has_request_context() and "jobs" in current_app.extensions):
        return function(*arguments)
    with _worker() as worker:
        return _result(worker, function, *arguments)


def document(raw: bytes) -> Any:
    """As `parse_document`, but in a worker if it is large."""
    return call(parse_document, raw) if len(raw) > _LARGE_BYTES else parse_document(raw)


def is_in_a_worker() -> bool:
    return REQUEST_ID in request.environ


@contextmanager
def _worker() -> Iterator[WarmWorker]:
    runner: Runner = current_app.extensions["jobs"]
    database().rollback()  # a request that waits holds no connection
    with turns.waiting():
        if not (worker := runner.pool.take("files", runner.settings.job_wait_s)):
            raise turns.busy()
        try:
            yield worker
        except WorkerDied:
            abort(503, "The worker that had this request has stopped. Try again shortly.")
        finally:
            runner.pool.give_back(worker)


def _result(worker: WarmWorker, function: Callable[..., _Result], *arguments: object) -> _Result:
    worker.ask(function, *arguments)
    deadline = time.monotonic() + TIME_LIMIT_S
    memory_limit = current_app.extensions["jobs"].settings.job_memory_limit_mb
    while not worker.answers_within(_WATCH_S):
        if time.monotonic() > deadline:
            abort(503, f"The request was stopped at this server's limit of {TIME_LIMIT_S} s.")
        if worker.memory_mb() > memory_limit:
            abort(503, f"The request was stopped at this server's limit of {memory_limit:,} MB.")
    result: _Result = worker.answer.result()
    return result


def _whole_request() -> tuple[object, ...]:
    environ = {key: value for key, value in request.environ.items() if isinstance(value, str)}
    request.input_stream.seek(0)  # the check of a form's token has read it
    body = request.input_stream.read(request.content_length or 0)
    return current_app.extensions["rebuild"], environ | {REQUEST_ID: g.request_id}, body


def _answer(rebuild: tuple[Any, Any], environ: dict[str, Any], body: bytes) -> _Answer:
    environ["wsgi.input"] = io.BytesIO(body)
    pieces, status, headers = run_wsgi_app(_application(*rebuild), environ, buffered=True)
    return b"".join(pieces), status, headers.to_wsgi_list()


@cache
def _application(factory: Callable[[Any], Flask], settings: object) -> Flask:
    return factory(settings)
