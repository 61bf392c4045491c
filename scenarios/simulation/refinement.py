"""Choosing a mesh by refinement, and saying how far it can be trusted."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from kinetics.solution import Event, Settings, Solution, Status
from scenarios.verdict.checks.base import Outcome
from scenarios.verdict.doubts import Doubt
from scenarios.words import degrees, time_span

if TYPE_CHECKING:
    from scenarios.case import Case

# Two meshes agree if their runaways are this close, as a share of the time of the last one.
TIME_AGREEMENT, TIME_AGREEMENT_AMONG_CELLS = 0.02, 0.05
# And if the peaks of the other cells are this close: in K, or as a share of their rise.
PEAK_AGREEMENT, RISE_AGREEMENT = 0.5, 0.02
# A case that fails on a mesh of this many nodes is not refined: that could only delay the news.
_LARGE = 1500

# Solves the case on a mesh of so many volumes.
Solver = Callable[[int, Settings], Solution]


@dataclass(frozen=True)
class Meshing:
    """What was done, and `doubt` if the mesh is not shown to be fine enough."""

    geometry: str
    volumes: int
    checked_with: int | None = None
    doubt: str | None = None
    trigger_cell: int = 0

    def in_words(self) -> str:
        mesh = f"Conduction is resolved ({self.geometry}) with {_count(self.volumes)} a cell"
        if self.doubt or self.checked_with is None:
            return f"{mesh}."
        return f"{mesh}; a mesh of {self.checked_with} agrees."

    def details(self, solution: Solution) -> dict[str, object]:
        assert solution.cells
        return {
            "geometry": self.geometry,
            "volumes_per_cell": self.volumes,
            "nodes": solution.cells.field.shape[1],
            "checked_with_volumes": self.checked_with,
            "converged": self.doubt is None,
        }


def refine(
    case: "Case", solver: Solver, ladder: Sequence[int], settings: Settings, geometry: str
) -> Solution:
    """Climb the ladder of meshes until two in turn agree, and return the finer one's solution."""
    coarse = solver(ladder[0], replace(settings, trace=settings.trace and len(ladder) == 1))
    meshing = Meshing(geometry, ladder[0], None, _unchecked("no finer mesh is within the limits"))
    for before, volumes in pairwise(ladder):
        fine = solver(volumes, settings)
        difference = disagreement(case, coarse, fine)
        doubt = difference and (
            f"The mesh has not converged: between {before} and {_count(volumes)} a cell, "
            f"{difference}."
        )
        coarse, meshing = fine, Meshing(geometry, volumes, before, doubt)
        if not doubt or _is_broken(fine) or _fails_at_length(case, fine):
            break
    return replace(coarse, meshing=meshing)


def check(
    case: "Case", solution: Solution, chosen: Meshing, reference: Callable[[], Solution]
) -> Solution:
    """The solution on a mesh that the user chose, held against one found by refinement."""
    if _is_broken(solution) or _fails_at_length(case, solution):
        return replace(solution, meshing=replace(chosen, doubt=_unchecked("the case did not pass")))
    refined = reference()
    volumes, doubt = refined.meshing.volumes, refined.meshing.doubt
    if difference := disagreement(case, solution, refined):
        doubt = (
            f"The chosen mesh is too coarse to trust: between its {_count(chosen.volumes)} a cell "
            f"and {volumes} ({refined.meshing.geometry}), {difference}. Leave the mesh to Tcrit."
        )
    return replace(solution, meshing=replace(chosen, checked_with=volumes, doubt=doubt))


def mesh_doubts(solution: Solution) -> Iterator[Doubt]:
    if solution.meshing and solution.meshing.doubt:
        yield Doubt(True, lambda: solution.meshing.doubt)


def disagreement(case: "Case", one: Solution, other: Solution, roughly: bool = False) -> str | None:
    """How two solutions differ, if that matters. `roughly` asks only for the same outcome."""
    assert one.cells
    assert other.cells
    if _is_broken(one) or _is_broken(other):
        return "a solve did not finish"
    times = [each.events["runaway"].time for each in (one.cells, other.cells)]
    burnt = [~np.isnan(each) for each in times]
    counts, enough = [int(each.sum()) for each in burnt], min(len(times[0]), 2)
    if min(counts[0], enough) != min(counts[1], enough):
        return f"the cells that run away go from {counts[0]} to {counts[1]}"
    if np.isnan(one.later_runaway[0]) != np.isnan(other.later_runaway[0]):
        return "it changes whether a runaway would follow after the run's end"
    if not np.array_equal(_outcomes(case, one), _outcomes(case, other)):
        return "a check's outcome changes"
    if roughly:
        return None
    if not fails(case, other) and fails(case, _extrapolated(one, other)):
        return "a result lies closer to its check's limit than the mesh's error"
    if shared := min(*counts, 3):
        first, second = (np.sort(each)[:shared] for each in times)
        share = TIME_AGREEMENT if enough == 1 else TIME_AGREEMENT_AMONG_CELLS
        # A trigger cell's own time says little, so it is held to the time that its heat takes.
        scale = second[-1] if shared >= enough else one.end_time[0]
        worst = np.abs(first - second).argmax()
        if abs(first[worst] - second[worst]) > share * scale + 1e-3:
            return f"a runaway moves from {time_span(first[worst])} to {time_span(second[worst])}"
    if counts[0] < enough:
        calm = ~burnt[0] & ~burnt[1]
        first, second = (each.events["peak"].temperature[calm] for each in (one.cells, other.cells))
        allowed = np.maximum(RISE_AGREEMENT * (second - other.cells.coldest), PEAK_AGREEMENT)
        if (np.abs(first - second) > allowed).any():
            worst = np.abs(first - second).argmax()
            return f"a peak moves from {degrees(first[worst])} to {degrees(second[worst])}"
    return None


def _extrapolated(coarse: Solution, fine: Solution) -> Solution:
    """With its events moved on by twice what refinement moved them, which bounds the rest."""
    events = {
        name: Event(
            *(3 * new - 2 * old for old, new in zip(coarse.events[name], event, strict=True))
        )
        for name, event in fine.events.items()
        if name in ("runaway", "propagation", "peak")
    }
    return replace(fine, events={**fine.events, **events})


def fails(case: "Case", solution: Solution) -> bool:
    return Outcome.FAILED in _outcomes(case, solution)


def _outcomes(case: "Case", solution: Solution) -> list[int]:
    checks = [check for check in case.all_checks() if not check.solves_again]
    return [int(check.judge(case, solution)[0]) for check in checks]


def _is_broken(solution: Solution) -> bool:
    return solution.status[0] in (Status.OUT_OF_BUDGET, Status.BROKE_DOWN)


def _fails_at_length(case: "Case", solution: Solution) -> bool:
    assert solution.cells
    return solution.cells.field.shape[1] >= _LARGE and fails(case, solution)


def _unchecked(why: str) -> str:
    return f"The mesh was not checked by refinement, since {why}."


def _count(volumes: int) -> str:
    return "1 volume" if volumes == 1 else f"{volumes} volumes"
