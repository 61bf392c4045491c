"""Whether a load charges faster or colder than a cell is known to bear without lithium plating."""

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


def plating_risk(
    cell: Cell, delivery: Delivery, capacity: float, series: int, coldest: float
) -> str | None:
    """For a pack of this capacity in A·s, of which a point is charged at `coldest`."""
    demand, valid = delivery.demand, cell.valid_range
    if demand.control == Control.RESISTANCE or demand.values.min() >= 0:
        return None
    limit, where = valid.max_charge_rate or assumptions.CHARGE_RATE, ""
    if coldest + _ENTROPIC_DIP < assumptions.coldest_charge(cell):
        frozen = coldest + _ENTROPIC_DIP < ZERO_CELSIUS or valid.min_charge_temperature
        limit, where = limit * (FROZEN_SHARE if frozen else COOL_SHARE), f" at {degrees(coldest)}"
    volts = series * _CHARGING_VOLTAGE if demand.control == Control.POWER else 1.0
    rates = -demand.values / volts * 3600 / capacity
    above = rates - 1.02 * limit
    if where:  # in the cold every pulse plates, and no discharge between them undoes that
        above = np.maximum(above, 0.0)
    excess = _greatest_sum(demand.times, above, delivery.stop_time) / 3600
    if min(excess, delivery.throughput / capacity) <= BURST:
        return None
    if where and (least := valid.min_charge_temperature):
        return (
            f"The load charges at up to {rates.max():.3g}C{where}, but the cell may be charged "
            f"only from {degrees(least)} up. Lithium plating is not modelled."
        )
    known = "is rated" if valid.max_charge_rate and not where else "is assumed to be safe"
    return (
        f"The load charges at up to {rates.max():.3g}C{where}, but the cell {known} only up to "
        f"{limit:.3g}C{' there' * bool(where)}. Lithium plating is not modelled."
    )


def _greatest_sum(times: np.ndarray, values: np.ndarray, end: float) -> float:
    """The greatest integral, over any stretch before `end`, of lines that repeat."""
    period = times[-1]
    sums = np.r_[0.0, np.cumsum(np.diff(times) * (values[1:] + values[:-1]) / 2)]
    gain, times, sums = sums[-1], np.r_[times, period + times], np.r_[sums, sums[-1] + sums]
    sums = np.append(sums[times < end], np.interp(end, times, sums))
    later = max(gain, 0.0) * max(end / period - 2, 0.0)
    return float((sums - np.minimum.accumulate(sums)).max() + later)
