"""The vent stays shut."""

from collections.abc import Iterator

import numpy as np

from kinetics.constants import SELF_HEATING_ONSET
from kinetics.solution import Solution
from scenarios.verdict.assumptions import FIRST_VENTING
from scenarios.verdict.checks.base import UNFINISHED, Check, Outcome, outcomes
from scenarios.verdict.codes import Code
from scenarios.verdict.doubts.base import Doubt
from scenarios.verdict.doubts.vent import models_venting
from scenarios.verdict.subject import Subject
from scenarios.words import degrees, moment_in

# A hot cell goes on making gas while it cools, so it is followed for so much longer, s.
OVERRUN = 300.0


class NoVenting(Check):
    name = "no_venting"
    label = "No venting"
    undecided = Code.UNKNOWN_VENT

    def judge(self, case: Subject, solution: Solution) -> np.ndarray:
        cool = solution.events["peak"].temperature < FIRST_VENTING
        return outcomes(
            failed=solution.events["vent"].occurred | solution.events["runaway"].occurred,
            passed=solution.solved & (cool | models_venting(case)),
        )

    def doubts(self, case: Subject, solution: Solution) -> Iterator[Doubt]:
        ending = solution.ending
        hot = (ending.self_heating >= SELF_HEATING_ONSET) & (ending.net_rate < 0)
        at_risk = hot.any(axis=0) & (self.judge(case, solution) == Outcome.PASSED)
        if not np.any(at_risk & models_venting(case)):
            return
        later = case.on_trial(overrun=OVERRUN).simulate(brief=True)
        yield Doubt(
            Code.RUN_TOO_SHORT,
            at_risk & later.events["vent"].occurred,
            lambda: (
                "The cell is still making gas when the run ends. Its vent opens "
                f"{moment_in(later, 'vent')}."
            ),
        )

    def explain(self, case: Subject, solution: Solution, outcome: Outcome) -> str:
        vent, runaway = solution.events["vent"], solution.events["runaway"]
        if vent.occurred[0]:
            return f"The vent opens {moment_in(solution, 'vent')}."
        if runaway.occurred[0]:
            return (
                f"The cell runs away {moment_in(solution, 'runaway')}, and a real cell always "
                "vents in a runaway."
            )
        if not solution.solved[0]:
            return UNFINISHED
        if models_venting(case):
            return "The vent stays shut."
        why = "Venting is turned off" if case.cell.vent else "The cell has no vent block"
        if case.cell.vent and case.venting:
            why = "The cell's reactions make too little gas, or make it too late, to open its "
            why += "vent as a real cell does, or its head space is implausibly large"
        peak, first = degrees(solution.events["peak"].temperature[0]), degrees(FIRST_VENTING)
        if outcome == Outcome.PASSED:
            return f"The cell peaks at {peak}, and no vent is assumed to open below {first}."
        return f"{why}, and it reaches {peak}. A vent may open from {first}."
