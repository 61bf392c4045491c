"""Tries a batch's cases on cells that are sampled from their uncertainty."""

from concurrent.futures import ThreadPoolExecutor
from functools import lru_cache

import numpy as np

from scenarios.case import Case
from scenarios.inputs.schema import parse
from scenarios.kinds.oven import Oven
from scenarios.screening.batch import MOST_AT_ONCE, Batch, Columns, is_slow, joined, local_cores
from scenarios.screening.uncertainty import sampling
from scenarios.simulation.specimen import LUMPED
from scenarios.verdict.population import STAGES, Tally

# A lumped solve of more steps than this is too slow to repeat for so many cells.
MOST_STEPS = 5000
_LEAST_SHARE = 128  # cells: fewer are not worth a thread


def is_uncertain(case: Case) -> bool:
    return bool(case.cell.uncertainty and case.cell.uncertainty.spreads)


def sampled_cells(case: Case, start: int = 0, stop: int = STAGES[0]) -> np.ndarray:
    """The standard normals of the cells that every screening of this cell tries."""
    assert case.cell.uncertainty
    return _normals(start, stop, len(case.cell.uncertainty.spreads))


def try_cells(batch: Batch, stages: tuple[int, ...] = STAGES) -> tuple[Tally, Columns]:
    """Try sampled cells in each row. For a batch of one, also gives what each of them did."""
    slow = exceeds_sampling_budget(batch)
    tally, kept = Tally.empty(~slow), []

    def add(rows: np.ndarray, normals: np.ndarray) -> None:
        cells = batch.take(rows).with_cells(normals)
        # Somebody is waiting for a screening. A study has every core busy already.
        found = _judge_on_all_cores(cells) if len(batch) == 1 else cells.nominal()
        tally.add(rows, *(found[name].reshape(len(rows), -1) for name in ("outcome", "solved")))
        if len(batch) == 1:
            kept.append(found)

    for row in np.flatnonzero(slow):
        add(np.array([row]), _harshest(batch.take(int(row)).as_case()))
    rows = np.flatnonzero(~slow)
    for start, stop in zip((0, *stages), stages, strict=False):
        at_once = MOST_AT_ONCE // (stop - start)
        for first in range(0, len(rows), at_once):
            add(rows[first : first + at_once], sampled_cells(batch.case, start, stop))
        rows = np.flatnonzero(tally.unsettled)
    return tally, joined(kept)


def _judge_on_all_cores(cells: Batch) -> Columns:
    shares = min(local_cores(), len(cells) // _LEAST_SHARE)
    if shares < 2:
        return cells.nominal()
    with ThreadPoolExecutor(shares) as pool:
        parts = map(cells.take, np.array_split(np.arange(len(cells)), shares))
        return joined(pool.map(Batch.nominal, parts))


def exceeds_sampling_budget(batch: Batch) -> np.ndarray:
    if is_slow(batch.case):
        return np.ones(len(batch), bool)
    return batch.solve(lambda case: {"steps": case.simulate().steps})["steps"] > MOST_STEPS


def _harshest(case: Case) -> np.ndarray:
    """Of the sampled cells in a slow oven ramp, the first to run away and to vent, and the hottest.

    To these comes the worst in the case itself where that is quick to solve lumped, since a mild
    exposure ranks cells otherwise. The worst of 384 lies near the 99.7th percentile.
    """
    normals = sampled_cells(case)
    ramp = parse(Oven, {"temperature": "400 °C", "ramp": "1 K/min", "hold": "10 min"})
    lumped = case.model_copy(update={"scenario": ramp, "resolution": LUMPED})
    events = Batch(lumped, normals=normals).as_case().simulate().events
    scores = [events["runaway"].time, events["vent"].time, -events["peak"].temperature]
    chosen = {int(np.nanargmin(score)) for score in scores if not np.isnan(score).all()}
    own = Batch(case.model_copy(update={"resolution": LUMPED}))
    if case.scenario.resolvable and not exceeds_sampling_budget(own)[0]:
        found = own.with_cells(normals).nominal()
        chosen.add(int(np.lexsort((-found["peak_temperature_c"], found["outcome"]))[0]))
    return normals[sorted(chosen or {0})]


@lru_cache(maxsize=12)
def _normals(start: int, stop: int, dimensions: int) -> np.ndarray:
    return sampling.standard_normal(sampling.points(start, stop, dimensions))
