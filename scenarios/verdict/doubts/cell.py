"""Doubts about a cell that is taken beyond what its values describe."""

from collections.abc import Iterator

import numpy as np

from kinetics.solution import Solution
from scenarios.verdict.doubts.base import Doubt
from scenarios.verdict.subject import Subject
from scenarios.words import degrees, moment

# Osmium's is 22,600 kg/m³. Past this, a unit of the cell's mass or size has slipped.
MAX_DENSITY = 25e3


def doubts(case: Subject, solution: Solution) -> Iterator[Doubt]:
    cell, valid, setup = case.cell, case.cell.valid_range, case.setup
    yield Doubt(
        case.soc > valid.max_soc,
        lambda: (
            f"The cell's values hold up to {valid.max_soc:.0%} charge, "
            f"and at {case.soc:.0%} it would be more reactive."
        ),
    )
    yield from above_ceiling(case, solution, ~solution.events["runaway"].occurred)
    density = cell.mass / cell.shape.physics().volume
    yield Doubt(
        density > MAX_DENSITY,
        lambda: f"No cell has a density of {density:,.0f} kg/m³: check its mass and its size.",
    )
    if standard := setup.full_charge_for:
        # A cell with values for full charge alone is screened as full whatever the case says.
        yield Doubt(
            np.maximum(case.soc, valid.min_soc) < 1,
            lambda: f"{standard} tests a fully charged cell, and this one is at {case.soc:.0%}.",
        )
    if setup.assembly:
        yield from _after_one_runaway(case, solution)


def above_ceiling(case: Subject, solution: Solution, matters: np.ndarray) -> Iterator[Doubt]:
    peak = solution.events["peak"].temperature
    if (hottest := case.cell.valid_range.max_temperature) is not None:
        yield Doubt(
            matters & (peak > hottest),
            lambda: (
                f"The cell reaches {degrees(peak[0])}, but its values hold only up to "
                f"{degrees(hottest)}: above that, a real cell may be more violent."
            ),
        )


def above_ceiling_before(solution: Solution, limit: float) -> Iterator[Doubt]:
    """A runaway that comes late enough is no proof if the cell left its range on the way there."""
    if (left := solution.events.get("out_of_range")) is not None:
        yield Doubt(
            (left.time < limit) & (solution.events["runaway"].time >= limit),
            lambda: (
                f"The cell passes the end of its values {moment(left)}, "
                "and a real cell may run away sooner from there."
            ),
        )


def _after_one_runaway(case: Subject, solution: Solution) -> Iterator[Doubt]:
    """With none, the doubts of a single cell apply; with more, it has spread."""
    assert solution.cells
    events, hottest = solution.cells.events, case.cell.valid_range.max_temperature
    if hottest is None or events["runaway"].occurred.sum() != 1:
        return
    yield Doubt(
        case.cell.short is None and not case.setup.short_trigger,
        lambda: (
            f"The cell's values hold only up to {degrees(hottest)} and it has no "
            "short, so the heat of its runaway may be far more. Give it its stored energy."
        ),
    )
    beyond = np.flatnonzero(~events["runaway"].occurred & (events["peak"].temperature > hottest))
    yield Doubt(
        len(beyond) > 0,
        lambda: (
            f"Cell {beyond[0] + 1} passes the {degrees(hottest)} up to which its "
            "values hold: reactions that set in above that are missing."
        ),
    )
