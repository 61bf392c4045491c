"""Where a solved run is ended sooner than the solver ended it."""

from dataclasses import replace

import numpy as np
from scipy.integrate import cumulative_trapezoid

from kinetics.electrochemistry.run import PorousRun
from kinetics.electrochemistry.system import System
from kinetics.load import Control, Stop

# A short has emptied its cells once the current stays below this share of 1C and of its own peak.
_TRICKLE = 0.01
_CHARGE_LEFT = 1e-3  # and no more than this share of the charge is still to come
_WARMER, _SAME_VOLTAGE = 0.01, 1e-3  # K, V
_HEAT_LEFT = 1e-5  # the share of the current's heat that may be left out where a cell warms on
# The heat may be this many times the work that is lost, and this many volts times the charge more.
_MOST_HEAT, _SLACK = 1.25, 0.05
_UNNOTICED = 0.5  # K of warming beyond that, as when the materials of a blend settle at rest


def while_balanced(run: PorousRun, system: System) -> PorousRun:
    """A run fails where it has made more heat than the work lost against the open-circuit voltage.

    The heat of mixing does that if a particle has too few points for its gradient. A blend's
    open-circuit voltage is not known, so all the energy that it moves is allowed.
    """
    density = run["current_density"]
    current = density * run.area * system.assembly.wiring.cells / len(density)
    lost = current * (run["open_circuit"] - run["unit_voltage"])
    if run.is_blended:
        lost = np.abs(current) * run.cut_offs[1]
    allowed = _MOST_HEAT * np.abs(lost) + _SLACK * np.abs(current)
    excess = (run["electrical_heat"] - run["reversible_heat"] - allowed).sum(axis=0)
    floor = _UNNOTICED * system.assembly.network.capacities.sum()
    over = np.flatnonzero(cumulative_trapezoid(excess, run.time, initial=0) > floor)
    return _until(run, over[0] - 1, Stop.UNSOLVED) if len(over) else run


def until_empty(run: PorousRun, system: System) -> tuple[PorousRun, float]:
    """A short's current only fades. Also gives the time up to which the cell must be followed.

    That is the end of the current, unless the whole run shows that the cell warms afterwards.
    """
    if system.demand.control != Control.RESISTANCE or run.stop != Stop.STILL_ON:
        return run, run.time[-1]
    row = np.flatnonzero(_is_draining(run, system)).max(initial=0) + 1
    if row >= len(run.time):
        return run, run.time[-1]
    later = run["temperature"][np.concatenate(system.assembly.network.cells), row:].max(axis=0)
    if (later - np.minimum.accumulate(later)).max() <= _WARMER:
        return _until(run, row, Stop.EMPTY), run.time[row]
    heat = run["electrical_energy"].sum(axis=0)
    spent = int(np.argmax(heat >= heat[-1] - _HEAT_LEFT * abs(heat[-1])))
    return _until(run, max(row, spent), Stop.EMPTY), run.time[-1]


def _is_draining(run: PorousRun, system: System) -> np.ndarray:
    """At each row: whether current flows, or the rest of the run shows more over-discharge."""
    wiring, current, charge = system.assembly.wiring, np.abs(run["current"][0]), run["charge"][0]
    flows = current >= _TRICKLE * min(current.max(), run.capacity * wiring.parallel / 3600)
    flows |= charge < (1 - _CHARGE_LEFT) * charge[-1]
    is_flat = run["open_circuit"].max(axis=0) < run.cut_offs[0]
    apart = np.maximum.accumulate(np.ptp(run["unit_voltage"], axis=0))
    return flows | (is_flat[-1] & ~is_flat) | (apart < apart[-1] - _SAME_VOLTAGE)


def _until(run: PorousRun, row: int, stop: Stop) -> PorousRun:
    kept = run.profiles["time"][0] <= run.time[row] if run.profiles else []
    return replace(
        run,
        stop=stop,
        time=run.time[: row + 1],
        values={name: rows[:, : row + 1] for name, rows in run.values.items()},
        profiles={name: rows[:, kept] for name, rows in run.profiles.items()},
    )
