"""What the verdict knows of a case, besides its solution."""

from dataclasses import dataclass
from typing import Protocol, Self

from kinetics import cell as physics
from kinetics.solution import Solution
from scenarios.cells.cell import Cell
from scenarios.loads.load import Load


@dataclass(frozen=True)
class Setup:
    """The facts that a scenario states about itself."""

    kind: str
    cell_count: int = 1
    set_point: physics.Values | None = None  # the hottest oven temperature
    resolvable: bool = False  # whether the case's `resolution` applies
    covered_area: physics.Values = 0.0  # by a film heater
    covered_height: physics.Values | None = None
    assembly: bool = False  # a stack or a module
    short_trigger: bool = False  # an internal short sets off the first cell
    load: Load | None = None
    in_service: bool = False  # the load is all that is done to the cells
    porous: bool = False  # porous electrodes carry the load, in place of the cell's circuit
    isothermal: bool = False
    full_charge_for: str | None = None  # the standard that requires a fully charged cell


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
    def setup(self) -> Setup: ...

    def physical_cell(self) -> physics.Cell: ...

    def simulate(self, *, trace: bool = False, search: bool = False) -> Solution: ...

    def hotter_by(self, shift: physics.Values) -> Self: ...
