"""What surrounds the porous electrodes: a thermal network, the wiring, and the load.

A *unit* is one through-thickness model with a current and a temperature of its own: a whole cell,
or a patch of a large one.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np
from scipy import sparse

from kinetics.cell import Cell
from kinetics.load import Demand
from kinetics.network.description import Network


@dataclass(frozen=True)
class Links:
    """Conductances between pairs of nodes, in W/K or in S."""

    first: np.ndarray = field(default_factory=lambda: np.zeros(0, int))
    second: np.ndarray = field(default_factory=lambda: np.zeros(0, int))
    conductance: np.ndarray = field(default_factory=lambda: np.zeros(0))

    def __add__(self, other: "Links") -> "Links":
        return Links(*map(np.append, vars(self).values(), vars(other).values()))

    def differences(self, size: int) -> sparse.csr_array:
        """Takes values at the nodes to first less second along each link."""
        return picking(self.first, size) - picking(self.second, size)

    def laplacian(self, size: int) -> sparse.csr_array:
        """Takes values at the nodes to what flows out of each."""
        differences = self.differences(size)
        return differences.T @ (differences * self.conductance[:, None])


def picking(nodes: np.ndarray, size: int) -> sparse.csr_array:
    """Takes values at all nodes to those at `nodes`."""
    count = len(nodes)
    return sparse.csr_array((np.ones(count), (np.arange(count), nodes)), shape=(count, size))


@dataclass(frozen=True)
class UnitWiring:
    """Electrical nodes. The first is the negative terminal, and the last the positive."""

    levels: np.ndarray  # for each node, the units in series between it and the negative terminal
    negative: np.ndarray  # for each unit, its nodes
    positive: np.ndarray
    cells: int  # that the units make up; they are all of one size
    links: Links = field(default_factory=Links)
    heated: np.ndarray | None = None  # for each link, the two thermal nodes that share its heat

    @classmethod
    def pack(cls, series: int = 1, parallel: int = 1, *, strings: bool = True) -> "UnitWiring":
        """Strings in parallel, or else groups in series. Units are counted along the strings."""
        place, string = np.tile(np.arange(series), parallel), np.repeat(range(parallel), series)
        if not strings:
            return cls(np.arange(series + 1), place, place + 1, series * parallel)
        levels = np.r_[0, np.tile(np.arange(1, series), parallel), series]
        after = 1 + string * (series - 1) + place
        negative = np.where(place == 0, 0, after - 1)
        positive = np.where(place == series - 1, len(levels) - 1, after)
        return cls(levels, negative, positive, series * parallel)

    @property
    def series(self) -> int:
        return int(self.levels[-1])

    @property
    def parallel(self) -> int:
        return self.cells // self.series


@dataclass(frozen=True)
class ElectrodeMesh:
    """Volumes through each electrode and the separator, and points in each particle."""

    electrode: int = 20
    separator: int = 10
    particle: int = 6

    @property
    def unknowns(self) -> int:
        """Of one unit, about."""
        return 2 * self.electrode * (self.particle + 3) + 2 * self.separator

    def edges(self, layers: np.ndarray) -> np.ndarray:
        """Of the volumes, given the thicknesses of the electrodes and the separator in order."""
        volumes = (self.electrode, self.separator, self.electrode)
        return np.r_[0, np.repeat(layers / volumes, volumes).cumsum()]


@dataclass(frozen=True)
class UnitAssembly:
    """Where the units lie, thermally and electrically."""

    network: Network
    shares: np.ndarray  # a row for each unit: how it is spread over the network's nodes
    wiring: UnitWiring

    mapped: ClassVar[bool] = False  # whether a run keeps every unit's salt and reaction current

    @classmethod
    def of_cells(cls, network: Network, wiring: UnitWiring) -> "UnitAssembly":
        """Each cell of the network is one unit, which lies where its active material does."""
        shares, reactants = np.zeros((len(network.cells), network.size)), network.reactants
        for row, nodes in zip(shares, network.cells, strict=True):
            row[nodes] = reactants[nodes]
        return cls(network, shares, wiring)


@dataclass(frozen=True)
class Probe:
    """Where and when a run keeps its profiles through the thickness."""

    weights: np.ndarray  # of the units
    times: Sequence[float] = ()
    charges: Sequence[float] = ()  # drawn from the terminals, A·s

    def rows(self, time: np.ndarray, charge: np.ndarray) -> np.ndarray:
        """Those on either side of each moment, and one whenever the time has grown by 1 %."""
        wanted = np.diff(np.floor(100 * np.log1p(time)), prepend=-1) > 0
        for values, levels in ((time, self.times), (charge, self.charges)):
            for level in levels:
                crossed = np.flatnonzero((values[:-1] < level) & (values[1:] >= level))[:1]
                wanted[crossed] = wanted[crossed + 1] = True
        wanted[-1] = True
        return wanted


@dataclass(frozen=True)
class System:
    cell: Cell
    assembly: UnitAssembly
    demand: Demand  # written out by `loading.unrolled`
    ambient: float
    initial_temperature: float
    heater: float = 0.0  # W
    # The current stops for good when any node gets this hot, or any unit heats itself this fast.
    last_temperature: float = math.inf
    last_self_heating: float = math.inf
    most_charge: float = math.inf  # or when this has been drawn from the terminals, A·s
    empty_voltage: float = -math.inf  # or when any unit's open-circuit voltage falls to this
    isothermal: bool = False
    mesh: ElectrodeMesh = field(default_factory=ElectrodeMesh)
    probe: Probe | None = None
