"""A policy: a named set of scenarios and checks that a cell must pass."""

from collections.abc import Iterator
from typing import Any

from pydantic import create_model

from scenarios.case import Case
from scenarios.inputs.errors import Fault
from scenarios.inputs.schema import Name, Note, Schema, entry

MAX_ENTRIES = 100
NOT_IN_AN_ENTRY = ("cell", "project", "tags", "notes")

_fields: dict[str, Any] = {
    name: (field.annotation, field)
    for name, field in Case.model_fields.items()
    if name not in NOT_IN_AN_ENTRY
}
PolicyEntry: Any = create_model(
    "PolicyEntry", __base__=Schema, __doc__="A case without its cell.", **_fields
)


class Policy(Schema):
    """Scenarios with their checks, all of which a cell must pass."""

    name: Name = entry("Name")
    description: Note | None = entry("Description", default=None)
    entries: list[PolicyEntry] = entry("Entries", min_length=1, max_length=MAX_ENTRIES)

    def faults(self) -> Iterator[Fault]:
        for index, each in enumerate(self.entries):
            if dict(each)["checks"] == []:
                message = "an entry with no check would always pass; name one, or leave it out"
                yield Fault(f"entries.{index}.checks", message)
