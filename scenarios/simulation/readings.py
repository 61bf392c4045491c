"""The temperatures that a test would record at a cell's events."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from kinetics.cell import Cell
from kinetics.exposure import Exposure, Heater
from kinetics.solution import Solution

# A heater keeps to its ramp if it has this many times the power that the cell's mass needs.
_AMPLE = 1.5


@dataclass(frozen=True)
class SteeredSolution(Solution):
    """Of a resolved cell under a ramp. Its events have the cell's mean temperature."""

    heated_surface: Mapping[str, np.ndarray] = field(default_factory=dict)


def with_heated_surface(solution: Solution, exposure: Exposure, cell: Cell) -> Solution:
    """A ramp steers the heated surface's mean. A short shows how far its middle leads."""
    heater, events, start = exposure.heater, solution.events, exposure.initial_temperature
    if not (solution.cells and isinstance(heater, Heater) and heater.ramp):
        return solution
    needed = heater.ramp * cell.mass * cell.specific_heat
    if rig := heater.rig:  # which loses the most at the end of the ramp
        rise = heater.ramp * np.nanmin([events["runaway"].time[0], solution.end_time[0]])
        needed += heater.ramp * rig.heat_capacity + rig.losses * (rise + needed / rig.contact)
    if heater.power < _AMPLE * needed:
        return solution
    off = np.fmin(np.fmin(events["cut_off"].time, events["runaway"].time), heater.until_time)
    ramp = heater.ramp
    if cell.short and 0 < events["short"].time[0] <= off[0]:
        ramp = max(ramp, (cell.short.trigger - start) / events["short"].time[0])
    shorted = np.fmin(events["short"].time, off)
    surface = {}
    for name in ("self_heating", "vent", "runaway"):
        time, mean = events[name]
        on_the_ramp = start + ramp * np.minimum(time, shorted)
        # A vent that the runaway bursts is read as the runaway is.
        surface[name] = np.where((time <= off) | (off == events["runaway"].time), on_the_ramp, mean)
    return SteeredSolution(**vars(solution), heated_surface=surface)


def reading(solution: Solution, event: str) -> np.ndarray:
    """A calorimeter sees the onset only at a step, and a ramp is read at the heated surface."""
    if isinstance(solution, SteeredSolution) and event in solution.heated_surface:
        return solution.heated_surface[event]
    own = solution.events[event].temperature
    if event == "self_heating" and (seen := solution.events.get("exotherm")) is not None:
        return np.where(seen.occurred, seen.temperature, own)
    return own
