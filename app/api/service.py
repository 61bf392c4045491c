"""What the service says about itself."""

from typing import Literal

from flask import Blueprint, current_app
from flask.typing import ResponseReturnValue
from pydantic import BaseModel
from sqlalchemy import select

from app.api.conventions import PREFIX
from app.storage.models.cases import StoredCase
from app.web import openapi
from app.web.access import requires
from app.web.database_session import database
from scenarios import __version__

blueprint = Blueprint("api_service", __name__)


class Health(BaseModel):
    status: Literal["ok"]
    version: str


@blueprint.get("/healthz")
@requires("anyone")
@openapi.documented(Health)
def get_health() -> ResponseReturnValue:
    """Check that the server and its database answer."""
    database().execute(select(StoredCase.id).limit(1))
    return Health(status="ok", version=__version__).model_dump()


@blueprint.get(f"{PREFIX}/openapi.json")
@openapi.documented("application/json")
def get_openapi() -> ResponseReturnValue:
    """Read this document."""
    return openapi.document(current_app)
