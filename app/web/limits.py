"""How large a request may be, route by route."""

from collections.abc import Callable
from typing import Any, TypeVar

from flask import Flask, abort, current_app, request

from scenarios.inputs.limits import MAX_DOCUMENT_BYTES

_View = TypeVar("_View", bound=Callable[..., Any])
# For the rest of a form around what it carries.
_ROOM = 2**20


def accepts(size: int) -> Callable[[_View], _View]:
    """Let a view take up to `size` bytes of uploads, instead of one document's worth."""

    def mark(view: _View) -> _View:
        vars(view)["accepts"] = size
        return view

    return mark


def attach(app: Flask) -> None:
    @app.before_request
    def set_limit() -> None:
        if "\x00" in request.path:
            abort(404)
        size = _accepted(app.view_functions.get(request.endpoint or "")) + _ROOM
        request.max_content_length = request.max_form_memory_size = size


def accepted() -> int:
    """The bytes that this request's route takes."""
    return _accepted(current_app.view_functions.get(request.endpoint or ""))


def refusal() -> str:
    return f"The request is too large: it may carry up to {accepted():,} bytes."


def ceiling(app: Flask) -> int:
    """The web server's own limit.

    It reads a body before the application sees it. With its limit well above ours, a request
    that is merely too large gets our message.
    """
    return 2 * max(map(_accepted, app.view_functions.values()))


def _accepted(view: object) -> int:
    return getattr(view, "accepts", MAX_DOCUMENT_BYTES)
