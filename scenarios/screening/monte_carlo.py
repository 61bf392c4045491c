"""Tries a batch's cases on cells that are sampled from their uncertainty."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import lru_cache, partial
from itertools import product

import numpy as np

from kinetics.solution import Solution
from scenarios.case import Case
from scenarios.cells.uncertainty import Population
from scenarios.inputs import paths
from scenarios.inputs.units import celsius
from scenarios.screening import sampling
from scenarios.screening.batch import (
    MOST_AT_ONCE,
    Batch,
    Columns,
    columns_of,
    joined,
    local_cores,
    nominal_columns,
    sample_dimensions,
)
from scenarios.screening.shortcuts import ample_room, held
from scenarios.simulation.specimen import AUTO, LUMPED
from scenarios.verdict import inert, unknowns
from scenarios.verdict.checks.base import Outcome
from scenarios.verdict.checks.gas import only_about_gas, passes_regardless
from scenarios.verdict.doubts.mesh import Lumping, Meshing
from scenarios.verdict.judging import hotter, judge, solve_for_verdict
from scenarios.verdict.population import NARROWED_CELLS, SLOW_STAGES, STAGES, Tally

# Fewer cells than these are not worth a thread: in one solve, and in one each.
_LEAST_SHARE, _LEAST_SLOW_SHARE = 128, 4
_OWN_HEAT = ("reactions.", "vent.", "short.")
_MOST_OTHERS = 3
_OF_THE_BIOT_NUMBER = ("conductivity.", "shape.")


def sampled_cells(case: Case, start: int = 0, stop: int = STAGES[0]) -> np.ndarray:
    """The standard normals of the cells and scatters that every screening of this case tries."""
    dimensions = sample_dimensions(case)
    normals = _normals(start, stop, len(dimensions)).take(dimensions, axis=1)
    if not (population := _population(case)):
        return normals
    own = population.normals[start:stop]
    return np.c_[own, normals[: len(own), own.shape[1] :]]


def _population(case: Case) -> Population | None:
    return case.cell.uncertainty.population if case.cell.uncertainty else None


def try_cells(
    batch: Batch, nominal: Solution | None = None, most: int = STAGES[-1]
) -> tuple[Tally, Columns]:
    """Sample each row until the 1 % rule is settled, or up to the `most` cells.

    A batch of one comes with its `nominal` solution, and also gives what each cell did.
    """
    if nominal and batch.case.follows_gas:
        own = batch.take(0).as_case()
        if (plain := as_sampled(own)) is not own:
            tally, found = try_cells(Batch(plain), nominal, most)
            return tally, ample_room.as_of(own, found)
    if nominal:
        batch = replace(batch, case=on_its_mesh(batch.case, nominal))
    stages, spared = STAGES, np.zeros(1, bool)
    if not batch.case.takes_arrays():
        assert nominal
        case, stages = batch.take(0).as_case(), SLOW_STAGES
        if not unknowns.has_gradient_bound(case):
            spared, peaks = inert_cells(case, nominal)
    most = min(most, NARROWED_CELLS) if _population(batch.case) else most
    tally, rows = Tally.empty(len(batch)), np.arange(len(batch))
    kept: list[Columns] = []
    for start, stop in zip((0, *stages), stages, strict=False):
        normals, at_once = sampled_cells(batch.case, start, stop), MOST_AT_ONCE // (stop - start)
        for some in np.split(rows, range(at_once, len(rows), at_once)):
            cells = batch.take(some).with_cells(normals)
            if nominal is None:  # a study has every core busy already
                found = _unless_held(cells, None, Batch.nominal)
            elif kept and (held_by_room := _held_by_the_room(cells)).any():
                # Their other figures are those of the cells that were solved.
                known = {name: np.resize(column, len(cells)) for name, column in kept[0].items()}
                known["outcome"][:], known["doubt"][:], known["solved"][:] = Outcome.PASSED, -1, 1
                kept.append(found := _solve_all_but(cells, held_by_room, known, on_all_cores))
            elif spared.any():
                known = columns_of(nominal, judge(case.on_trial(), nominal))
                known["peak_temperature_c"] = peaks[start:stop]
                kept.append(found := _solve_all_but(cells, spared[start:stop], known, on_all_cores))
            else:
                kept.append(found := solve_cells(cells, nominal))
            tally.add(some, *(found[key].reshape(len(some), -1) for key in ("outcome", "solved")))
        if stop >= most or not len(rows := np.flatnonzero(tally.unsettled)):
            break
    return tally, joined(kept)


def as_sampled(case: Case) -> Case:
    """A single case, less any checks on gas that no sample could miss."""
    if not case.follows_gas:
        return case
    plain = ample_room.without_gas(case, sampled_cells(case, 0, STAGES[-1]))
    return plain if plain and plain.is_uncertain() else case


def _held_by_the_room(cells: Batch) -> np.ndarray:
    """Which cells pass a case on gas alone, since the room would hold all of their gas at once."""
    if not only_about_gas(cells.case):
        return np.zeros(len(cells), bool)
    return np.array([passes_regardless(cells.take(row).as_case()) for row in range(len(cells))])


def solve_cells(cells: Batch, nominal: Solution, *, roughly: bool = False) -> Columns:
    """Sampled cells, of which only those that no cheaper bound clears take a solve of their own.

    `roughly` also spares those that fail at one temperature, of which a mesh might pass a few.
    """
    solve: Callable[[Batch], Columns] = on_all_cores
    if unknowns.has_gradient_bound(cells.case):
        solve = partial(_unless_bounded, nominal=nominal, roughly=roughly)
    return _unless_held(cells, nominal, solve)


def _unless_held(
    cells: Batch, nominal: Solution | None, solve: Callable[[Batch], Columns]
) -> Columns:
    if not held.applies(cells.case):
        return solve(cells)
    return _solve_all_but(cells, *held.cleared(cells, nominal), solve)


def _unless_bounded(cells: Batch, nominal: Solution, roughly: bool) -> Columns:
    lumped = cells.lumped()
    plain = lumped.as_case()
    solution = plain.simulate()
    gradient = unknowns.own_gradient_bound(cells.as_case().cell, solution)
    spared = lumped.bounded(*gradient).nominal()["outcome"] == Outcome.PASSED
    known = columns_of(solution, judge(plain, solution))
    spared &= known["outcome"] == Outcome.PASSED
    if roughly:
        spared |= known["outcome"] == Outcome.FAILED
    elif not nominal.events["runaway"].occurred[0]:  # the hottest point leads as the nominal one's
        even = replace(lumped, normals=None).take(0).as_case().simulate()
        if not even.events["runaway"].occurred[0]:
            lead = nominal.events["peak"].temperature - even.events["peak"].temperature
            known["peak_temperature_c"] = known["peak_temperature_c"] + lead
    return _solve_all_but(cells, spared, known, on_all_cores)


def on_its_mesh(case: Case, nominal: Solution) -> Case:
    """Sampled cells are solved once, on the coarsest mesh that agreed for the nominal one."""
    mesh = nominal.meshing
    spreads = case.cell.uncertainty.spreads if case.cell.uncertainty else []
    steady = not any(each.path.startswith(_OF_THE_BIOT_NUMBER) for each in spreads)
    if isinstance(mesh, Lumping) and case.resolution == AUTO and steady:
        return case.model_copy(update={"resolution": LUMPED})
    if not isinstance(mesh, Meshing):
        return case
    volumes = min(mesh.volumes, mesh.checked_with or mesh.volumes)
    return case.on_trial(volumes=volumes, trigger_cell=mesh.trigger_cell)


def inert_cells(case: Case, nominal: Solution, rise: float = 0.0) -> tuple[np.ndarray, np.ndarray]:
    """Which sampled cells pass without a solve, even if `rise` hotter, and about how hot they get.

    An uncertain value that is not of the cell's own heat is solved at both ends of its sample.
    """
    spreads = case.cell.uncertainty.spreads if case.cell.uncertainty else []
    normals = sampled_cells(case, 0, SLOW_STAGES[-1]) if case.is_uncertain() else None
    cells, none = Batch(case, normals=normals), (np.zeros(SLOW_STAGES[-1], bool), np.zeros(0))
    skipped = _OWN_HEAT if case.setup.triggered else (*_OWN_HEAT, "contact_resistance")
    others = [f"cell.{each.path}" for each in spreads if not each.path.startswith(skipped)]
    if len(others) > _MOST_OTHERS or not inert.holds_with_leeway(case, hotter(nominal, rise)):
        return none
    sample = cells.as_case()
    drawn = np.reshape([paths.value_at(sample, path) for path in others], (len(others), len(cells)))
    corners, solutions = np.array([*product(*zip(drawn.min(1), drawn.max(1), strict=True))]), []
    for corner in corners:
        changed = case
        for path, value in zip(others, corner, strict=True):
            changed = paths.replace(changed, path, float(value))
        solutions.append(solve_for_verdict(changed) if others else nominal)
        if not inert.holds_with_leeway(changed, hotter(solutions[-1], rise)):
            return none
    peaks = np.array([each.events["peak"].temperature[0] for each in solutions])
    slopes = np.linalg.lstsq(np.c_[np.ones(len(corners)), corners], peaks)[0]
    found = inert.cells(sample, hotter(solutions[peaks.argmax()], rise))
    return np.broadcast_to(found, len(cells)), celsius(slopes[0] + slopes[1:] @ drawn)


def _solve_all_but(
    cells: Batch, spared: np.ndarray, known: Columns, solve: Callable[[Batch], Columns]
) -> Columns:
    found = {name: np.broadcast_to(column, len(cells)).copy() for name, column in known.items()}
    if len(others := np.flatnonzero(~spared)):
        for name, column in solve(cells.take(others)).items():
            found[name][others] = column
    return found


def on_all_cores(cells: Batch, solver: Callable[[Case], Columns] = nominal_columns) -> Columns:
    least = _LEAST_SHARE if cells.case.takes_arrays() else _LEAST_SLOW_SHARE
    if (shares := min(local_cores(), len(cells) // least)) < 2:
        return cells.solve(solver)
    with ThreadPoolExecutor(shares) as pool:
        if not cells.case.takes_arrays():  # one solve may take ten times as long as the next
            shares = len(cells)
        parts = map(cells.take, np.array_split(np.arange(len(cells)), shares))
        return joined(pool.map(lambda part: part.solve(solver), parts))


@lru_cache(maxsize=12)
def _normals(start: int, stop: int, dimensions: int) -> np.ndarray:
    return sampling.standard_normal(sampling.points(start, stop, dimensions))
