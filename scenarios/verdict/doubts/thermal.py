"""Doubts about how a run ended, and about self-heating that fell short of a runaway."""

from collections.abc import Iterator

import numpy as np

from kinetics.electrochemistry.handover import LoadedSolution
from kinetics.solution import EXCURSION, Solution, Status
from scenarios.verdict.doubts.base import Doubt
from scenarios.verdict.subject import Subject
from scenarios.words import moment, time_span

_ENDINGS = {
    Status.OUT_OF_BUDGET: "The solve ran out of its work budget",
    Status.BROKE_DOWN: "The solve failed",
    Status.TOO_HOT: "The cell left the range of temperatures that the model covers",
}


def doubts(case: Subject, solution: Solution) -> Iterator[Doubt]:
    events, end = solution.events, solution.end_time
    calm = ~events["runaway"].occurred
    yield Doubt(
        ~solution.solved & (calm | (solution.status != Status.TOO_HOT)),
        lambda: f"{_ENDINGS[Status(solution.status[0])]} after {time_span(end[0])}.",
    )
    # Between two reactions a cell's own heat grows slowly, although it may be past saving.
    committed = solution.later_runaway < np.where(solution.self_driven, np.inf, 1.25 * end)
    yield Doubt(
        calm & (solution.accelerating | committed),
        lambda: (
            "The cell's own heat is still driving it up when the run ends after "
            f"{time_span(end[0])}. Screen it for longer."
        ),
    )
    yield Doubt(
        calm & events["excursion"].occurred,
        lambda: (
            f"The cell's own heat lifts it {EXCURSION:g} K above the same cell without reactions "
            f"{moment(events['excursion'])}: an excursion too slow to count as runaway."
        ),
    )
    if solution.cells and (burnt := solution.cells.events["runaway"].occurred).sum() == 1:
        slow = np.flatnonzero(~burnt & solution.cells.events["excursion"].occurred)
        yield Doubt(
            len(slow) > 0,
            lambda: (
                f"The own heat of cell {slow[0] + 1} lifts it {EXCURSION:g} K above the same cell "
                "without reactions: an excursion too slow to count as runaway."
            ),
        )
    if isinstance(solution, LoadedSolution):
        # The compiled solver measures an excursion only from the hand-over.
        run, cell = solution.run, solution.system.cell
        capacity = cell.mass * cell.specific_heat
        earlier = np.trapezoid(run["own_heat"].max(axis=0), run.time) / capacity
        later = sum(solution.heat_released.values()) / capacity
        yield Doubt(
            calm & (earlier >= 1) & (earlier + later >= EXCURSION),
            lambda: f"The abuse reactions release enough to lift a cell by {EXCURSION:g} K.",
        )
