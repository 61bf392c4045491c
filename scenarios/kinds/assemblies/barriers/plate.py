"""A plate along a stack's edges, which cools the cells and carries heat round the barriers."""

from typing import Annotated, Literal

from kinetics.cell import Box
from kinetics.network import stack as physics
from kinetics.network.meshes import Interior
from scenarios.cells import materials
from scenarios.cells.materials import Material
from scenarios.inputs import units
from scenarios.inputs.schema import Measure, Schema, Temperature, entry
from scenarios.verdict.assumptions import CONDUCTIVITY_ALONG
from scenarios.verdict.subject import EdgeCoolant
from scenarios.words import degrees


class Coolant(Schema):
    """A fluid that flows through a plate."""

    coefficient: Annotated[float, Measure(units.HEAT_TRANSFER, 0, 1e5)] = entry(
        "Coefficient", "The heat transfer coefficient to the coolant, over the area of one face."
    )
    temperature: Temperature = entry("Temperature", default="25 °C")

    def physics(self) -> physics.Fluid:
        return physics.Fluid(self.coefficient, self.temperature)


class EdgePlate(Schema):
    """A cold plate under the cells, or a plate along each of their sides."""

    model_config = Schema.model_config | {"title": "Plate along the stack"}

    edges: Literal["bottom", "sides"] = entry("Edges", default="bottom")
    solid: Material = entry("Material", default="aluminium")
    thickness: Annotated[float, Measure(units.LENGTH, 1e-5, 0.05)] = entry(
        "Thickness", default="2 mm"
    )
    contact: Annotated[float, Measure(units.HEAT_TRANSFER, 1, 1e5)] = entry(
        "Contact",
        "The heat transfer coefficient from a cell's edge to the plate. The default is assumed, "
        "for a thermal pad on an insulating film.",
        default="500 W/m^2/K",
    )
    coolant: Coolant | None = entry("Coolant", default=None)

    def physics(self, shape: Box, interior: Interior | None) -> physics.Plate:
        bottom = self.edges == "bottom"
        width, depth = (
            (shape.width, shape.height) if bottom else (2 * shape.height, shape.width / 2)
        )
        # From a layer's mean temperature to the cooled edge. A can's frames hold a part of it.
        inside = depth / 3 / (interior.along if interior else CONDUCTIVITY_ALONG)
        if interior and interior.shell:
            inside *= 1 - width / (2 * (shape.width + shape.height))
        coolant = self.coolant.physics() if self.coolant else None
        solid, contact = materials.solid(self.solid), 1 / (1 / self.contact + inside)
        return physics.Plate(self.thickness, solid, width, contact, coolant)

    def edge_coolant(self) -> EdgeCoolant | None:
        if not (self.coolant and (film := self.coolant.coefficient)):
            return None
        joined = 1 / (1 / film + 1 / self.contact)
        return EdgeCoolant(self.coolant.temperature, joined, self.edges == "bottom")

    def in_words(self) -> str:
        where = "under the cells" if self.edges == "bottom" else "along each side of the cells"
        said = (
            f"A plate {units.LENGTH.show(self.thickness)} thick runs {where}, and touches them "
            f"through {self.contact:g} W/m²/K."
        )
        if self.coolant:
            said += (
                f" A coolant at {degrees(self.coolant.temperature)} cools it at "
                f"{self.coolant.coefficient:g} W/m²/K, and keeps flowing throughout."
            )
        return said
