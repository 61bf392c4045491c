"""Keeps a calorimeter's run from passing a cell only because the instrument held it back."""

import numpy as np

from kinetics.constants import ZERO_CELSIUS
from kinetics.exposure import Ambient, Exposure
from kinetics.solution import Settings, Solution
from scenarios.verdict import assumptions
from scenarios.verdict.checks.base import Outcome, outcomes
from scenarios.verdict.checks.runaway import NoRunaway
from scenarios.verdict.codes import Code
from scenarios.verdict.subject import Subject
from scenarios.words import degrees, moment

HOTTEST_OVEN = ZERO_CELSIUS + 600
_START = ZERO_CELSIUS + 25
_DURATION = 4 * 3600.0
_CONVECTION = 20.0  # W/m²/K, a fan oven's


def in_hottest_oven(case: Subject) -> Solution:
    from kinetics.lumped import simulate

    return simulate(
        case.physical_cell(),
        Exposure(_START, _DURATION, Ambient.steady(HOTTEST_OVEN), _CONVECTION),
        Settings(runaway_rate=case.runaway_rate, stop_at_runaway=True, look_ahead=False),
    )


class NoRunawayAtAll(NoRunaway):
    """`no_runaway` in a calorimeter, whose holder, end temperature or furnace can hide one."""

    undecided = Code.CALORIMETER_ONLY

    def judge(self, case: Subject, solution: Solution) -> np.ndarray:
        oven = in_hottest_oven(case)
        harmless = oven.solved & ~oven.events["runaway"].occurred
        harmless = harmless & ~oven.events["excursion"].occurred
        # A cell whose values end somewhere says nothing of what lies above.
        described = assumptions.ceiling(case.cell) >= HOTTEST_OVEN
        return outcomes(
            failed=solution.events["runaway"].occurred,
            passed=solution.solved & harmless & described,
        )

    def explain(self, case: Subject, solution: Solution, outcome: Outcome) -> str:
        oven = f"an oven at {degrees(HOTTEST_OVEN)}"
        if outcome == Outcome.PASSED:
            return f"The cell runs away neither in the calorimeter nor in {oven}."
        if outcome == Outcome.FAILED or not solution.solved[0]:
            return super().explain(case, solution, outcome)
        runaway = in_hottest_oven(case).events["runaway"]
        fate = f"runs away {moment(runaway)}" if runaway.occurred[0] else "is not shown to be safe"
        return (
            "This run characterises the cell and does not count as a pass: the calorimeter "
            f"shows no runaway, but in {oven} the same cell {fate}."
        )
