"""The 1 % rule: a case passes only if its cell's uncertainty leaves it under 1 % chance not to.

A screening and a study both decide it here, on the same sampled cells, so they cannot differ.
"""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from scenarios.case import Case
from scenarios.inputs.schema import parse
from scenarios.kinds.oven import Oven
from scenarios.screening.batch import MOST_AT_ONCE, Batch, Columns, is_slow, joined, local_cores
from scenarios.screening.uncertainty import sampling
from scenarios.simulation.specimen import LUMPED
from scenarios.verdict.checks.base import Outcome

LIMIT = 0.01
# The sample grows until its interval is on one side of the limit. It takes 368 cells that all
# pass to show that.
STAGES = (384, 1024, 2048, 4096)
# A lumped solve of more steps than this is too dear to repeat for so many cells.
MOST_STEPS = 5000
_LEAST_SHARE = 128  # cells: fewer are not worth a thread


@dataclass(frozen=True)
class Tally:
    """For each row of a batch, how many cells were tried and how they fared."""

    cells: np.ndarray
    failed: np.ndarray
    inconclusive: np.ndarray
    unsolved: np.ndarray  # these are also among the failed or the inconclusive

    @property
    def sampled(self) -> np.ndarray:
        """False where only the harshest cells were tried."""
        return self.cells >= STAGES[0]

    @property
    def not_passed(self) -> np.ndarray:
        return self.failed + self.inconclusive

    @property
    def acceptable(self) -> np.ndarray:
        _, high = sampling.interval(self.not_passed, self.cells)
        return np.where(self.sampled, high <= LIMIT, self.not_passed == 0)

    @property
    def unsettled(self) -> np.ndarray:
        low, high = sampling.interval(self.not_passed, self.cells)
        return self.sampled & (low <= LIMIT) & (high > LIMIT)


def is_uncertain(case: Case) -> bool:
    return bool(case.cell.uncertainty and case.cell.uncertainty.spreads)


def sampled_cells(case: Case, start: int = 0, stop: int = STAGES[0]) -> np.ndarray:
    """The standard normals of the cells that every screening of this cell tries."""
    assert case.cell.uncertainty
    return _normals(start, stop, len(case.cell.uncertainty.spreads))


def screened(batch: Batch) -> Columns:
    """`Batch.judge` with the 1 % rule, which makes each outcome that of `screen`."""
    found = batch.judge()
    if not is_uncertain(batch.case):
        return found
    found["failure_probability"] = np.full(len(batch), np.nan)
    if len(passed := np.flatnonzero(found["outcome"] == Outcome.PASSED)):
        tally, _ = try_cells(batch.take(passed))
        found["outcome"][passed[~tally.acceptable]] = Outcome.UNJUDGED
        found["solved"][passed[tally.unsolved > 0]] = False
        found["failure_probability"][passed] = np.where(
            tally.sampled, tally.failed / tally.cells, np.nan
        )
    return found


def try_cells(batch: Batch, stages: tuple[int, ...] = STAGES) -> tuple[Tally, Columns]:
    """Try sampled cells in each row. For a batch of one, also gives what each of them did."""
    tally = Tally(*np.zeros((4, len(batch)), int))
    kept = []

    def add(rows: np.ndarray, normals: np.ndarray) -> None:
        cells = batch.take(rows).with_cells(normals)
        # Somebody is waiting for a screening. A study has every core busy already.
        found = _judge_on_all_cores(cells) if len(batch) == 1 else cells.judge()
        outcome, solved = (found[name].reshape(len(rows), -1) for name in ("outcome", "solved"))
        tally.cells[rows] += len(normals)
        tally.failed[rows] += np.sum(outcome == Outcome.FAILED, axis=1)
        tally.inconclusive[rows] += np.sum(outcome == Outcome.UNJUDGED, axis=1)
        tally.unsolved[rows] += np.sum(~solved, axis=1)
        if len(batch) == 1:
            kept.append(found)

    dear = exceeds_sampling_budget(batch)
    for row in np.flatnonzero(dear):
        add(np.array([row]), _harshest(batch.take(int(row)).as_case()))
    rows = np.flatnonzero(~dear)
    for start, stop in zip((0, *stages), stages, strict=False):
        at_once = MOST_AT_ONCE // (stop - start)
        for first in range(0, len(rows), at_once):
            add(rows[first : first + at_once], sampled_cells(batch.case, start, stop))
        rows = np.flatnonzero(tally.unsettled)
    return tally, joined(kept)


def _judge_on_all_cores(cells: Batch) -> Columns:
    shares = min(local_cores(), len(cells) // _LEAST_SHARE)
    if shares < 2:
        return cells.judge()
    with ThreadPoolExecutor(shares) as pool:
        parts = map(cells.take, np.array_split(np.arange(len(cells)), shares))
        return joined(pool.map(Batch.judge, parts))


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
        found = own.with_cells(normals).judge()
        chosen.add(int(np.lexsort((-found["peak_temperature_c"], found["outcome"]))[0]))
    return normals[sorted(chosen or {0})]


@lru_cache(maxsize=12)
def _normals(start: int, stop: int, dimensions: int) -> np.ndarray:
    return sampling.standard_normal(sampling.points(start, stop, dimensions))
