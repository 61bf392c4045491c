"""Runs the application under Waitress, and stops it without dropping a request."""

import logging
import signal
import socket
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from flask import Flask
from waitress import create_server, wasyncore

from app.jobs.runner import Runner
from app.jobs.settings import JobSettings
from app.server.warmup import prepare_worker
from app.web import limits
from app.web.turns import Turns

GRACE_S = 30
_LAST_S = 5
_log = logging.getLogger(__name__)


def serve(app: Flask, listener: socket.socket, threads: int, ready: Callable[[], None]) -> None:
    """Answer until SIGTERM or Ctrl+C, then finish the requests in hand.

    Waitress's own loop would drop those that wait their turn, and answers that are half sent.
    """
    turns = app.extensions["turns"] = Turns(threads)
    channels: dict[int, Any] = {}
    server = create_server(
        app,
        map=channels,
        sockets=[listener],
        ident="tcrit",
        threads=turns.threads,
        connection_limit=400,
        max_request_body_size=limits.ceiling(app),
        **_proxy_options(app.extensions["settings"].proxy),
    )
    signals: list[int] = []
    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, lambda received, _: signals.append(received))

    def turn() -> None:
        wasyncore.loop(timeout=0.1, use_poll=True, map=channels, count=1)

    def busy() -> int:
        return sum(
            bool(channel.request or channel.requests or channel.total_outbufs_len)
            for channel in server.active_channels.values()
        )

    with running_jobs(app):
        app.extensions["jobs"].pool.keep_a_spare()
        ready()
        while not signals:
            turn()
        _log.info("stopping")
        app.extensions["stopping"] = True
        server.del_channel()
        listener.close()
        turn()
        deadline = time.monotonic() + GRACE_S
        while busy() and len(signals) == 1 and time.monotonic() < deadline:
            if time.monotonic() > deadline - _LAST_S:
                app.extensions["jobs"].pool.close()  # those that wait for a worker become jobs
            turn()
        unanswered = busy()
        server.task_dispatcher.shutdown(timeout=1)
    app.extensions["engine"].dispose()
    _log.info("stopped", extra={"unanswered": unanswered})


@contextmanager
def running_jobs(app: Flask) -> Iterator[None]:
    settings = JobSettings.from_environment()
    with Runner(app.extensions["engine"], settings, prepare=prepare_worker) as runner:
        app.extensions["jobs"] = runner
        yield


def _proxy_options(proxy: str | None) -> dict[str, Any]:
    if not proxy:
        return {}
    return {
        "url_scheme": "https",
        "trusted_proxy": proxy,
        "trusted_proxy_headers": {"x-forwarded-for"},
    }
