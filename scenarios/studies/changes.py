"""Changes to a case by path: numbers, which become arrays, and anything else, which is parsed."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from scenarios.case import Case, parse_case
from scenarios.cells.cell import Cell
from scenarios.cells.library import DEFAULT_CELL, cell_names
from scenarios.cells.resizing import with_values
from scenarios.cells.team_cells import team_cell
from scenarios.inputs import paths
from scenarios.inputs.errors import Fault, InputError
from scenarios.inputs.schema import Measure, Schema
from scenarios.inputs.units import Quantity

# A cell's other values were made from these, and would not follow them in an array.
_NOT_VARIED = tuple(f"cell.{key}." for key in ("uncertainty", "datasheet", "estimated", "tests"))


@dataclass(frozen=True)
class Number:
    """A number of a case that a study varies, and the unit in which the study shows it."""

    path: str
    measure: Measure
    unit: str

    @classmethod
    def at(cls, case: Case, path: str, example: object = None) -> "Number":
        """Shown in the unit in which `example` is written, or else in the usual one."""
        try:
            measure = paths.measure_at(case, path)
        except InputError as error:
            raise InputError(error.faults[0].message) from None
        if path.startswith(_NOT_VARIED):
            raise InputError("is not a number that can be varied")
        if not measure.dimension:
            return cls(path, measure, "")
        try:
            unit = measure.dimension.parse(example).text.partition(" ")[2]
        except ValueError:
            unit = measure.dimension.units[0]
        return cls(path, measure, "°C" if unit in ("degC", "C") else unit)

    def read(self, value: object, field: str = "") -> float:
        """One plain number in SI: no table over the charge, and no word."""
        plain = Measure(
            self.measure.dimension, self.measure.low, self.measure.high, self.measure.percent
        )
        try:
            return float(plain.parse(value))
        except ValueError as error:
            raise InputError(str(error), field) from None

    def shown(self, values: Any) -> Any:
        dimension = self.measure.dimension
        return dimension.in_unit(values, self.unit) if dimension else values

    def text(self, value: float) -> str:
        return f"{self.shown(value):.5g} {self.unit}".strip()


def check_together(case: Case, settings: Iterable[Mapping[Number, float]]) -> None:
    """Refuse the first of these sets of values that breaks a rule between fields."""
    for setting in settings:
        placed = {number: Quantity(value) for number, value in setting.items()}
        tried = with_values(case, {number.path: value for number, value in placed.items()})
        for number, value in placed.items():
            if paths.value_at(tried, number.path) is not value:
                raise InputError(f"{number.path} and another path name the same value")
            if faults := paths.faults_along(tried, number.path):
                where = " and ".join(f"{n.path} at {n.text(v)}" for n, v in setting.items())
                raise InputError(Fault("", f"with {where}: {fault}") for fault in faults)


def changed(base: Case | None, changes: Mapping[str, Any], folder: Path | None) -> Case:
    """The case with these values, written as in a case file, and validated afresh."""
    data: dict[str, Any] = {}
    if base is not None:  # its large blocks are valid, and are parsed again only if they change
        data = base.model_dump(mode="json", exclude_none=True, exclude={"cell", "scenario"})
        data |= {"cell": base.cell, "scenario": base.scenario}
    data["cell"] = {"base": changes.get("cell", data.get("cell", DEFAULT_CELL))}
    if base is not None and changes.get("scenario.kind", base.scenario.kind) != base.scenario.kind:
        del data["scenario"]
    if "scenario.ambient" in changes and getattr(data.get("scenario"), "provenance", None):
        data["scenario"] = data["scenario"].model_copy(update={"provenance": None})
    # Blocks before the values inside them.
    for path in sorted(changes.keys() - {"cell"}, key=lambda path: (path.count("."), path)):
        data = _with(data, path.split("."), changes[path], path)
    if data["cell"].keys() == {"base"}:
        data["cell"] = data["cell"]["base"]
    return parse_case(data, folder)


def team_cells_among(cells: Iterable[Any]) -> dict[str, Cell]:
    """Those of these cells, or of their bases, that are named but kept outside the library.

    A study holds on to them, so that a later edit to one cannot reach its remaining chunks.
    """
    named = (cell.get("base") if isinstance(cell, Mapping) else cell for cell in cells)
    names = {name.strip() for name in named if isinstance(name, str)}
    others = [name for name in sorted(names) if name.lower() not in cell_names()]
    found = {}
    for name in others:
        with suppress(InputError):  # the row that names it says so, and the other rows still run
            if cell := team_cell(name):
                found[name] = cell
    return found


def _with(node: Any, keys: list[str], value: Any, path: str) -> Any:
    if not keys:
        return value
    if len(keys) > 8:
        raise InputError("is deeper than any key of a case", path[:200])
    key, *rest = keys
    if isinstance(node, Schema):
        node = node.resolved()
    if isinstance(node, list):
        if key not in map(str, range(len(node))):
            raise InputError(f"this list has entries 0 to {len(node) - 1}", path)
        at = int(key)
        return [*node[:at], _with(node[at], rest, value, path), *node[at + 1 :]]
    block = node if isinstance(node, dict) else {}
    return block | {key: _with(block.get(key), rest, value, path)}


def variable_paths(case: Case) -> dict[str, str]:
    """The numbers of a case that a study can vary, with their present values as text."""
    found = {}
    for path in _leaves(case, ""):
        try:
            measure, value = Number.at(case, path).measure, paths.value_at(case, path)
        except InputError:
            continue
        found[path] = "" if value is None else str(measure.write(value))
    return dict(sorted(found.items(), key=lambda item: item[0].startswith("cell.")))


def _leaves(node: Any, path: str) -> Iterator[str]:
    if isinstance(node, Schema):
        for key, value in node:
            yield from _leaves(value, f"{path}.{key}")
    elif isinstance(node, list):
        for index, item in enumerate(node[:20]):
            yield from _leaves(item, f"{path}.{getattr(item, 'name', index)}")
    elif not isinstance(node, np.ndarray):
        yield path[1:]
