"""From checks and doubts to a verdict, for one case or a batch."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import reduce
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


@dataclass(frozen=True)
class Judgement:
    """Each array has an `Outcome` for each case of the batch."""

    outcome: np.ndarray
    checks: list[np.ndarray]
    doubts: list[Doubt]


def judge(case: Checked, solution: Solution) -> Judgement:
    """The worst outcome of the checks, which is no better than unjudged if there is a doubt."""
    checks = case.all_checks()
    raised = [*doubts(case, solution), *(d for c in checks for d in c.doubts(case, solution))]
    judged = [check.judge(case, solution) for check in checks]
    worst = np.full(solution.status.shape, Outcome.PASSED)
    for doubt in raised:
        worst = np.where(doubt.applies, Outcome.UNJUDGED, worst)
    return Judgement(reduce(np.minimum, judged, worst), judged, raised)


def verdict_of_all(verdicts: Iterable[str]) -> Verdict:
    """A pass only if there is an entry, and every entry passes."""
    found = set(verdicts)
    if "fail" in found:
        return "fail"
    return "pass" if found == {"pass"} else "inconclusive"
