"""The cell stays below a temperature."""

from collections.abc import Iterator

import numpy as np

from kinetics.solution import Solution
from scenarios.inputs.schema import Temperature, entry
from scenarios.verdict.checks.base import Check, Outcome, outcomes
from scenarios.verdict.codes import Code
from scenarios.verdict.doubts.base import Doubt
from scenarios.verdict.doubts.cell import above_ceiling
from scenarios.verdict.doubts.exposure import GIVE_LONGER, HARMLESS
from scenarios.verdict.doubts.thermal import is_accelerating, is_self_driven
from scenarios.verdict.subject import Subject
from scenarios.words import degrees


class PeakTemperatureBelow(Check):
    name = "peak_temperature_below"
    label = "Peak temperature below"
    limit: Temperature = entry("Temperature")

    def doubts(self, case: Subject, solution: Solution) -> Iterator[Doubt]:
        yield above_ceiling(case, solution, solution.events["runaway"].occurred)
        skipped = np.atleast_1d(case.skipped_temperature())
        yield Doubt(
            Code.EXPOSURE_INCOMPLETE,
            (skipped >= self.limit) & (skipped <= HARMLESS),  # a hotter one is always a doubt
            lambda: (
                f"The run ends before the surroundings reach {degrees(skipped[0])}, which is not "
                f"below the limit of {degrees(self.limit, 3)}."
            ),
            GIVE_LONGER,
        )

    def judge(self, case: Subject, solution: Solution) -> np.ndarray:
        peak = solution.events["peak"]
        cut_short = solution.events["runaway"].occurred & (peak.time >= solution.end_time)
        rising = (cut_short & is_self_driven(solution.ending)) | is_accelerating(solution.ending)
        return outcomes(failed=peak.temperature >= self.limit, passed=solution.solved & ~rising)

    def explain(self, case: Subject, solution: Solution, outcome: Outcome) -> str:
        peak, limit = degrees(solution.events["peak"].temperature[0]), degrees(self.limit, 3)
        if outcome == Outcome.UNJUDGED:
            return (
                f"A cell is still heating itself when the run ends, so the peak of {peak} so far "
                f"may yet exceed {limit}."
            )
        side = "not below" if outcome == Outcome.FAILED else "below"
        return f"The cell peaks at {peak}, {side} the limit of {limit}."
