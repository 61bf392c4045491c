"""The inputs in which cases differ."""

from collections.abc import Mapping, Sequence
from typing import Any

from pydantic import BaseModel, Field

from app.case_data.listing import canonical, is_prose, listed, unlabelled
from app.formatting import input_value, path_in_words


class Difference(BaseModel):
    """An input that is not the same in all cases."""

    path: str
    values: list[Any] = Field(description="As written, for each case; null where it has none.")

    def in_words(self) -> list[str]:
        """Its label, then its values."""
        return [path_in_words(self.path), *(input_value(self.path, each) for each in self.values)]


def differences(cases: Sequence[Mapping[str, Any]]) -> list[Difference]:
    """The conditions first, then the cell. Units, labels and prose make no difference."""
    inputs = [dict(listed(unlabelled(case))) for case in cases]
    found = []
    for path in dict.fromkeys(path for each in inputs for path in each):
        values = [each.get(path) for each in inputs]
        written_alike = values.count(values[0]) == len(values)
        if not written_alike and not is_prose(path) and len(set(map(canonical, values))) > 1:
            found.append(Difference(path=path, values=values))
    return sorted(found, key=lambda each: _rank(each.path))


def _rank(path: str) -> int:
    if path.startswith(("cell.datasheet.", "cell.tests.")):
        return 3  # a class's values follow from these
    return {"cell.name": 0, "scenario.kind": 1}.get(path, 4 if path.startswith("cell.") else 2)
