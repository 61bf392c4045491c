"""One's own password and API tokens."""

from flask import abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from app.pages.accounts.safeguards import accounts_blueprint, new_password, refused
from app.storage.accounts import credentials, passwords, users
from app.storage.models.accounts import User
from app.web import access
from app.web.access import requires
from app.web.database_session import database
from scenarios import InputError

blueprint = accounts_blueprint("account", __name__)


@blueprint.get("")
def show() -> ResponseReturnValue:
    return _page()


@blueprint.post("/password")
@requires("viewer")
def change_password() -> ResponseReturnValue:
    me, current = _me(), request.form.get("current", "")
    try:
        if not passwords.check(database(), me.name, me, current, request.remote_addr or ""):
            raise InputError("this is not your password", "current")
        users.set_password(database(), me.name, me, new_password())
    except passwords.Throttled as error:
        return _page({"current": str(error)}), 429, {"Retry-After": str(error.seconds)}
    except InputError as error:
        return _page(refused(error)), 422
    access.sign_in(me)
    database().commit()
    flash("Your password is changed, and you are signed out everywhere else.", "accounts")
    return redirect(url_for(".show"), 303)


@blueprint.post("/tokens")
@requires("viewer")
def create_token() -> ResponseReturnValue:
    me, name, days = _me(), request.form.get("name", ""), request.form.get("days", "")
    try:
        life = request.form.get("days", 0, int) if days else None
        issued = credentials.issue_token(database(), me.name, me, name, life)
    except InputError as error:
        return _page(refused(error)), 422
    database().commit()
    return _page(issued=issued), 201


@blueprint.post("/tokens/<int:token_id>/revoke")
@requires("viewer")
def revoke_token(token_id: int) -> ResponseReturnValue:
    me, token = _me(), credentials.find_token(database(), token_id)
    if token is None or not (token.user_id == me.id or access.allowed("administrator")):
        abort(404, f"You have no token {token_id}.")
    credentials.revoke(database(), me.name, token)
    database().commit()
    flash(f"The token “{token.name}” is revoked.", "accounts")
    own = token.user_id == me.id
    return redirect(url_for(".show") if own else url_for("users.edit", user_id=token.user_id), 303)


def _me() -> User:
    user = access.current_user() or abort(redirect(url_for("users.show"), 303))
    return database().get_one(User, user.id)


def _page(errors: dict[str, str] | None = None, issued: credentials.Issued | None = None) -> str:
    me = _me()
    return render_template(
        "accounts/account.html",
        user=me,
        tokens=credentials.tokens(database(), me),
        errors=errors or {},
        issued=issued,
    )
