"""What a critical search looks for: a runaway, its spread, or a cell that is lost in service."""

import numpy as np

from kinetics.solution import Solution
from scenarios.verdict.checks.propagation import untested
from scenarios.verdict.doubts.load_ending import has_lost_a_cell, is_cut_short
from scenarios.verdict.subject import Setup


def in_words(setup: Setup) -> str:
    if setup.in_service:
        return "A cell loses its voltage, vents or runs away"
    return "Runaway spreads" if setup.triggered else "The cell runs away"


def is_lost(setup: Setup, solution: Solution) -> np.ndarray:
    """A barrier that only puts the spread off until after the run has not held."""
    runaway, follows = solution.events["runaway"], ~np.isnan(solution.later_runaway)
    if setup.in_service:
        return runaway.occurred | follows | has_lost_a_cell(solution)
    if setup.triggered:
        return solution.events.get("propagation", runaway).occurred | follows
    if setup.assembly:
        return runaway.occurred | ~np.isnan(solution.ending.later_runaway).all(axis=0)
    return runaway.occurred


def is_settled(setup: Setup, solution: Solution) -> np.ndarray:
    """Where a run without the loss shows that there is none."""
    if setup.cell_count > 1 and setup.triggered:
        return np.array([untested(solution) is None])
    return solution.solved & (not (setup.load and is_cut_short(setup.load, solution)))
