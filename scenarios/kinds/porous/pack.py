"""Cells in series and parallel on a thermal network, with a porous-electrode model in each."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Any, ClassVar, Literal

import numpy as np

from kinetics import cell as physics
from kinetics.electrochemistry.chemistry import Chemistry
from kinetics.electrochemistry.handover import LoadedSolution
from kinetics.electrochemistry.system import UnitAssembly, UnitWiring
from kinetics.network import module, stack
from kinetics.network.cooling import COOL_AIR
from kinetics.solution import Solution
from scenarios.cells.interior import interior_of
from scenarios.inputs import units
from scenarios.inputs.errors import Fault
from scenarios.inputs.schema import Measure, entry
from scenarios.inputs.units import celsius
from scenarios.kinds.assemblies.fan import Fan, air_in_words, air_warnings
from scenarios.kinds.assemblies.module import Casing, Gap
from scenarios.kinds.base import ScenarioSummary, coefficient
from scenarios.kinds.porous.base import PorousScenario
from scenarios.simulation.specimen import Specimen
from scenarios.verdict.subject import Setup

# In each cell. They cost little beside the electrodes, and fewer hide some of a cooled core's lead.
_VOLUMES = {"coarse": 9, "standard": 13, "fine": 17}
# Through the layers of a flat cell that has no conductivity of its own, W/m/K. It is a low value.
_ACROSS = 0.5


class ElectrochemicalPack(PorousScenario):
    """Cells are numbered from 1 along the strings, which are the rows of a grid of cylinders."""

    label = "Porous pack"
    summary = "Porous-electrode (DFN) cells on a grid or in a stack, which share current and heat."
    example_cell = "amiribavandpour-26650"
    example: ClassVar[dict[str, Any]] = {
        "kind": "electrochemical_pack",
        "series": 4,
        "parallel": 4,
        "load": {"c_rate": 1},
        "ambient": "20 °C",
        "convection": "4 W/m^2/K",
        "casing": {
            "solid": {
                "conductivity": "0.25 W/m/K",
                "density": "1050 kg/m^3",
                "specific_heat": "1400 J/kg/K",
            }
        },
    }

    kind: Literal["electrochemical_pack"] = "electrochemical_pack"
    series: int = entry("Cells in series", ge=1, le=1000)
    parallel: int = entry("Cells in parallel", default=1, ge=1, le=1000)
    joined: Literal["strings", "groups"] = entry(
        "Joined as",
        "Either strings of cells in series that are connected in parallel, or groups of "
        "parallel cells that are connected in series.",
        default="strings",
        advanced=True,
    )
    gap: Gap = entry("Gap", "The air gap between neighbouring cells.", default="2 mm")
    cell_cooling: Annotated[float, Measure(units.HEAT_TRANSFER, 0, 1e4)] = entry(
        "Cooling between the cells",
        "The heat transfer coefficient of air at the ambient temperature, on the faces between "
        "the cells. It acts with or without a fan.",
        default="0 W/m^2/K",
        advanced=True,
    )
    casing: Casing | None = entry(
        "Casing", "A casing applies only to cylindrical cells.", default=None
    )
    fan: Fan | None = entry("Fan", "A fan applies only to cylindrical cells.", default=None)

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        yield from self.size_faults("parallel", self.series * self.parallel)

    def faults_in(self, case: Specimen) -> Iterator[Fault]:
        yield from super().faults_in(case)
        for name in ("casing", "cell_cooling", "fan"):
            if getattr(self, name) and case.cell.shape.kind != "cylinder":
                yield Fault(f"scenario.{name}", "is only for cylindrical cells")

    def assembly(self, case: Specimen, cell: physics.Cell, chemistry: Chemistry) -> UnitAssembly:
        interior, film = interior_of(case.cell), coefficient(self.convection)
        volumes = _VOLUMES[self.mesh]
        if isinstance(cell.shape, physics.Cylinder):
            layout = self.layout()
            if self.fan:
                layout = self.fan.blowing_through(layout, cell.shape)
            network = module.mesh_module(cell, interior, volumes, layout, film).network
        else:
            layers: list[stack.Layer] = [cell, self.gap / COOL_AIR] * (self.series * self.parallel)
            across = interior.across if interior else _ACROSS
            network = stack.mesh_stack(layers[:-1], across, volumes, film, open_ends=True).network
        return UnitAssembly.of_cells(network, self.wiring())

    def layout(self) -> module.Layout:
        """Of cylinders."""
        casing = self.casing.physics() if self.casing else None
        if casing and not self.radiation:
            casing = casing._replace(emissivity=0.0)
        grid = module.Grid(self.parallel, self.series)
        return module.Layout(
            grid, self.gap, casing=casing, through_flow=self.cell_cooling, air=COOL_AIR
        )

    def fan_speed(self, case: Specimen) -> float | None:
        if self.fan and isinstance(shape := case.cell.shape.physics(), physics.Cylinder):
            return self.fan.speed(self.layout(), shape)
        return None

    def setup(self) -> Setup:
        return replace(
            super().setup(),
            assembly=True,
            assembly_air=self.ambient,
            pack_volumes=_VOLUMES[self.mesh],
            porous_cells=self.series * self.parallel,
        )

    def wiring(self) -> UnitWiring:
        return UnitWiring.pack(self.series, self.parallel, strings=self.joined == "strings")

    def layout_in_words(self, case: Specimen, solution: LoadedSolution) -> list[str]:
        where = "on a square grid" + " in a casing" * bool(self.casing)
        if case.cell.shape.kind != "cylinder":
            where = "in a stack"
            if case.cell.conductivity is None:
                where += f", taken to conduct {_ACROSS:g} W/m/K through their layers,"
        air = air_in_words(self.cell_cooling, self.fan, self.fan_speed(case))
        return [
            f"The pack is {self.series}S{self.parallel}P, joined as {self.joined}. "
            f"Its cells lie {where} and {units.LENGTH.show(self.gap)} apart.{air}"
        ]

    def summarise(self, case: Specimen, solution: Solution) -> ScenarioSummary:
        assert isinstance(solution, LoadedSolution)
        summary, run = super().summarise(case, solution), solution.run
        summary.warnings.extend(air_warnings(self.cell_cooling, self.fan, bool(self.casing)))
        summary.details["cells_under_load"] = [
            {
                "cell": index + 1,
                "highest_temperature_c": celsius(run["temperature"][nodes].max()),
                "greatest_current_a": np.abs(run["current_density"][index]).max() * run.area,
                "delivered_ah": run["drawn"][index, -1] * run.capacity / 3600,
            }
            for index, nodes in enumerate(solution.system.assembly.network.cells)
        ]
        return summary
