"""Whether a load charges faster or colder than a cell is known to bear without lithium plating."""

from typing import NamedTuple

import numpy as np

from kinetics.constants import ZERO_CELSIUS
from kinetics.load import Control, Delivery
from scenarios.cells.cell import Cell
from scenarios.verdict import assumptions
from scenarios.words import degrees

# A burst above the limit, such as a vehicle's braking, may put in this share of the capacity.
BURST = 0.02
# Below the coldest temperature for charging, these shares of the rate hold down to 0 °C, and below.
COOL_SHARE, FROZEN_SHARE = 0.3, 0.02
_ENTROPIC_DIP = 1.0  # by which a charge may cool a cell below its surroundings, K
_CHARGING_VOLTAGE = 3.3  # at least, for the current that a power drives
# A cell in a pack may take this many times its highest rate. Packs are charged at the rate of their
# cells, so a rating is taken to allow for the uneven currents of matched cells.
UNEVEN = 1.1
# Up to this scatter in SOC, cells in parallel are matched, and even it out when they are connected.
MATCHED = 0.03


class Intake(NamedTuple):
    """At each time, the highest rate at which any cell of a pack charges, and their extremes."""

    times: np.ndarray
    rates: np.ndarray  # C, and negative while every cell discharges
    coldest: np.ndarray
    hottest: np.ndarray
    scatter: float = 0.0  # the standard deviation of the initial SOC, if cells are in parallel

    @property
    def allowance(self) -> float:
        """The share of a cell's capacity that may go in outside the limits."""
        return BURST + (self.scatter if self.scatter <= MATCHED + 1e-9 else 0.0)

    def is_charged_above(self, temperature: float) -> bool:
        rates = np.where(self.hottest > temperature, np.maximum(self.rates, 0.0), 0.0)
        return bool(np.trapezoid(rates, self.times) / 3600 > self.allowance)


def of_the_worst_cell(cell: Cell, intake: Intake) -> str | None:
    """Cells in parallel share a current unevenly, and charge each other even with no charger."""
    if len(intake.times) < 2:
        return None
    limits = _highest_rate(cell, intake.coldest)
    above, is_cold = intake.rates - UNEVEN * limits, limits < _highest_rate(cell, np.inf)
    above = np.where(is_cold, np.maximum(above, 0.0), above)
    sums = _sums(intake.times, above) / 3600
    if (sums - np.minimum.accumulate(sums)).max() <= intake.allowance:
        return None
    at = above.argmax()
    return _too_fast(cell, "One cell of the pack is charged", intake.rates[at], intake.coldest[at])


def plating_risk(
    cell: Cell, delivery: Delivery, capacity: float, series: int, coldest: float
) -> str | None:
    """For a pack of this capacity in A·s, of which a point is charged at `coldest`."""
    demand = delivery.demand
    if demand.control == Control.RESISTANCE or demand.values.min() >= 0:
        return None
    limit = _highest_rate(cell, coldest)
    volts = series * _CHARGING_VOLTAGE if demand.control == Control.POWER else 1.0
    rates = -demand.values / volts * 3600 / capacity
    above = rates - 1.02 * limit
    if limit < _highest_rate(cell, np.inf):
        # in the cold every pulse plates, and no discharge between them undoes that
        above = np.maximum(above, 0.0)
    excess = _greatest_sum(demand.times, above, delivery.stop_time) / 3600
    if min(excess, delivery.throughput / capacity) <= BURST:
        return None
    return _too_fast(cell, "The load charges", rates.max(), coldest)


def _highest_rate(cell: Cell, coldest: np.ndarray | float) -> np.ndarray:
    valid, coldest = cell.valid_range, coldest + _ENTROPIC_DIP
    is_frozen = (coldest < ZERO_CELSIUS) | bool(valid.min_charge_temperature)
    share = np.where(is_frozen, FROZEN_SHARE, COOL_SHARE)
    share = np.where(coldest < assumptions.coldest_charge(cell), share, 1.0)
    return share * (valid.max_charge_rate or assumptions.CHARGE_RATE)


def _too_fast(cell: Cell, charging: str, rate: float, coldest: float) -> str:
    valid, limit = cell.valid_range, _highest_rate(cell, coldest)
    where = f" at {degrees(coldest)}" if limit < _highest_rate(cell, np.inf) else ""
    if where and (least := valid.min_charge_temperature):
        return (
            f"{charging} at up to {rate:.3g}C{where}, but the cell may be charged "
            f"only from {degrees(least)} up. Lithium plating is not modelled."
        )
    known = "is rated" if valid.max_charge_rate and not where else "is assumed to be safe"
    return (
        f"{charging} at up to {rate:.3g}C{where}, but the cell {known} only up to "
        f"{limit:.3g}C{' there' * bool(where)}. Lithium plating is not modelled."
    )


def _greatest_sum(times: np.ndarray, values: np.ndarray, end: float) -> float:
    """The greatest integral, over any stretch before `end`, of lines that repeat."""
    period = times[-1]
    sums = _sums(times, values)
    gain, times, sums = sums[-1], np.r_[times, period + times], np.r_[sums, sums[-1] + sums]
    sums = np.append(sums[times < end], np.interp(end, times, sums))
    later = max(gain, 0.0) * max(end / period - 2, 0.0)
    return float((sums - np.minimum.accumulate(sums)).max() + later)


def _sums(times: np.ndarray, values: np.ndarray) -> np.ndarray:
    return np.r_[0.0, np.cumsum(np.diff(times) * (values[1:] + values[:-1]) / 2)]
