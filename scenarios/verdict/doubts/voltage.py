"""Where a load takes a cell outside its voltages: overcharge and over-discharge."""

import math
from collections.abc import Iterator

from kinetics.electrochemistry.run import PorousRun
from kinetics.load import CircuitDelivery, Control, Delivery, Stop
from scenarios.cells.electrical.circuit import LFP_CHARGER, Circuit, is_lfp
from scenarios.cells.electrical.circuit_tables import curves_of, numbers_of
from scenarios.loads.charger import USUAL_KNEE, has_filled_a_cell, leading_voltage
from scenarios.loads.load import Load
from scenarios.verdict.codes import Code
from scenarios.verdict.doubts import porous
from scenarios.verdict.doubts.load_ending import Finding
from scenarios.verdict.doubts.plating import BURST
from scenarios.words import time_span

# How far outside what is known a load may go.
OVERCHARGE_MARGIN = 0.01
VOLTAGE_MARGIN, OPEN_CIRCUIT_MARGIN = 0.1, 0.02  # V
CHARGE_MARGIN = 0.05  # V, in place of the first, for a load that puts charge in and is no pulse
# A charger may hold this much above the highest open-circuit voltage, V. A table that ends early
# may rise on by so much up to 100 %.
CHARGER_MARGIN, VOLTS_PER_SOC = 0.15, 1.2
LOWEST_CUT_OFF = 2.0  # of any usual cell, V
BALANCED = 0.01  # the most SOC that is left in a pack whose cells run empty together
_BALANCE = "Balance the cells, or protect each with a max_voltage of {:g} V on the load."


def outside_range(
    delivery: Delivery, low: float, high: float, chemistry: str | None
) -> Iterator[Finding]:
    if (over := delivery.highest_voltage - high) > 1e-3:
        is_charge = delivery.last_soc - delivery.first_soc > BURST
        most = high + (CHARGE_MARGIN if is_charge else VOLTAGE_MARGIN)
        most = max(most, LFP_CHARGER + CHARGE_MARGIN) if is_lfp(high, chemistry) else most
        yield Finding(
            Code.VOLTAGE_OUT_OF_RANGE if high + over > most + 1e-3 else None,
            f"A cell reaches {high + over:.3f} V, above its limit of {high:g} V. "
            "Lithium plating and overcharge are not modelled.",
            f"Lower the charging voltage or current, or give a max_voltage of {high:g} V.",
        )
    if (under := low - delivery.lowest_voltage) > 1e-3:
        yield Finding(
            Code.VOLTAGE_OUT_OF_RANGE if under > VOLTAGE_MARGIN else None,
            f"A cell falls to {low - under:.3f} V, below its limit of {low:g} V. "
            "Over-discharge is not modelled.",
        )


def of_electrodes(delivery: Delivery, run: PorousRun, chemistry: str | None) -> Iterator[Finding]:
    """Electrodes may hold more than their nominal capacity, so their voltage shows overcharge."""
    reached, high = run["open_circuit"].max(), run.cut_offs[1]
    most = (LFP_CHARGER if is_lfp(high, chemistry) else high) + OPEN_CIRCUIT_MARGIN
    if delivery.highest_soc > delivery.first_soc and reached > most:
        yield Finding(
            Code.OVERCHARGE,
            f"The load charges a cell to an open-circuit voltage of {reached:.2f} V, above its "
            f"limit of {high:g} V, and overcharge is not modelled.",
            f"Lower the charger's voltage, or the load's max_voltage, to {high:g} V.",
        )


def of_a_charger(
    delivery: CircuitDelivery, circuit: Circuit, chemistry: str | None
) -> Iterator[Finding]:
    """A charge ends at 100 % if its voltage is within the cell's, which the table must bear out."""
    if not has_filled_a_cell(delivery):
        return
    target = min(delivery.demand.hold_voltage, delivery.demand.max_voltage)
    high, full = circuit.voltage_range()[1], circuit.charging_voltage(chemistry)
    if high + 1e-3 < min(target, full) and delivery.highest_voltage <= high + 1e-3:
        yield Finding(
            None,
            f"The load charges to {target:g} V, above the cell's limit of {high:g} V. The cell is "
            f"taken for lithium iron phosphate, which may be charged to {LFP_CHARGER:g} V.",
        )
    curves = curves_of(circuit.open_circuit_voltage)
    top = max(numbers_of(circuit.open_circuit_voltage))
    # A voltage that does not depend on the SOC is that of about half charge.
    last = min((each.socs[-1] for each in curves), default=0.5)
    limit = top + CHARGER_MARGIN + VOLTS_PER_SOC * (1 - last)
    if is_lfp(top, chemistry):
        limit = max(limit, LFP_CHARGER + CHARGE_MARGIN)
    if limit + 1e-6 < target < math.inf:
        yield Finding(
            Code.OVERCHARGE,
            f"The load charges to {target:g} V, but the cell is full at {top:.3g} V. The run "
            "stops the current at 100 %, where a real charger would overcharge the cell.",
            "Charge to the cell's own voltage, or give an open-circuit voltage that goes so high.",
        )
    elif delivery.highest_soc <= 1 + OVERCHARGE_MARGIN:  # beyond that, the run shows it
        yield from _of_the_leading_cell(delivery, full, target)


def _of_the_leading_cell(
    delivery: CircuitDelivery, full: float, target: float
) -> Iterator[Finding]:
    reached = leading_voltage(delivery, USUAL_KNEE)
    if reached > max(full, target) + OPEN_CIRCUIT_MARGIN:
        yield Finding(
            Code.OVERCHARGE if reached > full + CHARGE_MARGIN else None,
            "One cell is full before the others in series with it. A charger that holds "
            f"{target * delivery.duty.wiring.series:.4g} V may take that cell to about "
            f"{reached:.2f} V, above the {full:g} V of a full cell. Overcharge is not modelled.",
            _BALANCE.format(full),
        )


def over_discharge(delivery: CircuitDelivery, circuit: Circuit, load: Load) -> Iterator[Finding]:
    """A circuit stops when it is empty, and so never reaches a cut-off below the cell's own."""
    limit = min(circuit.voltage_range()[0] or LOWEST_CUT_OFF, LOWEST_CUT_OFF)
    limit = limit if circuit.min_voltage is None else circuit.min_voltage
    asked = math.inf if load.min_voltage is None else load.min_voltage
    if delivery.stop == Stop.EMPTY and asked < limit - VOLTAGE_MARGIN:
        yield Finding(
            Code.VOLTAGE_OUT_OF_RANGE,
            f"The run stops the current when a cell is empty, but the load would go on down to "
            f"{asked:g} V, below the cell's {limit:g} V. Over-discharge is not modelled.",
        )
    is_drained = delivery.stop == Stop.EMPTY and delivery.demand.control == Control.RESISTANCE
    left = delivery.cells["soc"].mean()
    if is_drained and math.isinf(asked) and delivery.duty.wiring.series > 1 and left > BALANCED:
        yield Finding(
            Code.VOLTAGE_OUT_OF_RANGE,
            f"The run stops the current when a cell is empty, but the pack is still at "
            f"{100 * left:.0f} % SOC, so the others would reverse that cell. That is not modelled.",
            porous.END_THE_SHORT,
        )


def overcharge(delivery: Delivery, full: float, load: Load) -> Iterator[Finding]:
    """The SOC at which the solver stops an overcharge is no prediction, and so is not quoted."""
    highest, is_stopped = delivery.highest_soc, delivery.stop == Stop.OVERCHARGED
    if highest <= 1.0001 and not is_stopped:
        return
    advice = None
    target = delivery.demand.hold_voltage if load.charge else load.max_voltage or 0.0
    text = f"The load charges a cell to {100 * highest:.1f} % SOC"
    if is_stopped:
        text = (
            f"The load starts at {100 * delivery.first_soc:.0f} % SOC, but after "
            f"{time_span(delivery.stop_time)} it is still charging a cell that is full, at up to "
            f"{delivery.highest_voltage:.2f} V"
        )
    if math.isinf(full):
        advice = "State the cell's circuit.max_voltage, and charge to that. Discharge is positive."
    elif target > full and math.isinf(delivery.demand.full_voltage):
        text = f"The load charges to {target:g} V, above the {full:g} V at which the cell is full"
        advice = f"Lower the {'charger' if load.charge else 'load'}'s voltage to {full:g} V."
    elif load.charge:
        advice = _BALANCE.format(full)
    elif load.is_open_ended():
        advice = (
            f"Use a charge, or give the load a max_voltage of {full:g} V. Discharge is positive."
        )
    code = Code.OVERCHARGE if highest > 1 + OVERCHARGE_MARGIN else None
    yield Finding(code, f"{text}, and overcharge is not modelled.", advice)
