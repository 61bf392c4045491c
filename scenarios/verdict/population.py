"""The 1 % rule: a case passes only if under 1 % of its cell's population would not."""

from dataclasses import dataclass

import numpy as np

from scenarios.verdict.checks.base import Outcome
from scenarios.verdict.codes import Code
from scenarios.verdict.doubts.base import Doubt
from scenarios.words import percent

LIMIT = 0.01
# The sample grows until its interval is on one side of the limit. It takes 368 cells that all
# pass to show that.
STAGES = (384, 1024, 2048, 4096)
# Where each cell takes a solve of its own, the sample starts smaller and gives up sooner.
SLOW_STAGES = (32, 128, 384, 1024)
# A population that tests have narrowed has so many cells, and no sample is larger.
NARROWED_CELLS = 1024
UNTESTED = "the trigger does not set off a full runaway"
STRONGER_TRIGGER = (
    "Give a trigger that sets off every sampled cell: a heater with more power or time, or a short "
    "with more energy."
)


@dataclass(frozen=True)
class Tally:
    """For each row of a batch, how many cells were tried and how they fared."""

    cells: np.ndarray
    failed: np.ndarray
    inconclusive: np.ndarray
    unsolved: np.ndarray  # these are also among the failed or the inconclusive
    untested: np.ndarray  # of the inconclusive, those whose trigger set off no full runaway

    @classmethod
    def empty(cls, rows: int) -> "Tally":
        return cls(*np.zeros((5, rows), int))

    @property
    def not_passed(self) -> np.ndarray:
        return self.failed + self.inconclusive

    @property
    def acceptable(self) -> np.ndarray:
        _, high = interval(self.not_passed, self.cells)
        return high <= LIMIT

    @property
    def unsettled(self) -> np.ndarray:
        low, high = interval(self.not_passed, self.cells)
        return (low <= LIMIT) & (high > LIMIT)

    def add(
        self,
        rows: np.ndarray,
        outcome: np.ndarray,
        solved: np.ndarray,
        untested: np.ndarray | None = None,
    ) -> None:
        """Count more cells. The other arrays have a line for each of `rows`."""
        if untested is not None:
            self.untested[rows] += np.sum(untested, axis=1)
        self.cells[rows] += outcome.shape[1]
        self.failed[rows] += np.sum(outcome == Outcome.FAILED, axis=1)
        self.inconclusive[rows] += np.sum(outcome == Outcome.UNJUDGED, axis=1)
        self.unsolved[rows] += np.sum(~solved, axis=1)

    def outcome(self, nominal: np.ndarray) -> np.ndarray:
        """The rule withholds a pass, and never makes a fail."""
        return np.where(self.acceptable, nominal, np.minimum(nominal, Outcome.UNJUDGED))

    def doubt(self, remedy: str | None = None) -> Doubt:
        """With a `remedy` in place of the code's."""

        def explain() -> str:
            return f"The nominal case passes, but {self.in_words()}"

        advice = STRONGER_TRIGGER if self.untested.any() else None
        # Other causes are named only if they would be over the limit by themselves.
        if advice and (self.not_passed - self.untested > LIMIT * self.cells).any():
            advice = f"{remedy or Code.CELL_UNCERTAINTY.remedy} {advice}"
        return Doubt(Code.CELL_UNCERTAINTY, ~self.acceptable, explain, advice or remedy)

    def in_words(self) -> str:
        """Why the sample of a single case withholds the pass, as the end of a sentence."""
        said, untested = self._share_in_words(), int(self.untested[0])
        if untested:
            said += f" In {untested:,} of them {UNTESTED}."
        return said

    def _share_in_words(self) -> str:
        count, cells = int(self.not_passed[0]), int(self.cells[0])
        share, fate = percent(count / cells), "do not pass" if self.inconclusive[0] else "fail"
        if interval(count, cells)[0] > LIMIT:
            return f"{share} of {cells:,} samples {fate}, which is over the 1 % allowed."
        return (
            f"{share} of {cells:,} samples {fate}, which cannot show that the chance is under "
            "the 1 % allowed."
        )


class PartialTally(Tally):
    """Of the samples that were likeliest not to pass. All the others are counted as passing."""

    def _share_in_words(self) -> str:
        return (
            f"at least {self.not_passed[0]:,} of {self.cells[0]:,} samples do not pass, which is "
            "too many to show that the chance is under the 1 % allowed."
        )


def deciding_size(not_passed: np.ndarray) -> int | None:
    """The stage at which a slow case passes if, of all its samples, only these do not.

    None if it cannot pass, whatever the others do.
    """
    for size in SLOW_STAGES:
        low, high = interval(int(not_passed[:size].sum()), size)
        if low > LIMIT:
            break
        if high <= LIMIT:
            return size
    return None


def outcome_of_distributions(nominal: Outcome, tally: Tally) -> Outcome:
    """For a study's own distributions, which need not centre on the nominal case."""
    if 2 * tally.failed[0] > tally.cells[0]:
        return Outcome.FAILED
    return Outcome(tally.outcome(np.array([nominal]))[0])


def interval(hits: np.ndarray | int, trials: np.ndarray | int) -> tuple[np.ndarray, np.ndarray]:
    """Clopper and Pearson's 95 % interval. It takes no credit for the evenness of the points."""
    from scipy.special import betaincinv

    misses = np.subtract(trials, hits)
    low = np.where(hits, betaincinv(np.maximum(hits, 1), misses + 1, 0.025), 0.0)
    return low, np.where(misses, betaincinv(hits + 1, np.maximum(misses, 1), 0.975), 1.0)
