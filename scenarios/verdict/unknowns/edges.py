"""The gradient along the layers of a flat cell, where a mesh has one temperature for a layer."""

import math
from collections.abc import Iterator
from typing import TypeVar

from kinetics.constants import STEFAN_BOLTZMANN
from kinetics.solution import Solution
from scenarios.cells.cell import Cell
from scenarios.verdict import assumptions
from scenarios.verdict.checks.base import Checked
from scenarios.verdict.codes import Code
from scenarios.verdict.doubts.mesh import MAX_BIOT
from scenarios.verdict.variant import Variant

_IN_A_CASING = 5.0  # the most convection of its confined air, W/m²/K

_Case = TypeVar("_Case", bound=Checked)


def variants(case: _Case, solution: Solution) -> Iterator[Variant[_Case]]:
    """A layer has one temperature from its middle to its edge, unless the cell has a can."""
    cell, film = case.cell, case.setup.edge_convection
    if film is None or cell.shell or cell.shape.kind != "box":
        return
    if (biot := biot_along(cell, _IN_A_CASING if case.setup.cased else film, solution)) > MAX_BIOT:
        share = _share_at_the_middle(cell, biot, solution)
        yield Variant(
            Code.MESH_TOO_COARSE,
            f"A stack takes a cell's edges to be as hot as its middle, but the Biot number along "
            f"its layers is {biot:.2g}.",
            f"With only the {100 * share:.0f} % of the edges' cooling that reaches the middle",
            case.on_trial(edge_share=share),
            advice="Check conductivity.along, or add margin. A cell that has a shell is resolved "
            "along its layers too.",
        )


def biot_along(cell: Cell, convection: float, solution: Solution) -> float:
    """From the middle of a flat cell to its nearest edge, with radiation."""
    assert cell.shape.kind == "box"
    hottest = min(solution.events["peak"].temperature[0], assumptions.CEILING)
    film = convection + 4 * cell.emissivity * STEFAN_BOLTZMANN * hottest**3
    return (
        film * min(cell.shape.width, cell.shape.height) / 2 / assumptions.conductivity_along(cell)
    )


def _share_at_the_middle(cell: Cell, biot: float, solution: Solution) -> float:
    """Each direction is a heated fin, whose middle feels its tips less the more heat it loses.

    It loses heat to its other edges, to its faces, and to its own warming up to the peak.
    """
    assert cell.shape.kind == "box"
    assert solution.cells
    halves = (cell.shape.width / 2, cell.shape.height / 2)
    diffusivity = (
        assumptions.conductivity_along(cell)
        * cell.shape.physics().volume
        / (cell.mass * cell.specific_heat)
    )
    film = biot / min(halves)  # over the conductivity, as all losses here are
    warming = 1 / max(solution.cells.events["peak"].time.max(), 1.0)
    losses = (float(solution.ending.cooling.max()) + warming) / diffusivity
    reaching = 0.0
    for half, other in (halves, halves[::-1]):
        fin = min(half * math.sqrt(max(losses - film / half, film / other)), 50.0)
        reaching += fin**2 / (fin * math.sinh(fin) + film * half * (math.cosh(fin) - 1)) / half
    return reaching / sum(1 / half for half in halves)
