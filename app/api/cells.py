"""The cell library, and the team's own cells."""

from typing import Any

from flask import Blueprint, Response, request, url_for
from flask.typing import ResponseReturnValue
from pydantic import BaseModel, Field, RootModel

from app.api.conventions import BODY_ERRORS, PREFIX, request_document
from app.storage import definitions, team_cells
from app.storage.definitions import Saving, Version, VersionList
from app.web.access import current_actor
from app.web.database_session import database
from app.web.downloads import download
from app.web.idempotency import idempotent
from app.web.openapi import documented
from app.web.policies import definition_or_404
from scenarios import Cell
from scenarios.cells.library import cell_names, library_cell
from scenarios.cells.library.catalogue import CATALOGUE, GROUPS, Entry
from scenarios.inputs.documents import dump_document

blueprint = Blueprint("api_cells", __name__, url_prefix=f"{PREFIX}/cells")
_MISSING = {404: "There is no such cell."}


class CellToSave(RootModel[Cell | dict[str, Any]]):
    """A whole cell, or some of its keys with a `datasheet` or a `base`."""


class CellGroup(BaseModel):
    group: str
    title: str
    description: str


class CellList(BaseModel):
    items: list[Cell] = Field(description="The library.")
    catalogue: list[Entry] = Field(description="The library by group, chemistry and format.")
    groups: list[CellGroup] = Field(description="The catalogue's groups, real cells first.")
    team: list[Version] = Field(description="The latest version of each of the team's cells.")


@blueprint.get("")
@documented(CellList)
def list_cells() -> ResponseReturnValue:
    """List the library's cells and the team's."""
    team = VersionList.of(definitions.latest(database(), "cell"))["items"]
    return {
        "items": [library_cell(name).resolved() for name in cell_names()],
        "catalogue": list(map(vars, CATALOGUE.values())),
        "groups": [
            {"group": group, "title": title, "description": description}
            for group, (title, description) in GROUPS.items()
        ],
        "team": team,
    }


@blueprint.post("")
@documented(
    Version, status=201, others={200: Version}, body=CellToSave, query=Saving, errors=BODY_ERRORS
)
@idempotent
def save_cell() -> ResponseReturnValue:
    """Save a cell of the team's, as the next version of its name.

    The body may be a `datasheet` with a name, or `{base: NAME}` with a name and the keys that
    differ. The answer is 200 if the latest version already has these values.
    """
    comment = Saving.parse(request.args).comment
    cell = team_cells.read_cell(request_document())
    saved, is_new = team_cells.save(database(), cell, current_actor(), comment)
    database().commit()
    headers = {"Location": url_for(".get_cell", name=saved.reference)}
    return Version.model_validate(saved).model_dump(mode="json"), 201 if is_new else 200, headers


@blueprint.get("/<name>")
@documented(Cell, errors=_MISSING)
def get_cell(name: str) -> ResponseReturnValue:
    """Read a library cell, or one of the team's: NAME, or NAME@VERSION."""
    return _values_of(name)


@blueprint.get("/<name>/cell.yaml")
@documented("application/yaml", errors=_MISSING)
def get_cell_file(name: str) -> Response:
    """Download a cell as a cell file."""
    return download(dump_document(_values_of(name)).encode(), "cell.yaml")


@blueprint.get("/<name>/versions")
@documented(VersionList, errors=_MISSING)
def list_cell_versions(name: str) -> ResponseReturnValue:
    """List the versions of one of the team's cells, newest first."""
    return VersionList.of(definitions.versions(database(), definition_or_404("cell", name)))


def _values_of(name: str) -> dict[str, Any]:
    if name in cell_names():
        return library_cell(name).resolved()
    return definition_or_404("cell", name).document
