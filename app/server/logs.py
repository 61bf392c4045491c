"""The server's own log: one line an event, as JSON for programs or as text for people."""

import json
import logging
import time
import uuid
from datetime import UTC, datetime
from typing import Any

from flask import Flask, Response, g, request

from app.web.offloading import REQUEST_ID

_requests = logging.getLogger("app.requests")
_USUAL = {*vars(logging.makeLogRecord({})), "message", "asctime"}


class _Lines(logging.Formatter):
    def __init__(self, as_json: bool) -> None:
        super().__init__()
        self.as_json = as_json

    def format(self, record: logging.LogRecord) -> str:
        at = datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds")
        level, message = record.levelname.lower(), record.getMessage()
        fields: dict[str, Any] = {k: v for k, v in vars(record).items() if k not in _USUAL}
        trace = {"traceback": self.formatException(record.exc_info)} if record.exc_info else {}
        if self.as_json:
            head = {"time": at, "level": level, "logger": record.name, "message": message}
            return json.dumps(head | fields | trace, default=str)
        pairs = (f"{key}={value}" for key, value in fields.items() if value is not None)
        line = " ".join((at, level, message, *pairs))
        # A user's text must not start a line of its own, nor command the terminal.
        return "\n".join(("".join(c if c.isprintable() else " " for c in line), *trace.values()))


def configure(level: str, as_json: bool) -> None:
    """Send this process's log to standard error."""
    handler = logging.StreamHandler()
    handler.setFormatter(_Lines(as_json))
    logging.basicConfig(level=max(logging.WARNING, _number(level)), handlers=[handler], force=True)
    logging.captureWarnings(True)
    logging.getLogger("app").setLevel(_number(level))
    # Requests that wait their turn are no fault.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)


def attach(app: Flask) -> None:
    @app.before_request
    def start() -> None:
        g.started = time.perf_counter()
        g.request_id = request.environ.get(REQUEST_ID) or uuid.uuid4().hex[:16]

    @app.after_request
    def finish(response: Response) -> Response:
        response.headers["X-Request-Id"] = g.request_id
        routine = request.path.startswith(("/static/", "/healthz")) and response.status_code < 400
        _requests.log(
            logging.DEBUG if routine else logging.INFO,
            "request",
            extra={
                "method": request.method,
                "path": request.path,
                "status": response.status_code,
                "duration_ms": round(1e3 * (time.perf_counter() - g.started), 1),
                "user": g.user.name if g.get("user") else None,
                "address": request.remote_addr,
                "request_id": g.request_id,
            },
        )
        return response


def _number(level: str) -> int:
    return logging.getLevelNamesMapping()[level.upper()]
