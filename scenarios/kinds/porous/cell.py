"""One cell under load. Its electrodes work at the mean temperature of its active material."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Any, ClassVar, Literal

from kinetics import cell as physics
from kinetics.electrochemistry.chemistry import Chemistry
from kinetics.electrochemistry.handover import LoadedSolution
from kinetics.electrochemistry.system import UnitAssembly
from kinetics.exposure import Heater
from kinetics.network.description import Network
from kinetics.network.meshes import Geometry, Patch, expose_cell, lone_node, mesh_cell
from scenarios.cells.interior import interior_of
from scenarios.inputs import units
from scenarios.inputs.errors import Fault
from scenarios.inputs.schema import Fraction, Measure, Power, Schema, entry
from scenarios.kinds.base import coefficient
from scenarios.kinds.porous.profiles import ProfiledScenario
from scenarios.kinds.rig import AnyRig, rig_entry
from scenarios.simulation import resolution
from scenarios.simulation.specimen import Specimen
from scenarios.verdict.doubts.mesh import AnyMeshing, FixedMesh
from scenarios.verdict.subject import Heating, Setup

_VOLUMES = {"coarse": 4, "standard": 8, "fine": 16}


class FilmHeater(Schema):
    """It stays on until the cell runs away."""

    power: Power = entry("Heater power")
    efficiency: Fraction = entry(
        "Efficiency", "The share of the power that enters the cell.", default=1
    )
    covered_area: Annotated[float, Measure(units.AREA, 0, 100)] = entry(
        "Covered area",
        "The surface under the heater, which loses no heat to the surroundings.",
        default="0 cm^2",
    )
    rig: AnyRig = rig_entry()


class Electrochemical(ProfiledScenario):
    """A porous-electrode model of one cell, coupled both ways to its temperature."""

    label = "Porous cell"
    resolvable = True
    summary = (
        "A porous-electrode (Doyle-Fuller-Newman, DFN) model of one cell under load, with "
        "an optional film heater."
    )
    example_cell = "ozdemir-2022-porous"
    example: ClassVar[dict[str, Any]] = {
        "kind": "electrochemical",
        "load": {"c_rate": 1.5},
        "ambient": "20 °C",
    }

    kind: Literal["electrochemical"] = "electrochemical"
    heater: FilmHeater | None = entry("Film heater", default=None)

    def faults_in(self, case: Specimen) -> Iterator[Fault]:
        yield from super().faults_in(case)
        area = case.cell.shape.physics().area
        if self.heater and self.heater.covered_area > area * 1.001:
            message = f"is more than the cell's whole surface of {units.AREA.show(area, 4)}"
            yield Fault("scenario.heater.covered_area", message)
        if self.heater and self.coupling == "isothermal":
            yield Fault("scenario.heater", "cannot warm an isothermal cell")

    def rig_path(self) -> str | None:
        return "heater.rig" if self.heater else None

    def setup(self) -> Setup:
        heated = self.heater is not None
        # With no duration the run ends soon after the load, but the heater stays on.
        endless = self.heater if self.duration is None else None
        return replace(
            super().setup(),
            porous_mesh=self.mesh,
            heated=heated,
            heating=Heating(endless.power, math.inf) if endless else None,
            covered_area=self.covered_area,
            in_service=not heated,
        )

    def film_heater(self, case: Specimen) -> Heater | None:
        if not self.heater:
            return None
        rig, area = self.heater_rig(), self.heater.covered_area
        return Heater(
            self.heater.power * self.heater.efficiency,
            covered_area=area,
            until_runaway=True,
            rig=rig.physics(case.cell.shape.physics(), area) if rig else None,
        )

    def assembly(self, case: Specimen, cell: physics.Cell, chemistry: Chemistry) -> UnitAssembly:
        film, patch = coefficient(self.convection), Patch.of(self.film_heater(case))
        if (interior := interior_of(case.cell)) and resolution.may_be_resolved(case):
            network = Network()
            body = mesh_cell(network, cell, interior, *self._grid(case), patch)
            expose_cell(network, cell, body, film, patch)
        else:
            network = lone_node(cell, film, patch)
        return UnitAssembly.of_cells(network, self.wiring())

    @property
    def covered_area(self) -> float:
        return self.heater.covered_area if self.heater else 0.0

    def _grid(self, case: Specimen) -> tuple[Geometry, int]:
        geometry = resolution.geometry_of(case)
        usual = _VOLUMES[self.mesh] // (2 if geometry == "3d" else 1)
        return geometry, getattr(case.resolution, "volumes", None) or usual

    def meshing(self, case: Specimen) -> AnyMeshing | None:
        if not resolution.may_be_resolved(case):
            return resolution.lumping(case, self.exposure(case, 1.0))
        geometry, volumes = self._grid(case)
        needed = resolution.geometry_of(case, chosen=False)
        return FixedMesh(volumes, needed == "3d" != geometry and self.covered_area > 0)

    def layout_in_words(self, case: Specimen, solution: LoadedSolution) -> list[str]:
        sentences = ["The cell is lumped at one temperature."]
        if resolution.may_be_resolved(case):
            geometry, volumes = self._grid(case)
            sentences = [
                f"Heat is conducted through the cell ({geometry}, {volumes} volumes from the "
                "middle to its surface). "
                "The electrodes work at the active material's mean temperature."
            ]
        if heater := self.film_heater(case):
            sentences.append(f"A film heater puts {heater.power:g} W into it until it runs away.")
        return sentences + self.rig_in_words(case, self.covered_area)
