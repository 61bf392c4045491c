"""From checks and doubts to a verdict, for one case or a batch."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from kinetics.solution import Solution
from scenarios.case import Case
from scenarios.verdict.checks.base import Outcome
from scenarios.verdict.doubts import any_doubt

Verdict = Literal["pass", "fail", "inconclusive"]

VERDICTS: dict[Outcome, Verdict] = {
    Outcome.FAILED: "fail",
    Outcome.UNJUDGED: "inconclusive",
    Outcome.PASSED: "pass",
}


def judge_checks(case: Case, solution: Solution) -> list[np.ndarray]:
    return [check.judge(case, solution) for check in case.all_checks()]


def overall(case: Case, solution: Solution, judged: Sequence[np.ndarray]) -> np.ndarray:
    """Each case's worst `Outcome`, which is no better than unjudged if there is a doubt."""
    worst = np.where(any_doubt(case, solution), Outcome.UNJUDGED, Outcome.PASSED)
    for outcome in judged:
        worst = np.minimum(worst, outcome)
    return worst
