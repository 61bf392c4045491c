"""The unknown error of a mesh that is not refined, or that leaves out a direction."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, TypeVar, cast

from kinetics.solution import Solution
from scenarios.inputs import paths
from scenarios.verdict import assumptions
from scenarios.verdict.checks.base import Checked
from scenarios.verdict.codes import Code
from scenarios.verdict.doubts.mesh import MAX_BIOT, SheetGrid
from scenarios.verdict.judging import hotter, objection
from scenarios.verdict.unknowns.edges import biot_along
from scenarios.verdict.variant import Variant, rise_of

# The most of its rise that a porous cell's mesh is taken to miss, and that under a small heater.
MISSED, MISSED_UNDER_A_PATCH = 0.1, 1.0
# The middle of a heated plate lies up to this times the Biot number as far above its edge as the
# edge does above the air: 0.5 for a strip, and 0.59 for a square.
MIDDLE = 0.6

_Case = TypeVar("_Case", bound=Checked)


def variants(case: _Case, solution: Solution) -> Iterator[Variant[_Case]]:
    for unknown in (_coarse_sheet, _middle_of_a_sheet, _porous_cell, _porous_pack, _one_direction):
        yield from unknown(case, solution)


def _coarse_sheet(case: _Case, solution: Solution) -> Iterator[Variant[_Case]]:
    grid = solution.meshing
    if isinstance(grid, SheetGrid) and grid.is_coarse:
        hidden = grid.hidden_rise(solution)
        yield Variant(
            Code.MESH_TOO_COARSE,
            "The electrode sheet is divided into so few units that a hot spot could be hidden.",
            f"If the hot spot is {hidden:.3g} K hotter",
            case.on_trial(),
            estimate=replace(hotter(solution, hidden), meshing=None),
            advice=grid.advice,
        )


def _middle_of_a_sheet(case: _Case, solution: Solution) -> Iterator[Variant[_Case]]:
    """The middle leads by the steady gradient at most, and by no more than the cooling took."""
    cell = case.cell
    if not (isinstance(solution.meshing, SheetGrid) and cell.shape.kind == "box"):
        return
    assert solution.delivery
    across, cooling = assumptions.least_conductivity(cell), float(solution.ending.cooling.max())
    biot = SheetGrid.biot_across(cell, solution)
    lead = rise_of(solution) * min(biot / 2, cooling * solution.delivery.stop_time)
    yield Variant(
        Code.MESH_TOO_COARSE if cell.conductivity else Code.UNKNOWN_CONDUCTIVITY,
        "An electrode sheet has one temperature through its thickness, but the middle of a cooled "
        "cell is hotter.",
        f"If the middle is {lead:.3g} K hotter, as it may be with {across:g} W/m/K across the "
        "layers",
        case.on_trial(),
        estimate=hotter(solution, lead),
        advice="Screen it as kind: electrochemical with the cell's conductivity, which resolves "
        "the thickness.",
    )


def _porous_cell(case: _Case, solution: Solution) -> Iterator[Variant[_Case]]:
    """A second mesh is solved only where its error could matter, and their difference is added."""
    if not (own := case.setup.porous_mesh):
        return
    share = MISSED_UNDER_A_PATCH if case.setup.covered_area else MISSED
    if objection(case, hotter(solution, share * rise_of(solution))) is None:
        return
    name = "standard" if own == "fine" else "fine"
    unknown = "The porous-electrode cell's mesh is not refined, and the verdict depends on it."
    other = paths.replace(cast(Any, case.on_trial()), "scenario.mesh", name)
    yield (tried := Variant(Code.MESH_TOO_COARSE, unknown, f"On the {name} mesh", other))
    peaks = [each.events["peak"].temperature[0] for each in (solution, tried.solution)]
    error = abs(peaks[1] - peaks[0])
    yield Variant(
        Code.MESH_TOO_COARSE,
        unknown,
        f"If the fine mesh is wrong by as much as it differs from the other ({error:.2g} K)",
        case.on_trial(),
        estimate=hotter(solution if own == "fine" else tried.solution, error),
        advice="Leave more margin.",
    )


def _porous_pack(case: _Case, solution: Solution) -> Iterator[Variant[_Case]]:
    """Its flat cells cool their edges as if those were as hot as their middles."""
    setup = case.setup
    if not (setup.porous and setup.assembly and case.cell.shape.kind == "box"):
        return
    film = assumptions.NATURAL_CONVECTION if setup.convection is None else setup.convection
    if (biot := biot_along(case.cell, film, solution)) > MAX_BIOT:
        lead = MIDDLE * biot * rise_of(solution)
        yield Variant(
            Code.MESH_TOO_COARSE,
            "A pack takes a flat cell's edges to be as hot as its middle, but the Biot number "
            f"along its layers is {biot:.2g}.",
            f"If the middle is {lead:.3g} K hotter",
            case.on_trial(),
            estimate=hotter(solution, lead),
            advice="Screen one cell as kind: electrochemical, which resolves it along its layers.",
        )


def _one_direction(case: _Case, solution: Solution) -> Iterator[Variant[_Case]]:
    """A slab or a radius cools the edges or the ends as if they were as hot as the middle."""
    if (geometry := getattr(case.resolution, "geometry", None)) not in ("slab", "radial"):
        return
    if not solution.events["runaway"].occurred[0]:
        yield Variant(
            Code.MESH_TOO_COARSE,
            f"A {geometry} mesh resolves one direction, and the verdict depends on the others.",
            "With all of them resolved",
            case.on_trial().model_copy(update={"resolution": "auto"}),
        )
