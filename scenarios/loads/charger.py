"""What a charger goes on to do after a run has stopped it because the first cell is full."""

import math

import numpy as np

from kinetics.load import OPEN_CIRCUIT, CircuitDelivery, Stop
from scenarios.cells.electrical.circuit import LFP_CHARGER

# The last share of the charge, over which a cell's voltage is assumed to climb from the top of its
# table to that of a full cell: in a usual cell, and in the steepest LFP cell.
USUAL_KNEE, STEEPEST_KNEE = 0.01, 0.0025
_STEPS = 400


def has_filled_a_cell(delivery: CircuitDelivery) -> bool:
    return delivery.stop == Stop.CHARGED and delivery.highest_soc >= 1 - 1e-3


def leading_voltage(delivery: CircuitDelivery, knee: float) -> float:
    """The highest voltage of a cell once the charger has reached its own.

    A charger holds only the sum of the voltages in series. The leading cell takes the charge that
    the others still need, and its voltage goes on rising as steeply as it did up to 100 %.
    """
    demand = delivery.demand
    hold, is_in_series = demand.hold_voltage, delivery.duty.wiring.series > 1
    if math.isinf(hold) or not (is_in_series and has_filled_a_cell(delivery)):
        return min(hold, demand.max_voltage)
    socs = _socs_in_series(delivery)
    added = np.linspace(-2 * knee, max(1 - socs.min(), 0.0), _STEPS)
    volts = _voltages(delivery, socs + added[:, None], knee)
    means = volts.mean(axis=1)
    lead = np.interp(hold, np.maximum.accumulate(means), volts.max(axis=1) - means)
    return min(hold + float(lead) + _lead_by_resistance(delivery), demand.max_voltage)


def _socs_in_series(delivery: CircuitDelivery) -> np.ndarray:
    """Branches in parallel share one voltage, so a lead over them does not count."""
    wiring = delivery.duty.wiring
    socs = delivery.cells["soc"].reshape(wiring.blocks, wiring.branches, wiring.string)
    return (socs - socs.mean(axis=2, keepdims=True) + socs.mean(axis=(1, 2), keepdims=True)).ravel()


def _table(delivery: CircuitDelivery) -> np.ndarray:
    """The open-circuit voltage at the first cell's last temperature."""
    return delivery.duty.circuit.table[delivery.cells["row"][0], :, OPEN_CIRCUIT]


def _voltages(delivery: CircuitDelivery, socs: np.ndarray, knee: float) -> np.ndarray:
    """At the current with which the charge ends, from a table that is continued past 100 %."""
    demand, points = delivery.demand, delivery.duty.circuit.socs
    current = demand.end_current / delivery.duty.wiring.branches
    table = _table(delivery) + current * delivery.cells["resistance"].mean()
    top, full = table[-1], max(demand.full_voltage, demand.hold_voltage)
    slope = (top - np.interp(1 - knee, points, table)) / knee
    if full > LFP_CHARGER + 0.1:  # an oxide has no sharp knee, and climbs from where its table ends
        knee = max(USUAL_KNEE, min(1 - points[np.argmax(table >= top - 1e-9)], 0.5))
    missing = max(full - top, 0.0) * np.maximum(1 + (socs - 1) / knee, 0.0)
    return np.interp(socs, points, table) + slope * np.maximum(socs - 1, 0.0) + missing


def _lead_by_resistance(delivery: CircuitDelivery) -> float:
    """A run that never reached the charger's voltage has not shown this either, V."""
    if delivery.highest_voltage >= delivery.demand.hold_voltage:
        return 0.0
    factors = delivery.duty.resistance_factors
    drop = max(delivery.highest_voltage - _table(delivery)[-1], 0.0)
    return float(drop * (factors.max() / factors.mean() - 1))
