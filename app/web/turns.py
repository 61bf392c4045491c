"""Shares out the server's threads, so that pages are read whatever else is being asked.

Requests that write, costly reads and other reads take separate turns. A request gives up its turn
while it waits for a worker or a job. The web server has a thread for each request that may wait.
"""

import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any, TypeVar
from weakref import WeakValueDictionary

from flask import Flask, current_app, g, request
from werkzeug.exceptions import ServiceUnavailable

from app.web.access import READING

MAX_WAITING = 256
"""Requests in hand that write, are costly or need a worker."""
_WRITERS = 2
"""Python runs one thread at a time, so more would only slow the readers."""
_COSTLY_READERS = 1
_TWIN_WAIT_S = 60

_View = TypeVar("_View", bound=Callable[..., Any])


class Turns:
    def __init__(self, readers: int) -> None:
        self.threads = readers + MAX_WAITING
        self.reading = threading.Semaphore(readers)
        self.writing = threading.Semaphore(min(readers, _WRITERS))
        self.places = threading.Semaphore(MAX_WAITING)
        self.costly = threading.Semaphore(_COSTLY_READERS)
        self.forms = threading.Semaphore(_COSTLY_READERS)
        self._locks: WeakValueDictionary[object, threading.Lock] = WeakValueDictionary()
        self._guard = threading.Lock()

    def lock_for(self, key: object) -> threading.Lock:
        with self._guard:
            return self._locks.setdefault(key, threading.Lock())


def costly(view: _View) -> _View:
    """Marks a read whose work grows with a stored result, so that it cannot hold up the others."""
    vars(view)["costly"] = True
    return view


def large_form(view: _View) -> _View:
    """Marks a page with all of a case's fields, which is costly but must not wait for results."""
    vars(view)["large_form"] = True
    return view


def attach(app: Flask) -> None:
    """It has an effect once the server has put its `Turns` in `app.extensions`."""

    @app.before_request
    def take_turn() -> None:
        turns = app.extensions.get("turns")
        if turns is None or (request.path == "/healthz" and request.method in READING):
            return
        g.held = ExitStack()
        view = app.view_functions.get(request.endpoint or "")
        if request.method not in READING:
            turn = turns.writing
        elif hasattr(view, "costly"):
            turn = turns.costly
        elif hasattr(view, "large_form"):
            turn = turns.forms
        else:
            turn = turns.reading
        if turn is not turns.reading:
            _take_place()
        g.held.enter_context(turn)
        g.turn = turn

    @app.teardown_request
    def end_turn(_error: BaseException | None) -> None:
        g.pop("held", ExitStack()).close()


@contextmanager
def waiting() -> Iterator[None]:
    """Let another request have this one's turn meanwhile. Answers 503 if too many wait."""
    if "turn" not in g:
        yield
        return
    _take_place()
    g.turn.release()
    try:
        yield
    finally:
        g.turn.acquire()


@contextmanager
def after_others_with(key: object) -> Iterator[None]:
    """Wait, for a minute at most, until no other request of this server is at work on the key."""
    with ExitStack() as held:
        if "turn" in g:
            lock = current_app.extensions["turns"].lock_for(key)
            if lock.acquire(blocking=False):
                held.callback(lock.release)
            else:
                with waiting():
                    if lock.acquire(timeout=_TWIN_WAIT_S):
                        held.callback(lock.release)
        yield


def busy() -> ServiceUnavailable:
    message = "The server is too busy for this request, and did not start it. Try again shortly."
    return ServiceUnavailable(message, retry_after=10)


def _take_place() -> None:
    places = current_app.extensions["turns"].places
    if "has_place" not in g:
        if not places.acquire(blocking=False):
            raise busy()
        g.has_place = True
        g.held.callback(places.release)
