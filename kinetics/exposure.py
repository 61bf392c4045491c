"""What is done to a cell. As in `kinetics.cell`, any number may be an array over a batch."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from kinetics.cell import Values
from kinetics.constants import LOOK_AHEAD
from kinetics.load import Duty


@dataclass(frozen=True)
class Ambient:
    """Straight lines between points, level before the first and after the last.

    Both arrays have a row for each case, or one row for all. Two points at one time make a jump.
    """

    times: np.ndarray
    temperatures: np.ndarray

    @classmethod
    def through(cls, points: Sequence[tuple[Values, Values]]) -> "Ambient":
        return cls(columns([time for time, _ in points]), columns([value for _, value in points]))

    @classmethod
    def steady(cls, temperature: Values) -> "Ambient":
        return cls.through([(0.0, temperature)])


@dataclass(frozen=True)
class Rig:
    """A heater's own body, between the power and the cell. It starts as warm as the cell."""

    heat_capacity: Values  # J/K
    contact: Values  # to the cell, W/K
    losses: Values  # to the surroundings, W/K
    area: Values  # of the cell that it covers


@dataclass(frozen=True)
class Heater:
    """A heater. With a `ramp` it steers the cell's temperature and `power` is its limit."""

    power: Values  # what reaches the rig or, without one, the cell
    ramp: Values | None = None
    covered_area: Values = 0.0  # exchanges no heat with the surroundings
    covered_height: float | None = None  # on a resolved cell; None follows from the area
    until_time: Values = math.inf
    until_temperature: Values = math.inf
    until_vent: bool = False
    until_runaway: bool = False
    until_released: float = math.inf  # J of the cell's own heat, in a runaway; for networks
    rig: Rig | None = None

    @property
    def insulated_area(self) -> Values:
        return self.rig.area if self.rig else self.covered_area


@dataclass(frozen=True)
class HeatWaitSeek:
    """A calorimeter's search: step the temperature up until the cell heats itself."""

    start: Values
    end: Values
    step: Values
    heating_rate: Values
    wait: Values
    seek: Values
    sensitivity: Values


@dataclass(frozen=True)
class Exposure:
    initial_temperature: Values
    duration: Values
    ambient: Ambient
    convection: Values | None  # None is natural convection
    heater: Heater | HeatWaitSeek | None = None
    adiabatic: bool = False
    imposed: bool = False  # the cell is held at the ambient temperature, as a DSC holds its sample
    thermal_inertia: Values = 1.0  # phi: the heat capacity of cell and holder, over the cell's
    duty: Duty | None = None  # an electrical load, which only the network solver takes

    def coasting(self) -> "Exposure":
        """The heater goes off at the end, and the run goes on while its rig gives up its heat."""
        if not (isinstance(heater := self.heater, Heater) and (rig := heater.rig)):
            return self
        off = replace(heater, until_time=np.minimum(heater.until_time, self.duration))
        span = np.maximum(5 * rig.heat_capacity / (rig.contact + rig.losses), LOOK_AHEAD)
        return replace(self, heater=off, duration=self.duration + span)


def columns(values: Sequence[Values]) -> np.ndarray:
    """The values side by side, with a row for each case, or one row if none of them varies."""
    if np.ndarray not in map(type, values):
        return np.array([values], float)
    table = np.empty((max(map(np.size, values)), len(values)))
    for index, value in enumerate(values):
        table[:, index] = value
    return table
