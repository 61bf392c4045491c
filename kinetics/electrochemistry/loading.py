"""A load as the one table, with no jumps and no repeats, that PyBaMM's solver can follow."""

import math
from dataclasses import replace

import numpy as np

from kinetics.load import Control, Demand

MAX_POINTS = 100_000
JUMP = 1e-4  # a jump becomes a ramp this long, s

_LOW_VOLTAGE = 2.0  # of a cell: a power draws no more current than at this


def unrolled(demand: Demand, duration: float, capacity: float, series: int) -> Demand:
    """Up to `duration`. It ends sooner if any cell would long be empty, or at `MAX_POINTS`."""
    period = demand.times[-1]
    end = min(demand.end, duration, period * MAX_POINTS)
    if mean := abs(np.trapezoid(currents(demand, series), demand.times)) / period:
        # A power lasts longer at a usual voltage, and a charger's tail is long.
        end = min(end, max(20 * capacity / mean, 6 * 3600.0))
    if not np.ptp(demand.values):
        return replace(demand, times=np.array([0.0, end]), values=demand.values[[0, 0]], repeats=1)
    rounds = min(math.ceil(end / period), math.ceil(MAX_POINTS / len(demand.times)))
    times = (period * np.arange(rounds)[:, None] + demand.times).ravel()[:MAX_POINTS]
    values, steps = np.tile(demand.values, rounds)[:MAX_POINTS], JUMP * np.arange(len(times))
    times = np.maximum.accumulate(times - steps) + steps
    end = min(end, times[-1])
    before = times < end - JUMP / 2
    values = np.append(values[before], np.interp(end, times, values))
    return replace(demand, times=np.append(times[before], end), values=values, repeats=1)


def currents(demand: Demand, series: int) -> np.ndarray:
    """The most that each point of the load may draw or give, A. A short's is not known."""
    if demand.control == Control.RESISTANCE:
        return np.zeros(len(demand.values))
    return demand.values / (_LOW_VOLTAGE * series if demand.control == Control.POWER else 1.0)


def greatest_gain(demand: Demand, series: int) -> float:
    """No more charge than this is ever put in, net, A·s."""
    flow, steps = currents(demand, series), np.diff(demand.times)
    if demand.control == Control.POWER:
        flow = np.where(flow > 0, flow / 2.25, flow)  # a discharge at 4.5 V draws the least
    return float(max(-np.cumsum(steps * (flow[1:] + flow[:-1]) / 2).min(), 0.0))
