"""The log of who did what."""

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue

from app.storage.audit_search import LogFilter, search
from app.web.access import allowed
from app.web.database_session import database

blueprint = Blueprint("log", __name__)


@blueprint.get("/log")
def show() -> ResponseReturnValue:
    wanted = LogFilter.parse(request.args)
    page = search(database(), wanted, with_accounts=allowed("administrator"))
    return render_template("accounts/log.html", page=page, wanted=wanted)
