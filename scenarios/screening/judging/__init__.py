"""The one way to a verdict, for a screening, a study's rows, a policy and a recheck alike."""

from collections.abc import Iterator
from functools import reduce

import numpy as np

from kinetics.solution import Solution
from scenarios.case import Case
from scenarios.inputs import paths
from scenarios.screening import monte_carlo
from scenarios.screening.batch import MOST_AT_ONCE, Batch, behind_details, columns_of, joined
from scenarios.screening.gas import figures as gas
from scenarios.screening.judging.judged import Judged
from scenarios.screening.judging.variants import (
    Sampler,
    not_cleared_by_the_bound,
    try_sampled,
    try_variants,
)
from scenarios.screening.propagation import chance
from scenarios.screening.propagation.sample import try_assemblies
from scenarios.screening.shortcuts.neighbours import fill_in
from scenarios.verdict import judging, warnings
from scenarios.verdict.checks.base import Outcome
from scenarios.verdict.codes import Code, remedy_of_a_scatter, remedy_with_no_trigger
from scenarios.verdict.doubts import nail, slips, surroundings
from scenarios.verdict.doubts.exposure import Completion, completions
from scenarios.verdict.judging import Doubt, Judgement, solve_for_verdict
from scenarios.verdict.population import STAGES
from scenarios.verdict.unknowns import air, shields

__all__ = ["Judged", "Sampler", "has_chance", "judge"]


def judge(
    batch: Batch,
    solution: Solution | None = None,
    *,
    hastily: bool = False,
    with_chance: bool = False,
    with_marks: bool = False,
    explained: bool = False,
    sampler: Sampler | None = None,
) -> Judged:
    """Each row by its checks and doubts, by the 1 % rule, and by what it leaves unknown.

    A caller that has solved a single case gives its `solution`. `hastily` takes only the first
    sample and only quick variants, and so withholds some passes but gives no others.
    `with_chance` samples a triggered stack or module whatever its verdict, and adds the columns
    of its chance of spreading. `with_marks` adds the column of each row's warnings. `explained`
    adds that of each row's remedy, and looks for an incomplete exposure behind other doubts.
    """
    size, step = len(batch), MOST_AT_ONCE if batch.case.takes_arrays() else 1
    if size > step:
        parts = (batch.take(slice(at, at + step)) for at in range(0, size, step))
        each = (
            judge(
                part,
                hastily=hastily,
                with_chance=with_chance,
                with_marks=with_marks,
                explained=explained,
            )
            for part in parts
        )
        return Judged(joined(judged.columns for judged in each))
    case = (batch.take(0) if size == 1 else batch).as_case()
    solution = solution or solve_for_verdict(case)
    nominal = judging.judge(case, solution)
    found = columns_of(solution, nominal) | {"failure_probability": np.full(1, np.nan)}
    del found["missed"]  # it matters only among samples, and a study stores these columns
    found |= gas.row_figures(case, solution) if case.follows_gas else {}
    if with_marks:
        waived = reduce(np.logical_or, (doubt.applies for doubt in nominal.acknowledged), False)
        found["marks"] = warnings.marks(case, solution, waived)
    if explained:
        found["remedy"] = _first_remedies(nominal, case.setup.kind)
    # Values that the solver has no use for leave one answer for all rows.
    found = {name: np.broadcast_to(column, size).copy() for name, column in found.items()}
    judged = Judged(found, nominal, list(nominal.doubts), kind=case.setup.kind)
    most = STAGES[0 if hastily else -1]

    for doubt in judging.peak_doubts(case, solution):
        judged.withhold(judged.passing(doubt.applies), doubt)

    # Where a nail was hardly applied, that says more than the samples that do not pass.
    is_whole = batch.case.trial and batch.case.trial.completed
    for completion in () if is_whole else nail.completions(case, solution):
        _try_whole_exposure(judged, batch, completion, hastily)

    # Of the variants and the sampled cells, whichever costs less is tried first.
    worst = None
    if not case.takes_arrays() and len(judged.passing()):
        worst = try_variants(judged, 0, case, solution, hastily, sampler)
    if case.is_uncertain() and len(rows := judged.passing()):
        if sampler:
            tally = sampler(case, solution, "")
        elif case.setup.may_spread:
            tally, judged.sample = try_assemblies(case, solution, most, with_chance=with_chance)
        else:
            own = solution if size == 1 else None
            tally, judged.sample = monte_carlo.try_cells(batch.take(rows), own, most)
        judged.tally = tally
        found["solved"][rows] &= tally.unsolved == 0
        found["failure_probability"][rows] = tally.failed / tally.cells
        judged.withhold(rows[~tally.acceptable], tally.doubt(_remedy_of_a_sample(case)))
    if worst and len(judged.passing()):
        try_sampled(judged, 0, worst, sampler)
    if with_chance and has_chance(case):
        if judged.sample is None:
            judged.tally, judged.sample = try_assemblies(case, solution, 0, with_chance=True)
        found |= chance.row_figures(judged.sample)

    def resolve(row: int) -> None:
        one = batch.take(row).as_case()
        own = solution if size == 1 else solve_for_verdict(one)
        if worst := try_variants(judged, row, one, own, hastily):
            try_sampled(judged, row, worst)

    if case.takes_arrays() and len(rows := judged.passing()):  # only its gradient can be unknown
        rows = not_cleared_by_the_bound(batch, case, solution, found, rows, most)
        fill_in(batch, found, rows, resolve)
    wholes = [*_rest_of_the_exposure(case, solution)] if not is_whole else []
    wholes += shields.completions(case, solution)  # a longer exposure may be shielded too
    for completion in wholes:
        _try_whole_exposure(judged, batch, completion, hastily)
    if not case.trial and Code.IMPLAUSIBLE_BODY not in (case.acknowledge or ()):
        for slip in slips.of_conductivity(case):
            _try_without_conductivity(judged, batch, slip, hastily)
        for device, slip in slips.of_devices(case):
            _try_without_device(judged, case, device, slip, hastily)
    if not case.trial and Code.IMPLAUSIBLE_SCENARIO not in (case.acknowledge or ()):
        _try_without_air(judged, case, hastily)
    if explained and not case.trial:
        for completion in (*nail.completions(case, solution), *wholes):
            if hidden := behind_details(batch, found["doubt"], completion):
                judged.withhold(*hidden)
                judged.doubts.insert(0, judged.doubts.pop())
    return judged


def _first_remedies(nominal: Judgement, kind: str) -> np.ndarray:
    remedies = np.full(nominal.outcome.shape, "", object)
    for doubt in reversed(nominal.doubts):
        remedies[(nominal.outcome == Outcome.UNJUDGED) & doubt.applies] = doubt.remedy_in(kind)
    return remedies


def _remedy_of_a_sample(case: Case) -> str | None:
    """Where the usual one, to test the cell or to part the cells, cannot help."""
    if not case.has_uncertain_cell():
        return remedy_of_a_scatter(case.setup.kind)
    if case.setup.assembly and not case.setup.may_spread:
        return remedy_with_no_trigger(case.setup.adiabatic_ends)
    return None


def has_chance(case: Case) -> bool:
    """Whether its result gives the chance that a runaway spreads."""
    return case.setup.may_spread and case.is_uncertain()


def _rest_of_the_exposure(case: Case, solution: Solution) -> Iterator[Completion]:
    yield from completions(case, solution)
    yield from surroundings.completions(case)
    yield from air.completions(case, solution)


def _try_whole_exposure(judged: Judged, batch: Batch, whole: Completion, hastily: bool) -> None:
    if not len(rows := judged.passing(whole.applies)):
        return
    completed = batch.completed(whole).take(rows)
    found = judge(completed, hastily=hastily)

    def reason() -> str:
        one = completed.take(0).as_case()
        return judging.objection(one, solve_for_verdict(one)) or found.doubts[0].explain()

    passed = np.broadcast_to(found.columns["outcome"] == Outcome.PASSED, len(rows))
    judged.withhold(rows[~passed], whole.doubt(reason))


def _try_without_conductivity(judged: Judged, batch: Batch, slip: Doubt, hastily: bool) -> None:
    if len(rows := judged.passing(slip.applies)):
        found = judge(batch.take(rows).lumped(), hastily=hastily).columns["outcome"]
        judged.withhold(rows[np.broadcast_to(found != Outcome.PASSED, len(rows))], slip)


def _try_without_device(
    judged: Judged, case: Case, device: str, slip: Doubt, hastily: bool
) -> None:
    """For a single case, as any under a load is."""
    if len(rows := judged.passing(slip.applies)):
        bare = paths.replace(case, f"cell.protection.{device}", None)
        if block := case.cell.uncertainty:
            bare = paths.replace(
                bare, "cell.uncertainty", block.ignoring((f"protection.{device}",))
            )
        if judge(Batch(bare), hastily=hastily).columns["outcome"][0] != Outcome.PASSED:
            judged.withhold(rows, slip)


def _try_without_air(judged: Judged, case: Case, hastily: bool) -> None:
    """For a single case, as any module or pack is."""
    found = [(path, slip) for path, slip in surroundings.air_slips(case) if np.any(slip.applies)]
    if found and len(rows := judged.passing()):
        for path, _ in found:
            case = paths.replace(case, path, 0.0)
        if judge(Batch(case), hastily=hastily).columns["outcome"][0] != Outcome.PASSED:
            for _, slip in found:
                judged.withhold(rows, slip)
