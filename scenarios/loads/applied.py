"""A load on a cell's circuit or on a pack's, as the solver takes it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from kinetics.load import OPEN_CIRCUIT, Connections, Control, Demand, Devices, Duty
from scenarios.cells.cell import Cell
from scenarios.cells.electrical.circuit import Circuit
from scenarios.inputs.errors import Fault
from scenarios.inputs.schema import MAX_DURATION, entry, or_infinity
from scenarios.loads.load import Load
from scenarios.loads.wiring import Wiring
from scenarios.words import counted

# With no duration, a cell is followed for this long after its current stops, s.
REST = 1800.0
# The rows of a load, over all its repeats and cells, beyond which a server screens it as a job.
_LONG = 2_000_000
# Cells in a cycle have settled after so many time constants, at this little cooling in W/m²/K.
_SETTLING, _LEAST_COOLING = 3.0, 5.0


def load_entry() -> Any:
    return entry(
        "Electrical load",
        "The current or power that the cell carries. The cell needs an equivalent circuit.",
        default=None,
    )


def time_to_settle(demand: Demand, cell: Cell, count: int) -> float | None:
    """How long a cycle that neither drains nor fills its cells takes to show its full heat, s."""
    if demand.repeats < math.inf or not demand.values.any():
        return None
    lag = cell.mass * cell.specific_heat / (_LEAST_COOLING * cell.shape.physics().area)
    return min(_SETTLING * lag * math.cbrt(count) + 2 * float(demand.times[-1]), MAX_DURATION)


class LoadPlan(NamedTuple):
    """What a scenario says of its load."""

    load: Load
    duration: float | None
    wiring: Wiring | None = None
    rest: float = math.inf  # the run ends so many seconds after the current does, if that is sooner

    def faults(self, cell: Cell, count: int) -> Iterator[Fault]:
        if cell.circuit is None and self.load.short_resistance is None:
            yield Fault(
                "cell.circuit",
                "is required under a load; choose a cell that has an equivalent circuit, such "
                "as ncr18650pf, or fit one with `tcrit fit pulse`",
            )
        if self.wiring is None and count > 1:
            yield Fault("scenario.wiring", f"is required with a load, such as {{series: {count}}}")
        elif self.wiring and (wired := self.wiring.series * self.wiring.parallel) != count:
            yield Fault(
                "scenario.wiring",
                f"connects {counted(wired, 'cell')}, but the scenario has {count:,}",
            )

    def on(self, cell: Cell, soc: float) -> "AppliedLoad":
        wired = self.wiring.physics() if self.wiring else Connections()
        return AppliedLoad(self, cell, cell.circuit_or_estimate(), wired, soc)


@dataclass(frozen=True)
class AppliedLoad:
    plan: LoadPlan
    cell: Cell
    circuit: Circuit
    wired: Connections
    soc: float

    def demand(self) -> Demand:
        capacity = self.circuit.rated * self.wired.branches
        voltages = self.circuit.voltage_range()
        full = self.circuit.charging_voltage(self.cell.chemistry())
        return self.plan.load.demand(capacity, voltages, full)

    def duty(self) -> Duty:
        capacity, resistance, soc = self._deviations()
        return Duty(
            self.circuit.physics(),
            self.demand(),
            self.wired,
            np.clip(self.soc + soc, 0.0, 1.0),
            1 + capacity,
            1 + resistance,
            or_infinity(self.cell.thresholds.voltage_loss),
            self.plan.rest,
            self.cell.protection.physics() if self.cell.protection else Devices(),
        )

    def _deviations(self) -> np.ndarray:
        wiring, count = self.plan.wiring, self.wired.cells
        return wiring.scatter.draw(count) if wiring and wiring.scatter else np.zeros((3, count))

    def highest_soc(self) -> float:
        """A bound on the state of charge that the load can bring any cell to."""
        demand, (capacity, resistance, soc), wired = self.demand(), self._deviations(), self.wired
        start, amperes = min(float(self.soc + soc.max()), 1.0), demand.values
        if demand.control == Control.RESISTANCE or amperes.min() >= 0:
            return start
        if demand.control == Control.POWER:  # it puts in the most, and takes the least, that it can
            volts = self.circuit.physics().table[:, :, OPEN_CIRCUIT]
            amperes = amperes / wired.series / np.where(amperes < 0, volts.min(), volts.max())
        spans = np.diff(demand.times)
        given = np.r_[0.0, np.cumsum(-spans * (amperes[1:] + amperes[:-1]) / 2)]
        end = min(demand.end, self.plan.duration or math.inf)
        cycles = min(end / demand.times[-1], 1e9)
        if cycles < 1:
            most = max(given[demand.times <= end].max(), np.interp(end, demand.times, given))
        else:
            most = given.max() + max(given[-1], 0.0) * (math.ceil(cycles - 1e-9) - 1)
        least_capacity = wired.branches * self.circuit.capacity * (1 + capacity.min())
        # In parallel, the branch of the least resistance takes more than its share.
        conductances = 1 / (1 + resistance).reshape(wired.blocks, wired.branches, -1).mean(axis=2)
        most *= (conductances / conductances.mean(axis=1, keepdims=True)).max()
        return min(start + most / least_capacity, 1.0)

    def longest(self) -> float:
        """About how long the load can last, in seconds; infinite if nothing would end it."""
        demand, wired = self.demand(), self.wired
        mean = abs(np.trapezoid(demand.values, demand.times)) / demand.times[-1]
        if demand.control == Control.POWER:
            mean /= wired.series * 4.0
        elif demand.control == Control.RESISTANCE:
            mean = wired.series * 3.0 / (mean + 0.1 * wired.series)
        if mean <= 1e-9 * np.abs(demand.values).max():
            return demand.end
        return min(demand.end, self.circuit.capacity * wired.branches / mean)

    def is_long(self) -> bool:
        times = self.demand().times
        span = min(self.longest(), self.plan.duration or math.inf)
        rows = len(times) * span / times[-1] + span / 5
        return bool(rows * self.wired.cells * (10 if self.cell.uncertainty else 1) > _LONG)
