"""The verdicts of a case at the values that a search tries, from the quickest to the whole one."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from kinetics.solution import Solution
from scenarios.case import Case
from scenarios.screening.batch import Batch, is_slow
from scenarios.screening.judging import Sampler, has_chance, judge
from scenarios.screening.limits.deciding import Deciding
from scenarios.screening.limits.varied import (
    Varied,
)
from scenarios.verdict import judging
from scenarios.verdict.checks.base import Outcome
from scenarios.verdict.codes import IMPLAUSIBLE
from scenarios.verdict.judging import Doubt, solve_until_spread

# Told of each judgement before it is made: the stage of the search, from 0 to 3, and the value.
Watcher = Callable[[int, float], None]
SCANNING, FAILING, PASSING, SAMPLING = range(4)
_UNUSUAL = "The value that the search tried lies outside the usual range."


class Finding(NamedTuple):
    outcome: Outcome
    doubts: list[Doubt]  # those that make it inconclusive
    peak: float | None  # of the nominal cell, or of the trigger's neighbours; None in a runaway
    barrier_failed: bool = False

    @classmethod
    def of(
        cls, outcomes: np.ndarray, doubts: list[Doubt], case: Case, solution: Solution
    ) -> "Finding":
        outcome = Outcome(outcomes[0])
        doubts = doubts if outcome == Outcome.UNJUDGED else []
        failed = bool(solution.cells and solution.cells.barriers.occurred.any())
        return cls(outcome, doubts, _peak(case, solution), failed)

    def as_searched(self, own: "Finding") -> "Finding":
        """A value that the search chose is no slip, unlike one in the user's `own` case."""
        theirs = {doubt.explain() for doubt in own.doubts if doubt.code in IMPLAUSIBLE}

        def worded(doubt: Doubt) -> Doubt:
            if doubt.code not in IMPLAUSIBLE or doubt.explain() in theirs:
                return doubt
            advice = f"To use such a value, acknowledge {doubt.code.value}."
            return replace(doubt, explain=lambda: _UNUSUAL, advice=advice)

        real_first = sorted(self.doubts, key=lambda doubt: doubt.code in IMPLAUSIBLE)
        return self._replace(doubts=[*map(worded, real_first)])

    @property
    def objects(self) -> bool:
        """A mild value that only looks like a slip, as a vast ventilation does, is no danger."""
        codes = {doubt.code for doubt in self.doubts}
        return self.outcome != Outcome.PASSED and not (codes and codes <= IMPLAUSIBLE)


def _peak(case: Case, solution: Solution) -> float | None:
    if solution.cells and case.setup.may_spread:
        peaks = solution.cells.events["peak"].temperature
        lost = solution.cells.events["runaway"].occurred.sum() > 1
        peak = np.delete(peaks, peaks.argmax()).max()
    else:
        lost, peak = solution.events["runaway"].occurred[0], solution.events["peak"].temperature[0]
    return None if lost or not solution.solved[0] else float(peak)


def _finding(
    case: Case, solution: Solution | None = None, sampler: Sampler | None = None
) -> Finding:
    """On the very solve that `screen` makes."""
    solution = solution or case.simulate(trace=True)
    judged = judge(Batch(case), solution, sampler=sampler)
    return Finding.of(judged.columns["outcome"], judged.doubts, case, solution)


def _by_checks(case: Case) -> Finding:
    solution = solve_until_spread(case)
    judgement = judging.judge(case, solution)
    return Finding.of(judgement.outcome, judgement.doubts, case, solution)


class Findings:
    """Judges each value once, and keeps in `found` the strictest verdict that it has of each."""

    def __init__(self, varied: Varied, harsher_above: bool, watcher: Watcher | None) -> None:
        case, self.varied, self.roundly = varied.case, varied, varied.decimals is not None
        self.watcher, self.stage = watcher or (lambda *_: None), SCANNING
        self.slow, self.uncertain = is_slow(case), case.is_uncertain()
        self.certain = case.without_uncertainty() if self.uncertain else case
        self.found: dict[float, Finding] = {}
        self.checked, self.nominal = cache(self._checked), cache(self._nominal)
        self.sampled = cache(self._sampled)
        self.deciding, self.solved = Deciding(harsher_above), cache(self._solved)
        if not self.roundly and has_chance(case) and varied.own is not None:
            self.own = self.by_deciding_samples(varied.own, fairly=True, in_full=True)
        elif not self.roundly:
            self.own = _finding(case)
        else:
            self.own = _by_checks(self.certain) if varied.own is None else self.checked(varied.own)

    def _checked(self, value: float) -> Finding:
        self.watcher(self.stage, value)
        self.found[value] = _by_checks(self.varied.change(self.certain, value))
        return self.found[value]

    def _nominal(self, value: float) -> Finding:
        self.watcher(self.stage, value)
        self.found[value] = _finding(self.varied.change(self.certain, value))
        return self.found[value]

    def _sampled(self, value: float) -> Finding:
        self.watcher(SAMPLING, value)
        own = value == self.varied.own and not self.roundly
        self.found[value] = (
            self.own if own else _finding(self.varied.change(self.varied.case, value))
        )
        return self.found[value]

    def _solved(self, value: float) -> tuple[Case, Solution]:
        case = self.varied.change(self.varied.case, value)
        return case, case.simulate(trace=True)

    def by_deciding_samples(
        self, value: float, *, fairly: bool = False, in_full: bool = False
    ) -> Finding:
        self.watcher(SAMPLING if in_full else PASSING, value)
        sampler = partial(self.deciding.tally, value, fairly=fairly, in_full=in_full)
        self.found[value] = _finding(*self.solved(value), sampler)
        return self.found[value]

    def holds(self, value: float, **how: bool) -> bool:
        return self.by_deciding_samples(value, **how).outcome == Outcome.PASSED

    def fails(self, value: float) -> bool:
        """Neither an unknown nor a sampled cell makes a fail."""
        return self.checked(value).outcome == Outcome.FAILED

    def is_clear(self, value: float) -> bool:
        return self.checked(value).outcome == Outcome.PASSED

    def may_pass(self, value: float) -> bool:
        return self.is_clear(value) and self.nominal(value).outcome == Outcome.PASSED

    def passes(self, value: float) -> bool:
        if not self.may_pass(value):
            return False
        return not self.uncertain or self.sampled(value).outcome == Outcome.PASSED
