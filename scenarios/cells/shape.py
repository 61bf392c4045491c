"""The outside of a cell."""

from typing import Literal

from kinetics import cell as physics
from scenarios.inputs.schema import Length, Schema, entry


class Cylinder(Schema):
    kind: Literal["cylinder"] = "cylinder"
    diameter: Length = entry("Diameter")
    height: Length = entry("Height")

    def physics(self) -> physics.Cylinder:
        return physics.Cylinder(self.diameter, self.height)


class Box(Schema):
    """A pouch or prismatic cell."""

    kind: Literal["box"] = "box"
    width: Length = entry("Width")
    height: Length = entry("Height")
    thickness: Length = entry("Thickness")

    def physics(self) -> physics.Box:
        return physics.Box(self.width, self.height, self.thickness)
