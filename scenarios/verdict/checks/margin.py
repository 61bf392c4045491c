"""The oven stays some way below the one in which the cell would run away."""

from dataclasses import replace

import numpy as np

from kinetics.solution import Solution
from scenarios.inputs.schema import TemperatureDifference, entry
from scenarios.verdict.checks.base import Check, Outcome, outcomes
from scenarios.verdict.codes import Code
from scenarios.verdict.doubts import any_doubt
from scenarios.verdict.subject import Setup, Subject
from scenarios.words import moment_in


class MinimumMargin(Check):
    """Judged by screening the hotter oven itself, so that a slow excursion there counts too."""

    name = "minimum_margin"
    label = "Margin to the critical oven temperature at least"
    undecided = Code.MARGIN_NOT_SHOWN
    solves_again = True
    limit: TemperatureDifference = entry("Margin")

    def unsuited_to(self, setup: Setup) -> str | None:
        if setup.set_point is None:
            return f"{self.name} needs a scenario with an oven temperature"
        return None

    def judge(self, case: Subject, solution: Solution) -> np.ndarray:
        hotter = case.hotter_by(self.limit)
        # The critical temperature is that of a runaway within the duration, so how the hotter
        # run would go on afterwards is beside the point.
        there = hotter.simulate(search=True)
        there = replace(there, ending=there.ending._replace(self_heating=np.zeros((1, 1))))
        return outcomes(
            failed=solution.events["runaway"].occurred | there.events["runaway"].occurred,
            passed=solution.solved & ~any_doubt(hotter, there) & self._gets_there(case),
        )

    def _gets_there(self, case: Subject) -> np.ndarray:
        gain = case.hotter_by(self.limit).oven_reaches() - case.oven_reaches()
        return np.asarray(gain >= self.limit - 1e-6)

    def explain(self, case: Subject, solution: Solution, outcome: Outcome) -> str:
        margin = f"{self.limit:g} K"
        if solution.events["runaway"].occurred[0]:
            return f"There is no margin: the cell runs away {moment_in(solution, 'runaway')}."
        if outcome == Outcome.FAILED:
            there = case.hotter_by(self.limit).simulate()
            return (
                f"The margin is under {margin}: in an oven that much hotter, the cell runs away "
                f"{moment_in(there, 'runaway')}."
            )
        if not self._gets_there(case):
            return (
                f"A margin of {margin} is not shown: the oven's ramp does not get that hot in time."
            )
        if outcome == Outcome.UNJUDGED:
            return f"A margin of {margin} is not shown: an oven that much hotter is inconclusive."
        return f"The cell does not run away in an oven {margin} hotter."
