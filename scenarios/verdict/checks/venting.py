"""The vent stays shut."""

import numpy as np

from kinetics.solution import Solution
from scenarios.verdict.assumptions import FIRST_VENTING
from scenarios.verdict.checks.base import UNFINISHED, Check, Outcome, outcomes
from scenarios.verdict.codes import Code
from scenarios.verdict.subject import Subject
from scenarios.words import degrees, moment


class NoVenting(Check):
    name = "no_venting"
    label = "No venting"
    undecided = Code.UNKNOWN_VENT

    def judge(self, case: Subject, solution: Solution) -> np.ndarray:
        cool = solution.events["peak"].temperature < FIRST_VENTING
        return outcomes(
            failed=solution.events["vent"].occurred | solution.events["runaway"].occurred,
            passed=solution.solved & (cool | (case.venting and case.cell.vent is not None)),
        )

    def explain(self, case: Subject, solution: Solution, outcome: Outcome) -> str:
        vent, runaway = solution.events["vent"], solution.events["runaway"]
        if vent.occurred[0]:
            return f"The vent opens {moment(vent)}."
        if runaway.occurred[0]:
            return f"The cell runs away {moment(runaway)}, and no cell stays shut through that."
        if not solution.solved[0]:
            return UNFINISHED
        if case.venting and case.cell.vent:
            return "The vent stays shut."
        why = "Venting is turned off" if case.cell.vent else "The cell has no vent block"
        peak, first = degrees(solution.events["peak"].temperature[0]), degrees(FIRST_VENTING)
        if outcome == Outcome.PASSED:
            return f"The cell peaks at {peak}, and no vent is assumed to open below {first}."
        return f"{why}, and it reaches {peak}. A vent may open from {first}."
