"""Where a load was cut short, or took a cell beyond what its electrical model describes."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from kinetics.electrochemistry.handover import LoadedSolution
from kinetics.electrochemistry.run import PorousRun
from kinetics.load import CircuitDelivery, Control, Delivery, Stop
from kinetics.solution import Solution
from scenarios.cells.circuit import REACH, Circuit
from scenarios.loads.load import Load
from scenarios.verdict.doubts.base import Doubt
from scenarios.verdict.subject import Subject
from scenarios.words import degrees, time_span

# How far outside what is known a load may go, with only a warning.
SOC_MARGIN, OVERCHARGE_MARGIN, CURRENT_MARGIN = 0.05, 0.01, 1.5
VOLTAGE_MARGIN, OPEN_CIRCUIT_MARGIN = 0.1, 0.02  # V

ENDINGS = {
    Stop.STILL_ON: "the run ends",
    Stop.DONE: "the load is complete",
    Stop.CHARGED: "the charge is complete",
    Stop.LOW_VOLTAGE: "a cell reaches the lower cut-off",
    Stop.HIGH_VOLTAGE: "a cell reaches the upper cut-off",
    Stop.EMPTY: "a cell is empty",
    Stop.OVERCHARGED: "a cell is overcharged",
    Stop.NO_POWER: "the power can no longer be delivered",
    Stop.CELL_LOST: "a cell vents, loses its voltage or runs away",
    Stop.UNSOLVED: "the solve fails",
    Stop.DEPTH: "the depth of discharge is reached",
    Stop.TOO_HOT: "a hot spot gets hotter than the electrodes' model allows",
    Stop.VENT: "the vent's pressure is reached",
    Stop.SELF_HEATING: "the abuse reactions take over",
    Stop.NEVER_BEGAN: "the cell is past its cut-off, too hot, or unable to carry the load",
    Stop.TOO_LONG: "the solver's table of the load ends",
}
_LOSSES = (Stop.CELL_LOST, Stop.TOO_HOT, Stop.VENT, Stop.SELF_HEATING)


class Finding(NamedTuple):
    """A sentence. One that is `grave` withholds a pass, and the others are warnings."""

    grave: bool
    text: str


def doubts(case: Subject, solution: Solution) -> Iterator[Doubt]:
    for finding in findings(case, solution):
        yield Doubt(bool(finding.grave), finding.text.__str__)


def is_cut_short(load: Load, solution: Solution) -> bool:
    """Whether so little of the load was carried that the run shows nothing of it."""
    delivery = solution.delivery
    assert delivery
    if isinstance(delivery, CircuitDelivery) and delivery.lost.any():
        return False
    found = _ending(delivery, load.is_open_ended(), burnt=False)
    return delivery.stop == Stop.OVERCHARGED or any(finding.grave for finding in found)


def findings(case: Subject, solution: Solution) -> Iterator[Finding]:
    if (delivery := solution.delivery) is None:
        return
    load, circuit = case.setup.load, case.cell.circuit
    assert load
    yield from _ending(delivery, load.is_open_ended(), solution.events["runaway"].occurred[0])
    if isinstance(solution, LoadedSolution):
        yield from _voltage(delivery, *solution.run.cut_offs)
        yield from _electrodes(delivery, solution.run)
    else:
        assert isinstance(delivery, CircuitDelivery)
        assert circuit
        low, high = circuit.voltage_range()
        yield from _voltage(delivery, -math.inf if delivery.lost.any() else low, high)
        yield from _circuits(delivery, circuit)
        yield from _temperature_and_current(delivery, circuit)
    if not any(source.energy > 0 for source in case.physical_cell().heat_sources):
        yield Finding(True, "The cell has no abuse reactions, so no load could show a runaway.")
    if not math.isnan(later := solution.later_runaway[0]):
        yield Finding(True, f"The run ends too soon: a runaway follows after {time_span(later)}.")
    reached, known = min(delivery.highest_soc, 1.0), case.cell.valid_range.max_soc
    if reached > known + 1e-3:
        text = f"The load charges the cell to {reached:.0%}, but its reactions hold to {known:.0%}."
        yield Finding(True, text)


def _ending(delivery: Delivery, open_ended: bool, burnt: bool) -> Iterator[Finding]:
    stop, demand = delivery.stop, delivery.demand
    said = f"The current stops after {time_span(delivery.stop_time)}, when {ENDINGS[stop]}"
    unasked = {Stop.LOW_VOLTAGE: demand.min_voltage, Stop.HIGH_VOLTAGE: demand.max_voltage}
    if stop in _LOSSES:
        more = "" if burnt else ". A real cell may conduct for longer, and get hotter"
        yield Finding(not burnt, f"{said}{more}.")
    elif stop == Stop.STILL_ON:
        if open_ended:
            yield Finding(False, "The load is still on when the run ends: more may be hotter.")
        else:
            whole = time_span(demand.end)
            yield Finding(False, f"The run ends before the load does, which takes {whole}.")
    elif stop in (Stop.NO_POWER, Stop.TOO_LONG) or math.isinf(unasked.get(stop, 0.0)):
        yield Finding(True, f"{said}, so the rest of the load was not screened.")
    elif stop in (Stop.DONE, Stop.DEPTH, Stop.OVERCHARGED, Stop.UNSOLVED):
        return
    elif stop == Stop.NEVER_BEGAN:
        yield Finding(True, f"The load was never applied: {ENDINGS[stop]}.")
    elif not open_ended:
        share = delivery.stop_time / demand.end
        text = f"{said}, so only {math.floor(100 * share)} % of the load was screened."
        yield Finding(share < 0.99, text)
    else:
        start = delivery.first_soc
        room = start if stop in (Stop.LOW_VOLTAGE, Stop.EMPTY) else 1 - start
        moved = abs(delivery.last_soc - start)
        if delivery.throughput == 0 or moved < 0.005:
            yield Finding(True, f"{said}: the load was never applied. Check the case's soc.")
        elif moved < room / 2 and stop != Stop.CHARGED:
            text = f"{said}, with only {moved:.0%} of the capacity moved, of {room:.0%}."
            yield Finding(True, f"{text} A real cell may carry this load for longer.")
        elif stop == Stop.EMPTY:
            yield Finding(False, f"{said}.")


def _voltage(delivery: Delivery, low: float, high: float) -> Iterator[Finding]:
    if (over := delivery.highest_voltage - high) > 1e-3:
        yield Finding(
            over > VOLTAGE_MARGIN,
            f"A cell reaches {high + over:.3f} V, above its limit of {high:g} V. "
            "Lithium plating and overcharge are not modelled.",
        )
    if (under := low - delivery.lowest_voltage) > 1e-3:
        yield Finding(
            under > VOLTAGE_MARGIN,
            f"A cell falls to {low - under:.3f} V, below its limit of {low:g} V. "
            "Over-discharge is not modelled.",
        )


def _electrodes(delivery: Delivery, run: PorousRun) -> Iterator[Finding]:
    """Electrodes may hold more than their nominal capacity, so their voltage shows overcharge."""
    reached, high = run["open_circuit"].max(), run.cut_offs[1]
    if delivery.highest_soc > delivery.first_soc and reached > high + OPEN_CIRCUIT_MARGIN:
        yield Finding(
            True,
            f"The load charges a cell to an open-circuit voltage of {reached:.2f} V, above its "
            f"limit of {high:g} V, and overcharge is not modelled.",
        )


def _circuits(delivery: CircuitDelivery, circuit: Circuit) -> Iterator[Finding]:
    if delivery.lost.any() and delivery.duty.wiring.branches > 1:
        yield Finding(
            True,
            f"Cell {delivery.lost.argmax() + 1} is lost, and is taken as an open circuit. If it "
            "shorts instead, the cells in parallel discharge into it, which is not modelled.",
        )
    lowest, highest = delivery.pack["lowest_soc"], delivery.highest_soc
    if highest > 1.0001 or delivery.stop == Stop.OVERCHARGED:
        grave = highest > 1 + OVERCHARGE_MARGIN
        text = f"The load charges a cell to {highest:.1%}, and overcharge is not modelled."
        yield Finding(grave, text + " Discharge must be positive." * int(grave))
    first, last = circuit.soc_range()
    if (beyond := max(first - lowest, min(highest, 1.0) - last)) > 1e-4:
        yield Finding(
            beyond > SOC_MARGIN,
            f"The charge goes from {lowest:.1%} to {highest:.1%}, and the circuit's tables only "
            f"from {first:.1%} to {last:.1%}: beyond, their last values were held.",
        )


def _temperature_and_current(delivery: CircuitDelivery, circuit: Circuit) -> Iterator[Finding]:
    pack, demand = delivery.pack, delivery.demand
    low, high = circuit.temperature_range()
    known = f"at {degrees(low)}" if low == high else f"from {degrees(low)} to {degrees(high)}"
    known = f"but its circuit is known only {known}"
    scaled = circuit.activation_energy > 0
    if 0.5 < (colder := low - pack["coldest"]) < np.inf:
        how = "follow the activation energy" if scaled else "were held level"
        yield Finding(
            colder > REACH + 1e-6,
            f"A cell carries current at {degrees(pack['coldest'])}, {known}. "
            f"Its resistances {how}, and real ones may be higher.",
        )
    if (hotter := pack["hottest"] - high) > 0.5:
        how = f"follow the activation energy for {REACH:g} K, and no further"
        shorted = demand.control == Control.RESISTANCE
        yield Finding(
            shorted and hotter > REACH,
            f"A cell carries current at {degrees(pack['hottest'])}, {known}. Its resistances "
            f"{how if scaled else 'were held level'}, which errs towards "
            f"{'less current in a short' if shorted else 'more heat'}.",
        )
    if circuit.max_current and (ratio := pack["peak_current"] / circuit.max_current) > 1.02:
        yield Finding(
            ratio > CURRENT_MARGIN,
            f"A cell carries {pack['peak_current']:.3g} A, but its circuit was measured only up to "
            f"{circuit.max_current:.3g} A.",
        )
