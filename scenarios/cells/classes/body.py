"""The shape and mass of a datasheet's cell, estimated where they are not given."""

import math
from collections.abc import Iterator
from typing import Annotated

from scenarios.cells.classes.datasheet import CHEMISTRIES, Datasheet
from scenarios.cells.shape import Box, Cylinder
from scenarios.inputs import units
from scenarios.inputs.errors import Fault, InputError
from scenarios.inputs.schema import AS_WRITTEN, Mass, Schema, by_kind

# Diameter and height, m. All else here is assumed, and typical of makers' datasheets.
CANS = {
    "18650": (0.0183, 0.065),
    "21700": (0.0211, 0.070),
    "26650": (0.0262, 0.065),
    "4680": (0.046, 0.080),
}
_CAN_TOLERANCE = 0.1
_CYLINDER_DENSITY, _BOX_DENSITY = 2700.0, 2300.0  # kg/m³
_LFP_DENSITY = 0.9  # as a share of those
_DENSITIES = (1200.0, 3800.0)  # kg/m³, beyond which no cell is built
_LEAST_SPECIFIC_ENERGY = 55.0  # Wh/kg
_THICKEST_POUCH = 0.012  # m


class Given(Schema):
    """The keys of a cell that decide what its class gives it."""

    datasheet: Datasheet
    shape: (
        Annotated[Cylinder | Box, by_kind({"cylinder": Cylinder, "box": Box}), AS_WRITTEN] | None
    ) = None
    mass: Mass | None = None


def body_of(given: Given) -> tuple[Cylinder | Box, float]:
    """The shape and the mass. Raises `InputError` if the capacity does not suit them."""
    sheet, shape, mass = given.datasheet, given.shape, given.mass
    density = _BOX_DENSITY if sheet.format in ("prismatic", "pouch") else _CYLINDER_DENSITY
    density *= _LFP_DENSITY if sheet.chemistry == "lfp" else 1.0
    if shape and (faults := list(_shape_faults(sheet, shape))):
        raise InputError(faults)
    if shape is None and sheet.format in CANS:
        shape = _cylinder(*CANS[sheet.format])
    if mass is None:
        typical = sheet.energy / 3600 / CHEMISTRIES[sheet.chemistry].specific_energy
        mass = float(f"{density * shape.physics().volume if shape else typical:.3g}")
    shape = shape or _shape_of(sheet.format, mass / density)
    if fault := next(_size_faults(given, shape.physics().volume, mass), None):
        raise InputError([fault])
    return shape, mass


def _shape_faults(sheet: Datasheet, shape: Cylinder | Box) -> Iterator[Fault]:
    wanted = "box" if sheet.format in ("prismatic", "pouch") else "cylinder"
    if shape.kind != wanted:
        yield Fault("shape.kind", f"must be {wanted}, since the datasheet says {sheet.format}")
    elif isinstance(shape, Box):
        if shape.thickness > min(shape.width, shape.height):
            message = (
                "must be the smallest of the three dimensions, since the electrode layers "
                "are stacked across it"
            )
            yield Fault("shape.thickness", message)
    elif sheet.format in CANS:
        for name, usual in zip(("diameter", "height"), CANS[sheet.format], strict=True):
            if abs(getattr(shape, name) / usual - 1) > _CAN_TOLERANCE:
                yield Fault(
                    f"shape.{name}",
                    f"is about {1e3 * usual:.0f} mm for the format {sheet.format}; "
                    "for another size, write format: cylindrical",
                )


def _size_faults(given: Given, volume: float, mass: float) -> Iterator[Fault]:
    sheet, kind = given.datasheet, CHEMISTRIES[given.datasheet.chemistry]
    energy, litres = sheet.energy / 3600, 1e3 * volume
    holds = f"{sheet.capacity / 3600:.4g} Ah ({energy:.4g} Wh)"
    weight = f"{mass:.4g} kg" if mass >= 1 else units.MASS.show(mass, 4)
    size = "this shape" if given.shape else f"the format {sheet.format}"
    if energy / litres > kind.most_energy_density and (given.shape or sheet.format in CANS):
        yield Fault(
            "datasheet.capacity",
            f"{holds} does not fit in {size}: that is {energy / litres:,.0f} Wh/L, where "
            f"{kind.label} cells have at most {kind.most_energy_density:g}",
        )
    if not _DENSITIES[0] <= mass / volume <= _DENSITIES[1]:
        yield Fault(
            "mass",
            f"{weight} does not suit {size}: that is {mass / volume:,.0f} kg/m³, "
            "where cells have 1,500 to 3,000",
        )
    if not _LEAST_SPECIFIC_ENERGY <= energy / mass <= kind.most_specific_energy:
        body = f"a cell of {weight}" if given.mass else f"{size}, at about {weight}"
        yield Fault(
            "datasheet.capacity",
            f"{holds} does not suit {body}: that is {energy / mass:,.0f} Wh/kg, where "
            f"{kind.label} cells have {_LEAST_SPECIFIC_ENERGY:g} to {kind.most_specific_energy:g}",
        )


def _shape_of(format: str, volume: float) -> Cylinder | Box:
    if format == "cylindrical":
        diameter = (4 * volume / (3 * math.pi)) ** (1 / 3)
        return _cylinder(diameter, 3 * diameter)
    if format == "pouch":
        thickness, slenderness = min(0.2 * volume ** (1 / 3), _THICKEST_POUCH), 0.5
    else:
        thickness, slenderness = 0.45 * volume ** (1 / 3), 1.0
    height = math.sqrt(volume / thickness * slenderness)
    sizes = {"width": height / slenderness, "height": height, "thickness": thickness}
    return Box.model_validate({name: _millimetres(size) for name, size in sizes.items()})


def _cylinder(diameter: float, height: float) -> Cylinder:
    sizes = {"diameter": _millimetres(diameter), "height": _millimetres(height)}
    return Cylinder.model_validate(sizes)


def _millimetres(length: float) -> str:
    return f"{float(f'{1e3 * length:.3g}'):g} mm"
