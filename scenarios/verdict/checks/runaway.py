"""No runaway at all, or none before a time."""

from collections.abc import Iterator

import numpy as np

from kinetics.solution import Solution
from scenarios.inputs.schema import Duration, entry
from scenarios.verdict.checks.base import UNFINISHED, Check, Outcome, outcomes
from scenarios.verdict.doubts.base import Doubt
from scenarios.verdict.doubts.cell import above_ceiling_before
from scenarios.verdict.subject import Subject
from scenarios.words import degrees, moment_in, time_span


class NoRunaway(Check):
    name = "no_runaway"
    label = "No runaway"

    def judge(self, case: Subject, solution: Solution) -> np.ndarray:
        return outcomes(failed=solution.events["runaway"].occurred, passed=solution.solved)

    def explain(self, case: Subject, solution: Solution, outcome: Outcome) -> str:
        if outcome == Outcome.FAILED:
            return f"The cell runs away {moment_in(solution, 'runaway')}."
        if outcome == Outcome.UNJUDGED:
            return UNFINISHED
        return (
            f"The cell does not run away in {time_span(solution.end_time[0])}, "
            f"and peaks at {degrees(solution.events['peak'].temperature[0])}."
        )


class NoRunawayBefore(Check):
    name = "no_runaway_before"
    label = "No runaway before"
    limit: Duration = entry("Time")

    def deadline(self, solution: Solution) -> np.ndarray:
        return np.array([self.limit])

    def doubts(self, case: Subject, solution: Solution) -> Iterator[Doubt]:
        if left := solution.events.get("out_of_range"):
            late = ~(solution.events["runaway"].time < self.limit)
            yield above_ceiling_before(case, left, late, self.limit)

    def judge(self, case: Subject, solution: Solution) -> np.ndarray:
        return outcomes(
            failed=solution.events["runaway"].time < self.limit,
            passed=solution.end_time >= self.limit * (1 - 1e-12),
        )

    def explain(self, case: Subject, solution: Solution, outcome: Outcome) -> str:
        runaway, limit = solution.events["runaway"], time_span(self.limit)
        if outcome == Outcome.UNJUDGED:
            return (
                f"The run ends after {time_span(solution.end_time[0])}, "
                f"so it cannot show that there is no runaway before {limit}."
            )
        if not runaway.occurred[0]:
            return f"The cell does not run away in the first {limit}."
        when = "sooner" if outcome == Outcome.FAILED else "which is later"
        moment = moment_in(solution, "runaway")
        return f"The cell runs away {moment}, {when} than the {limit} required."
