"""What the pages about accounts share."""

from flask import Blueprint, Response, abort, request

from app.web import access
from app.web.database_session import database
from scenarios import InputError


def accounts_blueprint(name: str, import_name: str) -> Blueprint:
    blueprint = Blueprint(name, import_name, url_prefix=f"/{name}")

    @blueprint.before_request
    def refuse_tokens() -> None:
        """A token that leaks must not be able to make itself a successor."""
        if access.bearer_token() is not None:
            abort(403, "Accounts cannot be managed with an API token. Sign in with a password.")

    @blueprint.after_request
    def keep_no_copy(response: Response) -> Response:
        response.cache_control.no_store = True
        return response

    return blueprint


def new_password() -> str:
    password = request.form.get("password", "")
    if password != request.form.get("repeated"):
        raise InputError("the two passwords differ", "repeated")
    return password


def refused(error: InputError) -> dict[str, str]:
    """Undo the change, and give what was wrong with it by field."""
    database().rollback()
    return {fault.field: fault.message for fault in error.faults}
