"""The one way to a verdict, for a screening, a study's rows, a policy and a recheck alike."""

from dataclasses import dataclass

import numpy as np

from scenarios.screening.batch import Batch, Columns
from scenarios.screening.uncertainty import monte_carlo
from scenarios.verdict.checks.base import Outcome
from scenarios.verdict.population import Tally


@dataclass(frozen=True)
class Judged:
    columns: Columns  # those of `Batch.nominal`, and `failure_probability` for an uncertain cell
    tally: Tally | None = None  # of the rows whose nominal cell passes
    sample: Columns | None = None  # for a batch of one, what each sampled cell did


def judge(batch: Batch, nominal: Columns | None = None) -> Judged:
    """Each row by its checks and doubts, and each that passes these by the 1 % rule.

    A caller that has solved the nominal case already gives what it found.
    """
    found = nominal or batch.nominal()
    if not monte_carlo.is_uncertain(batch.case):
        return Judged(found)
    found["failure_probability"] = np.full(len(batch), np.nan)
    if not len(passed := np.flatnonzero(found["outcome"] == Outcome.PASSED)):
        return Judged(found)
    tally, sample = monte_carlo.try_cells(batch.take(passed))
    found["outcome"][passed] = tally.outcome(found["outcome"][passed])
    found["solved"][passed] &= tally.unsolved == 0
    found["failure_probability"][passed] = np.where(
        tally.sampled, tally.failed / tally.cells, np.nan
    )
    return Judged(found, tally, sample)
