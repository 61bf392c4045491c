"""Whether a load was carried to its end."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from kinetics.electrochemistry.handover import LoadedSolution
from kinetics.electrochemistry.system import ElectrodeMesh
from kinetics.load import OPEN_CIRCUIT, CircuitDelivery, Delivery, Demand, Stop
from kinetics.solution import Solution
from scenarios.loads.load import Load
from scenarios.verdict.codes import Code
from scenarios.words import degrees, time_span

EARLY_CUT_OFF = 3.4  # V, well above where any cell is empty
TOP_UP = 0.15  # a charge that ends within this share of the capacity of its goal is complete
# A load begins close to its own cut-off within this much of the SOC that rests at that voltage. It
# must still cover this share of the way there.
_CLOSE, _LEAST_OF_THE_WAY = 0.25, 0.1
# A cell is nearly empty within as much of 0 %. This share of its charge shows how fast it warms.
_LEAST_OF_THE_REST = 0.01
_NEARLY_FULL = 0.95
_FILLED = (Stop.CHARGED, Stop.HIGH_VOLTAGE, Stop.NEVER_BEGAN)
_LOWER_THE_SOC = "Lower soc, which is 100 % by default, so that the cell has room for the charge."

FINER_MESH = (
    "The coarse mesh can reach a cut-off far too soon, above all in the cold, so screen the case "
    "with mesh: standard or mesh: fine. If the load still stops early, choose one that the cell "
    "can carry."
)

ENDINGS = {
    Stop.STILL_ON: "the run ends",
    Stop.DONE: "the load is complete",
    Stop.CHARGED: "the charge is complete",
    Stop.LOW_VOLTAGE: "a cell reaches the lower cut-off",
    Stop.HIGH_VOLTAGE: "a cell reaches the upper cut-off",
    Stop.EMPTY: "a cell is empty",
    Stop.OVERCHARGED: "a cell is overcharged",
    Stop.NO_POWER: "the power can no longer be delivered",
    Stop.CELL_LOST: "a cell loses its voltage",
    Stop.UNSOLVED: "the solve fails",
    Stop.DEPTH: "the depth of discharge is reached",
    Stop.TOO_HOT: "a hot spot gets hotter than the electrodes' model allows",
    Stop.VENT: "the vent's pressure is reached",
    Stop.SELF_HEATING: "the abuse reactions take over",
    Stop.NEVER_BEGAN: "the cell is past its cut-off, too hot, or unable to carry the load",
    Stop.TOO_LONG: "the solver's table of the load ends",
    Stop.INTERRUPTED: "a protective device opens the circuit",
}
# The other events by which a cell is lost.
_LOST_BY = {"runaway": "runs away", "short": "shorts inside", "vent": "vents"}
_LOSSES = (Stop.CELL_LOST, Stop.TOO_HOT, Stop.VENT, Stop.SELF_HEATING)


class Finding(NamedTuple):
    """A sentence. One that has a code withholds a pass, and the others are warnings."""

    code: Code | None
    text: str
    advice: str | None = None


def why_it_ends(solution: Solution) -> str:
    """What follows "when" in a sentence on the end of the current."""
    delivery = solution.delivery
    assert delivery
    if delivery.stop == Stop.CELL_LOST:
        for name, verb in _LOST_BY.items():
            if solution.events[name].time[0] <= delivery.stop_time + 1e-6:
                return f"a cell {verb}"
    return ENDINGS[delivery.stop]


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
    found = ending(solution, load, burnt=False)
    opened = delivery.stop == Stop.INTERRUPTED and load.short_resistance is None
    return opened or delivery.stop == Stop.OVERCHARGED or any(finding.code for finding in found)


def share_carried(delivery: Delivery) -> float:
    """Of the charge that an open-ended load had room to move, the share that it did."""
    emptying = delivery.stop in (Stop.LOW_VOLTAGE, Stop.EMPTY)
    room = delivery.first_soc if emptying else 1 - delivery.first_soc
    return abs(delivery.last_soc - delivery.first_soc) / max(room, 1e-9)


def ending(solution: Solution, load: Load, burnt: bool) -> Iterator[Finding]:
    delivery = solution.delivery
    assert delivery
    values = delivery.demand.values
    charges_first = values.any() and values[np.flatnonzero(values)[0]] < 0
    has_no_room = charges_first and min(delivery.first_soc, delivery.last_soc) >= _NEARLY_FULL
    for found in _ending(solution, load, burnt):
        is_full = has_no_room and found.code == Code.LOAD_CUT_SHORT and delivery.stop in _FILLED
        yield found._replace(advice=_LOWER_THE_SOC) if is_full else found


def _ending(solution: Solution, load: Load, burnt: bool) -> Iterator[Finding]:
    delivery = solution.delivery
    assert delivery
    stop, demand, short = delivery.stop, delivery.demand, Code.LOAD_CUT_SHORT
    said = f"The current stops after {time_span(delivery.stop_time)}, when {why_it_ends(solution)}"
    unasked = {Stop.LOW_VOLTAGE: demand.min_voltage, Stop.HIGH_VOLTAGE: demand.max_voltage}
    finer = FINER_MESH if stop in unasked and _is_coarse(solution) else None
    if reason := _never_applied(delivery, load):
        advice = "Give a scale, a stop_after and a depth of discharge that let the current flow."
        yield Finding(short, f"The load was never applied: {reason}.", advice)
    elif stop in _LOSSES and burnt:
        yield Finding(None, f"{said}.")
    elif stop in _LOSSES:
        text = f"{said}. A real cell may conduct for longer, and get hotter."
        yield Finding(Code.SEPARATOR_FAILURE, text)
    elif stop in (Stop.DONE, Stop.DEPTH, Stop.OVERCHARGED, Stop.UNSOLVED, Stop.INTERRUPTED):
        return
    elif stop in (Stop.NO_POWER, Stop.TOO_LONG) or math.isinf(unasked.get(stop, 0.0)):
        yield Finding(short, f"{said}, so the rest of the load was not screened.", finer)
    elif stop == Stop.NEVER_BEGAN:
        assert isinstance(solution, LoadedSolution)
        yield Finding(short, f"The load was never applied: {_why_it_never_began(solution)}.")
    elif not load.is_open_ended() or (stop == Stop.STILL_ON and math.isfinite(demand.until)):
        share = delivery.stop_time / demand.end
        text = f"{said}, so only {math.floor(100 * share)} % of the load was screened."
        skipped = _skipped_heat(demand, delivery.stop_time)
        if stop == Stop.STILL_ON and demand.values.any() and skipped < 1e-12:
            return  # only a rest is left
        if share >= 0.99 and skipped > 0.01:
            yield Finding(
                short, f"{said}, before a part of the load that is more severe than the rest."
            )
        else:
            yield Finding(short if share < 0.99 else None, text, finer)
    elif stop == Stop.STILL_ON:
        yield Finding(None, "The load is still on when the run ends.")
    elif delivery.throughput == 0:
        yield Finding(short, f"{said}: the load was never applied. Check the soc and the cut-offs.")
    elif (share := share_carried(delivery)) < _least_share(load, delivery):
        if ends_early_on_purpose(load, delivery) or ends_nearly_empty(load, delivery):
            return
        yield Finding(
            short,
            f"{said}, having moved only {100 * share:.0f} % of the charge that it could. "
            "A real cell may carry this load for longer.",
            finer,
        )
    elif stop == Stop.EMPTY:
        yield Finding(None, f"{said}.")


def _is_coarse(solution: Solution) -> bool:
    usual = ElectrodeMesh().unknowns
    return isinstance(solution, LoadedSolution) and solution.system.mesh.unknowns < usual


def _why_it_never_began(solution: LoadedSolution) -> str:
    system, run, cell = solution.system, solution.run, solution.system.cell
    start, resting = degrees(system.initial_temperature), run["open_circuit"].mean()
    if system.initial_temperature >= system.last_temperature:
        limit = degrees(system.last_temperature)
        return f"the cell starts at {start}, and its electrodes' model holds only below {limit}"
    if run["own_heat"].max() >= system.last_self_heating * cell.mass * cell.specific_heat:
        return f"at {start}, the abuse reactions have already taken over"
    if cell.vent and run["pressure"].max() >= cell.vent.burst_pressure:
        return f"at {start}, the vent's pressure is already reached"
    if system.most_charge <= 0:
        return "the depth of discharge is 0"
    if not run.refused:
        return f"at {start}, the solver finds no voltage at which the cell carries it"
    loaded = run.refused["unit_voltage" if system.assembly.wiring.cells > 1 else "voltage"]
    low, high = system.demand.min_voltage, system.demand.max_voltage
    at_once = f"at {start} it would at once take a cell from {resting:.2f} V to"
    if loaded.min() <= low:
        return f"{at_once} {loaded.min():.2f} V, below the cut-off of {low:g} V"
    if loaded.max() >= high:
        return f"{at_once} {loaded.max():.2f} V, above the cut-off of {high:g} V"
    if system.demand.end_current and -run.refused["current"].max() <= system.demand.end_current:
        return f"the cell rests at {resting:.2f} V, so the charge is already complete"
    return "the solve fails at its first step"


def _never_applied(delivery: Delivery, load: Load) -> str | None:
    """A load that is written as zero is storage. One that only comes to zero is a mistake."""
    demand = delivery.demand
    if load.scale == 0:
        return "its scale is 0"
    if delivery.stop not in (Stop.DONE, Stop.DEPTH) or not demand.values.any():
        return None
    begins = demand.times[max(np.flatnonzero(demand.values)[0] - 1, 0)]
    if delivery.stop_time <= begins + 1e-6:
        return f"it is stopped after {time_span(delivery.stop_time)}, before any current flows"
    return None


def ends_early_on_purpose(load: Load, delivery: Delivery) -> bool:
    """Whether a load moved little charge only because it began close to its own cut-off."""
    cut_offs = {Stop.LOW_VOLTAGE: load.min_voltage, Stop.HIGH_VOLTAGE: load.max_voltage}
    if not (isinstance(delivery, CircuitDelivery) and (voltage := cut_offs.get(delivery.stop))):
        return False
    goal, last = _soc_resting_at(voltage, delivery), delivery.last_soc
    moved, way = abs(last - delivery.first_soc), abs(goal - delivery.first_soc)
    is_close = way <= _CLOSE and moved >= _LEAST_OF_THE_WAY * way
    return bool(moved and is_close and share_carried(delivery) < _least_share(load, delivery))


def ends_nearly_empty(load: Load, delivery: Delivery) -> bool:
    """Whether a discharge may have moved little charge only because there was little left."""
    if delivery.stop != Stop.LOW_VOLTAGE or delivery.first_soc > _CLOSE + 1e-9:
        return False
    return _LEAST_OF_THE_REST <= share_carried(delivery) < _least_share(load, delivery)


def _soc_resting_at(voltage: float, delivery: CircuitDelivery) -> float:
    """By the open-circuit voltage's mean over the temperatures."""
    circuit = delivery.duty.circuit
    volts = np.maximum.accumulate(circuit.table[:, :, OPEN_CIRCUIT].mean(axis=0))
    return float(np.interp(voltage, volts, circuit.socs))


def _least_share(load: Load, delivery: Delivery) -> float:
    """A cut-off that the user set may be meant to end a discharge early."""
    if (stop := delivery.stop) == Stop.CHARGED:
        goal = 1.0
        if isinstance(delivery, CircuitDelivery):  # a lower voltage asks for less
            goal = _soc_resting_at(delivery.demand.hold_voltage, delivery)
        if goal - delivery.last_soc <= TOP_UP:
            return 0.0
        return 0.5 * (goal - delivery.first_soc) / (1 - delivery.first_soc)
    return 0.2 if stop == Stop.LOW_VOLTAGE and (load.min_voltage or 0.0) >= EARLY_CUT_OFF else 0.5


def _skipped_heat(demand: Demand, end: float) -> float:
    """The share of a cycle's Joule heat that lies after `end`."""
    times, squares = demand.times, demand.values**2
    heats = np.r_[0.0, np.cumsum(np.diff(times) * (squares[1:] + squares[:-1]) / 2)]

    def until(time: float) -> float:
        rounds, rest = divmod(time, times[-1])
        return rounds * heats[-1] + np.interp(rest, times, heats)

    return 1 - until(end) / (until(demand.end) or 1.0) if heats[-1] else 0.0
