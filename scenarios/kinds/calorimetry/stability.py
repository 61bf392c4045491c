"""How warm a cell may be kept, and how hot it may get, for a given cooling.

Every figure is found by solving the whole model for a fresh cell, so it counts the reactants that
are used up on the way. Without such consumption they reduce to those of Semenov's analysis.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from kinetics.cell import Cell, Values
from kinetics.constants import ZERO_CELSIUS
from kinetics.exposure import Ambient, Exposure
from kinetics.solution import EXCURSION, Settings, Solution
from scenarios.inputs.schema import MAX_DURATION, Convection, Schema, Temperature, entry
from scenarios.inputs.units import celsius
from scenarios.kinds.base import coefficient, convection_entry
from scenarios.simulation.edges import find_edge
from scenarios.simulation.specimen import Specimen
from scenarios.words import degrees

OVERSHOOT = 6.0  # K
WEEK = 7 * 86400.0
DAY = 86400.0

_GRID = ZERO_CELSIUS + np.linspace(-40, 600, 65)
_FOR_EVER = 1e13  # s
_SEARCH = Settings(stop_at_runaway=True, look_ahead=False)


class Surroundings(Schema):
    """The cooling for which the stability figures hold."""

    ambient: Temperature = entry("Ambient temperature", default="25 °C")
    convection: Convection = convection_entry()


def stability(case: Specimen, cooling: Surroundings) -> dict[str, Any]:
    """The figures in °C; None where there is none up to 600 °C, or a solve failed."""
    cell, convection = case.physical_cell(), coefficient(cooling.convection)

    def kept_at(ambient: np.ndarray) -> Solution:
        # The week counts from when the cell has come within 2 K of its surroundings.
        return _solve(cell, Exposure(ambient - 2, WEEK, Ambient.steady(ambient), convection))

    def cooled_from(start: np.ndarray) -> Solution:
        return _solve(cell, Exposure(start, WEEK, Ambient.steady(cooling.ambient), convection))

    found = {
        "self_accelerating_decomposition_temperature_c": _lowest(kept_at, OVERSHOOT),
        "critical_ambient_temperature_c": _lowest(kept_at, EXCURSION),
        "temperature_of_no_return_c": _lowest(cooled_from, EXCURSION, floor=cooling.ambient),
        "one_day_to_maximum_rate_c": temperature_for_time_to_maximum_rate(cell, DAY),
    }
    return {key: None if value is None else celsius(value) for key, value in found.items()}


def cautions(case: Specimen, figures: dict[str, Any]) -> Iterator[str]:
    """Where the figures lie beyond what is known of the cell."""
    found = [ZERO_CELSIUS + value for value in figures.values() if value is not None]
    hottest, tested = case.cell.valid_range.max_temperature, case.cell.tested_range
    if hottest is not None and (len(found) < len(figures) or max(found) > hottest):
        yield (
            f"The cell's values hold only up to {degrees(hottest)}. Reactions that set in above "
            "that would lower the stability figures."
        )
    if tested and tested.min_temperature and found and min(found) < tested.min_temperature:
        yield (
            f"Stability figures below {degrees(tested.min_temperature)}, the coolest test of this "
            "cell, are extrapolated."
        )


def time_to_maximum_rate(cell: Cell, start: float) -> float | None:
    """For a fresh cell that loses no heat; None if it is over a year, or nothing reacts."""
    exposure = Exposure(start, _FOR_EVER, Ambient.steady(start), 0.0, adiabatic=True)
    solution = _solve(cell, exposure, Settings(trace=True, look_ahead=False))
    assert solution.trace
    rates = solution.trace["self_heating"]
    if not (solution.solved[0] or solution.events["runaway"].occurred[0]) or rates.max() <= 0:
        return None
    time = float(solution.trace["time"][np.argmax(rates)])
    return time if time <= MAX_DURATION else None


def temperature_for_time_to_maximum_rate(cell: Cell, time: float) -> float | None:
    def is_quicker(start: float) -> bool:
        found = time_to_maximum_rate(cell, start)
        return found is not None and found <= time

    low, high = float(_GRID[0]), float(_GRID[-1])
    if is_quicker(low) or not is_quicker(high):
        return None
    while high - low > 0.05:
        middle = (low + high) / 2
        low, high = (low, middle) if is_quicker(middle) else (middle, high)
    return (low + high) / 2


def _solve(cell: Cell, exposure: Exposure, settings: Settings = _SEARCH) -> Solution:
    from kinetics.lumped import simulate

    return simulate(cell, exposure, settings)


def _lowest(run: Callable[[Values], Solution], rise: float, floor: float = 0.0) -> float | None:
    """The lowest temperature at which `run` runs away, or ends `rise` above that temperature."""

    def trial(temperatures: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        solution = run(temperatures)
        events = solution.events
        lost = events["runaway"].occurred | (events["peak"].temperature >= temperatures + rise)
        return lost | ~solution.solved, ~lost & ~solution.solved

    grid = np.union1d(_GRID[floor < _GRID], [max(floor, _GRID[0])])
    edge = find_edge(trial, grid)
    if edge.solved and (edge.never_safe or not edge.unsafe_above):
        return float(grid[0])
    return edge.value
