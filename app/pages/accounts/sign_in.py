"""Signing in and out."""

import re

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_wtf.csrf import CSRFError

from app.storage import audit
from app.storage.accounts import passwords, users
from app.web import access
from app.web.access import requires
from app.web.database_session import database

blueprint = Blueprint("sign_in", __name__)
# A path on this server. Browsers read \ as /, and drop tabs and line breaks.
_OWN_PATH = re.compile(r"/(?!/)[^\\\x00-\x20\x7f]*")


@blueprint.get("/sign-in")
@requires("anyone")
def form() -> ResponseReturnValue:
    return redirect(_destination()) if access.is_open() else _page()


@blueprint.post("/sign-in")
@requires("anyone")
def submit() -> ResponseReturnValue:
    name, password = (
        users.plain_name(request.form.get("name", "")),
        request.form.get("password", ""),
    )
    user, address = users.find(database(), name), request.remote_addr or ""
    try:
        right = passwords.check(database(), name, user, password, address)
    except passwords.Throttled as error:
        return _page(str(error)), 429, {"Retry-After": str(error.seconds)}
    if user:
        actor, action = (name, "user.sign_in") if right else ("(unknown)", "user.sign_in_refused")
        audit.record(database(), actor, action, f"user {name}", {"address": address})
        if right:
            access.sign_in(user)
        database().commit()
    if not right:
        return _page("The name or the password is wrong."), 422
    return redirect(_destination(), 303)


@blueprint.post("/sign-out")
@requires("viewer")
def sign_out() -> ResponseReturnValue:
    access.sign_out()
    database().commit()
    return redirect(url_for(".form"), 303)


@blueprint.errorhandler(CSRFError)
def _expired(_error: CSRFError) -> ResponseReturnValue:
    return _page("This form had expired, or your browser keeps no cookies. Try again."), 400


def _page(error: str = "") -> str:
    return render_template("accounts/sign_in.html", error=error, destination=_destination())


def _destination() -> str:
    wanted = request.args.get("next", "")
    return wanted if _OWN_PATH.fullmatch(wanted) else url_for("screening.form")
