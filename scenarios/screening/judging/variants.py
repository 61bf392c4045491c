"""Tries a case that has passed so far with harsher values of what it leaves unknown."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from kinetics.solution import Solution
from scenarios.case import Case
from scenarios.screening import monte_carlo
from scenarios.screening.batch import (
    Batch,
    Columns,
)
from scenarios.screening.judging.judged import Judged
from scenarios.screening.propagation.sample import try_assemblies
from scenarios.screening.shortcuts.neighbours import cleared_rows
from scenarios.verdict import judging, unknowns
from scenarios.verdict.checks.base import Outcome
from scenarios.verdict.judging import solve_for_verdict
from scenarios.verdict.population import STAGES, Tally
from scenarios.verdict.variant import Variant, harshest

# Tries the sampled assemblies of a stack or a module, in an order of its own. It is also told
# what a variant assumes, which for the case itself is empty.
Sampler = Callable[[Case, Solution, str], Tally]


def try_sampled(
    judged: Judged, row: int, variant: Variant[Case], sampler: Sampler | None = None
) -> None:
    if not (case := variant.case).is_uncertain():
        return
    if sampler:
        tally = sampler(case, variant.solution, variant.assumed)
    elif case.setup.may_spread:
        tally, _ = try_assemblies(case, variant.solution, STAGES[-1])
    else:
        tally, _ = monte_carlo.try_cells(Batch(case), variant.solution)
    judged.withhold(np.array([row])[~tally.acceptable], variant.doubt(tally.in_words()))


def _settled_by_bounds(judged: Judged, row: int, variant: Variant[Case]) -> bool:
    """Where only one thing scatters, a few harsh tests may stand in for the variant's sample."""
    scatters = variant.case.scatters()
    if variant.case.has_uncertain_cell() or len(scatters) != 1 or not scatters[0].bounds:
        return False
    case, bounds = monte_carlo.on_its_mesh(variant.case, variant.solution), scatters[0].bounds()
    for scenario in bounds.tests:
        test = case.model_copy(update={"scenario": scenario})
        if objection := judging.objection(test, solve_for_verdict(test)):
            if bounds.exact:
                harsh = replace(variant, assumed=f"{variant.assumed} and {bounds.exact}")
                judged.withhold(np.array([row]), harsh.doubt(objection))
            return bool(bounds.exact)
    return True


def not_cleared_by_the_bound(
    batch: Batch, case: Case, solution: Solution, found: Columns, rows: np.ndarray, most: int
) -> np.ndarray:
    if (bound := unknowns.gradient_bound(case, solution)) is None:
        return rows[:0]
    bounded = batch.bounded(bound.heat_factor, bound.offset)

    def clears(some: np.ndarray) -> np.ndarray:
        tried = bounded.take(some)
        cleared = tried.nominal()["outcome"] == Outcome.PASSED
        if case.is_uncertain() and cleared.any():
            cleared[cleared] = monte_carlo.try_cells(tried.take(cleared), None, most)[0].acceptable
        return cleared

    rows = rows[np.broadcast_to(bound.needed, len(batch))[rows]]
    return rows[~cleared_rows(batch, found, rows, clears)] if len(rows) else rows


def try_variants(
    judged: Judged,
    row: int,
    case: Case,
    nominal: Solution,
    hastily: bool,
    sampler: Sampler | None = None,
) -> Variant[Case] | None:
    """Withhold the row's pass unless every variant passes. Gives the harshest that was solved."""
    solved = []
    for variant in unknowns.variants(case, nominal):
        rise, trial = variant.at_most_hotter, variant.case.trial
        if rise is not None and monte_carlo.inert_cells(case, nominal, rise)[0].all():
            continue
        objection: str | None = "the case was not tried."
        if not hastily or (trial and trial.volumes and not case.is_uncertain()):
            objection = judging.objection(variant.case, variant.solution)
        if objection:
            judged.withhold(np.array([row]), variant.doubt(objection))
            return None
        if variant.has_own_scatter:
            if not _settled_by_bounds(judged, row, variant):
                try_sampled(judged, row, variant, sampler)
            if row not in judged.passing():
                return None
        elif not variant.estimate:
            solved.append(variant)
    return harshest(solved) if solved else None
