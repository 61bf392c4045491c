"""What a solution's `meshing` may say of how its cells were meshed, and the doubts that follow."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import ClassVar, TypeVar

import numpy as np

from kinetics.cell import Values
from kinetics.electrochemistry.handover import LoadedSolution
from kinetics.solution import Solution
from scenarios.cells.cell import Cell
from scenarios.verdict import assumptions
from scenarios.verdict.codes import Code
from scenarios.verdict.doubts.base import Doubt
from scenarios.verdict.doubts.exposure import HARMLESS
from scenarios.verdict.subject import Subject

# One temperature will do up to this Biot number, and this drop of a heater's flux across it, K.
MAX_BIOT, MAX_DROP = 0.1, 2.0
_LEEWAY = 5.0  # on the steady gradient of that cell, since its heat grows with it
LEAST_ROWS, LEAST_COLUMNS = 6, 4
# A coarser sheet is assumed to hide up to this times its rise, and at least this in K.
HIDDEN, LEAST_HIDDEN = 2.0, 5.0

_Case = TypeVar("_Case", bound=Subject)


@dataclass(frozen=True)
class Lumping:
    """One temperature for a cell, by its own conductivity or else the lowest `assumed` one."""

    biot: np.ndarray  # from the middle to the surface
    drop: np.ndarray  # that a heater's flux drives across the cell, K
    hot_spot: np.ndarray  # a bound on how far the heater lifts a point above the mean, K
    hottest_ambient: np.ndarray
    convection: Values  # W/m²/K
    assumed: bool
    steered: bool = False  # then `drop` is that of a power limit, which may never be reached

    @property
    def is_even(self) -> np.ndarray:
        return (self.biot <= MAX_BIOT) & (self.drop <= MAX_DROP)

    def hottest_point(self, peak: np.ndarray) -> np.ndarray:
        """A generous bound on any point of a cell whose one temperature has this peak, K."""
        above = np.maximum(peak - self.hottest_ambient, 0.0)
        return self.hottest_ambient + above * (1 + _LEEWAY * self.biot / 2) + self.hot_spot

    def in_words(self) -> str:
        biot, drop = float(self.biot[0]), float(self.drop[0])
        words = f"the Biot number is {biot:.2g} (a lumped model needs at most {MAX_BIOT:g})"
        if drop > MAX_DROP and (self.steered or drop >= 999):
            words += f", and the heater can cause a difference of over {MAX_DROP:g} K in the cell"
        elif drop:
            words += f", and the heater's flux causes a difference of {drop:.3g} K across the cell"
            words += f" (at most {MAX_DROP:g} K)"
        return words

    def doubts(self) -> Iterator[Doubt]:
        yield Doubt(
            Code.MESH_TOO_COARSE,
            ~self.is_even & (not self.assumed),
            lambda: (
                "A lumped model, with one temperature, cannot be trusted for this cell: "
                f"{self.in_words()}."
            ),
        )


@dataclass(frozen=True)
class Meshing:
    """A mesh that was held against another, with a `doubt` if it is not shown to be fine enough."""

    geometry: str
    volumes: int
    checked_with: int | None = None
    doubt: Doubt | None = None
    trigger_cell: int = 0
    harmless: bool = False  # the doubt cannot change the verdict
    other: Solution | None = None  # on the mesh that it was held against, for checks on gas

    def in_words(self) -> str:
        mesh = (
            f"Conduction is resolved ({self.geometry}) with {volumes_in_words(self.volumes)} per "
            "cell"
        )
        if self.doubt or self.checked_with is None:
            return f"{mesh}."
        return f"{mesh}; a mesh of {self.checked_with} agrees."

    def details(self, solution: Solution) -> dict[str, object]:
        assert solution.cells
        return {
            "geometry": self.geometry,
            "volumes_per_cell": self.volumes,
            "nodes": solution.cells.field.shape[1],
            "checked_with_volumes": self.checked_with,
            "converged": self.doubt is None,
        }

    def doubts(self) -> Iterator[Doubt]:
        if self.doubt and not self.harmless:
            yield self.doubt


@dataclass(frozen=True)
class FixedMesh:
    """The thermal mesh of a porous-electrode cell, which is not refined."""

    volumes: int
    smears_hot_spot: bool

    def doubts(self) -> Iterator[Doubt]:
        yield Doubt(
            Code.MESH_TOO_COARSE,
            self.smears_hot_spot,
            lambda: "This mesh geometry averages out the hot spot under the heater.",
        )
        yield Doubt(
            Code.MESH_TOO_COARSE,
            self.volumes < 2,
            lambda: "One volume cannot show a hot spot inside the cell.",
        )


@dataclass(frozen=True)
class SheetGrid:
    """The units of an electrode sheet. `columns` is None if nothing varies across its width."""

    rows: int
    columns: int | None
    advice: ClassVar[str] = f"Use at least {LEAST_ROWS} rows and {LEAST_COLUMNS} columns."

    @property
    def is_coarse(self) -> bool:
        return self.rows < LEAST_ROWS or (self.columns or LEAST_COLUMNS) < LEAST_COLUMNS

    @staticmethod
    def biot_across(cell: Cell, solution: Solution) -> float:
        """Through the thickness, which a sheet does not resolve."""
        if cell.shape.kind != "box":
            return 0.0
        film = float(solution.ending.cooling.max()) * cell.mass * cell.specific_heat
        film /= cell.shape.physics().area
        return film * cell.shape.thickness / 2 / assumptions.least_conductivity(cell)

    def hidden_rise(self, solution: Solution) -> float:
        """How far a hot spot is taken to lie above the peak of a coarse grid, K."""
        assert isinstance(solution, LoadedSolution)
        start = min(solution.system.initial_temperature, solution.system.ambient)
        return float(max(HIDDEN * (solution.events["peak"].temperature[0] - start), LEAST_HIDDEN))

    def doubts(self) -> Iterator[Doubt]:
        yield Doubt(
            Code.MESH_TOO_COARSE,
            self.is_coarse,
            lambda: (
                "The electrode sheet is divided into so few units that a hot spot could be hidden."
            ),
            self.advice,
        )


AnyMeshing = Lumping | Meshing | FixedMesh | SheetGrid


def doubts(case: Subject, solution: Solution) -> Iterator[Doubt]:
    mesh, peak = solution.meshing, solution.events["peak"].temperature
    if isinstance(mesh, SheetGrid) and mesh.rows > 1:
        coolest_limit = min(assumptions.hottest_charge(case.cell), HARMLESS)
        if peak[0] + mesh.hidden_rise(solution) <= coolest_limit:
            return  # only a check on the peak can feel it, and a variant tries that
    for doubt in mesh.doubts() if mesh else ():
        if np.any(case.setup.covered_area):
            advice = (
                "Let Tcrit choose the mesh. If it already did, leave more margin or spread "
                "the heater over a larger area."
            )
            doubt = replace(doubt, advice=advice)
        yield doubt


def volumes_in_words(volumes: int) -> str:
    return "1 volume" if volumes == 1 else f"{volumes} volumes"


def on_the_same_mesh(case: _Case, solution: Solution) -> _Case:
    if isinstance(mesh := solution.meshing, Meshing):
        return case.on_trial(volumes=mesh.volumes, trigger_cell=mesh.trigger_cell)
    return case
