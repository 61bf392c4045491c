"""What the temperature in a pulse test tells: the cell's cooling, and its entropic coefficient.

Joule heat goes with the square of the current and reversible heat with the current itself, so
pulses of several sizes tell them apart.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from kinetics.circuit.response import lagged
from scenarios.fitting.pulse.pairs import Test, hats

# Less warming than this is lost in a thermocouple's resolution, K.
LEAST_RISE = 0.5
# What is expected of an entropic coefficient before any measurement, V/K.
_USUAL_ENTROPIC = 3e-4
# A thermocouple's errors last for about this many rows.
_ROWS_ALIKE = 300
_SENSOR_LAGS, _COOLING_TIMES = np.geomspace(2, 32, 7), np.geomspace(60, 6000, 25)


class Warming(NamedTuple):
    conductance: float  # W/K, to the chamber
    heat_capacity: float  # J/K, with whatever holds the cell
    socs: np.ndarray
    entropic: np.ndarray  # V/K


def fit_warming(tests: Sequence[Test], overpotentials: Sequence[np.ndarray]) -> Warming | None:
    """None if the temperature was not logged, or does not follow the heat."""
    logged = [pair for pair in zip(tests, overpotentials, strict=True) if _warms(pair[0])]
    if not logged:
        return None
    test, overpotential = max(logged, key=lambda pair: len(pair[1]))
    record, measured = test.record, test.record.temperature
    assert measured is not None
    knots = np.linspace(test.soc.min(), test.soc.max() + 1e-9, int(np.ptp(test.soc) / 0.15) + 2)
    reversible = -(record.current * measured)[:, None] * hats(test.soc, knots).toarray()
    heats = np.ascontiguousarray(np.c_[record.current * overpotential, reversible])
    stride = max(len(measured) // 20_000, 1)
    rise = (measured - (0.0 if record.ambient is None else np.median(record.ambient)))[::stride]
    rise = rise - rise.mean()
    quick = [lagged(record.time, heats, lag)[::stride] for lag in _SENSOR_LAGS]

    found = []
    for cooling in _COOLING_TIMES:
        slow = lagged(record.time, heats, cooling)[::stride]
        for lag, fast in zip(_SENSOR_LAGS, quick, strict=True):
            design = (cooling * slow - lag * fast) / (cooling - lag)
            design -= design.mean(axis=0)
            gram, moment = design.T @ design, design.T @ rise
            joule = moment[0] / gram[0, 0]
            noise = (rise @ rise - joule * moment[0]) / len(rise) * _ROWS_ALIKE / stride
            prior = noise / (joule * _USUAL_ENTROPIC) ** 2 + 1e-9 * gram[1:, 1:].max()
            gains = np.linalg.solve(gram + np.diag([0.0] + [prior] * len(knots)), moment)
            found.append((rise @ rise - gains @ moment, cooling, gains))
    misfit, cooling, gains = min(found, key=lambda each: each[0])
    if not (gains[0] > 0 and misfit < 0.6 * (rise @ rise)):
        return None
    return Warming(1 / gains[0], cooling / gains[0], knots, gains[1:] / gains[0])


def _warms(test: Test) -> bool:
    return test.record.temperature is not None and np.ptp(test.record.temperature) >= LEAST_RISE
