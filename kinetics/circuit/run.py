"""A thermal network whose cells carry a load."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from kinetics.cell import Cell
from kinetics.circuit import layout as at
from kinetics.circuit.drive import drive
from kinetics.constants import SELF_HEATING_ONSET
from kinetics.exposure import Exposure
from kinetics.load import DEVICES, PAIRS, CircuitDelivery, Devices, Duty, Stop
from kinetics.network.description import Network
from kinetics.network.packing import record
from kinetics.network.run import NetworkRun
from kinetics.runtime.compiling import COMPILER
from kinetics.runtime.rows import extremes
from kinetics.solution import Event, Settings

MAX_ROWS = 240_000
# Evaluations of a cell's circuit that the work budget allows for each step of the step budget.
_WORK_PER_STEP = 1500
# The first roots of tan λ = λ: the modes of diffusion in a sphere that takes a flux.
_ROOTS = np.array([4.493409, 7.725252, 10.904122, 14.066194, 17.220755])
_VOLTAGE_LOSS = "voltage_loss"
# A row after a jump is shown this much later, so that times rise strictly, s.
_INSTANT = 1e-6

COMPILER.announce("electrical loads", drive)


class LoadedRun(NetworkRun):
    """The exposure's duty runs through the network's cells, in their order."""

    def __init__(
        self,
        network: Network,
        cell: Cell,
        exposure: Exposure,
        settings: Settings,
        *,
        mean_reactions: bool = False,
    ) -> None:
        assert exposure.duty
        self.duty = duty = exposure.duty
        if math.isfinite(duty.voltage_loss):
            settings = replace(settings, flags={**settings.flags, _VOLTAGE_LOSS: duty.voltage_loss})
        super().__init__(network, cell, exposure, settings, mean_reactions=mean_reactions)
        slot = self._names.index(_VOLTAGE_LOSS) if math.isfinite(duty.voltage_loss) else -1
        self.circuits = _pack(duty, network.reactants, slot, settings.budget * _WORK_PER_STEP)
        self.pack = self.circuits.packs[0]
        is_kept = settings.trace or duty.wiring.cells > 1
        self._rows = np.empty((MAX_ROWS * is_kept, len(at.TRACE)))

    def _march(self, *problem: Any) -> None:
        while True:
            drive(self.circuits, self._rows, *problem)
            if not 0 < len(self._rows) == self.pack["rows"]:
                return
            kept = extremes(self._rows[:, at.TRACE.index("voltage")], MAX_ROWS // 2)
            self._rows[: len(kept)] = self._rows[kept]
            self.pack["rows"] = len(kept)

    def events(self) -> dict[str, Event]:
        cells = self.circuits.cells
        return super().events() | {
            name: Event(cells[f"{name}_time"].copy(), cells[f"{name}_temperature"].copy())
            for name in DEVICES
            if self.duty.devices != Devices()
        }

    def is_at_rest(self) -> bool:
        """Whether nothing is left to warm a cell: no current, no reaction, no heater, no air."""
        warmed = self.state["heater_on"] or self.state["ambient"] > self.temperatures.min() + 1
        if (rig := self.model["rig"][0]) >= 0:
            warmed = warmed or self.temperatures[rig] > self.temperatures.min() + 1
        reacting = self.chemistry.cells["self_heating"].max() >= SELF_HEATING_ONSET
        return bool(self.pack["stop"]) and not (warmed or reacting or self.state["runaways"])

    def take_delivery(self) -> CircuitDelivery:
        """What the duty has come to. The run then keeps no rows, and no longer ends by itself."""
        rows, self._rows = self._rows[: self.pack["rows"]], self._rows[:0]
        columns = dict(zip(at.TRACE, rows.T.copy(), strict=True))
        columns["time"][1:] += _INSTANT * (np.diff(columns["time"]) == 0)
        pack = self.circuits.packs.copy()[0]
        self.pack["rest"] = math.inf
        stop = Stop(pack["stop"])
        if not stop and pack["time"] >= pack["end"] * (1 - 1e-12):
            stop = Stop.DONE
        duty, cells = self.duty, self.circuits.cells.copy()
        return CircuitDelivery(
            demand=duty.demand,
            stop=stop,
            stop_time=min(pack["stop_time"], self.time),
            throughput=pack["throughput"],
            first_soc=duty.socs.mean(),
            last_soc=cells["soc"].mean(),
            highest_soc=pack["highest_soc"],
            lowest_voltage=pack["lowest_voltage"],
            highest_voltage=pack["highest_voltage"],
            duty=duty,
            pack=pack,
            cells=cells,
            trace=columns,
        )


def _pack(duty: Duty, shares: np.ndarray, loss_slot: int, work_budget: int) -> at.Circuits:
    circuit, demand, wiring = duty.circuit, duty.demand, duty.wiring
    pairs = (circuit.table.shape[2] - PAIRS) // 2
    cells = np.zeros(wiring.cells, at.CELL)
    cells["capacity"] = circuit.capacity * duty.capacity_factors
    cells["factor"], cells["soc"], cells["live"] = duty.resistance_factors, duty.socs, True
    for device in DEVICES:
        cells[f"{device}_time"] = cells[f"{device}_temperature"] = math.nan

    modes = _modes(circuit.diffusion_time)
    lags = np.zeros((wiring.cells, pairs + modes.shape[1]), at.LAG)
    lags["size"][:, pairs:] = modes[0] / cells["capacity"][:, None]
    lags["time_constant"][:, pairs:] = modes[1]
    quickest = min(circuit.table[:, :, PAIRS + 1 :: 2].min(initial=1.0), modes[1].min(initial=1.0))

    fields = vars(demand) | wiring._asdict() | duty.devices._asdict()
    fields |= dict.fromkeys(
        ("stop_time", "lowest_voltage", "lowest_soc", "coldest", "coldest_charged"), math.inf
    )
    fields |= {
        "end": demand.end,
        "rest": duty.rest,
        "pairs": pairs,
        "loss_slot": loss_slot,
        "work_budget": work_budget,
        "first_step": max(quickest / 4, 0.01),
        "span": 0.05,
    }
    arrays = (
        circuit.socs,
        circuit.temperatures,
        circuit.table,
        demand.times,
        demand.values,
        shares,
    )
    return at.Circuits(
        record(at.PACK, fields),
        cells,
        lags,
        np.zeros((wiring.blocks * wiring.branches, 2)),
        *(np.require(array, float, ["C", "W"]) for array in arrays),
    )


def _modes(diffusion_time: float) -> np.ndarray:
    """By how many seconds' charge each mode holds the surface back, and its time constant.

    A last mode stands for all the higher ones, which makes both the steady lag, τ/15, and the
    mean delay exact: the sums of 1/λ² and 1/λ⁴ are 1/10 and 1/350.
    """
    if not diffusion_time:
        return np.empty((2, 0))
    shares = _ROOTS**-2.0
    rest = 1 / 10 - shares.sum()
    times = np.r_[shares, (1 / 350 - (shares**2).sum()) / rest]
    return diffusion_time * np.array([2 / 3 * np.r_[shares, rest], times])
