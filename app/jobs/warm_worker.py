"""The program of a warm worker, which calls one function after another for its server.

Calls arrive pickled on standard input. What becomes of them goes back on standard output, as pairs
of a topic and its content.
"""

import logging
import os
import pickle
import sys
import threading
import traceback
from collections.abc import Callable
from logging.handlers import QueueHandler
from queue import SimpleQueue
from typing import Any, BinaryIO

from app.jobs.worker import die, kill_on_closing
from kinetics.runtime.compiling import COMPILER

_outbox: SimpleQueue[bytes] = SimpleQueue()


class WorkerError(Exception):
    """A call met an error in Tcrit. The text is its traceback."""


class _Work:
    """All of `Work` that there is before a job exists."""

    def progress(self, done: float, total: float | None = 1, message: str = "") -> None:
        _tell("progress", (done, total, message))


class _Log(QueueHandler):
    def enqueue(self, record: logging.LogRecord) -> None:
        _tell("log", record)


def attempt(run: Callable[..., Any], request: dict[str, Any]) -> Any:
    """Call the `run` of a kind of job."""
    return run(request, _Work())


def serve() -> None:
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    for standard in (0, 1):
        os.dup2(os.open(os.devnull, os.O_RDWR), standard)
    for lifeline in sys.argv[1:]:
        kill_on_closing(int(lifeline))
    calls: SimpleQueue[bytes] = SimpleQueue()
    threading.Thread(target=_receive, args=(incoming, calls), daemon=True).start()
    threading.Thread(target=_send, args=(outgoing,), daemon=True).start()
    logging.basicConfig(format="%(message)s", handlers=[_Log(SimpleQueue())])
    logging.captureWarnings(True)
    with COMPILER.watched_by(lambda notice: _tell("notice", notice)):
        while True:
            _answer(calls.get())


def _answer(call: bytes) -> None:
    from scenarios.inputs.errors import InputError

    try:
        function, arguments = pickle.loads(call)
        _tell("result", function(*arguments))
    except InputError as error:
        _tell("error", InputError(error.faults))
    except MemoryError:
        _tell("error", MemoryError())
    except Exception:
        _tell("error", WorkerError(traceback.format_exc()))


def _tell(topic: str, content: object) -> None:
    _outbox.put(pickle.dumps((topic, content)))


def _receive(incoming: BinaryIO, calls: SimpleQueue[bytes]) -> None:
    try:
        while True:
            calls.put(pickle.load(incoming))
    finally:
        die()


def _send(outgoing: BinaryIO) -> None:
    try:
        while True:
            outgoing.write(_outbox.get())
            outgoing.flush()
    finally:
        die()
