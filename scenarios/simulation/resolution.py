"""Whether a single cell is one temperature or a field, and the field's solution."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Annotated, Any, Literal, get_args

import numpy as np
from pydantic import PlainValidator, ValidationInfo

from kinetics.cell import Cylinder, Values
from kinetics.constants import STEFAN_BOLTZMANN, ZERO_CELSIUS
from kinetics.exposure import Exposure, Heater
from kinetics.network.description import Network
from kinetics.network.meshes import Body, Geometry, Patch, expose_cell, mesh_cell
from kinetics.solution import Settings, Solution
from scenarios.cells.interior import interior_of
from scenarios.cells.materials import WORD_OR_BLOCK
from scenarios.inputs.errors import Fault, unknown
from scenarios.inputs.schema import Schema, entry
from scenarios.inputs.units import celsius
from scenarios.simulation import refinement
from scenarios.simulation.refinement import Meshing
from scenarios.verdict.doubts import Doubt

if TYPE_CHECKING:
    from scenarios.case import Case
    from scenarios.kinds.base import ScenarioSummary

AUTO, LUMPED = "auto", "lumped"
# One temperature will do up to this Biot number, and this drop of a heater's flux across it, K.
MAX_BIOT, MAX_DROP = 0.1, 2.0
MAX_VOLUMES = {"slab": 400, "radial": 400, "axisymmetric": 48, "3d": 16}
PROFILE_POINTS = 80

_LADDERS = {"axisymmetric": (6, 12, 24, 48), "3d": (4, 6, 10, 16)}
_SHAPES = {"slab": "box", "radial": "cylinder", "axisymmetric": "cylinder"}
# Natural convection is not above this on a cell of any usual size, W/m²/K.
_NATURAL = 15.0
# The Biot number counts radiation at this temperature at least, since a cell heats itself.
_HOT = ZERO_CELSIUS + 150


class Mesh(Schema):
    """A mesh of your choice. It is still checked against a finer one."""

    geometry: Literal["auto", "slab", "radial", "axisymmetric", "3d"] = entry(
        "Geometry", default=AUTO
    )
    volumes: int | None = entry(
        "Volumes",
        "From the middle to the surface. Left out, found by refinement.",
        default=None,
        ge=1,
        le=max(MAX_VOLUMES.values()),
    )
    reactions: Literal["local", "mean"] = entry(
        "Reactions", "At each point's own temperature, or all at the mean.", default="local"
    )


def _read(value: Any, info: ValidationInfo) -> Mesh | str:
    if isinstance(value, Mapping | Mesh):
        return Mesh.model_validate(value, context=info.context)
    word = str(value).strip().lower()
    if word in get_args(Geometry):
        return Mesh.model_validate({"geometry": word})
    if word not in (AUTO, LUMPED):
        raise ValueError(unknown("resolution", value, (AUTO, LUMPED, *get_args(Geometry))))
    return word


Resolution = Annotated[
    Mesh | str,
    PlainValidator(_read, json_schema_input_type=Literal["auto", "lumped"] | Mesh),
    WORD_OR_BLOCK,
]


def resolution_faults(case: "Case") -> Iterator[Fault]:
    mesh, scenario = case.resolution, case.scenario
    if not isinstance(mesh, Mesh):
        return
    if not scenario.resolvable:
        yield Fault("resolution", f"does not apply to kind: {scenario.kind}")
    elif case.cell.conductivity is None:
        yield Fault("resolution", "a mesh needs a cell with a conductivity")
    elif (shape := _SHAPES.get(mesh.geometry, case.cell.shape.kind)) != case.cell.shape.kind:
        yield Fault("resolution.geometry", f"{mesh.geometry} is for a cell that is a {shape}")
    elif (mesh.volumes or 0) > (most := MAX_VOLUMES[geometry_of(case)]):
        yield Fault("resolution.volumes", f"is above the limit of {most} for this geometry")


def may_be_resolved(case: "Case") -> bool:
    resolvable = case.scenario.resolvable and case.cell.conductivity is not None
    return resolvable and case.resolution != LUMPED


def is_long(case: "Case") -> bool:
    """A hot spot under a heater needs fine meshes, and so may the user's own."""
    if not may_be_resolved(case):
        return False
    volumes = getattr(case.resolution, "volumes", None) or 0
    patch = np.any(getattr(case.scenario, "covered_area", 0.0))
    return bool(patch) or volumes > MAX_VOLUMES[geometry_of(case)] // 4


def geometry_of(case: "Case", chosen: bool = True) -> Geometry:
    """The geometry that was `chosen`, or else the one that leaves nothing out."""
    if chosen and isinstance(case.resolution, Mesh) and case.resolution.geometry != "auto":
        return case.resolution.geometry
    shape = case.cell.shape.physics()
    if not isinstance(shape, Cylinder):
        return "3d"
    covered = getattr(case.scenario, "covered_area", 0.0)
    tall = getattr(case.scenario, "covered_height", None) or shape.height
    around = math.pi * shape.diameter * min(tall, shape.height)
    return "3d" if 0 < covered < 0.99 * around else "axisymmetric"


def unevenness(case: "Case", exposure: Exposure) -> tuple[Values, Values]:
    """The Biot number from the middle to the surface, and the drop that a heater drives, K."""
    assert case.cell.conductivity
    conductivity = np.minimum(*case.cell.conductivity.values())
    shape, heater = case.cell.shape.physics(), exposure.heater
    if isinstance(shape, Cylinder):
        depth, heated = shape.diameter / 2, math.pi * shape.diameter * shape.height
    else:
        depth, heated = shape.thickness / 2, shape.width * shape.height
    hottest = np.maximum(exposure.ambient.temperatures.max(axis=1), _HOT)
    film = _NATURAL if exposure.convection is None else exposure.convection
    film = film + 4 * case.cell.emissivity * STEFAN_BOLTZMANN * hottest**3
    flux = 0.0
    if isinstance(heater, Heater):
        flux = heater.power / np.where(heater.covered_area > 0, heater.covered_area, heated)
    return film * depth / conductivity, np.atleast_1d(flux * depth / conductivity)


def is_even(case: "Case", exposure: Exposure) -> np.ndarray:
    biot, drop = unevenness(case, exposure)
    return (biot <= MAX_BIOT) & (drop <= MAX_DROP)


def lumped_doubts(case: "Case", exposure: Exposure) -> Iterator[Doubt]:
    yield Doubt(
        ~is_even(case, exposure),
        lambda: (
            f"One temperature cannot be trusted for this cell: {_measures(case, exposure)}. "
            "Use resolution: auto."
        ),
    )


def simulate_resolved(case: "Case", exposure: Exposure, settings: Settings) -> Solution:
    mesh = case.resolution if isinstance(case.resolution, Mesh) else Mesh.model_construct()
    own, full = geometry_of(case), geometry_of(case, chosen=False)
    ladder = _LADDERS.get(own, (8, 16, 32, 64, 128))
    solver = partial(_solve, case, exposure, own, mesh.reactions == "mean")
    if settings.stop_at_runaway:  # at the edge that a search closes in on, no two meshes agree
        return solver(max(mesh.volumes or 0, ladder[1]), settings)
    if mesh.volumes:
        solution, chosen = solver(mesh.volumes, settings), Meshing(own, mesh.volumes)
    else:
        solution = refinement.refine(case, solver, ladder, settings, own)
        chosen = solution.meshing
        if chosen.doubt or (own == full and mesh.reactions == "local"):
            return solution
    # A slab or a radius leaves out only cooling, unless it smears a heater's hot spot.
    if not (_patch(exposure) or Patch()).area:
        full = own
        if not mesh.volumes and mesh.reactions == "local":
            return solution
    reference = partial(_solve, case, exposure, full, False)
    ladder = _LADDERS.get(full, ladder)
    quietly = replace(settings, trace=False)
    return refinement.check(
        case, solution, chosen, lambda: refinement.refine(case, reference, ladder, quietly, full)
    )


def simulate_one_node(case: "Case", exposure: Exposure, settings: Settings) -> Solution:
    """A cell of one temperature on the network solver, which can carry a load."""
    from kinetics.network.solver import simulate

    cell, network, patch = case.physical_cell(), Network(), _patch(exposure)
    node = network.add_cell([cell.mass * cell.specific_heat], 1.0)
    network.heat(node)
    bare = max(cell.shape.area - (patch.area if patch else 0.0), 0.0)
    network.expose(node, bare, exposure.convection, cell.emissivity, cell.shape)
    return simulate(network, cell, exposure, settings)


def _patch(exposure: Exposure) -> Patch | None:
    heater = exposure.heater
    return Patch(heater.covered_area, heater.covered_height) if isinstance(heater, Heater) else None


def _solve(
    case: "Case",
    exposure: Exposure,
    geometry: Geometry,
    mean: bool,
    volumes: int,
    settings: Settings,
) -> Solution:
    from kinetics.network.solver import simulate

    cell, interior, network = case.physical_cell(), interior_of(case.cell), Network()
    assert interior
    body = mesh_cell(network, cell, interior, geometry, volumes, _patch(exposure))
    expose_cell(network, cell, body, exposure.convection, _patch(exposure))
    solution = simulate(network, cell, exposure, settings, mean_reactions=mean)
    if solution.trace is None or solution.cells is None:
        return solution
    return replace(solution, trace={**solution.trace, **_columns(body, solution.cells.field)})


def _columns(body: Body, field: np.ndarray) -> dict[str, np.ndarray]:
    columns = {
        "core_temperature": field[:, body.core],
        "surface_temperature": field @ body.area.ravel() / body.area.sum(),
        "hottest_temperature": field.max(axis=1),
    }
    if body.heated.any():
        columns["heated_surface_temperature"] = field @ body.heated.ravel() / body.heated.sum()
    return columns | profile(body.positions, field[:, body.nodes[:, 0, 0]])


def profile(positions: np.ndarray, field: np.ndarray) -> dict[str, np.ndarray]:
    """Trace columns for the temperatures along a line, each named by its position."""
    chosen = np.unique(np.linspace(0, len(positions) - 1, PROFILE_POINTS).round().astype(int))
    return {f"at_{1e3 * positions[at]:.3f}_mm_temperature": field[:, at] for at in chosen}


def describe(
    account: "ScenarioSummary", case: "Case", exposure: Exposure, solution: Solution
) -> "ScenarioSummary":
    """The account, with what was done about conduction inside the cell."""
    if case.cell.conductivity is None:
        return account
    if solution.meshing is None:
        account.conditions.append(
            f"The cell is lumped at one temperature: {_measures(case, exposure)}."
        )
    else:
        mean = isinstance(case.resolution, Mesh) and case.resolution.reactions == "mean"
        account.conditions += [
            f"{solution.meshing.in_words()} Here {_measures(case, exposure)}.",
            f"Reactions run at the {'mean' if mean else 'local'} temperature. "
            "The peak is that of the hottest point.",
        ]
        account.details["mesh"] = solution.meshing.details(solution)
        if trace := solution.trace:
            places = {"core": "core_", "surface": "surface_", "mean": "", "hottest": "hottest_"}
            account.details["interior"] = {
                f"peak_{place}_temperature_c": celsius(trace[f"{prefix}temperature"].max())
                for place, prefix in places.items()
            }
    return account


def lumping_warnings(case: "Case") -> Iterator[str]:
    if case.scenario.resolvable and case.cell.conductivity is None and case.resolution != LUMPED:
        yield (
            "The cell has no conductivity, so it is lumped at one temperature: "
            "a hot spot inside it would be missed."
        )


def _measures(case: "Case", exposure: Exposure) -> str:
    biot, drop = (float(each[0]) for each in unevenness(case, exposure))
    words = f"the Biot number is {biot:.2g} (one temperature needs at most {MAX_BIOT:g})"
    if drop:
        words += f", and the heater's flux drives {drop:.3g} K across it (at most {MAX_DROP:g} K)"
    return words
