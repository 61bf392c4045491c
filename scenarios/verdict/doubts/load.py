"""Where a load was cut short, or took the circuit beyond what is known of it."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from kinetics.load import Control, Delivery, Stop
from kinetics.solution import Solution
from scenarios.cells.circuit import REACH, Circuit
from scenarios.loads.load import Load
from scenarios.verdict.doubts.base import Doubt
from scenarios.verdict.subject import Subject
from scenarios.words import degrees, time_span

# How far outside what is known a load may go, with only a warning.
SOC_MARGIN, OVERCHARGE_MARGIN, CURRENT_MARGIN = 0.05, 0.01, 1.5
OVERVOLTAGE_MARGIN, UNDERVOLTAGE_MARGIN = 0.3, 0.5  # V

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
}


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
    found = (
        _ending(delivery, load.is_open_ended(), solution) if delivery.cells["live"].all() else ()
    )
    return delivery.stop == Stop.OVERCHARGED or any(finding.grave for finding in found)


def findings(case: Subject, solution: Solution) -> Iterator[Finding]:
    if (delivery := solution.delivery) is None:
        return
    load, circuit = case.setup.load, case.cell.circuit
    assert load
    assert circuit
    yield from _ending(delivery, load.is_open_ended(), solution)
    yield from _charge_and_voltage(delivery, circuit)
    yield from _temperature_and_current(delivery, circuit)
    if not case.cell.reactions and not case.cell.short:
        yield Finding(True, "The cell has no abuse reactions, so no load could show a runaway.")
    if not math.isnan(later := solution.later_runaway[0]):
        yield Finding(True, f"The run ends too soon: a runaway follows after {time_span(later)}.")
    if (reached := min(delivery.pack["highest_soc"], 1.0)) > (
        known := case.cell.valid_range.max_soc
    ) + OVERCHARGE_MARGIN:
        text = f"The load charges the cell to {reached:.0%}, but its reactions hold to {known:.0%}."
        yield Finding(True, text)


def _ending(delivery: Delivery, open_ended: bool, solution: Solution) -> Iterator[Finding]:
    stop, duty, pack = delivery.stop, delivery.duty, delivery.pack
    said = f"The current stops after {time_span(delivery.stop_time)}, when {ENDINGS[stop]}"
    assert solution.cells
    burnt = solution.cells.events["runaway"].occurred
    lost = delivery.cells["live"] == 0
    if lost.any() and duty.wiring.branches > 1:
        yield Finding(
            True,
            f"Cell {lost.argmax() + 1} is lost, and is taken as an open circuit. If it shorts "
            "instead, the cells in parallel discharge into it, which is not modelled.",
        )
    if stop == Stop.CELL_LOST:
        more = "" if burnt.any() else ". A real cell may conduct for longer, and get hotter"
        yield Finding(not burnt.any(), f"{said}{more}.")
    elif stop == Stop.STILL_ON:
        if open_ended:
            yield Finding(False, "The load is still on when the run ends: more may be hotter.")
        else:
            whole = time_span(duty.demand.end)
            yield Finding(False, f"The run ends before the load does, which takes {whole}.")
    elif stop == Stop.NO_POWER:
        yield Finding(True, f"{said}, so the rest of the load was not screened.")
    elif stop in (Stop.DONE, Stop.OVERCHARGED):
        return
    elif not open_ended:
        share = delivery.stop_time / duty.demand.end
        text = f"{said}, so only {math.floor(100 * share)} % of the load was screened."
        yield Finding(share < 0.99, text)
    else:
        start = duty.socs.mean()
        room = start if stop in (Stop.LOW_VOLTAGE, Stop.EMPTY) else 1 - start
        moved = abs(delivery.cells["soc"].mean() - start)
        if pack["throughput"] == 0 or moved < 0.005:
            yield Finding(True, f"{said}: the load was never applied. Check the case's soc.")
        elif moved < room / 2 and stop != Stop.CHARGED:
            text = f"{said}, with only {moved:.0%} of the capacity moved, of {room:.0%}."
            yield Finding(True, f"{text} A real cell may carry this load for longer.")
        elif stop == Stop.EMPTY:
            yield Finding(False, f"{said}.")


def _charge_and_voltage(delivery: Delivery, circuit: Circuit) -> Iterator[Finding]:
    pack, control = delivery.pack, delivery.duty.demand.control
    lowest, highest = pack["lowest_soc"], pack["highest_soc"]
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
    low, high = circuit.voltage_range()
    if (over := pack["highest_voltage"] - high) > 1e-3:
        yield Finding(
            over > OVERVOLTAGE_MARGIN,
            f"A cell reaches {high + over:.3f} V, above its limit of {high:g} V. "
            "Lithium plating and overcharge are not modelled.",
        )
    under = low - pack["lowest_voltage"]
    if under > 1e-3 and delivery.cells["live"].all() and control != Control.RESISTANCE:
        yield Finding(
            under > UNDERVOLTAGE_MARGIN,
            f"A cell falls to {low - under:.3f} V, below its limit of {low:g} V. "
            "Over-discharge is not modelled.",
        )


def _temperature_and_current(delivery: Delivery, circuit: Circuit) -> Iterator[Finding]:
    pack, demand = delivery.pack, delivery.duty.demand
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
