"""A case's load, circuit and wiring, as the solver takes them."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from kinetics import load as physics
from kinetics.load import Control, Demand, Duty
from scenarios.cells.circuit import Circuit
from scenarios.inputs.errors import Fault
from scenarios.inputs.schema import entry, or_infinity
from scenarios.loads.load import Load
from scenarios.loads.wiring import Wiring

if TYPE_CHECKING:
    from scenarios.case import Case

# The rows of a load, over all its repeats and cells, beyond which a server screens it as a job.
_LONG = 2_000_000


def load_entry() -> Any:
    return entry("Electrical load", "For a cell that has a circuit.", default=None)


def parts_of(case: "Case") -> tuple[Load, Circuit, Wiring | None]:
    load, circuit = case.scenario.applied_load(), case.cell.circuit
    assert load
    assert circuit
    return load, circuit, getattr(case.scenario, "wiring", None)


def load_faults(case: "Case") -> Iterator[Fault]:
    wiring, count = getattr(case.scenario, "wiring", None), case.scenario.cell_count()
    if case.scenario.applied_load() is None:
        if wiring:
            yield Fault("scenario.wiring", "needs a load")
        return
    if case.cell.circuit is None:
        yield Fault(
            "cell.circuit",
            "is required under a load; take a cell that has one, such as ncr18650pf, "
            "or make one with `tcrit fit pulse`",
        )
    if wiring is None and count > 1:
        yield Fault("scenario.wiring", f"is required with a load, such as {{series: {count}}}")
    elif wiring and wiring.series * wiring.parallel != count:
        message = f"connects {wiring.series * wiring.parallel:,} cells, but there are {count:,}"
        yield Fault("scenario.wiring", message)


def demand_of(case: "Case") -> Demand:
    load, circuit, wiring = parts_of(case)
    return load.demand(circuit.rated * (wiring.parallel if wiring else 1), circuit.voltage_range())


def duty_of(case: "Case") -> Duty | None:
    if case.scenario.applied_load() is None:
        return None
    _, circuit, wiring = parts_of(case)
    wired = wiring.physics() if wiring else physics.Connections()
    capacity, resistance, soc = _deviations(wiring)
    return Duty(
        circuit.physics(),
        demand_of(case),
        wired,
        np.clip(case.soc + soc, 0.0, 1.0),
        1 + capacity,
        1 + resistance,
        or_infinity(case.cell.thresholds.voltage_loss),
        case.scenario.rest_after_load(),
    )


def _deviations(wiring: Wiring | None) -> np.ndarray:
    count = wiring.series * wiring.parallel if wiring else 1
    return wiring.scatter.draw(count) if wiring and wiring.scatter else np.zeros((3, count))


def fullest(case: "Case") -> float:
    """A bound on the state of charge that the load can bring any cell to."""
    _, circuit, wiring = parts_of(case)
    demand, (capacity, _, soc) = demand_of(case), _deviations(wiring)
    start = min(float(case.soc + soc.max()), 1.0)
    if demand.control == Control.RESISTANCE or demand.values.min() >= 0:
        return start
    amperes, wired = demand.values, wiring.physics() if wiring else physics.Connections()
    if demand.control == Control.POWER:  # it puts in the most, and takes the least, that it can
        volts = circuit.physics().table[:, :, physics.OPEN_CIRCUIT]
        amperes = amperes / wired.series / np.where(amperes < 0, volts.min(), volts.max())
    spans = np.diff(demand.times)
    given = np.r_[0.0, np.cumsum(-spans * (amperes[1:] + amperes[:-1]) / 2)]
    end = min(demand.end, getattr(case.scenario, "duration", None) or math.inf)
    cycles = min(end / demand.times[-1], 1e9)
    if cycles < 1:
        most = max(given[demand.times <= end].max(), np.interp(end, demand.times, given))
    else:
        most = given.max() + max(given[-1], 0.0) * (math.ceil(cycles - 1e-9) - 1)
    return min(start + most / (wired.branches * circuit.capacity * (1 + capacity.min())), 1.0)


def longest(case: "Case") -> float:
    """About how long the load can last, in seconds; infinite if nothing would end it."""
    _, circuit, wiring = parts_of(case)
    demand, wired = demand_of(case), wiring.physics() if wiring else physics.Connections()
    mean = abs(np.trapezoid(demand.values, demand.times)) / demand.times[-1]
    if demand.control == Control.POWER:
        mean /= wired.series * 4.0
    elif demand.control == Control.RESISTANCE:
        mean = wired.series * 3.0 / (mean + 0.1 * wired.series)
    gross = np.abs(demand.values).max()
    return min(
        demand.end, circuit.capacity * wired.branches / mean if mean > 1e-9 * gross else math.inf
    )


def is_long(case: "Case") -> bool:
    if case.scenario.applied_load() is None:
        return False
    times = demand_of(case).times
    span = min(longest(case), getattr(case.scenario, "duration", None) or math.inf)
    rows = len(times) * span / times[-1] + span / 5
    return bool(rows * case.scenario.cell_count() * (10 if case.cell.uncertainty else 1) > _LONG)
