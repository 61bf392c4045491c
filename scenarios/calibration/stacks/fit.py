"""Least squares on the logarithms of the tests' median delays, and of their peaks."""

import json
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from statistics import fmean, median
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from kinetics.constants import ROOM_TEMPERATURE
from kinetics.solution import Solution
from scenarios.calibration.stacks.measured import StackTest
from scenarios.case import parse_case
from scenarios.cells.classes.body import Given
from scenarios.cells.classes.flat import FlatCells
from scenarios.cells.classes.recipe import class_keys
from scenarios.inputs.schema import parse
from scenarios.inputs.units import celsius
from scenarios.kinds.assemblies.stack import Stack

# Assumed, each within a factor of e.
_PRIOR = FlatCells(
    lfp_speed=0.2e-3,
    oxide_speed=0.5e-3,
    lfp_heat_kept=5e5,
    thin_contact=0.006,
    contact_growth=6.5,
    ejecta_share=0.1,
)
# A test that does not spread gives the fit no slope to follow, so it starts with a better contact.
_START = {"thin_contact": 2 / 3, "contact_growth": 2 / 3}
# The tests say little of this speed, and a slower short would flatter a single cell, m/s.
_LEAST_LFP_SPEED = 0.125e-3
# The deviations of a test's logarithms. Its insulation, clamping and sensors are not known.
_DELAY_SD, _PEAK_SD = 0.4, 0.1
_LONGEST = 20.0  # the delay of a cell that survives, in measured delays
# Each test is run with the contact so many times better and worse. That keeps the fit from the
# edge at which a runaway barely spreads, where any delay could be had.
_CONTACTS = (1 / 1.2, 1.2)
# Nor may a delay rest on the rig, which the table does not give. So each test is also run with a
# worse contact and a bare heater, which warms the second cell least before the first runs away.
_BARE_CONTACT = 1.1
_VOLUMES, _MOST_CELLS = 16, 4


class Course(NamedTuple):
    """What a test reports of a run. A cell that survives has an infinite delay."""

    first: float  # s
    delay: float  # the median, s
    peak: float  # the median of the hottest points of the cells that ran away, °C
    neighbour: float  # the hottest point of the second cell, °C

    @classmethod
    def of(cls, solution: Solution) -> "Course":
        assert solution.cells
        runaway, peak = (solution.cells.events[name] for name in ("runaway", "peak"))
        delays = np.nan_to_num(np.diff(np.sort(runaway.time)), nan=np.inf, posinf=np.inf)
        peaks = peak.temperature[runaway.occurred] if runaway.occurred.any() else np.nan
        first = solution.events["runaway"].time[0]
        hottest = (float(celsius(each)) for each in (np.median(peaks), peak.temperature[1]))
        return cls(first, float(np.median(delays)), *hottest)


def fit_flat_cells(tests: Sequence[StackTest]) -> FlatCells:
    prior = _PRIOR.model_dump()

    def values(logarithms: np.ndarray) -> FlatCells:
        factors = zip(prior.items(), np.exp(logarithms), strict=True)
        return FlatCells(**{name: float(value * factor) for (name, value), factor in factors})

    def misses(point: np.ndarray) -> np.ndarray:
        # The solver's own error is far below a step of 2 %, which `point` = 1 makes absolute.
        logarithms = point - 1
        return np.concatenate([logarithms, *(_misses(test, values(logarithms)) for test in tests)])

    slowest = 1 + np.log(_LEAST_LFP_SPEED / _PRIOR.lfp_speed)
    least = [slowest if name == "lfp_speed" else -np.inf for name in prior]
    start = 1 + np.log([_START.get(name, 1.0) for name in prior])
    found = least_squares(
        misses, start, bounds=(least, np.inf), diff_step=0.02, x_scale=0.1, ftol=1e-2
    )
    fitted = values(found.x - 1)
    for test in tests:
        if test.delays and any(each.delay == np.inf for each in _courses(test, fitted)):
            raise RuntimeError(f"The fit stalled: the test in rows {test.rows} does not spread.")
    return fitted


def _courses(test: StackTest, flat: FlatCells) -> list[Course]:
    """With each contact, and lastly with a bare heater if the test has delays."""
    courses = [_course(test, flat, factor) for factor in _CONTACTS]
    if test.delays:
        courses.append(_course(replace(test, rig="ideal", cells=2), flat, _BARE_CONTACT))
    return courses


def _misses(test: StackTest, flat: FlatCells) -> list[float]:
    if test.neighbour:
        return [_miss_of_peak(_course(test, flat, 1.0).neighbour, test.neighbour)]
    courses = _courses(test, flat)
    if test.delays:
        ratios = [min(each.delay / median(test.delays), _LONGEST) for each in courses]
    else:
        ratios = [1.0 if each.delay < np.inf else _LONGEST for each in courses]
    weight = max(len(test.delays), 1) / len(ratios)  # each measured delay counts
    found = [*np.log(ratios) / _DELAY_SD * np.sqrt(weight)]
    if test.peaks:
        peak = fmean(each.peak for each in courses[: len(_CONTACTS)])
        found.append(_miss_of_peak(peak, median(test.peaks)))
    return found


def _miss_of_peak(modelled: float, measured: float) -> float:
    room = celsius(ROOM_TEMPERATURE)
    return np.log((modelled - room) / (measured - room)) / _PEAK_SD


def _course(test: StackTest, flat: FlatCells, factor: float) -> Course:
    contact = {name: factor * getattr(flat, name) for name in ("thin_contact", "contact_growth")}
    cell = class_keys(parse(Given, test.cell()), flat=flat.model_copy(update=contact))
    case = replace(test, cells=min(test.cells, _MOST_CELLS)).case() | {"cell": cell}
    return _solved(json.dumps(case), flat.ejecta_share)


@cache  # since the values of one chemistry leave the other's tests as they were
def _solved(case: str, ejecta_share: float) -> Course:
    parsed = parse_case(json.loads(case))
    assert isinstance(parsed.scenario, Stack)
    parsed.scenario._flat_cells = _PRIOR.model_copy(update={"ejecta_share": ejecta_share})
    return Course.of(parsed.on_trial(volumes=_VOLUMES).simulate())
