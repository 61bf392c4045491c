"""The validation record."""

from flask import Blueprint, request
from flask.typing import ResponseReturnValue
from pydantic import BaseModel

from app.api.conventions import PREFIX
from app.web.openapi import documented
from scenarios.inputs.schema import Name, Schema, entry, parse
from scenarios.validation import Row
from scenarios.validation_record.sections import filtered

blueprint = Blueprint("api_validation", __name__, url_prefix=f"{PREFIX}/validation")


class RowFilter(Schema):
    cell: Name | None = entry("Cell", "A library cell's name.", default=None)
    source: Name | None = entry(
        "Source", "The start of a source's name, or the name of a section.", default=None
    )


class RowList(BaseModel):
    items: list[Row]


@blueprint.get("")
@documented(RowList, query=RowFilter, errors={422: "The query is not valid."})
def list_comparisons() -> ResponseReturnValue:
    """List every recorded comparison with another solver or a measurement, misses included."""
    wanted = parse(RowFilter, request.args.to_dict())
    sections = filtered(wanted.cell, wanted.source)
    return {"items": [row.model_dump() for section in sections for row in section.rows]}
