"""The cell's `uncertainty` block: the fit's covariance, and the scatter between repeated tests."""

import math
from collections.abc import Iterator
from itertools import combinations
from typing import Any

import numpy as np

from kinetics.constants import GAS_CONSTANT
from scenarios.calibration.fit import Fit
from scenarios.calibration.recipe import PIVOT, UNKNOWNS
from scenarios.calibration.thesis import CHARGED, EMPTY, OvenTest, observe
from scenarios.inputs import paths

# Each kind of scatter is laid on the one value that governs it most. Two charged cells vented
# within 13 s of each other while their thermocouples differed by 17 K, so there the time is used.
_SCATTER = {
    "vent.burst_pressure": (CHARGED, "vent_time"),
    "reactions.cathode.frequency_factor": (CHARGED, "runaway_time"),
    "reactions.electrolyte.frequency_factor": (EMPTY, "vent_temperature"),
    "reactions.electrolyte.heat": (EMPTY, "peak"),
}
# How much electrolyte boils off shows in how far the vent cools an empty cell. No charged cell was
# cooled by much, so this scatter fades out by the charge up to which the databank's cells eject
# nothing, and leaves every fuller cell as it is.
_BOILS_OFF, _NEARLY_EMPTY = "vent.free_fraction", 0.2
_SECANT = 0.15  # in the value's logarithm


def uncertainty_keys(fit: Fit) -> dict[str, Any]:
    covariance = _covariance(fit)
    deviations = np.sqrt(np.diag(covariance))
    correlation = covariance / np.outer(deviations, deviations)
    own = [(index, unknown) for index, unknown in enumerate(UNKNOWNS.values()) if unknown.path]
    return {
        "parameters": [
            {"path": u.path, "relative_sd" if u.linear else "log_sd": _rounded(deviations[index])}
            for index, u in own
        ],
        "correlations": [
            {"first": first.path, "second": second.path, "coefficient": _rounded(correlation[i, j])}
            for (i, first), (j, second) in combinations(own, 2)
        ],
        "scatter": [*_scatters(fit)],
        "source": "The fit's covariance, with its priors. The scatter is that between repeated "
        "tests, from only two pairs for each value.",
    }


def _scatters(fit: Fit) -> Iterator[dict[str, Any]]:
    for path, seen in _SCATTER.items():
        yield {"path": path, _kind(path): round(_scatter(fit, path, *seen), 3)}
    when_empty = _scatter(fit, _BOILS_OFF, EMPTY, "cooling")
    yield {
        "path": _BOILS_OFF,
        "log_sd": round(when_empty / _NEARLY_EMPTY, 2),
        "below_soc": f"{100 * _NEARLY_EMPTY:g} %",
    }


def _covariance(fit: Fit) -> np.ndarray:
    """Of the relative changes of the cell's own values."""
    names, values = list(UNKNOWNS), fit.values
    slopes = np.diag([unknown.width for unknown in UNKNOWNS.values()])
    for index, (name, unknown) in enumerate(UNKNOWNS.items()):
        if unknown.linear:
            kilojoules = unknown.guess * unknown.width
            slopes[index, index] = kilojoules / values[name]
            # At a given rate, the frequency factor rises with the activation energy.
            rate = names.index(name.replace("energy", "rate"))
            slopes[rate, index] = 1e3 * kilojoules / (GAS_CONSTANT * PIVOT)
    return slopes @ fit.covariance @ slopes.T


def _scatter(fit: Fit, path: str, tests: tuple[OvenTest, ...], quantity: str) -> float:
    """The deviation of the value's logarithm that would explain how pairs of tests differ.

    Taking differences within a pair leaves out the model's own bias.
    """

    def simulated(test: OvenTest, change: float = 0.0) -> float:
        value = paths.value_at(fit.cell, path) * math.exp(change)
        cell = paths.replace(fit.cell, path, value)
        return getattr(observe(test.case(cell, fit.values["ramp"])), quantity)

    variance = sensitivity = 0.0
    for pair in zip(tests[::2], tests[1::2], strict=True):
        first, second = (getattr(test.measured, quantity) - simulated(test) for test in pair)
        variance += (first - second) ** 2 / 2
        slope = (simulated(pair[0], _SECANT) - simulated(pair[0], -_SECANT)) / (2 * _SECANT)
        sensitivity += slope**2
    return math.sqrt(variance / sensitivity)


def _kind(path: str) -> str:
    """A peak is linear in a heat, and times and temperatures in the logarithm of the others."""
    return "relative_sd" if path.endswith("heat") else "log_sd"


def _rounded(value: float) -> float:
    """Five places, because a frequency factor and its energy are correlated to within 10⁻³."""
    return round(float(value), 5)
