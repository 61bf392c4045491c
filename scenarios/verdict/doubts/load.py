"""Where a load was cut short, or took a cell beyond what its electrical model describes."""

import math
from collections.abc import Iterator

import numpy as np

from kinetics.electrochemistry.handover import LoadedSolution
from kinetics.load import CircuitDelivery, Control, Delivery, Stop
from kinetics.solution import Solution
from scenarios.cells.cell import Cell
from scenarios.cells.electrical.circuit import REACH, Circuit
from scenarios.cells.electrical.protection import DEVICE_NAMES
from scenarios.verdict import assumptions, corners
from scenarios.verdict.codes import Code
from scenarios.verdict.doubts import porous, voltage
from scenarios.verdict.doubts.base import Doubt
from scenarios.verdict.doubts.load_ending import Finding, ending
from scenarios.verdict.doubts.mesh import SheetGrid
from scenarios.verdict.doubts.plating import BURST, Intake, of_the_worst_cell, plating_risk
from scenarios.verdict.subject import Subject
from scenarios.words import degrees, moment_in, time_span

CURRENT_MARGIN = 1.5  # times the highest current at which a circuit is known
OVERRATED = 1.25  # the most by which a rated capacity may lift the highest charging current
SOFT_SHORT = 0.05  # the most of a short's energy that the cell itself takes
FAR_ABOVE_RATING = 2.0  # times its rated current, a fuse melts even if the circuit is somewhat off
_NO_CURRENT = 1e-6  # C-rate
_FUSE_MAY_HOLD = (
    " The fuse opens at under twice its rated current, so with more resistance it might hold."
)


def doubts(case: Subject, solution: Solution) -> Iterator[Doubt]:
    for finding in findings(case, solution):
        if finding.code:
            yield Doubt.certain(finding.code, finding.text, finding.advice)


def findings(case: Subject, solution: Solution) -> Iterator[Finding]:
    if (delivery := solution.delivery) is None:
        return
    load = case.setup.load
    assert load
    ended = list(ending(solution, load, solution.events["runaway"].occurred[0]))
    yield from ended
    chemistry, intake = case.cell.chemistry(), None
    if isinstance(solution, LoadedSolution):
        run, pack = solution.run, solution.system.assembly.wiring
        capacity, series = run.capacity * pack.parallel, pack.series
        hottest = solution.hottest[: len(run.time)].max()
        charged = np.flatnonzero(run["current"][0] < -_NO_CURRENT * run.capacity / 3600)
        coldest_charged = _coldest_points(case, solution)[charged].min(initial=math.inf)
        hottest_charged = solution.hottest[charged].max(initial=0.0)
        if case.setup.porous_cells > 1:
            rows, amperes = len(run.time), run["current_density"].min(axis=0) * run.area
            rates = -amperes * 3600 / run.capacity
            intake = Intake(run.time, rates, solution.coldest[:rows], solution.hottest[:rows])
        (low, high), is_short = run.cut_offs, delivery.demand.control == Control.RESISTANCE
        yield from voltage.outside_range(delivery, -math.inf if is_short else low, high, chemistry)
        yield from (
            porous.of_a_short(delivery, run, series, voltage.VOLTAGE_MARGIN) if is_short else ()
        )
        yield from voltage.of_electrodes(delivery, run, chemistry)
    else:
        assert isinstance(delivery, CircuitDelivery)
        assert solution.cells
        circuit = case.cell.circuit_or_estimate()
        yield from _devices(delivery, solution)
        (low, high), wiring = circuit.voltage_range(), delivery.duty.wiring
        capacity = min(circuit.rated, OVERRATED * circuit.capacity) * wiring.branches
        series = wiring.series
        intake = _intake(delivery, capacity / wiring.branches) if wiring.cells > 1 else None
        # The circuits follow the cells' means, above which lies the hottest point.
        calm = ~solution.cells.events["runaway"].occurred
        above = solution.cells.events["peak"].temperature - solution.cells.peak_mean
        hottest = delivery.pack["hottest"] + above[calm].max(initial=0.0)
        coldest_charged = delivery.pack["coldest_charged"]
        hottest_charged = delivery.pack["hottest_charged"]
        # A short's low voltage is the drop across the cell, and no over-discharge.
        sags = delivery.lost.any() or delivery.demand.control == Control.RESISTANCE
        yield from voltage.outside_range(delivery, -math.inf if sags else low, high, chemistry)
        yield from voltage.overcharge(delivery, circuit.charging_voltage(chemistry), load)
        yield from _circuits(delivery, circuit)
        yield from voltage.of_a_charger(delivery, circuit, chemistry)
        yield from voltage.over_discharge(delivery, circuit, load)
        yield from _hot_discharge(case.cell, delivery, hottest, hottest_charged)
    coldest_charged = corners.coldest_corner(case, solution, coldest_charged)
    if intake and len(intake.times):
        intake = intake._replace(coldest=corners.coldest_corner(case, solution, intake.coldest))
    text = plating_risk(case.cell, delivery, capacity, series, coldest_charged)
    if text := text or (intake and of_the_worst_cell(case.cell, intake)):
        yield Finding(Code.LITHIUM_PLATING, text)
    yield from _hot_charge(case.cell, delivery, capacity, hottest_charged, intake)
    if all(finding.code != Code.SEPARATOR_FAILURE for finding in ended):
        yield from _separator(case.cell, hottest)
    if not math.isnan(later := solution.later_runaway[0]):
        text = f"The run ends too soon: a runaway follows after {time_span(later)}."
        yield Finding(Code.RUN_TOO_SHORT, text)
    reached, known = min(delivery.highest_soc, 1.0), case.cell.valid_range.max_soc
    if reached > known + 1e-3:
        text = (
            f"The load charges the cell to {100 * reached:.0f} % SOC, but its reactions hold only "
            f"up to {100 * known:.0f} %."
        )
        yield Finding(Code.SOC_ABOVE_RANGE, text)


def _intake(delivery: CircuitDelivery, capacity: float) -> Intake:
    """In a single string, one current is the highest rate for the cell of the least capacity."""
    duty, trace = delivery.duty, delivery.trace
    capacity *= duty.capacity_factors.min() if duty.wiring.branches == 1 else 1.0
    rates = -trace["lowest_cell_current"] * 3600 / capacity
    scatter = duty.socs.std() if duty.wiring.branches > 1 else 0.0
    return Intake(trace["time"], rates, trace["coldest_point"], trace["hottest_point"], scatter)


def _devices(delivery: CircuitDelivery, solution: Solution) -> Iterator[Finding]:
    """A device is meant to end a short. Any other load that it ends was not carried."""
    is_short = delivery.demand.control == Control.RESISTANCE
    for name, noun in DEVICE_NAMES.items():
        if (event := solution.events.get(name)) is None or not event.occurred[0]:
            continue
        text = f"A cell's {noun} {'trips' if name == 'ptc' else 'opens'} "
        text += moment_in(solution, name)
        if is_short:
            barely = _FUSE_MAY_HOLD if name == "fuse" and fuse_barely_opens(delivery) else ""
            yield Finding(None, f"{text}. The result rests on that device.{barely}")
        else:
            advice = "Lower the load until the cell's protective devices let it through."
            yield Finding(Code.LOAD_CUT_SHORT, f"{text}, so it does not carry the load.", advice)


def first_fuse_current(delivery: CircuitDelivery) -> float:
    """The highest in the first fuse to open, or NaN. Later ones carry its current as well."""
    times = delivery.cells["fuse_time"]
    if not np.isfinite(times).any():
        return math.nan
    return float(delivery.cells["peak_current"][np.nanargmin(times)])


def fuse_barely_opens(delivery: CircuitDelivery) -> bool:
    """Whether, in a short, the first fuse to open does not do so far above its rated current."""
    surely = FAR_ABOVE_RATING * delivery.duty.devices.fuse_current
    return delivery.demand.control == Control.RESISTANCE and first_fuse_current(delivery) < surely


def _is_ended_by_a_device(delivery: CircuitDelivery) -> bool:
    """Whether a short would trip a device in any case, whatever the cell's true resistance."""
    cells, fuse = delivery.cells, delivery.duty.devices.fuse_current
    tripped = (np.isfinite(cells["ptc_time"]) | np.isfinite(cells["cid_time"])).any()
    tripped |= first_fuse_current(delivery) >= FAR_ABOVE_RATING * fuse
    return bool(delivery.demand.control == Control.RESISTANCE and tripped)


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
    cell: Cell, delivery: Delivery, capacity: float, hottest: float, intake: Intake | None
) -> Iterator[Finding]:
    limit = assumptions.hottest_charge(cell)
    put_in = (delivery.throughput / capacity + delivery.last_soc - delivery.first_soc) / 2
    is_hot = hottest > limit and (delivery.demand.values.max() <= 0 or put_in > BURST)
    if not is_hot and intake and intake.is_charged_above(limit):
        is_hot, hottest = True, intake.hottest[intake.rates > 0].max()
    if is_hot:
        yield Finding(
            Code.ABOVE_THRESHOLD,
            f"A cell is charged at {degrees(hottest)}, above the {degrees(limit)} up to which it "
            "may work. What charging does to a hot cell is not modelled.",
            "Charge in cooler surroundings, or with less current.",
        )


def _separator(cell: Cell, hottest: float) -> Iterator[Finding]:
    if hottest > (limit := assumptions.separator_failure(cell)):
        stated = cell.thresholds.voltage_loss or cell.thresholds.separator_melt
        yield Finding(
            Code.SEPARATOR_FAILURE,
            f"A cell carries current at {degrees(hottest)}, but it "
            f"{'fails' if stated else 'is assumed to fail'} electrically at {degrees(limit)}.",
        )


def measured_current(circuit: Circuit) -> float:
    return circuit.max_current or assumptions.MEASURED_C_RATE * circuit.rated / 3600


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
            "Fit the equivalent circuit to a test at such a temperature, and state its "
            "max_temperature.",
        )
