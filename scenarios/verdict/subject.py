"""What the verdict knows of a case, besides its solution."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple, Protocol, Self

import numpy as np

from kinetics import cell as physics
from kinetics.exposure import Exposure
from kinetics.solution import Solution
from scenarios.cells.cell import Cell
from scenarios.cells.classes.vent_gas import VentGas
from scenarios.cells.vent.room import Room
from scenarios.loads.load import Load
from scenarios.tables.logs.provenance import Provenance
from scenarios.verdict.codes import Code

# How a barrier is lost at its failure temperature: all at once, as the heat reaches each part of
# it, or never.
Loss = Literal["sudden", "gradual", "never"]
SAME_AIR = 2.0  # two temperatures of the surroundings that differ by no more count as one, K


class Heating(NamedTuple):
    """A heater that is meant to stay on until a cut-off. One that is not given is infinite."""

    power: physics.Values
    until_time: physics.Values
    until_temperature: physics.Values = math.inf
    ramp: physics.Values | None = None


class EdgeCoolant(NamedTuple):
    """In a plate along a stack, which lies `below` its cells or else along both their sides."""

    temperature: float
    coefficient: float  # from the coolant to a cell's edge, W/m²/K
    below: bool


@dataclass(frozen=True)
class Setup:
    """The facts that a scenario states about itself."""

    kind: str
    cell_count: int = 1
    set_point: physics.Values | None = None  # the hottest oven temperature
    ambient_steps: int = 0  # the steps of an oven, or the points of a profile
    resolvable: bool = False  # whether the case's `resolution` applies
    heated: bool = False  # whether a single cell has a heater on it
    covered_area: physics.Values = 0.0  # by that heater
    covered_height: physics.Values | None = None
    heating: Heating | None = None
    rigged: bool = False  # the heater, or the trigger, has a heat capacity of its own
    assembly: bool = False  # a stack or a module
    triggered: bool = False  # one of its cells is meant to run away
    trigger_cell: int | None = None  # its number, unless every cell is tried
    trigger_energy: float = 0.0  # of a short that the trigger brings along, J
    nail: str | None = None  # the path of the block that holds a nail's keys
    cased: bool = False
    load: Load | None = None
    in_service: bool = False  # the load is all that is done to the cells
    porous: bool = False  # porous electrodes carry the load, in place of the cell's circuit
    porous_mesh: str | None = None  # the name of a single porous-electrode cell's mesh
    porous_cells: int = 1  # of a porous-electrode pack, which `cell_count` takes as one
    pack_volumes: int | None = None  # in each of those cells
    isothermal: bool = False
    decoupled: bool = False  # the electrodes' properties do not follow the temperature
    convection: physics.Values | None = None  # W/m²/K, if a coefficient is given
    radiates: bool = True  # unless the case switches radiation off
    adiabatic_ends: bool = False  # of a stack
    filled: bool = False  # whether a module has a filler in its gaps
    edge_convection: float | None = None  # W/m²/K, or about that, on the edges of a stack
    in_forced_air: bool = False  # then that coefficient is the one of an air speed
    edge_coolant: EdgeCoolant | None = None
    assembly_air: float | None = None  # the temperature around a stack, a module or a pack
    full_charge_for: str | None = None  # the standard that requires a fully charged cell
    full_charge: float = 1.0  # the least state of charge that it counts as that
    in_still_air: bool = False  # a standard that has no chamber to move the air
    cooled_to: float | None = None  # the test goes on until no point is hotter than this
    open_end: str | None = None  # the path of a duration that the case leaves to its default
    ambient_provenance: Provenance | None = None  # of surroundings that were read from a table

    @property
    def all_cells(self) -> int:
        return self.cell_count * self.porous_cells

    @property
    def may_spread(self) -> bool:
        """Whether a cell is meant to run away among others."""
        return self.triggered and self.cell_count > 1


@dataclass(frozen=True)
class Trial:
    """Marks a case that is solved on behalf of the user's, and holds what no case file can say."""

    excused: frozenset[Code] = frozenset()  # doubts that do not count here
    completed: bool = False  # whether it is the whole of an exposure that the case cut short
    unshielded: bool = False  # whether no coefficient keeps the air from its cells any more
    heat_factor: physics.Values = 1.0  # on the heat that the reactions release
    offset: physics.Values = 0.0  # of every temperature of a single cell's exposure, K
    edge_share: float = 1.0  # of the heat transfer at the edges of a stack's cells
    at_corners: bool = False  # whether its solution holds the lead of the corners already
    barrier_loss: Loss = "sudden"
    volumes: int | None = None  # a mesh that was checked on the nominal cell
    trigger_cell: int | None = None
    held: bool = False  # the cell starts at the oven's hottest, and is kept there to the end
    long_steps: bool = False  # in time, for a stack that is far from spreading
    coasting: bool = False  # the heater goes off at the end, and the run goes on
    overrun: physics.Values = 0.0  # for which the run goes on in its last surroundings, s
    air_within: tuple[float, float] = (0.0, math.inf)  # the surroundings are kept between these

    def prolong(self, exposure: Exposure) -> Exposure:
        if self.air_within != (0.0, math.inf):
            exposure = _within(exposure, *self.air_within)
        exposure = exposure.coasting() if self.coasting else exposure
        return replace(exposure, duration=exposure.duration + self.overrun)


def _within(exposure: Exposure, low: float, high: float) -> Exposure:
    """Of a single case. A cell that starts at the air's temperature does so in the new air too."""
    air, start = exposure.ambient, exposure.initial_temperature
    if abs(start - np.interp(1e-6, air.times[0], air.temperatures[0])) <= SAME_AIR:
        start = min(max(start, low), high)
    air = replace(air, temperatures=np.clip(air.temperatures, low, high))
    return replace(exposure, initial_temperature=start, ambient=air)


class Subject(Protocol):
    """A case, or a batch of cases whose numbers are arrays."""

    @property
    def cell(self) -> Cell: ...
    @property
    def soc(self) -> float: ...
    @property
    def venting(self) -> bool: ...
    @property
    def constant_fuel(self) -> bool: ...
    @property
    def runaway_rate(self) -> float: ...
    @property
    def resolution(self) -> Any: ...
    @property
    def setup(self) -> Setup: ...
    @property
    def room(self) -> Room | None: ...
    @property
    def follows_gas(self) -> bool: ...

    @property
    def trial(self) -> Trial | None: ...
    @property
    def acknowledge(self) -> list[Code] | None: ...

    def on_trial(self, **changes: Any) -> Self: ...

    def model_copy(self, *, update: Mapping[str, Any]) -> Self: ...

    def stated_temperatures(self) -> list[physics.Values]: ...

    def stated_values(self) -> Mapping[str, Any]: ...

    def exposure(self) -> Exposure: ...

    def casing_area(self) -> float | None: ...

    def fan_speed(self) -> float | None: ...

    def skipped_temperature(self) -> physics.Values: ...

    def to_the_end_of_the_load(self) -> Self | None: ...

    def highest_soc(self) -> physics.Values: ...

    def vent_gas(self) -> VentGas | None: ...

    def physical_cell(self) -> physics.Cell: ...

    def simulate(
        self,
        *,
        trace: bool = False,
        search: bool = False,
        brief: bool = False,
        until_spread: bool = False,
    ) -> Solution: ...

    def oven_reaches(self) -> physics.Values: ...

    def hotter_by(self, shift: physics.Values) -> Self: ...
