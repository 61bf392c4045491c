"""The unknowns of a barrier: what a user's own solid does when hot, and whether a failure helps."""

import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple, TypeVar, cast

import numpy as np

from kinetics.constants import ROOM_TEMPERATURE, ZERO_CELSIUS
from kinetics.solution import Solution
from scenarios.inputs import paths
from scenarios.verdict import assumptions
from scenarios.verdict.checks.base import Checked
from scenarios.verdict.codes import Code
from scenarios.verdict.doubts.layers import between_cells
from scenarios.verdict.unknowns.radiation import DENSEST_WOOL, least_conductivity
from scenarios.verdict.variant import Variant
from scenarios.words import degrees

# A lighter solid may be a foam or a plastic. A denser one is mostly mineral or metal, kg/m³.
DENSEST_PLASTIC = 1800.0
# From here on the common ones soften or melt.
PLASTIC_FAILURE = ZERO_CELSIUS + 150
# In a porous sheet, radiation raises the conductivity with the temperature, kg/m³ and W/m/K.
DENSEST_POROUS, INSULATING = 800.0, 0.2
# A conductivity changes little within this of the temperature at which it was stated, K.
NEAR = 150.0
# That rise, in W/m/K⁴, as in the named aerogel between 25 and 600 °C.
RADIATIVE = 1.06e-10
_HOTTEST_ROW = 2000.0
# A layer that fails below this is meant to be absent, as where it stands for an open gap.
_AT_ONCE = ZERO_CELSIUS + 60
_ROWS, _LEEWAY = 13, 1.05  # of the least conductivity, and by which it may exceed the stated one
_REAL_GAP = {
    "filler": "For air between the cells, leave the filler out.",
    "casing": "For air inside the casing, give its clearance.",
    "layer": "For an open gap, give the solid a failure_temperature below the ambient temperature, "
    "and the layer after_failure: gap.",
}

_DENSITY = re.compile(r"(scenario\.(?:barrier\.solid|layers\.\d+\.solid|filler))\.density")
_Case = TypeVar("_Case", bound=Checked)


class _Own(NamedTuple):
    """A solid that the case writes out."""

    path: str
    values: dict[str, float]  # by their keys within it

    @property
    def assumed_failure(self) -> float | None:
        """It lasts until it melts, or else as far as its conductivity was measured."""
        if "failure_temperature" in self.values:
            return None
        measured = self.values.get("conductivity.last_temperature", 0.0)
        return max(PLASTIC_FAILURE, self.values.get("melting.start", measured))

    @property
    def melts(self) -> bool:
        return "melting.start" in self.values

    @property
    def may_fail(self) -> bool:
        return self.melts or self.values["density"] < DENSEST_PLASTIC


def variants(case: _Case, solution: Solution) -> Iterator[Variant[_Case]]:
    if not solution.cells:
        return
    hottest = _hottest(case, solution)
    light = _lit_through(case, _own_solids(case), hottest)
    yield from filter(None, [light, _lit_casing(case)])
    written, case = list(_own_solids(case)), light.case if light else case
    levels = [
        (own, level)
        for own in written
        if own.may_fail and (level := own.assumed_failure) and level < hottest
    ]
    if levels:
        failing: Any = case
        for own, level in levels:
            failing = paths.replace(failing, f"{own.path}.failure_temperature", level)
        own, level = levels[0]
        why = "melts" if own.melts else "is light enough to be a foam or a plastic"
        yield Variant(
            Code.UNKNOWN_BARRIER,
            f"The solid at {own.path} states no failure temperature, and {why}.",
            f"If it fails at {degrees(level)}",
            cast(_Case, failing),
        )
    yield from _radiating(case, written, hottest)
    if solution.cells.barriers.occurred.any():
        yield Variant(
            Code.UNKNOWN_BARRIER,
            "The case passes with the help of a layer that fails, and so lets heat out.",
            "If no layer fails",
            case.on_trial(barrier_loss="never"),
            advice="Change the design so that it also passes if that layer stays in place.",
        )


def _lit_through(case: _Case, solids: Iterable[_Own], hottest: float) -> Variant[_Case] | None:
    """With the radiation that must cross each solid, where its conductivity leaves that out."""
    changed: Any = case
    found = []
    for own in solids:
        density, failure = own.values["density"], own.values.get("failure_temperature", np.inf)
        if density >= DENSEST_POROUS or failure < _AT_ONCE:
            continue
        rows, end = _risen(case, own, hottest), min(hottest, failure, _HOTTEST_ROW)
        at = np.union1d(np.linspace(min(ROOM_TEMPERATURE, end - 1), end, _ROWS), list(rows))
        stated = np.interp(at, list(rows), list(rows.values()))
        least = least_conductivity(at, stated, density, _across(case, own))
        if ((least > _LEEWAY * stated) & (at <= end)).any():
            values = np.maximum(stated, least)
            changed = _with_rows(changed, own, dict(zip(at.tolist(), values.tolist(), strict=True)))
            found.append((density, own.path, float(np.interp(end, at, values)), end))
    return _lit(changed, *min(found)) if found else None


def _lit_casing(case: _Case) -> Variant[_Case] | None:
    """A casing takes only constants, and keeps out the heat of its surroundings."""
    stated, path = case.stated_values(), "scenario.casing.solid"
    if (density := stated.get(f"{path}.density", np.inf)) >= DENSEST_POROUS:
        return None
    hottest, own = max(map(np.max, case.stated_temperatures())), stated[f"{path}.conductivity"]
    least = float(least_conductivity(hottest, own, density, stated["scenario.casing.thickness"]))
    if least <= _LEEWAY * own:
        return None
    changed = paths.replace(cast(Any, case), f"{path}.conductivity", least)
    return _lit(changed, density, path, least, hottest)


def _lit(case: _Case, density: float, path: str, least: float, hottest: float) -> Variant[_Case]:
    why = "is too light to stop as much radiation as its conductivity implies"
    advice = "Give the conductivity that was measured when hot, or choose a denser insulation."
    if density < assumptions.DENSEST_GAS:
        why = "is as light as a gas, so radiation crosses it"
        gap = next((said for key, said in _REAL_GAP.items() if key in path), _REAL_GAP["layer"])
        advice = f"Check the density and its unit. {gap}"
    return Variant(
        Code.UNKNOWN_BARRIER,
        f"At {density:g} kg/m³, the solid at {path} {why}.",
        f"With that radiation, which makes {least:.2g} W/m/K at {degrees(hottest)}",
        case,
        advice=advice,
    )


def _across(case: Checked, own: _Own) -> float:
    """How far radiation reaches, m. Light layers do not shield each other as foils would."""
    stated, layer = case.stated_values(), own.path.removesuffix(".solid")
    if layer == "scenario.filler":  # the cans curve away from each other
        return stated["scenario.gap"] + assumptions.thickness(case.cell) / 4
    run = next((each for each in between_cells(case) if layer in each), [layer])
    light = [each for each in run if stated.get(f"{each}.solid.density", np.inf) <= DENSEST_WOOL]
    return sum(stated[f"{each}.thickness"] for each in (light if layer in light else [layer]))


def _rows(case: Checked, own: _Own) -> dict[float, float]:
    given = paths.value_at(cast(Any, case), f"{own.path}.conductivity")
    if isinstance(given, float):
        return {ROOM_TEMPERATURE: given}
    return dict(zip(given.temperatures, given.values, strict=True))


def _risen(case: Checked, own: _Own, hottest: float) -> dict[float, float]:
    """Beyond where it is stated, a porous solid's conductivity may rise with T³."""
    rows = _rows(case, own)
    last, end = max(rows), min(hottest, _HOTTEST_ROW)
    if own.values["density"] < DENSEST_POROUS and rows[last] < INSULATING and last + NEAR < end:
        for each in np.linspace(last, end, 5)[1:]:
            rows[each] = rows[last] + RADIATIVE * (each**3 - last**3)
    return rows


def _with_rows(case: Any, own: _Own, rows: dict[float, float]) -> Any:
    measure: Any = paths.measure_at(case, path := f"{own.path}.conductivity")
    return paths.replace(case, path, measure.table(rows))


def _radiating(case: _Case, solids: Iterable[_Own], hottest: float) -> Iterator[Variant[_Case]]:
    changed, said = case, []
    for own in solids:
        if (rows := _risen(case, own, hottest)) != _rows(case, own):
            changed, end = _with_rows(changed, own, rows), max(rows)
            said.append((own.path, f"If it rises to {rows[end]:.2g} W/m/K at {degrees(end)}"))
    if said:
        yield Variant(
            Code.UNKNOWN_BARRIER,
            f"The conductivity of the porous solid at {said[0][0]} is not stated for the "
            "temperatures that it meets.",
            said[0][1],
            changed,
            advice="Give the conductivity as a table that reaches the cells' peak temperature.",
        )


def pass_warnings(case: Checked, solution: Solution) -> Iterator[str]:
    hottest = _hottest(case, solution)
    for own in _own_solids(case):
        least = own.values.get("conductivity") or own.values["conductivity.least"]
        if (level := own.assumed_failure) is None or hottest <= PLASTIC_FAILURE:
            continue
        if own.may_fail and level > PLASTIC_FAILURE:
            basis = "it starts to melt" if own.melts else "its table of conductivity ends"
            yield (
                f"The solid at {own.path} is taken to last up to {degrees(level)}, where {basis}. "
                "If it softens, burns or crumbles sooner, give its failure_temperature."
            )
            return
        if least < 1 and not own.may_fail:
            yield (
                f"The solid at {own.path} is taken to last beside {degrees(hottest)}, as a mineral "
                "sheet would. If it is a filled plastic or rubber, give its failure_temperature."
            )
            return


def _own_solids(case: Checked) -> Iterator[_Own]:
    stated = case.stated_values() if case.setup.assembly else {}
    for found in filter(None, map(_DENSITY.fullmatch, stated)):
        start = f"{found[1]}."
        keys = (key for key in stated if key.startswith(start))
        yield _Own(found[1], {key.removeprefix(start): stated[key] for key in keys})


def _hottest(case: Checked, solution: Solution) -> float:
    """Of the cells, the surroundings and any hot block."""
    stated = case.stated_values() if case.setup.assembly else {}
    ends = ("ambient", "initial_temperature", "coolant.temperature")
    others = (value for path, value in stated.items() if path.endswith(ends))
    return max([solution.events["peak"].temperature[0], *others])
