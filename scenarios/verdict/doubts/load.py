"""Where a load was cut short, or took a cell beyond what its electrical model describes."""

import math
from collections.abc import Iterator

import numpy as np

from kinetics.electrochemistry.handover import LoadedSolution
from kinetics.electrochemistry.run import PorousRun
from kinetics.load import CircuitDelivery, Control, Delivery, Stop
from kinetics.solution import Solution
from scenarios.cells.cell import Cell
from scenarios.cells.electrical.circuit import LFP_CHARGER, REACH, Circuit, is_lfp
from scenarios.cells.electrical.circuit_tables import curves_of, numbers_of
from scenarios.cells.electrical.protection import DEVICE_NAMES
from scenarios.loads.load import Load
from scenarios.verdict import assumptions
from scenarios.verdict.codes import Code
from scenarios.verdict.doubts import porous
from scenarios.verdict.doubts.base import Doubt
from scenarios.verdict.doubts.load_ending import Finding, ending
from scenarios.verdict.doubts.mesh import SheetGrid
from scenarios.verdict.doubts.plating import BURST, plating_risk
from scenarios.verdict.subject import Subject
from scenarios.words import degrees, moment, time_span

# How far outside what is known a load may go.
OVERCHARGE_MARGIN, CURRENT_MARGIN = 0.01, 1.5
VOLTAGE_MARGIN, OPEN_CIRCUIT_MARGIN = 0.1, 0.02  # V
CHARGE_MARGIN = 0.05  # V, in place of the first, for a load that puts charge in and is no pulse
# A charger may hold this much above the highest open-circuit voltage, V. A table that ends early
# may rise on by so much up to 100 %.
CHARGER_MARGIN, VOLTS_PER_SOC = 0.15, 1.2
LOWEST_CUT_OFF = 2.0  # of any usual cell, V
OVERRATED = 1.25  # the most by which a rated capacity may lift the highest charging current
SOFT_SHORT = 0.05  # the most of a short's energy that the cell itself takes
FAR_ABOVE_RATING = 2.0  # times its rated current, a fuse melts even if the circuit is somewhat off
BALANCED = 0.01  # the most SOC that is left in a pack whose cells run empty together
_NO_CURRENT = 1e-6  # C-rate
_FUSE_MAY_HOLD = (
    " The fuse opens at under twice its rated current, so with more resistance it might hold."
)
_DESPITE_A_DEVICE = {
    Code.CIRCUIT_OUT_OF_RANGE: "Fit the equivalent circuit to a test at such a current and "
    "temperature, and state its max_current and max_temperature. Or choose a protective device "
    "that acts at a lower current.",
    Code.SEPARATOR_FAILURE: "The devices under cell.protection do not end the short in time. "
    "Choose one that acts sooner. Otherwise only a real test can show a pass.",
}


def doubts(case: Subject, solution: Solution) -> Iterator[Doubt]:
    for finding in findings(case, solution):
        if finding.code:
            advice = finding.advice or _with_a_device(case, finding.code)
            yield Doubt.certain(finding.code, finding.text, advice)


def _with_a_device(case: Subject, code: Code) -> str | None:
    """The usual remedy for a standard's short is to state a device, which this cell has."""
    load = case.setup.load
    if case.setup.porous or not (case.cell.protection and load) or load.short_resistance is None:
        return None
    return _DESPITE_A_DEVICE.get(code)


def findings(case: Subject, solution: Solution) -> Iterator[Finding]:
    if (delivery := solution.delivery) is None:
        return
    load = case.setup.load
    assert load
    ended = list(ending(solution, load, solution.events["runaway"].occurred[0]))
    yield from ended
    if isinstance(solution, LoadedSolution):
        run, pack = solution.run, solution.system.assembly.wiring
        capacity, series = run.capacity * pack.parallel, pack.series
        hottest = solution.hottest[: len(run.time)].max()
        charged = np.flatnonzero(run["current"][0] < -_NO_CURRENT * run.capacity / 3600)
        coldest_charged = _coldest_points(case, solution)[charged].min(initial=math.inf)
        hottest_charged = solution.hottest[charged].max(initial=0.0)
        (low, high), is_short = run.cut_offs, delivery.demand.control == Control.RESISTANCE
        yield from _voltage(delivery, -math.inf if is_short else low, high)
        yield from porous.of_a_short(delivery, run, series, VOLTAGE_MARGIN) if is_short else ()
        yield from _electrodes(delivery, run)
    else:
        assert isinstance(delivery, CircuitDelivery)
        assert solution.cells
        circuit = case.cell.circuit_or_estimate()
        yield from _devices(delivery, solution)
        (low, high), wiring = circuit.voltage_range(), delivery.duty.wiring
        capacity = min(circuit.rated, OVERRATED * circuit.capacity) * wiring.branches
        series = wiring.series
        # The circuits follow the cells' means, above which lies the hottest point.
        calm = ~solution.cells.events["runaway"].occurred
        above = solution.cells.events["peak"].temperature - solution.cells.peak_mean
        hottest = delivery.pack["hottest"] + above[calm].max(initial=0.0)
        coldest_charged = delivery.pack["coldest_charged"]
        hottest_charged = delivery.pack["hottest_charged"]
        # A short's low voltage is the drop across the cell, and no over-discharge.
        sags = delivery.lost.any() or delivery.demand.control == Control.RESISTANCE
        yield from _voltage(delivery, -math.inf if sags else low, high)
        yield from _overcharge(delivery, circuit, load)
        yield from _circuits(delivery, circuit)
        yield from _charger(delivery, circuit)
        yield from _over_discharge(delivery, circuit, load)
        yield from _hot_discharge(case.cell, delivery, hottest, hottest_charged)
    if text := plating_risk(case.cell, delivery, capacity, series, coldest_charged):
        yield Finding(Code.LITHIUM_PLATING, text)
    yield from _hot_charge(case.cell, delivery, capacity, hottest_charged)
    if all(finding.code != Code.SEPARATOR_FAILURE for finding in ended):
        yield from _separator(case.cell, hottest)
    if not math.isnan(later := solution.later_runaway[0]):
        text = f"The run ends too soon: a runaway follows after {time_span(later)}."
        yield Finding(Code.RUN_TOO_SHORT, text)
    reached, known = min(delivery.highest_soc, 1.0), case.cell.valid_range.max_soc
    if reached > known + 1e-3:
        text = (
            f"The load charges the cell to {100 * reached:.0f} % SOC, but its reactions hold only "
            f"up "
            f"to {100 * known:.0f} %."
        )
        yield Finding(Code.SOC_ABOVE_RANGE, text)


def _devices(delivery: CircuitDelivery, solution: Solution) -> Iterator[Finding]:
    """A device is meant to end a short. Any other load that it ends was not carried."""
    is_short = delivery.demand.control == Control.RESISTANCE
    for name, noun in DEVICE_NAMES.items():
        if (event := solution.events.get(name)) is None or not event.occurred[0]:
            continue
        text = f"A cell's {noun} {'trips' if name == 'ptc' else 'opens'} {moment(event)}"
        if is_short:
            yield Finding(None, f"{text}. The result rests on that device.")
        else:
            advice = "Lower the load until the cell's protective devices let it through."
            yield Finding(Code.LOAD_CUT_SHORT, f"{text}, so it does not carry the load.", advice)


def _is_ended_by_a_device(delivery: CircuitDelivery) -> bool:
    """Whether a short would trip a device in any case, whatever the cell's true resistance."""
    cells, fuse = delivery.cells, delivery.duty.devices.fuse_current
    surely = cells["peak_current"] >= FAR_ABOVE_RATING * fuse
    tripped = np.isfinite(cells["ptc_time"]) | np.isfinite(cells["cid_time"])
    tripped |= np.isfinite(cells["fuse_time"]) & surely
    return bool(delivery.demand.control == Control.RESISTANCE and tripped.any())


def _coldest_points(case: Subject, solution: LoadedSolution) -> np.ndarray:
    """At each row. A sheet has no nodes on its faces, which lie between it and colder air."""
    coldest, mesh = solution.coldest, solution.meshing
    if not isinstance(mesh, SheetGrid):
        return coldest
    lag = mesh.biot_across(case.cell, solution) / 3
    return coldest - np.maximum(coldest - solution.system.ambient, 0.0) * lag / (1 + lag)


def _hot_discharge(
    cell: Cell, delivery: Delivery, hottest: float, hottest_charged: float
) -> Iterator[Finding]:
    """A circuit still holds there, as the cell's reactions do, so this is only a warning."""
    limit = cell.thresholds.max_operating_temperature or math.inf
    if hottest_charged <= limit < hottest and delivery.demand.control != Control.RESISTANCE:
        yield Finding(
            None,
            f"A cell carries current at {degrees(hottest)}, above its maximum operating "
            f"temperature of {degrees(limit)}. To forbid that, add the check "
            "peak_temperature_below.",
        )


def _hot_charge(
    cell: Cell, delivery: Delivery, capacity: float, hottest: float
) -> Iterator[Finding]:
    limit = assumptions.hottest_charge(cell)
    put_in = (delivery.throughput / capacity + delivery.last_soc - delivery.first_soc) / 2
    if hottest > limit and (delivery.demand.values.max() <= 0 or put_in > BURST):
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
        is_charge = delivery.last_soc - delivery.first_soc > BURST
        most = high + (CHARGE_MARGIN if is_charge else VOLTAGE_MARGIN)
        most = max(most, LFP_CHARGER + CHARGE_MARGIN) if is_lfp(high) else most
        yield Finding(
            Code.VOLTAGE_OUT_OF_RANGE if high + over > most + 1e-3 else None,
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
    most = (LFP_CHARGER if is_lfp(high) else high) + OPEN_CIRCUIT_MARGIN
    if delivery.highest_soc > delivery.first_soc and reached > most:
        yield Finding(
            Code.OVERCHARGE,
            f"The load charges a cell to an open-circuit voltage of {reached:.2f} V, above its "
            f"limit of {high:g} V, and overcharge is not modelled.",
            f"Lower the charger's voltage, or the load's max_voltage, to {high:g} V.",
        )


def measured_current(circuit: Circuit) -> float:
    return circuit.max_current or assumptions.MEASURED_C_RATE * circuit.rated / 3600


def _charger(delivery: Delivery, circuit: Circuit) -> Iterator[Finding]:
    """A charge ends at 100 % if its voltage is within the cell's, which the table must bear out."""
    if delivery.stop != Stop.CHARGED or delivery.highest_soc < 1 - 1e-3:
        return
    target = min(delivery.demand.hold_voltage, delivery.demand.max_voltage)
    curves = curves_of(circuit.open_circuit_voltage)
    top = max(numbers_of(circuit.open_circuit_voltage))
    # A voltage that does not depend on the SOC is that of about half charge.
    last = min((each.socs[-1] for each in curves), default=0.5)
    limit = top + CHARGER_MARGIN + VOLTS_PER_SOC * (1 - last)
    if is_lfp(top):
        limit = max(limit, LFP_CHARGER + CHARGE_MARGIN)
    if limit + 1e-6 < target < math.inf:
        yield Finding(
            Code.OVERCHARGE,
            f"The load charges to {target:g} V, but the cell is full at {top:.3g} V. The run "
            "stops the current at 100 %, where a real charger would overcharge the cell.",
            "Charge to the cell's own voltage, or give an open-circuit voltage that goes so high.",
        )


def _over_discharge(delivery: CircuitDelivery, circuit: Circuit, load: Load) -> Iterator[Finding]:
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


def _overcharge(delivery: Delivery, circuit: Circuit, load: Load) -> Iterator[Finding]:
    """The SOC at which the solver stops an overcharge is no prediction, and so is not quoted."""
    highest, is_stopped = delivery.highest_soc, delivery.stop == Stop.OVERCHARGED
    if highest <= 1.0001 and not is_stopped:
        return
    full, advice = circuit.charging_voltage(), None
    target = delivery.demand.hold_voltage if load.charge else load.max_voltage or 0.0
    text = f"The load charges a cell to {100 * highest:.1f} % SOC"
    if is_stopped:
        text = "The load goes on charging a cell that is full"
    if math.isinf(full):
        advice = "State the cell's circuit.max_voltage, and charge to that. Discharge is positive."
    elif target > full and math.isinf(delivery.demand.full_voltage):
        text = f"The load charges to {target:g} V, above the {full:g} V at which the cell is full"
        advice = f"Lower the {'charger' if load.charge else 'load'}'s voltage to {full:g} V."
    elif load.charge:
        advice = f"Balance the cells, or protect each with a max_voltage of {full:g} V on the load."
    elif load.is_open_ended():
        advice = (
            f"Use a charge, or give the load a max_voltage of {full:g} V. Discharge is positive."
        )
    code = Code.OVERCHARGE if highest > 1 + OVERCHARGE_MARGIN else None
    yield Finding(code, f"{text}, and overcharge is not modelled.", advice)


def _circuits(delivery: CircuitDelivery, circuit: Circuit) -> Iterator[Finding]:
    pack = delivery.pack
    if delivery.lost.any() and delivery.duty.wiring.branches > 1:
        yield Finding(
            Code.PARALLEL_CELL_LOST,
            f"Cell {delivery.lost.argmax() + 1} fails, and is treated as an open circuit. If it "
            "shorts instead, the cells in parallel discharge into it, which is not modelled.",
        )
    if _is_ended_by_a_device(delivery):  # other resistances are still tried
        return
    is_short = delivery.demand.control == Control.RESISTANCE
    is_fused = is_short and np.isfinite(delivery.cells["fuse_time"]).any()
    if pack["peak_current"] > CURRENT_MARGIN * (known := measured_current(circuit)):
        measured = "was measured" if circuit.max_current else "is assumed to hold"
        yield Finding(
            Code.CIRCUIT_OUT_OF_RANGE,
            f"A cell carries {pack['peak_current']:.3g} A, but its circuit {measured} only up to "
            f"{known:.3g} A.{_FUSE_MAY_HOLD if is_fused else ''}",
        )
    if is_fused and delivery.stop == Stop.INTERRUPTED:
        return  # the lower resistances of a hot cell would only melt the fuse sooner
    high = circuit.temperature_range()[1]
    # In a soft short the outer resistance sets the current, whatever the cell's own is.
    is_hard = pack["delivered"] < (1 - SOFT_SHORT) * pack["chemical"]
    if is_short and is_hard and pack["hottest"] > high + REACH:
        yield Finding(
            Code.CIRCUIT_OUT_OF_RANGE,
            f"A cell is at up to {degrees(pack['hottest'])} in the short, but its resistances were "
            f"measured only up to {degrees(high)}. Lower resistances would draw more current.",
        )
