"""The fan of a module or of a porous-electrode pack."""

import math
from dataclasses import replace
from typing import Annotated

from kinetics.cell import Cylinder
from kinetics.network import cooling
from kinetics.network.module import Layout
from scenarios.inputs import units
from scenarios.inputs.schema import Measure, Schema, entry

FLOW = units.Dimension("air flow", "m^3/s", ("L/s", "CFM", "m^3/h"))


class Fan(Schema):
    """Ambient air, blown along the cells through the spaces between them."""

    flow: Annotated[float, Measure(FLOW, 0, 10)] = entry(
        "Air flow", "Give 0 to simulate a failed fan."
    )
    section: Annotated[float, Measure(units.AREA, 1e-6, 100)] | None = entry(
        "Free section",
        "The area through which the air passes the cells, which sets its speed. The default is "
        "all the space between the cells, seen along their axes.",
        default=None,
        advanced=True,
    )

    def blowing_through(self, layout: Layout, shape: Cylinder) -> Layout:
        """The layout, with the fan's cooling added to that of the cells' sides."""
        grid, diameter = layout.grid, shape.diameter
        count = grid.rows * grid.columns
        place = (diameter + layout.gap) ** 2 * (math.sqrt(3) / 2 if grid.hexagonal else 1)
        section = self.section or count * (place - math.pi / 4 * diameter**2)
        film = cooling.fan_convection(self.flow, section, count * shape.area)
        return replace(layout, through_flow=layout.through_flow + film)

    def in_words(self) -> str:
        through = f", through {units.AREA.show(self.section, 3)}" if self.section else ""
        return f"a fan blows {FLOW.show(self.flow, 3)} between the cells{through}"

    def warnings(self) -> list[str]:
        assumed = (
            "All of the fan's air is assumed to pass between the cells, and to be shared evenly. "
            "Air that goes around them cools less."
        )
        return [assumed] if self.flow else []
