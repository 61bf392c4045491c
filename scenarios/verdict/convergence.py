"""Whether the solutions on two meshes agree closely enough for a verdict."""

from dataclasses import replace

import numpy as np

from kinetics.solution import Event, Solution, Status
from scenarios.verdict import assumptions
from scenarios.verdict.checks.base import Checked, Outcome
from scenarios.verdict.codes import Code
from scenarios.verdict.doubts.base import Doubt
from scenarios.verdict.doubts.mesh import volumes_in_words
from scenarios.verdict.judging import hotter
from scenarios.words import degrees, time_span

# Two meshes agree if their runaways are this close, as a share of the time of the last one.
TIME_AGREEMENT, TIME_AGREEMENT_AMONG_CELLS = 0.02, 0.05
# And if the peaks of the other cells are this close: in K, or as a share of their rise.
PEAK_AGREEMENT, RISE_AGREEMENT = 0.5, 0.02
# A variant's figures are not reported, and its checks are still held against the mesh's error.
TRIAL_RISE_AGREEMENT = 0.1
# A peak on a face that is heated suddenly converges with the root of the volumes' size, which
# leaves 2.4 times the last refinement's change. It is allowed this many times that change.
SLOWEST_CONVERGENCE = 5.0


def unchecked(why: str) -> Doubt:
    return Doubt.certain(
        Code.MESH_TOO_COARSE, f"The mesh was not checked by refinement, since {why}."
    )


def unconverged(case: Checked, coarse: Solution, fine: Solution, *volumes: int) -> Doubt | None:
    meshes = f"between {volumes[0]} and {volumes_in_words(volumes[1])} per cell"
    return _doubt(f"The mesh has not converged: {meshes}, {{}}.", _disagreement(case, coarse, fine))


def too_coarse(case: Checked, chosen: Solution, volumes: int, refined: Solution) -> Doubt | None:
    return _doubt(
        f"The chosen mesh is too coarse to trust: between its {volumes_in_words(volumes)} per "
        f"cell and {refined.meshing.volumes} ({refined.meshing.geometry}), {{}}.",
        _disagreement(case, chosen, refined),
    )


def is_harmless(case: Checked, coarse: Solution, fine: Solution) -> bool:
    """Whether cells under no load stay cool and within their checks, whatever the mesh's error."""
    peaks = [each.events["peak"].temperature[0] for each in (coarse, fine)]
    error = SLOWEST_CONVERGENCE * abs(peaks[1] - peaks[0])
    calm = all(
        each.solved[0] and not each.events["self_heating"].occurred[0] for each in (coarse, fine)
    )
    limit = min(assumptions.FIRST_VENTING, assumptions.ceiling(case.cell))
    cool = calm and not case.setup.load and peaks[1] + error < limit
    return bool(cool and not fails(case, hotter(fine, error)))


def _doubt(sentence: str, difference: str | None) -> Doubt | None:
    return Doubt.certain(Code.MESH_TOO_COARSE, sentence.format(difference)) if difference else None


def _disagreement(case: Checked, one: Solution, other: Solution) -> str | None:
    """How two solutions differ, if that matters."""
    assert one.cells
    assert other.cells
    if is_broken(one) or is_broken(other):
        return "a simulation did not finish"
    times = [each.events["runaway"].time for each in (one.cells, other.cells)]
    burnt = [~np.isnan(each) for each in times]
    counts, enough = [int(each.sum()) for each in burnt], min(len(times[0]), 2)
    if min(counts[0], enough) != min(counts[1], enough):
        return f"the number of cells that run away goes from {counts[0]} to {counts[1]}"
    if np.isnan(one.later_runaway[0]) != np.isnan(other.later_runaway[0]):
        return "it changes whether a runaway would follow after the run's end"
    if not np.array_equal(_outcomes(case, one), _outcomes(case, other)):
        return "a check's outcome changes"
    if not fails(case, other) and fails(case, _extrapolated(one, other)):
        return "a result lies closer to its check's limit than the mesh's error"
    peaks = [each.events["peak"].temperature[0] for each in (other, _extrapolated(one, other))]
    if not counts[1] and peaks[0] <= assumptions.ceiling(case.cell) < peaks[1]:
        return (
            "the peak lies within the mesh's error of the highest temperature at which the "
            "cell's values hold"
        )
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
        share = TRIAL_RISE_AGREEMENT if case.trial else RISE_AGREEMENT
        allowed = np.maximum(share * (second - other.cells.coldest), PEAK_AGREEMENT)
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


def fails(case: Checked, solution: Solution) -> bool:
    return Outcome.FAILED in _outcomes(case, solution)


def _outcomes(case: Checked, solution: Solution) -> list[int]:
    """A check on gas weighs the other mesh itself, so that a solve holds for any room."""
    checks = [each for each in case.all_checks() if not (each.solves_again or each.follows_gas)]
    return [int(check.judge(case, solution)[0]) for check in checks]


def is_broken(solution: Solution) -> bool:
    return solution.status[0] in (Status.OUT_OF_BUDGET, Status.BROKE_DOWN)
