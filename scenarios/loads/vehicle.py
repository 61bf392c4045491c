"""The power that a vehicle on a level road draws from its battery."""

from typing import Annotated

import numpy as np

from kinetics.constants import GRAVITY
from scenarios.inputs import units
from scenarios.inputs.schema import Fraction, Measure, Power, Schema, entry
from scenarios.loads.signal import Signal

AIR_DENSITY = 1.2  # kg/m³
_FINEST, _MOST_POINTS = 1.0, 200_000  # s between points of the power, and their number


class Vehicle(Schema):
    """The defaults are assumed, for a compact car."""

    mass: Annotated[float, Measure(units.MASS, 1, 1e5)] = entry("Vehicle mass", default="1500 kg")
    drag_area: Annotated[float, Measure(units.AREA, 0, 50)] = entry(
        "Drag area", "The drag coefficient multiplied by the frontal area.", default="0.65 m^2"
    )
    rolling_resistance: Annotated[float, Measure(None, 0, 0.5)] = entry(
        "Rolling resistance", default=0.01
    )
    efficiency: Annotated[float, Measure(None, 0.05, 1, percent=True)] = entry(
        "Efficiency",
        "The efficiency between the battery and the wheels, in both directions.",
        default="85 %",
    )
    regeneration: Fraction = entry(
        "Regeneration", "The share of the braking that is regenerative.", default="60 %"
    )
    auxiliary_power: Power = entry("Auxiliary power", default="0 W")

    def power(self, speed: Signal) -> tuple[np.ndarray, np.ndarray]:
        """Times and watts. Each span's power stands at its middle."""
        edges = np.unique(speed.times)
        if np.median(np.diff(edges)) > 1.5 * _FINEST or np.diff(edges).max() > 10 * _FINEST:
            step = max(_FINEST, edges[-1] / _MOST_POINTS)
            edges = np.union1d(edges, np.arange(0, edges[-1], step))
        speeds = np.interp(edges, speed.times, speed.values)
        mean = (speeds[1:] + speeds[:-1]) / 2
        force = self.mass * (np.diff(speeds) / np.diff(edges) + GRAVITY * self.rolling_resistance)
        wheels = (force + AIR_DENSITY * self.drag_area * mean**2 / 2) * mean
        share = np.where(wheels > 0, 1 / self.efficiency, self.efficiency * self.regeneration)
        watts = wheels * share + self.auxiliary_power
        times = np.r_[0.0, (edges[1:] + edges[:-1]) / 2, edges[-1]]
        return times, np.r_[watts[0], watts, watts[-1]]
