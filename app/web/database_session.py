"""The database session of the request in hand."""

from flask import Flask, abort, current_app, g
from sqlalchemy import Engine
from sqlalchemy.orm import Session

from app.storage import cases
from app.storage.models.cases import StoredCase


def attach(app: Flask, engine: Engine) -> None:
    app.extensions["engine"] = engine

    @app.teardown_appcontext
    def close(_error: BaseException | None) -> None:
        if "database" in g:
            g.pop("database").close()


def database() -> Session:
    """Opened on first use. What a view does not commit is rolled back."""
    if "database" not in g:
        g.database = Session(current_app.extensions["engine"], expire_on_commit=False)
    return g.database


def case_or_404(case_id: int) -> StoredCase:
    return cases.find(database(), case_id) or abort(404, f"There is no case {case_id}.")
