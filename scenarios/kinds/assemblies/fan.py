"""The fan of a module or of a porous-electrode pack."""

import math
from collections.abc import Iterator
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

    def speed(self, layout: Layout, shape: Cylinder) -> float:
        """Of the air between the cells, m/s."""
        grid, diameter = layout.grid, shape.diameter
        place = (diameter + layout.gap) ** 2 * (math.sqrt(3) / 2 if grid.hexagonal else 1)
        between = grid.rows * grid.columns * (place - math.pi / 4 * diameter**2)
        return self.flow / (self.section or between)

    def blowing_through(self, layout: Layout, shape: Cylinder) -> Layout:
        """The layout, with the fan's cooling added to that of the cells' sides."""
        if not self.flow:
            return layout
        area = layout.grid.rows * layout.grid.columns * shape.area
        film = cooling.fan_convection(self.flow, self.flow / self.speed(layout, shape), area)
        return replace(layout, through_flow=layout.through_flow + film)


def air_in_words(cell_cooling: float, fan: Fan | None, speed: float | None) -> str:
    """Sentences on what cools the faces between the cells, each after a space."""
    said = f" Air between the cells cools them at {cell_cooling:g} W/m²/K." * bool(cell_cooling)
    if fan and fan.flow:
        return f"{said} A fan blows {FLOW.show(fan.flow, 3)} between them, at {speed:.3g} m/s."
    return said + " The fan is off." * bool(fan)


def air_warnings(cell_cooling: float, fan: Fan | None, cased: bool) -> Iterator[str]:
    if fan and fan.flow:
        yield (
            "All of the fan's air is assumed to pass between the cells, and to be shared evenly. "
            "Air that goes around them exchanges less heat with them."
        )
    elif cell_cooling and (fan or cased):
        yield (
            f"No fan runs, but cell_cooling still takes {cell_cooling:g} W/m²/K from every cell "
            "straight to the surroundings. Leave it out unless ambient air reaches those cells."
        )
