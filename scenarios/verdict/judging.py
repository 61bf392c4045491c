"""From checks and doubts to a verdict, for one case or a batch."""

from collections.abc import Iterator, Sequence
from typing import Literal

import numpy as np

from kinetics.solution import Solution
from scenarios.verdict.checks.base import Checked, Outcome
from scenarios.verdict.doubts import doubts
from scenarios.verdict.doubts.base import Doubt

Verdict = Literal["pass", "fail", "inconclusive"]

VERDICTS: dict[Outcome, Verdict] = {
    Outcome.FAILED: "fail",
    Outcome.UNJUDGED: "inconclusive",
    Outcome.PASSED: "pass",
}


def judge_checks(case: Checked, solution: Solution) -> list[np.ndarray]:
    return [check.judge(case, solution) for check in case.all_checks()]


def all_doubts(case: Checked, solution: Solution) -> Iterator[Doubt]:
    yield from doubts(case, solution)
    for check in case.all_checks():
        yield from check.doubts(case, solution)


def overall(case: Checked, solution: Solution, judged: Sequence[np.ndarray]) -> np.ndarray:
    """Each case's worst `Outcome`, which is no better than unjudged if there is a doubt."""
    worst = np.full(solution.status.shape, Outcome.PASSED)
    for doubt in all_doubts(case, solution):
        worst = np.where(doubt.applies, Outcome.UNJUDGED, worst)
    for outcome in judged:
        worst = np.minimum(worst, outcome)
    return worst
