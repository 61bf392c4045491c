"""The log of who did what."""

from flask import Blueprint, request, url_for
from flask.typing import ResponseReturnValue
from pydantic import BaseModel, Field

from app.api.conventions import PREFIX
from app.storage.audit_search import LogEntry, LogFilter, search
from app.web.access import allowed
from app.web.database_session import database
from app.web.openapi import documented

blueprint = Blueprint("api_log", __name__)


class LogPage(BaseModel):
    """A page of the log, newest first."""

    items: list[LogEntry]
    next: str | None = Field(description="The address of the next, older page; null on the last.")


@blueprint.get(f"{PREFIX}/log")
@documented(LogPage, query=LogFilter, errors={422: "A filter is not valid."})
def list_log() -> ResponseReturnValue:
    """Search the log of who did what.

    Only an administrator is shown the entries about users, their sign-ins and their tokens.
    """
    page = search(database(), LogFilter.parse(request.args), with_accounts=allowed("administrator"))
    address = url_for(".list_log", **page.following) if page.following else None
    return LogPage(items=page.entries, next=address).model_dump(mode="json")
