"""Cylindrical cells on a square or hexagonal grid, perhaps in a casing."""

import math
from collections.abc import Iterator, Sequence
from typing import Annotated, Any, ClassVar, Literal, NamedTuple

import numpy as np

from kinetics.cell import Box, Cell, Cylinder
from kinetics.exposure import Rig
from kinetics.network import cooling, ejecta
from kinetics.network import module as physics
from kinetics.network.meshes import Interior
from kinetics.solution import Event, Solution
from scenarios.cells import materials
from scenarios.cells.materials import Material
from scenarios.inputs import units
from scenarios.inputs.errors import Fault
from scenarios.inputs.schema import Fraction, Length, Measure, Schema, entry
from scenarios.kinds.assemblies.barriers import findings
from scenarios.kinds.assemblies.barriers.solid import (
    BarrierMaterial,
    hints_beside,
    sources_in_words,
    values_of,
)
from scenarios.kinds.assemblies.base import Assembly, Built, ejects
from scenarios.kinds.assemblies.ejecta import VentArea, vent_area_entry
from scenarios.kinds.assemblies.fan import Fan, air_in_words, air_warnings
from scenarios.kinds.base import ScenarioSummary, coefficient
from scenarios.simulation.specimen import Specimen

MAX_CELLS = 2500
# Between cans that touch, W/K, except as `Module.with_its_contact` says. It was fitted, without the
# embers' heat, to the share of LG M50 pairs in which runaway spread.
TOUCHING = 0.11


class Cylinders(NamedTuple):
    """How a runaway passes between cylinders."""

    touching: float  # the conductance between loose cans that touch, W/K
    # Of the ejecta's heat, for a touching neighbour, besides the plume's. It stands for all that
    # went on heating the neighbours in the tests: embers, hot gas and flames.
    ejecta_share: float
    settling_time: float  # with which that heat and the plume's reach the can, s


# From `python -m scenarios.calibration.stacks.cylinders`.
CYLINDERS = Cylinders(touching=0.02, ejecta_share=0.09, settling_time=200.0)

Conductance = Annotated[float, Measure(units.CONDUCTANCE, 0, 100)]
Gap = Annotated[float, Measure(units.LENGTH, 0, 0.05)]


class Casing(Schema):
    """A wall around the cells, with still air inside it."""

    solid: Material = entry("Material", default="polycarbonate")
    thickness: Length = entry("Thickness", default="2 mm")
    clearance: Gap = entry(
        "Clearance", "The air gap between the cells and the casing's wall.", default="5 mm"
    )
    emissivity: Fraction = entry("Emissivity", default=0.9)

    def physics(self) -> physics.Casing:
        solid = materials.solid(self.solid)
        return physics.Casing(self.thickness, solid, self.clearance, self.emissivity)


class VentedCasing(Casing):
    """A wall around the cells, with still air inside it and a vent for hot gas."""

    model_config = Schema.model_config | {"title": "Casing"}

    vent_area: VentArea | None = vent_area_entry()


class Module(Assembly):
    """Cells are numbered from 1 along the rows."""

    label = "Module"
    summary = (
        "Propagation between cylindrical cells on a grid: does a runaway spread, and from "
        "which cell?"
    )
    geometry = "radial"
    example_cell = "example-vented"
    key_hints = hints_beside("filler")
    example: ClassVar[dict[str, Any]] = {
        "kind": "module",
        "rows": 4,
        "columns": 5,
        "grid": "hexagonal",
        "gap": "1 mm",
        "trigger": {"kind": "heater", "cell": 1, "power": "50 W"},
        "ambient": "25 °C",
        "duration": "1 h",
        "convection": "natural",
    }

    kind: Literal["module"] = "module"
    rows: int = entry("Rows", ge=1, le=MAX_CELLS)
    columns: int = entry("Cells in a row", ge=1, le=MAX_CELLS)
    grid: Literal["square", "hexagonal"] = entry("Grid", default="square")
    gap: Gap = entry("Gap", "The distance between the cans of neighbouring cells.")
    filler: BarrierMaterial | None = entry(
        "Filler",
        "A material that fills the gaps in place of air. It stores heat, and blocks radiation "
        "between the cells until it fails.",
        default=None,
        advanced=True,
    )
    contact_conductance: Conductance | None = entry(
        "Contact conductance",
        "The thermal conductance between each pair of neighbouring cells. The default is zero "
        f"if there is a gap. If the cells touch it is {TOUCHING} W/K, or {CYLINDERS.touching:g} "
        "W/K where a trigger sets off a bare cell in open air and its ejecta are modelled.",
        default=None,
        advanced=True,
    )
    busbar_conductance: Conductance = entry(
        "Busbar conductance",
        "The thermal conductance of the busbar between neighbouring cells in a row.",
        default="0 W/K",
        advanced=True,
    )
    cell_cooling: Annotated[float, Measure(units.HEAT_TRANSFER, 0, 1e4)] = entry(
        "Cooling between the cells",
        "The heat transfer coefficient of air at the ambient temperature, on the faces between "
        "the cells. It acts with or without a fan.",
        default="0 W/m^2/K",
        advanced=True,
    )
    sleeves: bool = entry(
        "Sleeves",
        "Each cell stands in a tube, or a bore of its holder, that contains a rupture of its side "
        "wall. A plastic wrapper does not. Give the holder's contact conductance too.",
        default=False,
    )
    casing: VentedCasing | None = entry("Casing", default=None)
    fan: Fan | None = entry("Fan", default=None)

    _cylinders: Cylinders = CYLINDERS  # a fit passes its own

    def faults(self) -> Iterator[Fault]:
        if self.cell_count() > MAX_CELLS:
            yield Fault("columns", f"makes more than the limit of {MAX_CELLS:,} cells")
        if self.filler and self.cell_cooling:
            yield Fault("cell_cooling", "no air can pass through gaps that have a filler")
        if self.filler and self.fan:
            yield Fault("fan", "no air can pass through gaps that have a filler")

    def faults_in(self, case: Specimen) -> Iterator[Fault]:
        if case.cell.shape.kind != "cylinder":
            yield Fault("cell", "is a box, and a module needs a cylinder; use kind: stack")
        yield from super().faults_in(case)

    def cell_count(self) -> int:
        return self.rows * self.columns

    def is_long(self, case: Specimen) -> bool:
        tries = 4 if self.trigger and self.trigger.cell == "worst" else 1
        return self.cell_count() * max(
            self.volumes_per_cell or 0, 8
        ) * tries > 300 or super().is_long(case)

    def critical_path(self) -> str:
        return "scenario.ambient" if self.is_in_service() else "scenario.gap"

    def ladder(self, case: Specimen) -> Sequence[int]:
        return (3, 5, 9, 17, 33)

    def places(self) -> Sequence[int]:
        return self.layout().grid.distinct_cells()

    def layout(self) -> physics.Layout:
        return physics.Layout(
            physics.Grid(self.rows, self.columns, self.grid == "hexagonal"),
            self.gap,
            values_of(self.filler).substance(self._barrier_loss, self.gap) if self.filler else None,
            self._contact(),
            self.busbar_conductance,
            self.casing.physics() if self.casing else None,
            self.cell_cooling,
            cooling.COOL_AIR if self.is_in_service() else physics.HOT_AIR,
        )

    def with_its_contact(self, case: Specimen) -> "Module":
        """The lesser contact holds only for cells like those of its fit: loose, in open air."""
        modelled = self.is_triggered() and ejects(case) and self.ejecta_share is None
        loose = not (self.casing or self.filler or self.sleeves) and self.gap < physics.LEAST_GAP
        if modelled and loose and self.contact_conductance is None:
            return self.model_copy(update={"contact_conductance": self._cylinders.touching})
        return self

    def summarise(self, case: Specimen, solution: Solution) -> ScenarioSummary:
        summary = super().summarise(case, solution)
        if self.filler and solution.cells:  # where it failed, or else where it was hottest
            fates = solution.cells.barriers
            shown = fates.occurred.nonzero()[0] if fates.occurred.any() else [fates[1].argmax()]
            places = [(f"around cell {cell + 1}", self.filler) for cell in shown]
            findings.report(summary, places, Event(fates.time[shown], fates.temperature[shown]))
        summary.warnings.extend(air_warnings(self.cell_cooling, self.fan, bool(self.casing)))
        return summary

    def fan_speed(self, case: Specimen) -> float | None:
        if self.fan and isinstance(shape := case.cell.shape.physics(), Cylinder):
            return self.fan.speed(self.layout(), shape)
        return None

    def _contact(self) -> float:
        if self.contact_conductance is None:
            return TOUCHING if self.gap < physics.LEAST_GAP else 0.0
        return self.contact_conductance

    def build(
        self,
        cell: Cell,
        interior: Interior | None,
        volumes: int,
        heated: int | None,
        rig: Rig | None = None,
    ) -> Built:
        film = coefficient(self.convection)
        layout = self.layout()
        if self.fan:
            assert isinstance(cell.shape, Cylinder)
            layout = self.fan.blowing_through(layout, cell.shape)
        module = physics.mesh_module(cell, interior, volumes, layout, film)
        if heated is not None:
            module.heat(heated, rig)
        return Built(module.network, cans=module.cans)

    def ejecta_paths(self, cell: Cell) -> ejecta.Paths:
        assert isinstance(cell.shape, Cylinder)
        layout = self.layout()
        shield = ejecta.shield(layout.filler, self.gap) if layout.filler else 0.0
        return ejecta.paths_on_a_grid(
            layout.grid.centres(),
            cell.shape.diameter,
            self.gap,
            math.inf if self.sleeves else shield,
            self._cylinders.ejecta_share,
        )

    def settling_time(self) -> float:
        return self._cylinders.settling_time

    def walls(self, cell: Cell) -> ejecta.Walls | None:
        """A rectangular box, which clears the outermost cells on all six sides."""
        if not (casing := self.casing):
            return None
        assert isinstance(cell.shape, Cylinder)
        diameter, room = cell.shape.diameter, 2 * casing.clearance
        across = np.ptp(self.layout().grid.centres(), axis=0) * (diameter + self.gap)
        width, depth = map(float, across + diameter + room)
        box = Box(width, cell.shape.height + room, depth)
        solid, film = materials.solid(casing.solid), coefficient(self.convection)
        return ejecta.Walls(box.area, casing.thickness, solid, casing.emissivity, film, box)

    def in_words(self, case: Specimen) -> list[str]:
        paths = {
            "a filler" if self.filler else "air and radiation": True,
            f"contacts of {self._contact():g} W/K": self._contact(),
            f"busbars of {self.busbar_conductance:g} W/K along the rows": self.busbar_conductance,
        }
        film = "natural convection"
        if not isinstance(self.convection, str):
            film = f"convection at {self.convection:g} W/m²/K"
        cooled = f"Its {'casing' if self.casing else 'outside'} loses heat by radiation and {film}"
        air = air_in_words(self.cell_cooling, self.fan, self.fan_speed(case))
        return [
            f"The module has {self.rows} × {self.columns} cells on a {self.grid} grid, "
            f"{units.LENGTH.show(self.gap)} apart and joined by "
            f"{'; '.join(path for path, given in paths.items() if given)}. {cooled}.{air}",
            *sources_in_words([self.filler] if self.filler else []),
            *materials.sources_in_words([self.casing.solid] if self.casing else []),
            *["Sleeves contain any rupture of a cell's side wall."] * self.sleeves,
        ]
