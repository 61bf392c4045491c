"""Where a load was cut short, or took a cell beyond what its electrical model describes."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from kinetics.electrochemistry.handover import LoadedSolution
from kinetics.electrochemistry.run import PorousRun
from kinetics.load import CircuitDelivery, Control, Delivery, Demand, Stop
from kinetics.solution import Solution
from scenarios.cells.cell import Cell
from scenarios.cells.circuit import REACH, Circuit
from scenarios.loads.load import Load
from scenarios.verdict import assumptions
from scenarios.verdict.codes import Code
from scenarios.verdict.doubts.base import Doubt
from scenarios.verdict.doubts.plating import plating_risk
from scenarios.verdict.subject import Subject
from scenarios.words import degrees, time_span

# How far outside what is known a load may go.
OVERCHARGE_MARGIN, CURRENT_MARGIN = 0.01, 1.5
VOLTAGE_MARGIN, OPEN_CIRCUIT_MARGIN = 0.1, 0.02  # V
EARLY_CUT_OFF = 3.4  # V, well above where any cell is empty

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
    """A sentence. One that has a code withholds a pass, and the others are warnings."""

    code: Code | None
    text: str


def doubts(case: Subject, solution: Solution) -> Iterator[Doubt]:
    for finding in findings(case, solution):
        if finding.code:
            yield Doubt.certain(finding.code, finding.text)


def has_lost_a_cell(solution: Solution) -> bool:
    delivery = solution.delivery
    assert delivery
    lost = isinstance(delivery, CircuitDelivery) and delivery.lost.any()
    return bool(lost or delivery.stop in _LOSSES)


def is_cut_short(load: Load, solution: Solution) -> bool:
    """Whether so little of the load was carried that the run shows nothing of it."""
    delivery = solution.delivery
    assert delivery
    if has_lost_a_cell(solution):
        return False
    found = _ending(delivery, load, burnt=False)
    return delivery.stop == Stop.OVERCHARGED or any(finding.code for finding in found)


def findings(case: Subject, solution: Solution) -> Iterator[Finding]:
    if (delivery := solution.delivery) is None:
        return
    load, circuit = case.setup.load, case.cell.circuit
    assert load
    yield from _ending(delivery, load, solution.events["runaway"].occurred[0])
    if isinstance(solution, LoadedSolution):
        run, pack = solution.run, solution.system.assembly.wiring
        capacity, series = run.capacity * pack.parallel, pack.series
        coldest, hottest = run["unit_temperature"].min(), solution.hottest[: len(run.time)].max()
        yield from _voltage(delivery, *run.cut_offs)
        yield from _electrodes(delivery, run)
    else:
        assert isinstance(delivery, CircuitDelivery)
        assert circuit
        assert solution.cells
        (low, high), wiring = circuit.voltage_range(), delivery.duty.wiring
        capacity, series = circuit.rated * wiring.branches, wiring.series
        # The circuits follow the cells' means, above which lies the hottest point.
        calm = ~solution.cells.events["runaway"].occurred
        above = solution.cells.events["peak"].temperature - solution.cells.peak_mean
        coldest, hottest = delivery.pack["coldest"], delivery.pack["hottest"]
        hottest += above[calm].max(initial=0.0)
        # A short's low voltage is the drop across the cell, and no over-discharge.
        sags = delivery.lost.any() or delivery.demand.control == Control.RESISTANCE
        yield from _voltage(delivery, -math.inf if sags else low, high)
        yield from _circuits(delivery, circuit)
    if text := plating_risk(case.cell, delivery, capacity, series, coldest):
        yield Finding(Code.LITHIUM_PLATING, text)
    yield from _hot_charge(case.cell, delivery, hottest)
    yield from _separator(case.cell, hottest)
    if not math.isnan(later := solution.later_runaway[0]):
        text = f"The run ends too soon: a runaway follows after {time_span(later)}."
        yield Finding(Code.RUN_TOO_SHORT, text)
    reached, known = min(delivery.highest_soc, 1.0), case.cell.valid_range.max_soc
    if reached > known + 1e-3:
        text = f"The load charges the cell to {reached:.0%}, but its reactions hold to {known:.0%}."
        yield Finding(Code.SOC_ABOVE_RANGE, text)


def share_carried(delivery: Delivery) -> float:
    """Of the charge that an open-ended load had room to move, the share that it did."""
    emptying = delivery.stop in (Stop.LOW_VOLTAGE, Stop.EMPTY)
    room = delivery.first_soc if emptying else 1 - delivery.first_soc
    return abs(delivery.last_soc - delivery.first_soc) / max(room, 1e-9)


def _ending(delivery: Delivery, load: Load, burnt: bool) -> Iterator[Finding]:
    stop, demand, short = delivery.stop, delivery.demand, Code.LOAD_CUT_SHORT
    said = f"The current stops after {time_span(delivery.stop_time)}, when {ENDINGS[stop]}"
    unasked = {Stop.LOW_VOLTAGE: demand.min_voltage, Stop.HIGH_VOLTAGE: demand.max_voltage}
    if stop in _LOSSES and burnt:
        yield Finding(None, f"{said}.")
    elif stop in _LOSSES:
        text = f"{said}. A real cell may conduct for longer, and get hotter."
        yield Finding(Code.SEPARATOR_FAILURE, text)
    elif stop in (Stop.DONE, Stop.DEPTH, Stop.OVERCHARGED, Stop.UNSOLVED):
        return
    elif stop in (Stop.NO_POWER, Stop.TOO_LONG) or math.isinf(unasked.get(stop, 0.0)):
        yield Finding(short, f"{said}, so the rest of the load was not screened.")
    elif stop == Stop.NEVER_BEGAN:
        yield Finding(short, f"The load was never applied: {ENDINGS[stop]}.")
    elif not load.is_open_ended() or (stop == Stop.STILL_ON and math.isfinite(demand.until)):
        share = delivery.stop_time / demand.end
        text = f"{said}, so only {math.floor(100 * share)} % of the load was screened."
        if share >= 0.99 and _skipped_heat(demand, delivery.stop_time) > 0.01:
            yield Finding(short, f"{said}, before a part of the load that is harder than the rest.")
        else:
            yield Finding(short if share < 0.99 else None, text)
    elif stop == Stop.STILL_ON:
        yield Finding(None, "The load is still on when the run ends.")
    elif delivery.throughput == 0:
        yield Finding(short, f"{said}: the load was never applied. Check the soc and the cut-offs.")
    elif (share := share_carried(delivery)) < _least_share(load, stop):
        yield Finding(
            short,
            f"{said}, having moved only {100 * share:.0f} % of the charge that it could. "
            "A real cell may carry this load for longer.",
        )
    elif stop == Stop.EMPTY:
        yield Finding(None, f"{said}.")


def _least_share(load: Load, stop: Stop) -> float:
    """A cut-off that the user set may be meant to end a discharge early."""
    if stop == Stop.CHARGED:
        return 0.0
    return 0.2 if stop == Stop.LOW_VOLTAGE and (load.min_voltage or 0.0) >= EARLY_CUT_OFF else 0.5


def _skipped_heat(demand: Demand, end: float) -> float:
    """The share of a cycle's Joule heat that lies after `end`."""
    times, squares = demand.times, demand.values**2
    heats = np.r_[0.0, np.cumsum(np.diff(times) * (squares[1:] + squares[:-1]) / 2)]

    def until(time: float) -> float:
        rounds, rest = divmod(time, times[-1])
        return rounds * heats[-1] + np.interp(rest, times, heats)

    return 1 - until(end) / (until(demand.end) or 1.0) if heats[-1] else 0.0


def _hot_charge(cell: Cell, delivery: Delivery, hottest: float) -> Iterator[Finding]:
    limit, values = assumptions.hottest_charge(cell), delivery.demand.values
    if hottest > limit and values.max() <= 0 and delivery.throughput:
        yield Finding(
            Code.ABOVE_THRESHOLD,
            f"A cell is charged at {degrees(hottest)}, above the {degrees(limit)} up to which it "
            "may work. What charging does to a hot cell is not modelled.",
        )


def _separator(cell: Cell, hottest: float) -> Iterator[Finding]:
    if hottest > (limit := assumptions.separator_failure(cell)):
        stated = cell.thresholds.voltage_loss or cell.thresholds.separator_melt
        yield Finding(
            Code.SEPARATOR_FAILURE,
            f"A cell carries current at {degrees(hottest)}, but it "
            f"{'fails' if stated else 'is assumed to fail'} electrically at {degrees(limit)}.",
        )


def _voltage(delivery: Delivery, low: float, high: float) -> Iterator[Finding]:
    if (over := delivery.highest_voltage - high) > 1e-3:
        yield Finding(
            Code.VOLTAGE_OUT_OF_RANGE if over > VOLTAGE_MARGIN else None,
            f"A cell reaches {high + over:.3f} V, above its limit of {high:g} V. "
            "Lithium plating and overcharge are not modelled.",
        )
    if (under := low - delivery.lowest_voltage) > 1e-3:
        yield Finding(
            Code.VOLTAGE_OUT_OF_RANGE if under > VOLTAGE_MARGIN else None,
            f"A cell falls to {low - under:.3f} V, below its limit of {low:g} V. "
            "Over-discharge is not modelled.",
        )


def _electrodes(delivery: Delivery, run: PorousRun) -> Iterator[Finding]:
    """Electrodes may hold more than their nominal capacity, so their voltage shows overcharge."""
    reached, high = run["open_circuit"].max(), run.cut_offs[1]
    if delivery.highest_soc > delivery.first_soc and reached > high + OPEN_CIRCUIT_MARGIN:
        yield Finding(
            Code.OVERCHARGE,
            f"The load charges a cell to an open-circuit voltage of {reached:.2f} V, above its "
            f"limit of {high:g} V, and overcharge is not modelled.",
        )


def measured_current(circuit: Circuit) -> float:
    return circuit.max_current or assumptions.MEASURED_C_RATE * circuit.rated / 3600


def _circuits(delivery: CircuitDelivery, circuit: Circuit) -> Iterator[Finding]:
    pack, highest = delivery.pack, delivery.highest_soc
    if delivery.lost.any() and delivery.duty.wiring.branches > 1:
        yield Finding(
            Code.PARALLEL_CELL_LOST,
            f"Cell {delivery.lost.argmax() + 1} is lost, and is taken as an open circuit. If it "
            "shorts instead, the cells in parallel discharge into it, which is not modelled.",
        )
    if highest > 1.0001 or delivery.stop == Stop.OVERCHARGED:
        yield Finding(
            Code.OVERCHARGE if highest > 1 + OVERCHARGE_MARGIN else None,
            f"The load charges a cell to {highest:.1%}, and overcharge is not modelled.",
        )
    if pack["peak_current"] > CURRENT_MARGIN * (known := measured_current(circuit)):
        measured = "was measured" if circuit.max_current else "is assumed to hold"
        yield Finding(
            Code.CIRCUIT_OUT_OF_RANGE,
            f"A cell carries {pack['peak_current']:.3g} A, but its circuit {measured} only up to "
            f"{known:.3g} A.",
        )
    high = circuit.temperature_range()[1]
    if delivery.demand.control == Control.RESISTANCE and pack["hottest"] > high + REACH:
        yield Finding(
            Code.CIRCUIT_OUT_OF_RANGE,
            f"The short heats a cell to {degrees(pack['hottest'])}, but its resistances were "
            f"measured only up to {degrees(high)}. Lower ones would draw more current.",
        )
