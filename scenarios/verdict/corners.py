"""The edges and corners that the mesh of a stack, a module or a pack averages away.

Such a mesh has the mean temperature along the layers. In a box or a cylinder the distance from the
surroundings' temperature is a product of one factor for each direction. So a corner keeps only a
share of the mesh's distance: for each direction left out, that of a slab's surface to its mean.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import TypeVar

import numpy as np

from kinetics.constants import STEFAN_BOLTZMANN
from kinetics.solution import Event, Solution
from scenarios.cells import materials
from scenarios.verdict import assumptions
from scenarios.verdict.subject import Subject

# Behind a casing the flux grows as the wall warms, and is taken to be up to this times its mean.
_GROWING_FLUX = 2.0

_Temperatures = TypeVar("_Temperatures", float, np.ndarray)


def surface_share(biot: float, fourier: float) -> float:
    """At least this share of a slab's mean distance from the fluid is left at its surface.

    It falls from that of a semi-infinite solid to that of the first term of the slab's series.
    """
    from scipy.optimize import brentq
    from scipy.special import erfcx

    if biot < 1e-9:
        return 1.0
    root = brentq(lambda x: x * math.sin(x) - biot * math.cos(x), 0.0, math.pi / 2)
    return max(float(erfcx(biot * math.sqrt(fourier))), root / math.tan(root))


def hottest_corner(case: Subject, solution: Solution) -> float:
    """A bound on the peak of any point, K."""
    peak = float(solution.events["peak"].temperature[0])
    for fluid, share in _fluids(case, solution, peak):
        peak += max(fluid - peak, 0.0) * (1 - share)
    return peak


def coldest_corner(case: Subject, solution: Solution, coldest: _Temperatures) -> _Temperatures:
    """A bound on any point, at times when the mesh's coldest is at these temperatures, K."""
    least = float(np.min(coldest))
    for fluid, share in _fluids(case, solution, least) if math.isfinite(least) else ():
        coldest = np.minimum(coldest, fluid + (coldest - fluid) * share)
    return coldest


def leaving_its_range_sooner(case: Subject, solution: Solution) -> Solution | None:
    """With the time at which a corner may pass the ceiling, if the surroundings are above that."""
    left, ceiling = solution.events.get("out_of_range"), float(assumptions.ceiling(case.cell))
    needed = ceiling  # of the mesh, for a corner to be at the ceiling
    for fluid, share in _fluids(case, solution, ceiling):
        needed -= max(fluid - needed, 0.0) * (1 / share - 1)
    if left is None or solution.cells is None or needed == ceiling:
        return None
    known, start = left if left.occurred[0] else solution.events["peak"], solution.cells.coldest
    if known.temperature[0] <= max(needed, start):
        return None
    # No surface rises more abruptly than with the root of the time.
    time = known.time * (max(needed - start, 0.0) / (known.temperature - start)) ** 2
    sooner = Event(time, np.array([ceiling]))
    return replace(solution, events={**solution.events, "out_of_range": sooner})


def _fluids(case: Subject, solution: Solution, mesh: float) -> Iterator[tuple[float, float]]:
    """The air and any coolant at the edges: its temperature, and the share that a corner keeps."""
    setup, cell, shape = case.setup, case.cell, case.cell.shape
    if setup.assembly_air is None:
        return
    air = float(
        np.clip(setup.assembly_air, *case.trial.air_within) if case.trial else setup.assembly_air
    )
    film, along = _film(case, solution, air, mesh), assumptions.conductivity_along(cell)
    if canned := cell.shell if shape.kind == "box" and not setup.porous else None:
        wall = canned.thickness * materials.solid(canned.solid).conductivity
        along += 2 * wall / assumptions.thickness(cell)
    spread = along * shape.physics().volume / (cell.mass * cell.specific_heat)
    spread *= float(solution.end_time[0])  # m²

    def kept(coefficient: float, depth: float) -> float:
        return surface_share(coefficient * depth / along, spread / depth**2)

    if shape.kind == "cylinder":
        # The mesh heats the ends at the can's temperature, but they are as cool as the mean.
        biot = film * shape.diameter / 2 / assumptions.least_conductivity(cell)
        missed = min(2 * film * spread / along / shape.height, 1.0) * biot / (4 + biot)
        yield air, kept(film, shape.height / 2) * (math.exp(-missed) if air > mesh else 1.0)
        return
    share = kept(film, max(shape.width, shape.height) / 2)
    if not canned:  # a can's frames resolve the way to the nearest edge
        share *= kept(film, min(shape.width, shape.height) / 2)
        # No node lies on the face of an end.
        if (cell.conductivity or setup.porous) and not setup.adiabatic_ends:
            half = shape.thickness / (setup.pack_volumes or solution.meshing.volumes) / 2
            share /= 1 + film * half / assumptions.least_conductivity(cell)
    yield air, share
    if coolant := setup.edge_coolant:
        depth = shape.height if coolant.below else shape.width / 2
        yield coolant.temperature, kept(coolant.coefficient, depth)


def _film(case: Subject, solution: Solution, air: float, mesh: float) -> float:
    """From the air to a cell's edge, with radiation, W/m²/K."""
    from kinetics.formulas import natural_convection

    setup, cell, body = case.setup, case.cell, case.cell.shape.physics()
    start = solution.cells.coldest if solution.cells else mesh
    film = setup.edge_convection if setup.in_forced_air else setup.convection
    if film is None:
        farthest = max(start, mesh, key=lambda each: abs(each - air))
        film = natural_convection(
            farthest, air, body.convection_length, body.still_air_term, body.prandtl_term
        )
    emissivity = 1.0 if setup.cased else cell.emissivity * setup.radiates
    film = float(film + emissivity * STEFAN_BOLTZMANN * (air**2 + mesh**2) * (air + mesh))
    if not setup.cased:
        return film
    if solution.cells and start < (mean := solution.cells.peak_mean.max()) < air:
        # A casing lets through no more than warmed the cells.
        rate = math.log((air - start) / (air - mean)) / solution.end_time[0]
        return min(film, _GROWING_FLUX * rate * cell.mass * cell.specific_heat / _rim(case))
    return film


def _rim(case: Subject) -> float:
    """The area of a box's edges, or of a cylinder's ends, m²."""
    shape = case.cell.shape
    if shape.kind == "cylinder":
        return math.pi * shape.diameter**2 / 2
    return 2 * (shape.width + shape.height) * shape.thickness
