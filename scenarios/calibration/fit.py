"""Least squares on the thesis's ovens and the databank's heat, held to the guesses by priors."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import stdev

import numpy as np
from scipy.optimize import least_squares

from scenarios.calibration.databank import Databank, heat_and_mass_lost
from scenarios.calibration.recipe import UNKNOWNS, cell_keys
from scenarios.calibration.thesis import CHARGED, EMPTY, HELD, OvenTest, heater_case, observe
from scenarios.cells.cell import Cell
from scenarios.inputs.schema import parse

TESTS = (*CHARGED, *EMPTY, HELD)

# The deviation of each quantity, about as repeated tests differ: a share of a time, or kelvins.
_CHARGED = {
    "vent_time": 0.04,
    "vent_temperature": 7.5,
    "cooling": 1.0,
    "runaway_time": 0.025,
    "runaway_temperature": 1.5,
}
_EMPTY = {"vent_time": 0.09, "vent_temperature": 7.0, "cooling": 2.5, "peak": 65.0}
_NEVER = 30.0  # the residual of an event that was measured and does not happen
_STEP = 0.01  # of the Jacobian, in widths of the prior: well above the solver's noise


@dataclass(frozen=True)
class Fit:
    """`deviations` of the unknowns from their guesses, and their covariance, in prior widths."""

    deviations: np.ndarray
    covariance: np.ndarray
    cell: Cell

    @property
    def values(self) -> dict[str, float]:
        return values_at(self.deviations)


def values_at(deviations: np.ndarray) -> dict[str, float]:
    pairs = zip(UNKNOWNS.items(), deviations, strict=True)
    return {name: unknown.value(deviation) for (name, unknown), deviation in pairs}


def fit(databank: Databank, left_out: OvenTest | None = None) -> Fit:
    """Every fit starts from the guesses, so a test that is left out has no part in it."""
    tests = [test for test in TESTS if test is not left_out]

    def cell_at(deviations: np.ndarray) -> Cell:
        return parse(Cell, cell_keys(values_at(deviations), databank))

    def residuals(deviations: np.ndarray) -> np.ndarray:
        cell, ramp = cell_at(deviations), values_at(deviations)["ramp"]
        return np.array([*_misfits(cell, ramp, tests, databank), *deviations])

    def jacobian(deviations: np.ndarray) -> np.ndarray:
        moved = [residuals(deviations + step) for step in _STEP * np.eye(len(deviations))]
        return (np.array(moved) - residuals(deviations)).T / _STEP

    found = least_squares(residuals, np.zeros(len(UNKNOWNS)), jacobian, bounds=(-3, 3), ftol=1e-3)
    return Fit(found.x, np.linalg.inv(found.jac.T @ found.jac), cell_at(found.x))


def _misfits(
    cell: Cell, ramp: float, tests: Sequence[OvenTest], databank: Databank
) -> Iterator[float]:
    for test in tests:
        model = observe(test.case(cell, ramp))
        for quantity, deviation in (_CHARGED if test.soc else _EMPTY).items():
            measured, value = getattr(test.measured, quantity), getattr(model, quantity)
            if not math.isnan(measured):
                error = math.log(value / measured) if "time" in quantity else value - measured
                yield _NEVER if math.isnan(error) else error / deviation
    heat, _ = heat_and_mass_lost(heater_case(cell, 1))
    heats = [one.heat for one in databank.by_type(100)]
    yield (heat - databank.typical(100).heat) / (stdev(heats) / math.sqrt(len(heats)))
