"""Tries a batch's cases on cells that are sampled from their uncertainty."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import lru_cache

import numpy as np

from kinetics.solution import Solution
from scenarios.case import Case
from scenarios.screening import sampling
from scenarios.screening.batch import MOST_AT_ONCE, Batch, Columns, columns_of, joined, local_cores
from scenarios.simulation.specimen import AUTO, LUMPED
from scenarios.verdict import inert
from scenarios.verdict.doubts.mesh import Lumping, Meshing
from scenarios.verdict.judging import judge
from scenarios.verdict.population import SLOW_STAGES, STAGES, Tally

# Fewer cells than these are not worth a thread: in one solve, and in one each.
_LEAST_SHARE, _LEAST_SLOW_SHARE = 128, 4


def sampled_cells(case: Case, start: int = 0, stop: int = STAGES[0]) -> np.ndarray:
    """The standard normals of the cells that every screening of this cell tries."""
    assert case.cell.uncertainty
    return _normals(start, stop, len(case.cell.uncertainty.spreads))


def try_cells(
    batch: Batch, nominal: Solution | None = None, most: int = STAGES[-1]
) -> tuple[Tally, Columns]:
    """Sample each row until the 1 % rule is settled, or up to the `most` cells.

    A batch of one comes with its `nominal` solution, and also gives what each cell did.
    """
    if nominal:
        batch = replace(batch, case=_on_its_mesh(batch.case, nominal))
    quick = batch.case.takes_arrays()
    stages = STAGES if quick else SLOW_STAGES
    tally, kept, rows = Tally.empty(len(batch)), [], np.arange(len(batch))
    for start, stop in zip((0, *stages), stages, strict=False):
        normals, at_once = sampled_cells(batch.case, start, stop), MOST_AT_ONCE // (stop - start)
        for some in np.split(rows, range(at_once, len(rows), at_once)):
            if nominal:
                found = _each_cell(batch, normals, None if quick else nominal)
                kept.append(found)
            else:  # a study has every core busy already
                found = batch.take(some).with_cells(normals).nominal()
            tally.add(some, *(found[key].reshape(len(some), -1) for key in ("outcome", "solved")))
        if stop >= most or not len(rows := np.flatnonzero(tally.unsettled)):
            break
    return tally, joined(kept)


def _on_its_mesh(case: Case, nominal: Solution) -> Case:
    """Sampled cells are solved once, on the coarsest mesh that agreed for the nominal one."""
    mesh = nominal.meshing
    if isinstance(mesh, Lumping) and case.resolution == AUTO:
        return case.model_copy(update={"resolution": LUMPED})
    if not isinstance(mesh, Meshing):
        return case
    volumes = min(mesh.volumes, mesh.checked_with or mesh.volumes)
    return case.on_trial(volumes=volumes, trigger_cell=mesh.trigger_cell)


def _each_cell(row: Batch, normals: np.ndarray, nominal: Solution | None) -> Columns:
    """Given the `nominal` solution, a cell whose own heat cannot matter shares its outcome."""
    cells, case = row.with_cells(normals), row.take(0).as_case()
    if nominal is None or not inert.could_be(case, nominal):
        return _on_all_cores(cells)
    shared = columns_of(nominal, judge(case, nominal))
    found = {name: np.repeat(column, len(cells)) for name, column in shared.items()}
    if len(others := np.flatnonzero(~inert.cells(Batch(case, normals=normals).as_case(), nominal))):
        for name, column in _on_all_cores(cells.take(others)).items():
            found[name][others] = column
    return found


def _on_all_cores(cells: Batch) -> Columns:
    least = _LEAST_SHARE if cells.case.takes_arrays() else _LEAST_SLOW_SHARE
    if (shares := min(local_cores(), len(cells) // least)) < 2:
        return cells.nominal()
    with ThreadPoolExecutor(shares) as pool:
        parts = map(cells.take, np.array_split(np.arange(len(cells)), shares))
        return joined(pool.map(Batch.nominal, parts))


@lru_cache(maxsize=12)
def _normals(start: int, stop: int, dimensions: int) -> np.ndarray:
    return sampling.standard_normal(sampling.points(start, stop, dimensions))
