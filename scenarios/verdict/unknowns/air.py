"""Surroundings that a load's table logs, and those whose duration the case leaves open."""

import math
from collections.abc import Iterator
from functools import reduce

import numpy as np

from kinetics.cell import Values
from kinetics.constants import LOOK_AHEAD, STEFAN_BOLTZMANN
from kinetics.exposure import Exposure
from kinetics.solution import Solution
from scenarios.inputs.schema import MAX_DURATION
from scenarios.verdict import assumptions
from scenarios.verdict.checks.base import Checked
from scenarios.verdict.checks.peak import PeakTemperatureBelow
from scenarios.verdict.doubts.exposure import HARMLESS, Completion
from scenarios.verdict.subject import SAME_AIR
from scenarios.words import degrees

# The air is still warming a cell that it would lift by 1 K in half an hour, K/s.
WARMING = 1 / 1800
# Such a cell is followed for so many time constants more, at no more than this convection, W/m²/K.
SOAKING, _SLOW_CONVECTION = 5, 2.0


def completions(case: Checked, solution: Solution) -> Iterator[Completion]:
    yield from _rest_of_the_warming(case, solution)
    yield from _logged(case, solution)


def _rest_of_the_warming(case: Checked, solution: Solution) -> Iterator[Completion]:
    """An end that the case does not state says nothing of when the hot air goes away."""
    if (path := case.setup.open_end) is None:
        return
    air, ending, events = case.setup.set_point, solution.ending, solution.events
    air = case.stated_values()["scenario.ambient"] if air is None else air
    is_warmed = (ending.net_rate - np.maximum(ending.self_heating, 0.0) > WARMING).any(axis=0)
    is_warmed = is_warmed | (events["peak"].temperature < air - SAME_AIR)
    yield Completion(
        is_warmed & is_hot(case, air) & ~events["runaway"].occurred,
        {path: _soaked(case, solution, air)},
        "The case states no duration, and its surroundings are still warming a cell at the "
        "default end.",
        "If it stays in them",
        "State the duration for which the cell stays in those surroundings.",
    )


def is_hot(case: Checked, air: Values) -> Values:
    """Whether such air may harm the cell, or take it near a limit of the case."""
    limits = [each.limit for each in case.all_checks() if isinstance(each, PeakTemperatureBelow)]
    limits += [assumptions.hottest_charge(case.cell)] * bool(case.setup.load)
    lowest = reduce(np.minimum, limits, assumptions.ceiling(case.cell))
    return (air > HARMLESS) | (air > lowest - SAME_AIR)


def _soaked(case: Checked, solution: Solution, air: Values) -> Values:
    """When even the middle of a poorly conducting cell has reached the air's temperature, s."""
    cell, setup, shape = case.cell, case.setup, case.cell.shape.physics()
    film = _SLOW_CONVECTION if setup.convection is None else setup.convection
    film = np.maximum(film + 4 * cell.emissivity * STEFAN_BOLTZMANN * air**3, 1e-9)
    resistance = 1 / film + shape.volume / shape.area / min(assumptions.CONDUCTIVITIES)
    lag = cell.mass * cell.specific_heat * resistance / shape.area * math.cbrt(setup.all_cells)
    return np.minimum(solution.end_time + np.maximum(SOAKING * lag, LOOK_AHEAD), MAX_DURATION)


def _logged(case: Checked, solution: Solution) -> Iterator[Completion]:
    """A load's table may log other surroundings than the scenario states."""
    if (load := case.setup.load) is None:
        return
    for role, log in load.provenances().items():
        for logged, side in ((log.hottest, 1), (log.coldest, -1)):
            if logged is not None:
                yield _in_logged_air(case, solution, role, logged, side)
        coldest = min(map(np.min, case.stated_temperatures())) - SAME_AIR
        cold, _ = load.while_charging(log)
        if cold and cold < min(coldest, assumptions.coldest_charge(case.cell)):
            yield _as_cold_as_logged(case, solution, role, cold)


def _as_cold_as_logged(case: Checked, solution: Solution, role: str, logged: float) -> Completion:
    in_air, path = _in_logged_air(case, solution, role, logged, -1), "scenario.initial_temperature"
    return in_air._replace(
        changes={**in_air.changes, **({path: logged} if path in case.stated_values() else {})},
        unknown=f"The table of {role} logs a cell that is charged colder than the scenario's.",
        assumed=f"If the cell and the air start at the logged {degrees(logged)}",
        advice="Give the initial and the ambient temperature of the log. Remove that column only "
        "if your cell will not be that cold.",
    )


def _in_logged_air(
    case: Checked, solution: Solution, role: str, logged: float, side: int
) -> Completion:
    """`side` is 1 for the log's hottest temperature, and −1 for its coldest."""
    stated, changes, trial = case.stated_values(), {}, {}
    if "scenario.ambient" in stated:
        airs = np.atleast_1d(stated["scenario.ambient"])
        starts_there = stated.get("scenario.initial_temperature") is None
        changes["scenario.ambient"] = logged
    else:
        exposure = case.exposure()
        airs = _airs_until(exposure, getattr(case.setup.load, role).times[-1])
        bounds = (logged, math.inf) if side > 0 else (0.0, logged)
        trial["air_within"] = bounds
        start = case.on_trial(air_within=bounds).trial
        assert start
        starts_there = bool(start.prolong(exposure).initial_temperature == logged)
    if (path := case.setup.open_end) and not starts_there and side > 0 and is_hot(case, logged):
        changes[path] = _soaked(case, solution, logged)
    return Completion(
        np.atleast_1d(np.all(side * (logged - airs) > SAME_AIR)),
        changes,
        f"The table of {role} logs an ambient temperature that differs from the scenario's.",
        f"If {'the cell and the air start' if starts_there else 'the air is'} at the logged "
        f"{degrees(logged)}",
        "Give the ambient temperature of the log. Remove that column only if your cell will not "
        "meet that air.",
        trial,
    )


def _airs_until(exposure: Exposure, end: float) -> np.ndarray:
    """The corners of an oven's or a profile's temperature, after any jump at time zero."""
    times, temperatures = exposure.ambient.times[0], exposure.ambient.temperatures[0]
    ends = np.interp([1e-6, end], times, temperatures)
    return np.r_[ends, temperatures[(times > 0) & (times <= end)]]
