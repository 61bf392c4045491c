"""The electrolyte that boils off is fuel too, although no reported figure holds it.

The limit of a check is for the vent gas, as in NFPA 855. Gas and vapour together must stay below
the LFL itself. They add up by Le Chatelier's rule, each as its share of its own LFL.
"""

from dataclasses import replace
from itertools import product

import numpy as np

from kinetics.cell import Values
from kinetics.gas.mixture import MOLAR_VOLUME
from kinetics.gas.release import Course, with_bursts
from kinetics.gas.room import ventilate
from scenarios.verdict import assumptions
from scenarios.verdict.doubts.vent import models_venting
from scenarios.verdict.room_air import RoomAir
from scenarios.verdict.subject import Subject

# All of it is assumed to be dimethyl carbonate: its LFL (second-hand), and m³ for each kg.
LFL, VOLUME = 0.042, MOLAR_VOLUME / 90.08e-3


def of_one_cell(case: Subject) -> Values:
    """The most that can boil off, m³. A real cell opens even if the case turns venting off."""
    if not case.cell.vent:
        return VOLUME * assumptions.FREE_SOLVENT * case.cell.mass
    vent = case.cell.at_charge(case.highest_soc()).vent
    assert vent
    return VOLUME * vent.electrolyte_mass * vent.free_fraction


def all_at_once(case: Subject) -> float:
    """The share of its LFL if every cell gave that in one instant. Of a batch, the highest."""
    assert case.room
    return float(np.max(of_one_cell(case))) * case.setup.all_cells / case.room.volume / LFL


def boiled_off(run: RoomAir) -> float:
    """By all cells, m³. Where venting is not modelled, each that may open gives all that it can."""
    boiled = VOLUME * float(run.solution.totals["mass_evaporated"][0])
    if models_venting(run.case):
        return boiled
    return max(boiled, float(of_one_cell(run.case)) * len(_openings(run)))


def _openings(run: RoomAir) -> np.ndarray:
    """When each cell opens that does. One that only may is taken to at its peak."""
    starts, solution = np.fmin(run.history.vent, run.history.runaway), run.solution
    if not models_venting(run.case):
        peaks = (solution.cells.events if solution.cells else solution.events)["peak"].time
        may_open = run.calm_peaks() >= assumptions.FIRST_VENTING
        starts = np.fmin(starts, np.where(may_open, peaks, np.nan))
    return starts[np.isfinite(starts)]


def share_of_lfl(run: RoomAir) -> float:
    """The room at its worst with gas and vapour, including what the run does not rule out."""
    boiled, each, lfl = boiled_off(run), float(of_one_cell(run.case)), run.gas.lfl
    peak = run.peak / lfl
    if boiled > 0:
        courses = [(run.release.time, run.release.total), *run.bursts]
        starts = _openings(run)
        # A vent that is not modelled may open long before the gas that starts a fan.
        timings = [starts] if models_venting(run.case) else [starts, starts - starts.min()]
        for course, timing in product(courses, timings):
            peak = max(peak, _with_the_vapour(run, course, timing, boiled))
    # Further gas brings its part of the vapour that the cells which did not run away still hold.
    further = max([run.peak, *(case.peak for case in run.further)]) - run.peak
    held = max(min(each * run.calm.sum(), each * len(run.calm) - boiled), 0.0)
    ratio = held / max(run.gas.volume * run.calm.sum(), 1e-300)
    return peak + further * (1 / lfl + ratio / LFL)


def _with_the_vapour(run: RoomAir, gas: Course, starts: np.ndarray, boiled: float) -> float:
    """Each open cell gives its part as fast as it could. A detector need not see the vapour."""
    vent = run.case.cell.vent
    span = vent.evaporation_time if vent else assumptions.EVAPORATION_TIME
    parts = np.full(len(starts), boiled / max(len(starts), 1))
    as_vapour = gas[0], gas[1] * LFL / run.gas.lfl
    both = with_bursts(as_vapour, starts, parts, span)
    room = run.room.physics(run.gas.lfl)
    return ventilate(replace(room, fan_start=ventilate(room, *gas).fan_start), *both).peak / LFL
