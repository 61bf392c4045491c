"""The administrator's pages."""

from flask import abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from app.pages.accounts.safeguards import accounts_blueprint, new_password, refused
from app.storage.accounts import credentials, users
from app.storage.models.accounts import User
from app.storage.roles import ROLES
from app.web import access
from app.web.access import current_actor, requires
from app.web.database_session import database
from scenarios import InputError

blueprint = accounts_blueprint("users", __name__)


@blueprint.get("")
@requires("administrator")
def show() -> ResponseReturnValue:
    return _list({})


@blueprint.post("")
@requires("administrator")
def add() -> ResponseReturnValue:
    name, role = request.form.get("name", ""), request.form.get("role", "")
    try:
        user = users.add(database(), current_actor(), name, role, new_password())
    except InputError as error:
        return _list(refused(error)), 422
    if access.current_user() is None:
        access.sign_in(user)
    database().commit()
    flash(f"{user.name} is added as {user.role}.", "accounts")
    return redirect(url_for(".show"), 303)


@blueprint.get("/<int:user_id>")
@requires("administrator")
def edit(user_id: int) -> ResponseReturnValue:
    return _one(_user(user_id), {})


@blueprint.post("/<int:user_id>")
@requires("administrator")
def change(user_id: int) -> ResponseReturnValue:
    user, actor = _user(user_id), current_actor()
    try:
        match request.form.get("button"):
            case "role":
                users.set_role(database(), actor, user, request.form.get("role", ""))
                done = f"{user.name} has the role of {user.role}."
            case "password":
                users.set_password(database(), actor, user, new_password())
                done = f"{user.name} has a new password, and is signed out."
            case "disable" | "enable" as button:
                users.set_disabled(database(), actor, user, button == "disable")
                done = f"{user.name} is {button}d."
            case _:
                abort(400, "The form does not say what to change.")
    except InputError as error:
        return _one(user, refused(error)), 422
    database().commit()
    flash(done, "accounts")
    # Whoever changed themselves may no longer be let into the list.
    return redirect(url_for("account.show" if user.name == actor else ".show"), 303)


def _user(user_id: int) -> User:
    return database().get(User, user_id) or abort(404, f"There is no user {user_id}.")


def _list(errors: dict[str, str]) -> str:
    everyone = users.everyone(database())
    return render_template("accounts/users.html", users=everyone, roles=ROLES, errors=errors)


def _one(user: User, errors: dict[str, str]) -> str:
    tokens = credentials.tokens(database(), user)
    return render_template(
        "accounts/user.html", user=user, tokens=tokens, roles=ROLES, errors=errors
    )
