"""A large flat cell whose current and temperature vary over its plane."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Any, ClassVar, Literal

import numpy as np

from kinetics import cell as physics
from kinetics.electrochemistry import sheet
from kinetics.electrochemistry.chemistry import Chemistry
from kinetics.electrochemistry.handover import LoadedSolution
from kinetics.electrochemistry.system import UnitAssembly
from kinetics.solution import Solution
from scenarios.inputs import units
from scenarios.inputs.errors import Fault
from scenarios.inputs.schema import Fraction, Length, Measure, Schema, entry
from scenarios.kinds.base import ScenarioSummary, coefficient
from scenarios.kinds.porous import maps, places
from scenarios.kinds.porous.base import chemistry_of
from scenarios.kinds.porous.places import MAX_PLACES, USUAL_HEIGHTS, Place, Position
from scenarios.kinds.porous.profiles import ProfiledScenario, Profiles, profiles_entry
from scenarios.simulation.specimen import Specimen
from scenarios.verdict.doubts.mesh import SheetGrid


class Tabs(Schema):
    """Each tab lies in the middle of its half of the edge: the negative on the left."""

    sides: Literal["same", "opposite"] = entry("Sides", default="same")
    width: Length | None = entry("Width", "By default, a tab is as wide as the cell.", default=None)
    length: Annotated[float, Measure(units.LENGTH, 0, 1)] = entry(
        "Length", "How far each foil protrudes.", default="0 mm"
    )
    cooled: bool = entry(
        "Cooled", "Whether the ends of the tabs are held at the ambient temperature.", default=False
    )

    def physics(self, edge: float) -> tuple[sheet.Tab, sheet.Tab]:
        width = min(self.width or edge, edge)
        left = max(edge / 4 - width / 2, 0.0)
        return (
            sheet.Tab(left, left + width, self.length, self.sides == "same"),
            sheet.Tab(edge - left - width, edge - left, self.length),
        )


class SheetProfiles(Profiles):
    """When and where the concentrations and potentials through the electrodes are reported."""

    place: int | None = entry(
        "Place",
        "The number of one of the places. By default, the profiles are means over the sheet.",
        default=None,
        ge=1,
    )


class ElectrodeSheet(ProfiledScenario):
    """A grid of porous-electrode units between the foils of a pouch or prismatic cell."""

    label = "Porous sheet"
    summary = (
        "A porous-electrode (DFN) model across the plane of a pouch or prismatic cell, "
        "including its tabs."
    )
    example_cell = "xu-2015"
    example: ClassVar[dict[str, Any]] = {
        "kind": "electrode_sheet",
        "load": {"c_rate": 1},
        "ambient": "25 °C",
        "convection": "0 W/m^2/K",
        "radiation": False,
        "depth_of_discharge": "100 %",
        "tabs": {"sides": "same", "width": "15 mm", "length": "15 mm"},
        "mesh": "coarse",
    }

    kind: Literal["electrode_sheet"] = "electrode_sheet"
    tabs: Tabs = entry("Tabs", default={})
    aspect_ratio: Annotated[float, Measure(None, 0.1, 1e4)] | None = entry(
        "Aspect ratio",
        "Height divided by thickness. It replaces the cell's own ratio, and the width is "
        "adjusted to keep the capacity.",
        default=None,
        advanced=True,
    )
    conductivity: Annotated[float, Measure(units.CONDUCTIVITY, 0.01, 500)] | None = entry(
        "Conductivity along the layers",
        "By default, it is calculated from the cell's layers.",
        default=None,
        advanced=True,
    )
    rows: int = entry("Rows of units", default=10, ge=1, le=100, advanced=True)
    columns: int = entry(
        "Columns of units",
        "A single column is used if the tabs are as wide as the cell.",
        default=6,
        ge=1,
        le=100,
        advanced=True,
    )
    maps_at: Fraction = entry(
        "Depth of discharge for the maps",
        "The maps also show the start and the end of the discharge.",
        default="45 %",
        advanced=True,
    )
    places: list[Place] | None = entry(
        "Places on the sheet",
        f"Up to {MAX_PLACES} places whose temperature, current, voltage and heat are followed. By "
        "default, three lie on the centre line: near the top, in the middle and near the bottom.",
        default=None,
        max_length=MAX_PLACES,
        advanced=True,
    )
    profiles: SheetProfiles | None = profiles_entry()

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        count = len(self.places or USUAL_HEIGHTS)
        if self.profiles and (self.profiles.place or 0) > count:
            yield Fault("profiles.place", f"must be at most {count}, the number of places")
        yield from self.size_faults("rows", self.rows * (self.columns if self.tabs.width else 1))

    def faults_in(self, case: Specimen) -> Iterator[Fault]:
        faults = list(super().faults_in(case))
        shape = case.cell.shape.physics()
        if not isinstance(shape, physics.Box):
            faults.append(
                Fault("cell.shape", f"kind: {self.kind} needs a box, with flat electrodes")
            )
        else:
            faults += self._off_the_sheet(self._reshaped(shape))
        if not faults:
            values = chemistry_of(case).values
            if lacking := [name for name in sheet.FOIL_VALUES if not values.get(name)]:
                message = (
                    f"kind: {self.kind} needs values that these parameters lack: "
                    f"{'; '.join(lacking)}"
                )
                faults.append(Fault("cell.electrochemistry", message))
        yield from faults

    def _off_the_sheet(self, shape: physics.Box) -> Iterator[Fault]:
        if (self.tabs.width or 0) > shape.width * (1 + 1e-9):
            yield Fault("scenario.tabs.width", "is more than the cell's width")
        for index, place in enumerate(self.places or ()):
            for key, size, word in (("x", shape.width, "wide"), ("y", shape.height, "high")):
                if (getattr(place, key) or 0) > size * (1 + 1e-9):
                    message = f"is off the sheet, which is {units.LENGTH.show(size, 4)} {word}"
                    yield Fault(f"scenario.places.{index}.{key}", message)

    def positions(self, plan: sheet.Plan) -> list[Position]:
        middle = plan.width / 2
        if not self.places:
            return [(middle, share * plan.height) for share in USUAL_HEIGHTS]
        return [(middle if place.x is None else place.x, place.y) for place in self.places]

    def probed_units(self, assembly: UnitAssembly) -> np.ndarray:
        if not (self.profiles and self.profiles.place):
            return super().probed_units(assembly)
        assert isinstance(assembly, sheet.Sheet)
        return assembly.plan.weights(*self.positions(assembly.plan)[self.profiles.place - 1])

    def _reshaped(self, shape: physics.Box) -> physics.Box:
        height = self.aspect_ratio * shape.thickness if self.aspect_ratio else shape.height
        return replace(shape, height=height, width=shape.width * shape.height / height)

    def assembly(self, case: Specimen, cell: physics.Cell, chemistry: Chemistry) -> sheet.Sheet:
        assert isinstance(cell.shape, physics.Box)
        shape = self._reshaped(cell.shape)
        plan = sheet.Plan(
            shape.width,
            shape.height,
            self.columns if self.tabs.width else 1,
            self.rows,
            self.tabs.physics(shape.width),
            self.tabs.cooled,
            self.conductivity,
        )
        cell = replace(cell, shape=shape)
        return sheet.mesh_sheet(chemistry, cell, plan, coefficient(self.convection))

    def meshing(self, case: Specimen) -> SheetGrid:
        return SheetGrid(self.rows, self.columns if self.tabs.width else None)

    def layout_in_words(self, case: Specimen, solution: LoadedSolution) -> list[str]:
        assert isinstance(solution.system.assembly, sheet.Sheet)
        plan = solution.system.assembly.plan
        sides = "the same side" if self.tabs.sides == "same" else "opposite sides"
        return [
            f"The electrodes, {units.LENGTH.show(plan.height, 4)} high, are {plan.rows} × "
            f"{plan.columns} units between their foils, with the tabs on {sides}"
            + (" and held at the ambient temperature." if plan.cooled_tabs else ".")
        ]

    def summarise(self, case: Specimen, solution: Solution) -> ScenarioSummary:
        assert isinstance(solution, LoadedSolution)
        summary = super().summarise(case, solution)
        summary.details["maps"] = maps.of_sheet(solution, self.maps_at)
        assert isinstance(solution.system.assembly, sheet.Sheet)
        positions = self.positions(solution.system.assembly.plan)
        summary.details["places"] = places.table(solution, positions)
        summary.trace.update(places.trace(solution, positions))
        if self.profiles and self.profiles.place and "profiles" in summary.details:
            summary.details["profiles"]["place"] = self.profiles.place
        return summary
