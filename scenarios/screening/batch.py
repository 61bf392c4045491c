"""Many variations of one case, solved and judged together."""

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from kinetics.solution import Solution
from scenarios.case import INTERIOR, Case
from scenarios.cells.resizing import with_values
from scenarios.inputs import paths
from scenarios.inputs.units import celsius
from scenarios.simulation.readings import reading
from scenarios.verdict.checks.base import UNFINISHED, Outcome
from scenarios.verdict.checks.propagation import order_of_runaway, untested
from scenarios.verdict.codes import CODES, OF_DETAIL, Code
from scenarios.verdict.doubts.exposure import Completion
from scenarios.verdict.judging import Doubt, Judgement, judge, objection, solve_for_verdict

# Named arrays of one length.
Columns = dict[str, np.ndarray]

MOST_AT_ONCE = 8192
# The further columns of a stack or a module. The peak is NaN unless the runaway stays in its cell.
OF_PROPAGATION = ("spread", "propagation_delay_s", "cells_that_run_away", "neighbour_peak_c")
_OF_DETAIL = [CODES.index(code) for code in OF_DETAIL]


def local_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def joined(parts: Iterable[Columns]) -> Columns:
    """The parts end to end. One that lacks a column adds nothing to it."""
    pieces: dict[str, list[np.ndarray]] = {}
    for part in parts:
        for name, column in part.items():
            pieces.setdefault(name, []).append(column)
    return {name: np.concatenate(columns) for name, columns in pieces.items()}


def is_slow(case: Case) -> bool:
    """Whether the searches and samples around a case must be kept small."""
    return bool(case.cell.tests) or not case.takes_arrays()


def scatter_columns(case: Case) -> int:
    """How many of a sample's normals are for the scenario's scatters. They follow the cell's."""
    return sum(each.columns for each in case.scatters())


def sample_dimensions(case: Case) -> np.ndarray:
    """For each of a sample's normals, the dimension of the quasi-random points that it takes.

    A scatter that acts only at a low charge takes the last, so that it moves no other draw.
    """
    block, late = case.cell.uncertainty, []
    if block:
        late = [False] * len(block.parameters) + [bool(each.below_soc) for each in block.scatter]
    return np.argsort(late + [False] * scatter_columns(case), kind="stable").argsort()


@dataclass(frozen=True)
class Batch:
    """A case with other SI `values` by path and, given `normals`, a sampled cell in each row."""

    case: Case
    values: Mapping[str, np.ndarray] = field(default_factory=dict)
    normals: np.ndarray | None = None
    bound: np.ndarray | None = None  # the heat factor and the offset of each row's `GradientBound`

    def __post_init__(self) -> None:
        assert not self.case.cell.tests, "the case must be narrowed by its cell's tests first"

    def __len__(self) -> int:
        columns = (self.normals, self.bound, *self.values.values())
        return max((len(each) for each in columns if each is not None), default=1)

    def take(self, rows: np.ndarray | slice | int) -> "Batch":
        """Some of the rows. A single index leaves plain numbers, for `as_case`."""
        values = {path: column[rows] for path, column in self.values.items()}
        normals, bound = (
            None if each is None else each[rows] for each in (self.normals, self.bound)
        )
        return Batch(self.case, values, normals, bound)

    def with_cells(self, normals: np.ndarray) -> "Batch":
        """Each row in turn with every one of these cells."""
        repeated = self.take(np.repeat(np.arange(len(self)), len(normals)))
        return replace(repeated, normals=np.tile(normals, (len(self), 1)))

    def lumped(self) -> "Batch":
        """The same rows on cells that state no conductivity."""
        inside = tuple(f"cell.{start}" for start in INTERIOR)
        values = {path: each for path, each in self.values.items() if not path.startswith(inside)}
        return replace(self, case=self.case.lumped(), values=values)

    def completed(self, whole: Completion) -> "Batch":
        """The same rows with the whole of an exposure that they got only in part."""
        case = self.case.on_trial(completed=True, excused=frozenset({Code.LOAD_CUT_SHORT}))
        case = case.on_trial(**whole.trial)
        values = {path: column for path, column in self.values.items() if path not in whole.changes}
        for path, value in whole.changes.items():
            if value is None or isinstance(value, str | bool):
                case = paths.replace(case, path, value)
            else:
                values[path] = np.broadcast_to(value, len(self))
        return replace(self, case=case, values=values)

    def bounded(self, heat_factor: np.ndarray, offset: np.ndarray) -> "Batch":
        """With a `GradientBound` for each row, or one for all."""
        columns = (np.broadcast_to(each, len(self)) for each in (heat_factor, offset))
        return replace(self, bound=np.column_stack([*columns]))

    def as_case(self) -> Case:
        case = with_values(self.case, self.values)
        if self.bound is not None:
            case = case.on_trial(heat_factor=self.bound[..., 0], offset=self.bound[..., 1])
        if (normals := self.normals) is None:
            return case
        if count := scatter_columns(self.case):
            case = case.with_draws(normals[..., -count:]).on_trial()
            normals = normals[..., :-count]
        if case.cell.uncertainty is None:
            return case
        cell = case.cell.sampled(normals, case.highest_soc())
        return case.model_copy(update={"cell": cell}).on_trial()

    def solve(self, solver: Callable[[Case], Columns]) -> Columns:
        """What `solver` finds for each row, in as few calls as the scenario allows."""
        size, step = len(self), MOST_AT_ONCE if self.case.takes_arrays() else 1
        parts = []
        for start in range(0, size, step):
            rows = self.take(slice(start, start + step) if step > 1 else start)
            found = solver(rows.as_case())
            # Values that the solver has no use for leave one answer for all rows.
            shape = min(step, size - start)
            parts.append({name: np.broadcast_to(column, shape) for name, column in found.items()})
        return joined(parts)

    def nominal(self) -> Columns:
        """Each row's main figures, and its `Outcome` by checks and doubts but not the 1 % rule."""
        return self.solve(nominal_columns)


def behind_details(
    batch: Batch, first: np.ndarray, whole: Completion
) -> tuple[np.ndarray, Doubt] | None:
    """The rows whose `first` doubt is of detail, but whose whole exposure has a graver fault.

    No finer mesh or stated value would earn them a pass.
    """
    if not len(rows := np.flatnonzero(np.isin(first, _OF_DETAIL) & whole.applies)):
        return None
    tried = batch.completed(whole).take(rows)
    found = tried.nominal()
    hidden = (found["outcome"] != Outcome.PASSED) & ~np.isin(found["doubt"], _OF_DETAIL)

    def reason() -> str:
        one = tried.take(int(hidden.argmax())).as_case()
        return objection(one, solve_for_verdict(one)) or UNFINISHED

    return (rows[hidden], whole.doubt(reason)) if hidden.any() else None


def nominal_columns(case: Case) -> Columns:
    solution = solve_for_verdict(case)
    return columns_of(solution, judge(case, solution))


def columns_of(solution: Solution, judgement: Judgement) -> Columns:
    """`doubt` is the place among the codes of an inconclusive case's first doubt, or else −1.

    `missed` is likewise the place of the check with the worst outcome, unless all of them pass.
    """
    checks = np.array(np.broadcast_arrays(judgement.outcome, *judgement.checks)[1:])
    missed = np.where(checks.min(axis=0) == Outcome.PASSED, -1, checks.argmin(axis=0))
    first = np.full(judgement.outcome.shape, -1)
    for doubt in reversed(judgement.doubts):
        first = np.where(doubt.applies, CODES.index(doubt.code), first)
    return {
        "outcome": judgement.outcome.astype(np.int8),
        "doubt": np.where(judgement.outcome == Outcome.UNJUDGED, first, -1).astype(np.int8),
        "missed": missed.astype(np.int8),
        "solved": solution.solved,
        "runaway_time_s": solution.events["runaway"].time,
        "peak_temperature_c": celsius(solution.events["peak"].temperature),
        "end_time_s": solution.end_time,
        "runaway_temperature_c": celsius(reading(solution, "runaway")),
        "onset_temperature_c": celsius(reading(solution, "self_heating")),
    } | (_of_propagation(solution) if solution.cells and "propagation" in solution.events else {})


def _of_propagation(solution: Solution) -> Columns:
    """`spread` is 1 or 0, or NaN where the run shows neither. It counts after the run's end too."""
    assert solution.cells
    events, order = solution.events, order_of_runaway(solution)
    delay = np.fmin(events["propagation"].time, solution.later_runaway) - events["runaway"].time
    spread = 1.0 if np.isfinite(delay[0]) else np.nan if untested(solution) else 0.0
    peaks = np.delete(solution.cells.events["peak"].temperature, order[:1])
    figures = (spread, delay[0], len(order), celsius(peaks.max()) if spread == 0 else np.nan)
    return dict(zip(OF_PROPAGATION, np.array(figures)[:, None], strict=True))
