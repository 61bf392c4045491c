"""Who is asking, and whether they may.

With no accounts the server is open. Once there is one, every route is guarded: reading needs a
viewer and anything else an engineer, unless the view is marked with `requires`.
"""

from collections.abc import Callable
from typing import Any, Literal, TypeVar

from flask import Flask, abort, current_app, g, has_request_context, request, session
from sqlalchemy import select
from werkzeug.datastructures import WWWAuthenticate
from werkzeug.exceptions import Unauthorized

from app.storage import audit
from app.storage.accounts import credentials, users
from app.storage.models.accounts import User
from app.storage.roles import Role, covers
from app.web.database_session import database
from scenarios import InputError

Need = Role | Literal["anyone"]
_View = TypeVar("_View", bound=Callable[..., Any])
READING = ("GET", "HEAD", "OPTIONS")
_SESSION_KEY = "secret"
# What the sign-in page is drawn with.
_OPEN_FILES = ("/static/base.css", "/static/icon.svg")


def requires(role: Need) -> Callable[[_View], _View]:
    """Set the least role that a view needs. It goes below the route's decorator."""

    def mark(view: _View) -> _View:
        vars(view)["requires"] = role
        return view

    return mark


def needed(view: object, method: str) -> Need:
    usual: Need = "viewer" if method in READING else "engineer"
    return getattr(view, "requires", usual)


def current_user() -> User | None:
    """Who is signed in; None on an open server."""
    return g.get("user")


def current_actor() -> str:
    """The name to record for what is being done."""
    if not has_request_context():
        return audit.command_line_actor()
    return user.name if (user := current_user()) else "(local)"


def allowed(role: Role) -> bool:
    """Whether whoever is asking may do what needs this role. Templates have it too."""
    user = current_user()
    return covers(user.role, role) if user else g.get("open", False)


def sign_in(user: User) -> None:
    """Start a session in this browser, in place of any other. The caller commits."""
    sign_out()
    session[_SESSION_KEY] = credentials.start_session(database(), user)


def sign_out() -> None:
    """End this browser's session, so that no copy of its cookie works. The caller commits."""
    if secret := session.get(_SESSION_KEY):
        credentials.end_session(database(), secret)
    session.clear()


def bearer_token() -> str | None:
    given = request.authorization
    return (given.token or "") if given and given.type == "bearer" else None


def attach(app: Flask, shared: bool) -> None:
    """`shared`: other machines can reach the server. It then needs an administrator."""
    with app.app_context():
        if shared and not users.has_administrator(database()):
            raise InputError(
                "Other machines could reach this server, and it has no administrator."
                " Add one first: tcrit users add NAME"
            )
        is_open()
    app.before_request(_guard)
    app.jinja_env.globals.update(allowed=allowed, current_user=current_user)


def _guard() -> None:
    need = needed(current_app.view_functions.get(request.endpoint or ""), request.method)
    if need == "anyone" or request.path in _OPEN_FILES:
        return
    g.user = _identify()
    g.open = g.user is None and is_open()
    # A stream or a slow solve must not hold on to the connection that the look-up took.
    database().commit()
    if g.user is None and not g.open:
        raise Unauthorized(
            "Sign in, or send a valid API token as Authorization: Bearer TOKEN.",
            www_authenticate=WWWAuthenticate("Bearer"),
        )
    if not allowed(need):
        abort(403, f"This needs the role of {need}, and yours is {g.user.role}.")


def is_open() -> bool:
    """A server that has had accounts stays guarded, whatever becomes of its database."""
    if not current_app.config.get("GUARDED") and database().scalar(select(User.id).limit(1)):
        current_app.config["GUARDED"] = True
    return not current_app.config.get("GUARDED")


def _identify() -> User | None:
    if (token := bearer_token()) is not None:
        user = credentials.holder(database(), "token", token)
    elif secret := session.get(_SESSION_KEY):
        user = credentials.holder(database(), "session", secret)
    else:
        return None
    if user:
        current_app.config["GUARDED"] = True
        # Pages name the user even after the view's transaction has failed.
        database().expunge(user)
    return user
