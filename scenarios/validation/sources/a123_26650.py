"""The A123 cell's core and surface on the half of Oxford's cycle that it was not fitted to."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from scenarios.validation import Comparison, Row

TITLE = "a123-26650 against Richardson and Howey's cycle"
METHOD = """The current flows for 3500 s. On the first 1750 s the circuit was fitted to the voltage,
and then the specific heat, the radial conductivity and the chamber's coefficient to the two
temperatures. The axisymmetric cell then runs from the start on the measured current alone. The
initial state of charge, which is not given, is taken as 50 %."""
DATA = ("a123-26650/hev1_voltage_current.csv", "a123-26650/hev1_temperature.csv")
SLOW = True


def rows(data: Path) -> Iterator[Row]:
    from scenarios.calibration.oxford import HALF, Cycle

    cycle, cell = Cycle.read(data), "a123-26650"
    errors = cycle.errors(cell, cycle.fit_convection(cell), cycle.thermal[-1, 0])
    time, source = errors[:, 0], "a123-26650, hybrid-vehicle cycle"
    for part, comparison, chosen in (
        ("First half", Comparison(source, "fitted", cell), time <= HALF),
        ("Second half", Comparison(source, "predicted", cell), (time > HALF) & (time <= 2 * HALF)),
        ("Cooling after it", Comparison(source, "predicted", cell), time > 2 * HALF),
    ):
        for place, misses in zip(("surface", "core"), errors[chosen, 1:].T, strict=True):
            rms = float(np.sqrt(np.mean(misses**2)))
            yield comparison.between(f"{part}, {place}: RMS error", None, 1, rms, "K")
