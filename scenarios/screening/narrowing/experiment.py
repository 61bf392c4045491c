"""What sampled cells would have shown in one of their make's tests."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from scenarios.case import Case
from scenarios.cells.tests import MEASURED, CellTest
from scenarios.screening import monte_carlo
from scenarios.screening.batch import Batch, Columns
from scenarios.screening.narrowing.regression import Line, Logistic
from scenarios.simulation.readings import SteeredSolution, reading
from scenarios.verdict.checks.base import Outcome
from scenarios.verdict.judging import solve_for_verdict

# A test that takes a mesh or a load is solved for so many cells, and a regression stands in for
# the rest: on the lumped cell's result where that is close, or else on the sampled values.
_CORRECTED, _EMULATED = 12, 96

# For rows of a cloud: each quantity, which is NaN where its event never came.
Predictor = Callable[[np.ndarray], Columns]


@dataclass(frozen=True)
class Experiment:
    """`columns` picks the normals of the tested cell, and of its rig, from a cloud's rows."""

    test: CellTest
    case: Case
    columns: np.ndarray

    def passes(self) -> Callable[[np.ndarray], np.ndarray]:
        """Tells which rows pass the case, as a screening of it would find."""
        nominal = solve_for_verdict(self.case)

        case = monte_carlo.on_its_mesh(self.case, nominal)

        def passes(rows: np.ndarray) -> np.ndarray:
            cells = Batch(case, normals=rows[:, self.columns])
            return (
                monte_carlo.solve_cells(cells, nominal, roughly=True)["outcome"] == Outcome.PASSED
            )

        return passes

    def share_passing_lumped(self, normals: np.ndarray) -> float:
        """Of cells that are given by their own normals, and not as rows of a cloud."""
        outcomes = Batch(self.case.lumped(), normals=normals).nominal()["outcome"]
        return float(np.mean(outcomes != Outcome.FAILED))

    def predictor(self, cloud: np.ndarray) -> tuple[Predictor, dict[str, float]]:
        """With the deviation of each measured quantity that a stand-in for the solver adds.

        Times are given as their logarithms, and an outcome as the chance that the event came.
        """
        case = self.case
        if case.takes_arrays():
            return lambda rows: self._solved(case, rows), {}
        # One temperature misses a heater's hot spot, but not where the heater follows a ramp.
        is_close = case.setup.set_point is not None or isinstance(case.simulate(), SteeredSolution)
        if is_close and (lumped := case.lumped()).takes_arrays():
            return self._corrected(lumped, cloud[:_CORRECTED])
        return self._emulated(cloud[:_EMULATED])

    def _solved(self, case: Case, rows: np.ndarray) -> Columns:
        if not case.takes_arrays():
            case = monte_carlo.on_its_mesh(case, case.simulate())
        return monte_carlo.on_all_cores(Batch(case, normals=rows[:, self.columns]), self._observe)

    def _observe(self, case: Case) -> Columns:
        solution, found = case.simulate(), {}
        for key in self.test.measured():
            found[key] = reading(solution, MEASURED[key])
            if key.endswith("_time"):
                found[key] = np.log(solution.events[MEASURED[key]].time + 1e-9)
        for name in self.test.outcomes():
            spread = solution.by_cell["runaway"].occurred.sum(axis=0) > 1
            came = spread if name == "propagation" else solution.events[name].occurred
            found[name] = came.astype(float)
        return found

    def _corrected(self, lumped: Case, rows: np.ndarray) -> tuple[Predictor, dict[str, float]]:
        shifts, errors = {}, {}
        if measured := self.test.measured():
            exact, quick = self._solved(self.case, rows), self._solved(lumped, rows)
            for key in measured:
                if len(gaps := (gap := exact[key] - quick[key])[np.isfinite(gap)]) > 1:
                    # A thermocouple's place is not known, so it reads between the two models.
                    doubt = 0.0 if key.endswith("_time") else float(np.median(gaps)) / 2
                    shifts[key] = float(np.median(gaps)) - doubt
                    errors[key] = float(np.hypot(gaps.std(ddof=1), doubt))

        def predict(rows: np.ndarray) -> Columns:
            found = self._solved(lumped, rows)
            return {key: column + shifts.get(key, 0.0) for key, column in found.items()}

        return predict, errors

    def _emulated(self, rows: np.ndarray) -> tuple[Predictor, dict[str, float]]:
        exact, own = self._solved(self.case, rows), rows[:, self.columns]
        lines = {key: Line.through(own, exact[key]) for key in self.test.measured()}
        chances = {name: Logistic.through(own, exact[name]) for name in self.test.outcomes()}

        def predict(rows: np.ndarray) -> Columns:
            fits: dict[str, Line | Logistic] = {**lines, **chances}
            return {key: fit.at(rows[:, self.columns]) for key, fit in fits.items()}

        return predict, {key: line.error for key, line in lines.items()}
