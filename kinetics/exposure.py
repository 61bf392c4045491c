"""What is done to a cell. As in `kinetics.cell`, any number may be an array over a batch."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from kinetics.cell import Values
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
class Heater:
    """A film heater. With a `ramp` it steers the cell's temperature and `power` is its limit."""

    power: Values  # what reaches the cell
    ramp: Values | None = None
    covered_area: Values = 0.0  # exchanges no heat with the surroundings
    covered_height: float | None = None  # on a resolved cell; None follows from the area
    until_time: Values = math.inf
    until_temperature: Values = math.inf
    until_vent: bool = False
    until_runaway: bool = False
    until_released: float = math.inf  # J of the cell's own heat, in a runaway; for networks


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


def columns(values: Sequence[Values]) -> np.ndarray:
    """The values side by side, with a row for each case, or one row if none of them varies."""
    if np.ndarray not in map(type, values):
        return np.array([values], float)
    table = np.empty((max(map(np.size, values)), len(values)))
    for index, value in enumerate(values):
        table[:, index] = value
    return table
