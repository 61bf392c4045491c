"""The vent stays shut."""

import numpy as np

from kinetics.solution import Solution
from scenarios.verdict.checks.base import UNFINISHED, Check, Outcome, outcomes
from scenarios.verdict.subject import Subject
from scenarios.words import moment


class NoVenting(Check):
    name = "no_venting"
    label = "No venting"

    def judge(self, case: Subject, solution: Solution) -> np.ndarray:
        return outcomes(
            failed=solution.events["vent"].occurred | solution.events["runaway"].occurred,
            passed=solution.solved & (case.venting and case.cell.vent is not None),
        )

    def explain(self, case: Subject, solution: Solution, outcome: Outcome) -> str:
        vent, runaway = solution.events["vent"], solution.events["runaway"]
        if vent.occurred[0]:
            return f"The vent opens {moment(vent)}."
        if runaway.occurred[0]:
            return f"The cell runs away {moment(runaway)}, and no cell stays shut through that."
        if case.cell.vent is None:
            return "The cell has no vent block, so whether it vents is not known."
        if not case.venting:
            return "Venting is turned off, so whether the cell vents is not known."
        return "The vent stays shut." if outcome == Outcome.PASSED else UNFINISHED
