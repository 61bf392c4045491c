"""The values of a case that a study's form offers, each with a range to start from."""

import re
from dataclasses import dataclass

from app.formatting import numbered, words
from scenarios import Case, InputError
from scenarios.inputs import units
from scenarios.inputs.paths import measure_at, value_at
from scenarios.inputs.schema import Measure
from scenarios.studies import variable_paths

# Conditions are explored widely, and a cell's own values within their likely scatter.
_REACH_K = {"scenario": 30.0, "cell": 10.0}
_REACH_SHARE = {"scenario": 0.5, "cell": 0.1}
# Whole numbers, which have no range to start from.
_COUNTS = (".repeat",)
_LONG_NUMBER = re.compile(r"\d+\.\d{7,}(?:e[-+]?\d+)?")


@dataclass(frozen=True)
class Variable:
    path: str
    present: str = ""
    unit: str = ""
    low: str = ""
    high: str = ""
    is_temperature: bool = False

    @property
    def group(self) -> str:
        """`cell.reactions.sei.heat` is listed under "Cell, reactions, SEI"."""
        return words(numbered(self.path.rpartition(".")[0]).replace(".", ",_")) or "Case"

    @property
    def label(self) -> str:
        # A closed list shows no group, so the name of a reaction or the like is repeated.
        parts = numbered(self.path).split(".")
        own = [part for part in parts[1:] if part != "reactions"] or parts
        name = words("_".join(parts if parts[0] == "cell" and len(parts) == 2 else own))
        return f"{name} ({self.present})" if self.present else name


def variables_of(case: Case) -> dict[str, Variable]:
    """The scenario's values first."""
    found = [_variable(case, path, str(now or "")) for path, now in variable_paths(case).items()]
    found.sort(key=lambda each: ("scenario", "", "cell").index(_owner(each.path)))
    return {variable.path: variable for variable in found}


def _owner(path: str) -> str:
    first = path.partition(".")[0]
    return first if first in _REACH_K else ""


def _variable(case: Case, path: str, present: str) -> Variable:
    present = _LONG_NUMBER.sub(lambda n: f"{float(n[0]):.6g}", present.replace("degC", "°C"))
    try:
        measure, value = measure_at(case, path), value_at(case, path)
    except InputError:
        return Variable(path, present)
    unit = _unit(measure, present)
    if path == "soc":  # the screening form asks for it in per cent
        value, unit = 100 * value, "%"
        return Variable(
            path, f"{value:.6g} %", unit, f"{value / 2:.5g}", f"{min(value * 1.5, 100):.5g}"
        )
    is_temperature = measure.dimension is units.TEMPERATURE
    if not isinstance(value, int | float) or not value or path.endswith(_COUNTS):
        return Variable(path, present, unit, is_temperature=is_temperature)
    owner = _owner(path) or "scenario"
    reach = _REACH_K[owner] if is_temperature else abs(value) * _REACH_SHARE[owner]
    ends = (max(value - reach, measure.low), min(value + reach, measure.high))
    low, high = (measure.dimension.in_unit(x, unit) if measure.dimension else x for x in ends)
    return Variable(path, present, unit, f"{low:.5g}", f"{high:.5g}", is_temperature)


def _unit(measure: Measure, present: str) -> str:
    """The unit in which the case gives the value, or else the usual one."""
    if not measure.dimension:
        return ""
    written = present.partition(" ")[2]
    return written if written in measure.dimension.units else measure.dimension.units[0]
