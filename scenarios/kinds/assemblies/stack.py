"""Flat cells in a row, with barriers, plates and blocks between and beside them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Annotated, Any, ClassVar, Literal

from kinetics.cell import Box, Cell
from kinetics.exposure import Rig
from kinetics.network import cooling, ejecta
from kinetics.network import stack as physics
from kinetics.network.meshes import Interior
from kinetics.solution import Settings, Solution
from scenarios import words
from scenarios.cells import materials
from scenarios.cells.classes.flat import FlatCells, recorded_flat_cells
from scenarios.cells.interior import interior_of
from scenarios.inputs import units
from scenarios.inputs.errors import Fault
from scenarios.inputs.schema import Measure, entry
from scenarios.kinds.assemblies import contact
from scenarios.kinds.assemblies.barriers import busbar, findings
from scenarios.kinds.assemblies.barriers.plate import EdgePlate
from scenarios.kinds.assemblies.barriers.solid import NO_AIR_GAP, sources_in_words, values_of
from scenarios.kinds.assemblies.base import Assembly, Built
from scenarios.kinds.assemblies.enclosure import Enclosure, Joint
from scenarios.kinds.assemblies.layers import CELL, Contact, Layer, Slab
from scenarios.kinds.base import ScenarioSummary, coefficient
from scenarios.simulation.specimen import Specimen
from scenarios.verdict.assumptions import CEILING, NATURAL_CONVECTION
from scenarios.verdict.subject import Setup

MAX_CELLS, MAX_LAYERS = 50, 250
# The first mesh has volumes of about this thickness, m.
_FIRST_VOLUME = 0.7e-3
# One volume has no use for a conductivity, but its two halves still need one, W/m/K.
_EVEN = 1e4
# A length so short that it overstates the forced convection on the edges, m.
_SHORT_EDGE = 0.05


_BARRIER = {"solid": "mica", "thickness": "1 mm"}


class Stack(Assembly):
    """Heat moves along the stack, and leaves by the edge of every layer."""

    label = "Stack"
    summary = (
        "Propagation between flat cells with barriers and plates: does a runaway spread, "
        "and what stops it?"
    )
    geometry = "stack"
    example_cell = "example-pouch"
    key_hints: ClassVar[Mapping[str, str]] = {"gap": f"is for a module; {NO_AIR_GAP}"}
    example: ClassVar[dict[str, Any]] = {
        "kind": "stack",
        "layers": [CELL, _BARRIER, CELL, _BARRIER, CELL],
        "trigger": {"kind": "heater", "cell": 1, "power": "200 W"},
        "ambient": "25 °C",
        "duration": "15 min",
        "convection": "10 W/m^2/K",
    }

    kind: Literal["stack"] = "stack"
    cells: int | None = entry("Number of cells", default=None, ge=1, le=MAX_CELLS)
    barrier: Slab | None = entry(
        "Barrier",
        "The same barrier is put in every gap. Without one, the cells touch.",
        default=None,
    )
    layers: list[Layer] | None = entry(
        "Layers",
        "List the layers in order, from one end of the stack to the other.",
        default=None,
        max_length=MAX_LAYERS,
    )
    ends: Literal["adiabatic", "convective"] = entry(
        "End faces",
        "The two end faces are either insulated (adiabatic) or cooled in the same way "
        "as the edges.",
        default="adiabatic",
    )
    casing: Enclosure | None = entry("Casing", default=None)
    plate: EdgePlate | None = entry("Plate along the stack", default=None)
    busbar_conductance: Annotated[float, Measure(units.CONDUCTANCE, 0, 100)] | None = entry(
        "Busbar conductance",
        "The thermal conductance of the busbar between neighbouring cells, which carries heat "
        "round a barrier. By default it is assumed from a datasheet's capacity, and is zero for "
        "any other cell.",
        default=None,
        advanced=True,
    )
    air_speed: Annotated[float, Measure(units.SPEED, 0.1, 50)] | None = entry(
        "Air speed",
        "The speed of the air along the outside. Give either this or the convection.",
        default=None,
        advanced=True,
    )

    _flat_cells: FlatCells | None = None  # a fit's, in place of the recorded values

    def faults(self) -> Iterator[Fault]:
        if self.air_speed and not isinstance(self.convection, str):
            yield Fault("air_speed", "give either this or a coefficient of convection, not both")
        if self.layers is None:
            if self.cells is None:
                yield Fault("cells", "is required, unless the stack is written out as layers")
        elif self.cells is not None or self.barrier:
            yield Fault("layers", "give either layers, or cells with a barrier, not both")
        elif not 0 < self.cell_count() <= MAX_CELLS:
            yield Fault("layers", f"needs from 1 to the limit of {MAX_CELLS} cells")
        elif self.ends == "adiabatic":
            for index in sorted({0, len(self.layers) - 1}):
                if isinstance(self.layers[index], Contact | Joint):
                    yield Fault(f"layers.{index}", "a contact needs a layer on each side")

    def faults_in(self, case: Specimen) -> Iterator[Fault]:
        if case.cell.shape.kind != "box":
            yield Fault("cell", "is a cylinder, and a stack needs a box; use kind: module")
        yield from super().faults_in(case)

    def setup(self) -> Setup:
        film = coefficient(self.convection)
        if self.air_speed:
            film = cooling.forced_convection(self.air_speed, _SHORT_EDGE)
        return replace(
            super().setup(),
            adiabatic_ends=self.ends == "adiabatic",
            edge_convection=NATURAL_CONVECTION if film is None else film,
            in_forced_air=self.air_speed is not None,
            edge_coolant=self.plate.edge_coolant() if self.plate else None,
        )

    def all_layers(self) -> list[Layer]:
        """From one end to the other, whichever way the stack was given."""
        if self.layers is not None:
            return self.layers
        gap: list[Layer] = [self.barrier] if self.barrier else []
        return [CELL, *[*gap, CELL] * ((self.cells or 1) - 1)]

    def _slabs(self) -> list[Slab]:
        return [layer for layer in self.all_layers() if isinstance(layer, Slab)]

    def cell_count(self) -> int:
        return self.all_layers().count(CELL)

    def is_triggered(self) -> bool:
        """A block that starts hot stands for a trigger."""
        starts = (slab.initial_temperature for slab in self._slabs())
        return super().is_triggered() or any(start and start > CEILING for start in starts)

    def is_long(self, case: Specimen) -> bool:
        tries = self.cell_count() if self.trigger and self.trigger.cell == "worst" else 0
        return self.cell_count() * max(
            self.volumes_per_cell or 0, 40
        ) + 20 * tries > 200 or super().is_long(case)

    def critical_path(self) -> str | None:
        return next(iter(self.critical_paths()), None)

    def critical_paths(self) -> list[str]:
        """The barriers: the best insulators between cells, if neither hot nor cooled."""
        if self.is_in_service():
            return ["scenario.ambient"]
        layers = self.all_layers()
        cells = [index for index, layer in enumerate(layers) if layer == CELL]
        between = {
            index: layer.rank()
            for index, layer in enumerate(layers)
            if isinstance(layer, Slab) and cells[0] < index < cells[-1]
            if not (layer.coolant or layer.initial_temperature)
        }
        if between and self.barrier:
            return ["scenario.barrier.thickness"]
        least = min(between.values(), default=None)
        return [f"scenario.layers.{at}.thickness" for at, own in between.items() if own == least]

    def ladder(self, case: Specimen) -> Sequence[int]:
        assert case.cell.shape.kind == "box"
        if case.cell.shell:  # its nodes lie on the faces, so that fewer do
            return (8, 16, 32, 64, 128)
        first = min(max(round(case.cell.shape.thickness / _FIRST_VOLUME), 8), 24)
        return [first * 2**level for level in range(4)]

    def places(self) -> Sequence[int]:
        return range(self.cell_count())

    def solve(
        self,
        case: Specimen,
        interior: Interior | None,
        place: int,
        volumes: int,
        settings: Settings,
    ) -> Solution:
        joined = self.model_copy(update={"busbar_conductance": self._busbar(case)})
        return Assembly.solve(joined, case, interior, place, volumes, settings)

    def _busbar(self, case: Specimen) -> float:
        given = self.busbar_conductance
        return busbar.assumed_conductance(case.cell) if given is None else given

    def summarise(self, case: Specimen, solution: Solution) -> ScenarioSummary:
        summary = super().summarise(case, solution)
        if resistance := self._contact(interior_of(case.cell)):
            summary.conditions.insert(1, contact.in_words(resistance))
        if self.cell_count() > 1:
            said = busbar.in_words(self._busbar(case), assumed=self.busbar_conductance is None)
            summary.conditions.insert(1, said)
        layers, count = self.all_layers(), self.cell_count()
        watched = [
            (findings.place_in_a_stack(layers[:at].count(CELL), count), layer.solid)
            for at, layer in enumerate(layers)
            if isinstance(layer, Slab) and values_of(layer.solid).varies
        ]
        assert solution.cells
        findings.report(summary, watched, solution.cells.barriers)
        return summary

    def build(
        self,
        cell: Cell,
        interior: Interior | None,
        volumes: int,
        heated: int | None,
        rig: Rig | None = None,
    ) -> Built:
        layers = [
            layer.physics(self._barrier_loss)
            if isinstance(layer, Slab)
            else float(layer.contact_resistance)
            if isinstance(layer, Contact | Joint)
            else cell
            for layer in self.all_layers()
        ]
        assert isinstance(cell.shape, Box)
        stack = physics.mesh_stack(
            contact.with_contact(layers, self._contact(interior)),
            interior.across if interior else _EVEN,
            volumes,
            self._film(cell),
            open_ends=self.ends == "convective",
            heated=heated,
            rig=rig,
            casing=self.casing.physics(cell, interior) if self.casing else None,
            interior=interior,
            edge_share=self._edge_share,
            busbar=self.busbar_conductance or 0.0,
            plate=self.plate.physics(cell.shape, interior) if self.plate else None,
        )
        return Built(stack.network, (stack.nodes, stack.positions))

    def _film(self, cell: Cell) -> float | None:
        if self.air_speed:
            return cooling.forced_convection(self.air_speed, cell.shape.height)
        return coefficient(self.convection)

    def walls(self, cell: Cell) -> ejecta.Walls | None:
        """A box at the mean clearance. Adiabatic ends have no wall that the gas could reach."""
        if not (casing := self.casing):
            return None
        shape, room = cell.shape, 2 * casing.clearance * (1 - casing.seated)
        assert isinstance(shape, Box)
        length = self.cell_count() * shape.thickness + sum(s.thickness for s in self._slabs())
        box = Box(shape.width + room, shape.height + room, length + room)
        area = box.area if self.ends == "convective" else 2 * (box.width + box.height) * length
        solid = materials.solid(casing.solid)
        return ejecta.Walls(area, casing.thickness, solid, casing.emissivity, self._film(cell), box)

    def ejecta_paths(self, cell: Cell) -> ejecta.Paths:
        assert isinstance(cell.shape, Box)
        layers = self.all_layers()
        cells = [index for index, layer in enumerate(layers) if layer == CELL]
        between = [
            [layer.physics() for layer in layers[one:other] if isinstance(layer, Slab)]
            for one, other in pairwise(cells)
        ]
        return ejecta.paths_in_a_stack(
            cell.shape,
            [sum(slab.thickness for slab in slabs) for slabs in between],
            [sum(ejecta.shield(slab.solid, slab.thickness) for slab in slabs) for slabs in between],
            (self._flat_cells or recorded_flat_cells()).ejecta_share,
        )

    def _contact(self, interior: Interior | None) -> float:
        """It is that of cells which a runaway has made bulge, so it does not hold in service."""
        return interior.contact if interior and self.is_triggered() else 0.0

    def in_words(self, case: Specimen) -> list[str]:
        slabs = self._slabs()
        film = "natural convection"
        if not isinstance(self.convection, str):
            film = f"convection at {self.convection:g} W/m²/K"
        if self.air_speed:
            film = f"to air at {self.air_speed:g} m/s"
        return [
            f"The stack has {words.counted(self.cell_count(), 'cell')} and {len(slabs)} other "
            f"layer{'s' * (len(slabs) != 1)}. Its edges lose heat by radiation and {film}; "
            f"its ends {'are adiabatic' if self.ends == 'adiabatic' else 'do too'}.",
            *(part.in_words() for part in (self.casing, self.plate) if part),
            *(
                f"A block of {units.LENGTH.show(slab.thickness)} starts at "
                f"{words.degrees(slab.initial_temperature)}."
                for slab in slabs
                if slab.initial_temperature
            ),
            *sources_in_words([slab.solid for slab in slabs]),
        ]
