"""A cell's circuit, how cells are wired, and what is asked of them. Discharge is positive."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

import numpy as np

# The columns of a circuit's table. Each RC pair's resistance and time constant follow.
OPEN_CIRCUIT, ENTROPIC, RESISTANCE, ACTIVATION, PAIRS = range(5)
# The state of charge at which a charging current is stopped, since nothing models what follows.
OVERCHARGE = 1.05


@dataclass(frozen=True)
class Circuit:
    """V = U(surface charge, T) − I·R − (2RT/F)·asinh(I·a) − the voltages of the RC pairs.

    With no pairs this is Özdemir's lumped model (Eqs. 3.1 to 3.13), and with neither activation
    nor diffusion it is Biswas and Yao's circuit. Values are level beyond the axes.
    """

    capacity: float  # A·s
    socs: np.ndarray
    temperatures: np.ndarray
    table: np.ndarray  # by temperature, charge and column; `a` is 1/(2 × the exchange current)
    diffusion_time: float = 0.0  # r²/D of a spherical particle


class Control(IntEnum):
    CURRENT = 0
    POWER = 1
    RESISTANCE = 2


@dataclass(frozen=True)
class Demand:
    """Straight lines between points from time zero. Two points at one time make a jump.

    The values are those at the pack's terminals, and the voltages are a cell's.
    """

    control: Control
    times: np.ndarray
    values: np.ndarray  # A, W or Ω
    repeats: float = 1  # infinite: until something stops it
    until: float = math.inf
    min_voltage: float = -math.inf
    max_voltage: float = math.inf
    hold_voltage: float = math.inf  # a charger gives less current, so as not to pass this
    end_current: float = 0.0  # and it stops once that is down to this
    # The voltage that defines 100 %. A charge that keeps every cell within it cannot pass 100 %,
    # so on a circuit it ends there, even if the circuit's table ends at a lower voltage.
    full_voltage: float = -math.inf

    @property
    def end(self) -> float:
        return min(float(self.times[-1]) * self.repeats, self.until)


class Connections(NamedTuple):
    """Blocks in series, each of branches in parallel, each of cells in series: in that order."""

    blocks: int = 1
    branches: int = 1
    string: int = 1
    connection: float = 0.0  # Ω in series with each cell, which takes its heat

    @property
    def series(self) -> int:
        return self.blocks * self.string

    @property
    def cells(self) -> int:
        return self.series * self.branches


class Devices(NamedTuple):
    """What limits each cell's current. A level that is infinite stands for no such device."""

    fuse_i2t: float = math.inf  # A²·s, counted above the rated current
    fuse_current: float = 0.0
    ptc_level: float = math.inf  # the cell's mean temperature
    ptc_resistance: float = 0.0  # once it has tripped in a short; it ends any other load
    cid_pressure: float = math.inf  # absolute


DEVICES = ("fuse", "ptc", "cid")


@dataclass(frozen=True)
class Duty:
    """The electrical side of an exposure. The arrays run over the network's cells."""

    circuit: Circuit
    demand: Demand
    wiring: Connections
    socs: np.ndarray
    capacity_factors: np.ndarray
    resistance_factors: np.ndarray
    voltage_loss: float = math.inf  # the temperature at which a cell stops conducting
    rest: float = math.inf  # the run ends this long after the current does
    devices: Devices = Devices()  # noqa: RUF009 (a tuple)


class Stop(IntEnum):
    """Why the current ended."""

    STILL_ON = 0
    DONE = 1
    CHARGED = 2
    LOW_VOLTAGE = 3
    HIGH_VOLTAGE = 4
    EMPTY = 5
    OVERCHARGED = 6
    NO_POWER = 7
    CELL_LOST = 8  # it vented, lost its voltage, shorted inside or ran away
    UNSOLVED = 9
    # These end only a run of porous electrodes.
    DEPTH = 10  # the depth of discharge that was asked for is reached
    TOO_HOT = 11  # for the electrodes' model
    VENT = 12
    SELF_HEATING = 13
    NEVER_BEGAN = 14
    TOO_LONG = 15  # the load has more points than the solver takes
    # And this only a run of circuits.
    INTERRUPTED = 16  # by the cells' protective devices


@dataclass(frozen=True)
class Delivery:
    """What a load came to, on circuits or on porous electrodes. Voltages are a cell's."""

    demand: Demand  # as it was asked for
    stop: Stop
    stop_time: float
    throughput: float  # A·s, in either direction
    first_soc: float  # the mean of the cells
    last_soc: float
    highest_soc: float  # of any cell
    lowest_voltage: float
    highest_voltage: float


@dataclass(frozen=True)
class CircuitDelivery(Delivery):
    duty: Duty
    pack: np.void  # a PACK record of kinetics.circuit.layout
    cells: np.ndarray  # its CELL records
    trace: Mapping[str, np.ndarray]  # on the circuits' own times; of one cell only on request

    @property
    def lost(self) -> np.ndarray:
        """For each cell, whether it has stopped conducting."""
        return self.cells["live"] == 0
