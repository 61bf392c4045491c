"""The values that a sweep gives to one path."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from scenarios.case import Case
from scenarios.cells.resizing import gives_contents, is_of_body
from scenarios.inputs.errors import InputError
from scenarios.inputs.schema import Schema, entry, parse
from scenarios.studies.base import MAX_CASES
from scenarios.studies.changes import Number


class Ends(Schema):
    """`from` is a keyword of Python's, so the fields are named as they are read."""

    __annotations__ = {"from": Any, "to": Any}

    def read(self, number: Number) -> tuple[float, float]:
        ends = number.read(getattr(self, "from"), "from"), number.read(vars(self)["to"], "to")
        if ends[0] == ends[1]:
            raise InputError("is the same as from; the two ends of a range must differ", "to")
        return ends


class Range(Ends):
    points: int = entry("Points", ge=2, le=MAX_CASES, strict=True)
    spacing: Literal["linear", "log"] = entry("Spacing", default="linear")


@dataclass(frozen=True)
class NumberAxis:
    number: Number
    values: np.ndarray  # SI
    log: bool = False

    @property
    def path(self) -> str:
        return self.number.path

    def shown(self, places: np.ndarray) -> np.ndarray:
        return self.number.shown(self.values[places])

    def describe(self) -> dict[str, Any]:
        return {"path": self.path, "unit": self.number.unit, "log": self.log}


@dataclass(frozen=True)
class ChoiceAxis:
    """Values that are not all numbers, such as cells. Each makes a case of its own."""

    path: str
    values: list[Any]

    def shown(self, places: np.ndarray) -> np.ndarray:
        names = [
            v if isinstance(v, str) else json.dumps(v, ensure_ascii=False) for v in self.values
        ]
        return np.array([name[:200] for name in names])[places]

    def describe(self) -> dict[str, Any]:
        return {"path": self.path, "unit": "", "log": False}


Axis = NumberAxis | ChoiceAxis


def read_axis(case: Case, path: str, given: object) -> Axis:
    if isinstance(given, Mapping):
        span = parse(Range, given)
        number = Number.at(case, path, given["from"])
        first, last = span.read(number)
        if span.spacing == "linear":
            return NumberAxis(number, np.linspace(first, last, span.points))
        if min(first, last) <= 0:
            raise InputError("log spacing needs both ends above zero", "spacing")
        return NumberAxis(number, np.geomspace(first, last, span.points), log=True)
    if not isinstance(given, list) or not given:
        raise InputError("expected {from, to, points} or a list of values")
    try:
        number = Number.at(case, path, given[0])
        return NumberAxis(number, np.array([number.read(value) for value in given]))
    except InputError:  # whatever is wrong with them shows when their cases are parsed
        return ChoiceAxis(path, given)


def with_contents_given(axes: list[Axis]) -> list[Axis]:
    """Numbers are put in after choices, so a mass would scale the contents that a choice gives.

    Beside such a choice the body's numbers become choices too, and all are made in one change.
    """
    if not any(
        gives_contents(axis.path.removeprefix("cell."), value)
        for axis in axes
        if isinstance(axis, ChoiceAxis) and axis.path.startswith("cell.")
        for value in axis.values
    ):
        return axes
    return [
        ChoiceAxis(
            axis.path, [f"{axis.number.shown(v):.12g} {axis.number.unit}" for v in axis.values]
        )
        if isinstance(axis, NumberAxis) and is_of_body(axis.path)
        else axis
        for axis in axes
    ]
