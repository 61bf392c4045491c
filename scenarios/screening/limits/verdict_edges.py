"""Where along one value a case stops passing and begins to fail, by the verdict of a screening.

A pass on sampled cells may take many seconds. So the search narrows through three judgements, each
stricter and slower than the one before: the nominal cell's checks and doubts, then its unknowns
too, and then the whole verdict. In a stack or a module the samples that decide come before that.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise, takewhile

import numpy as np

from scenarios.screening.judging import has_chance
from scenarios.screening.limits.findings import FAILING, PASSING, Finding, Findings, Watcher
from scenarios.screening.limits.varied import (
    COARSE,
    FINE,
    FIRST_STEP,
    MEDIUM,
    ROUGH,
    Precision,
    Varied,
)
from scenarios.screening.propagation.chance import Chance
from scenarios.simulation.edges import narrow
from scenarios.verdict import judging, unknowns
from scenarios.verdict.checks.base import Outcome
from scenarios.verdict.codes import IMPLAUSIBLE, Code
from scenarios.verdict.judging import Doubt, solve_for_verdict

SUBDIVISIONS = 32  # of each step of the scan, where many values go through one solve
MOST_SLOW_SAMPLINGS = 4  # after which a slow search ends, as soon as it has a pass
MOST_STEPS_BACK = 5


@dataclass(frozen=True)
class VerdictEdges:
    """Each value is in SI, and is one at which that verdict was in fact found."""

    own: Finding
    harsher_above: bool
    passing: float | None
    not_passing: float | None  # the nearest value beyond `passing` that was tried
    failing: float | None
    milder_exception: float | None  # the nearest on the other side of `passing` that is no pass
    always_fails: bool
    never_fails: bool
    doubts: list[tuple[float | None, Doubt]]
    found: dict[float, Finding]  # from the mild end; only the pass at `passing` is a whole verdict
    chances: dict[float, Chance]  # that a runaway spreads, where a fair sample was solved

    @property
    def hidden(self) -> bool:
        """Whether doubts leave the search with no answer that a user could act on."""
        if self.never_fails and self.own.outcome != Outcome.PASSED:
            return True
        return self.passing is None and not self.always_fails


def find_verdict_edges(
    varied: Varied, harsher_above: bool, hint: float | None, watcher: Watcher | None = None
) -> VerdictEdges:
    """The edges lie near the `hint`, if there is one. If not, `harsher_above` is only a guess.

    A search among round values keeps to `harsher_above`, and to save solves it judges the case as
    it stands only by the nominal cell's checks and doubts, unless it needs more.
    """
    search = _Search(varied, harsher_above, watcher)
    values = search.scan()
    failed = [search.fails(value) for value in values]
    if not search.roundly and (any(failed) or hint is None):
        good = [not each for each in failed] if any(failed) else [*map(search.is_clear, values)]
        changes = {before for before, after in pairwise(good) if before != after}
        harsher_above = changes.pop() if len(changes) == 1 else harsher_above
    if not harsher_above:
        values.reverse()

    search.stage = FAILING
    failing = search.failing_edge(values, hint)
    search.stage = PASSING
    passing, not_passing = search.passing_edge(values, failing)
    undirected = hint is None and not any(failed) and not search.roundly
    if passing is not None and not_passing is None and undirected:
        # Nothing shows which end is the harsher, so the case must pass at both.
        other = search.passing_edge(values[::-1], None)
        if other[1] is not None:
            (passing, not_passing), harsher_above = other, not harsher_above

    sign = 1 if harsher_above else -1
    if passing is not None and not has_chance(varied.case):
        search.narrow_mild_edge(passing, sign)
    found = search.found
    if varied.own is not None and search.roundly:
        search.own = found[varied.own]
    elif varied.own is not None:
        found = found | {varied.own: search.own}
    found = {
        v: each if v == varied.own else each.as_searched(search.own) for v, each in found.items()
    }
    found = dict(sorted(found.items(), key=lambda item: sign * item[0]))
    start = -np.inf if passing is None else sign * passing
    stop = np.inf if failing is None else sign * failing
    milder = [v for v, each in found.items() if sign * v < start and each.objects]
    doubts: list[tuple[float | None, Doubt]] = []
    if passing is None or not any(failed):
        doubts += [(varied.own, doubt) for doubt in search.own.doubts]
    doubts += [(v, d) for v, each in found.items() if start < sign * v < stop for d in each.doubts]
    for slip in (doubt for doubt in search.own.doubts if doubt.code in IMPLAUSIBLE):
        if all(doubt is not slip for _, doubt in doubts):
            doubts = [*(each for each in doubts if each[1].code != slip.code), (varied.own, slip)]
    return VerdictEdges(
        own=search.own,
        harsher_above=harsher_above,
        passing=passing,
        not_passing=not_passing,
        failing=failing,
        milder_exception=milder[-1] if milder else None,
        always_fails=all(failed),
        never_fails=not any(failed),
        doubts=doubts,
        found=found,
        chances=search.deciding.chances(),
    )


class _Search(Findings):
    """Finds the edges among the values that it has judged, and judges more as it needs them."""

    def scan(self) -> list[float]:
        """The grid and, where solves are quick, each change that a much finer one shows."""
        varied = self.varied
        values = {value if value == varied.own else varied.rounded(value) for value in varied.grid}
        if not self.slow and len(grid := varied.grid) > 1:
            fine = np.linspace(grid[:-1], grid[1:], SUBDIVISIONS, endpoint=False, axis=1).ravel()
            cases = varied.change(self.certain, fine)
            outcomes = judging.judge(cases, solve_for_verdict(cases)).outcome
            changes = np.flatnonzero(outcomes[1:] != outcomes[:-1])
            values |= set(map(varied.rounded, fine[np.union1d(changes, changes + 1)]))
        return sorted(map(float, values))

    def _narrow(
        self, holds: Callable[[float], bool], good: float, bad: float, precision: Precision
    ) -> tuple[float, float]:
        def close(good: float, bad: float) -> bool:
            return abs(bad - good) <= self.varied.width(precision, good)

        return narrow(holds, good, bad, close, self.varied.rounded)

    def failing_edge(self, values: Sequence[float], hint: float | None) -> float | None:
        """The first value that fails after one that does not, from the mild end of `values`."""
        pairs = pairwise((self.fails(value), value) for value in values)
        ends = [(good, bad) for (before, good), (after, bad) in pairs if after and not before]
        if not ends:
            return None
        (good, bad), precision = ends[0], MEDIUM if self.slow else FINE

        def holds(value: float) -> bool:
            return not self.fails(value)

        if hint is not None:
            reach = self.varied.width(precision, hint) / 2
            for value in map(self.varied.rounded, (hint - reach, hint + reach)):
                if min(good, bad) < value < max(good, bad):
                    good, bad = (value, bad) if holds(value) else (good, value)
        return self._narrow(holds, good, bad, precision)[1]

    def passing_edge(
        self, values: Sequence[float], failing: float | None
    ) -> tuple[float | None, float | None]:
        """The last value that passes and the next that was tried, from the mild end."""
        sign = 1 if values[-1] > values[0] else -1
        tried = sorted({*values, *self.found}, key=lambda value: sign * value)
        if failing is not None:
            tried = tried[: tried.index(failing) + 1]
        for stretch in self._stretches(tried):
            while stretch and not self.may_pass(stretch[-1]):
                stretch.pop()
            if not stretch:
                continue
            good, bad = stretch[-1], next(iter(tried[tried.index(stretch[-1]) + 1 :]), None)
            if has_chance(self.varied.case):
                self.deciding.harsher_above = sign > 0
                if edge := self._on_sampled_assemblies(stretch, good, bad):
                    return edge
                continue
            if bad is not None:
                precisions = (COARSE, MEDIUM) if self.slow else (MEDIUM, FINE)
                good, bad = self._narrow(self.may_pass, good, bad, precisions[not self.uncertain])
            edge = self._on_sampled_cells(stretch, good, bad) if self.uncertain else (good, bad)
            if edge:
                return edge
        return None, None

    def narrow_mild_edge(self, passing: float, sign: int) -> None:
        """Try values up to where the nominal cell stops passing on the mild side, if it does.

        The scan leaves out the unknowns, so the mildest value that it lets pass is tried with them.
        """

        def holds(value: float) -> bool:
            return self.may_pass(value) or not self.found[value].objects

        milder = (value for value in self.found if sign * value < sign * passing)
        values = [passing, *sorted(milder, key=lambda value: -sign * value)]
        run = [*takewhile(lambda value: not self.found[value].objects, values)]
        clear = [value for value in run[1:] if self.found[value].outcome == Outcome.PASSED]
        if clear and not holds(clear[-1]):
            run = [passing, *takewhile(holds, run[1:])]
        if len(run) == len(values):
            return
        good, bad = run[-1], values[len(run)]
        # The nominal cell cannot show where sampled cells stop passing.
        if all(doubt.code != Code.CELL_UNCERTAINTY for doubt in self.found[bad].doubts):
            self._narrow(holds, good, bad, COARSE if self.slow else MEDIUM)

    def _stretches(self, values: Iterable[float]) -> list[list[float]]:
        """The runs that the checks and doubts let pass: the case's own first, then the widest."""
        grid, own = self.varied.grid, self.varied.own

        def rank(run: list[float]) -> tuple[bool, float]:
            first, last = np.interp([run[0], run[-1]], grid, np.arange(len(grid)))
            return own in run and self.own.outcome == Outcome.PASSED, abs(last - first)

        runs = [list(run) for passes, run in groupby(values, self.is_clear) if passes]
        return sorted(runs, key=rank, reverse=True)

    def _on_sampled_cells(
        self, stretch: Sequence[float], edge: float, bad: float | None
    ) -> tuple[float, float | None] | None:
        """Go back from the nominal cell's edge in growing steps, since a pass costs the most."""
        varied, own, mildest = self.varied, self.varied.own, stretch[0]
        if own is not None and own in stretch and not self.roundly and self.passes(own):
            mildest = own
        spent, slow = self.sampled.cache_info().misses, self._samples_slowly(edge)
        if bad is None:  # the nominal cell passes up to the end of the range
            if self.passes(edge):
                return edge, None
            bad = edge
        for good in self._steps_back(edge, mildest):
            if self.passes(good):
                break
            bad = good
        else:
            return None

        # A bound spares most of a sample its mesh.
        is_bounded = not self.slow or unknowns.has_gradient_bound(varied.case)
        most = MOST_SLOW_SAMPLINGS * (2 if is_bounded else 1)

        precision = COARSE if slow else MEDIUM
        if self.roundly and varied.case.setup.assembly and not varied.case.remembers:
            precision = ROUGH

        def close(good: float, bad: float) -> bool:
            if (
                slow
                and not varied.case.remembers
                and self.sampled.cache_info().misses - spent >= most
            ):
                return True
            return abs(bad - good) <= varied.width(precision, good) * (1 + 1e-9)

        return narrow(self.passes, good, bad, close, varied.rounded)

    def _on_sampled_assemblies(
        self, stretch: Sequence[float], edge: float, bad: float | None
    ) -> tuple[float, float | None] | None:
        """Narrow on the harshest samples, and solve them all only at the value that this leaves.

        If that finds others that do not pass, it narrows again with them, and less closely.
        """
        precisions, unsampled = iter((COARSE, COARSE, ROUGH, ROUGH)), bad is None
        bad = edge if bad is None else bad
        for step, good in enumerate(self._walk(stretch, edge)):
            if not self.holds(good, fairly=True):
                bad, unsampled = good, False
                continue
            # This teaches which samples decide, and shows how the chance grows.
            near = self.varied.rounded(bad + (good - bad) / 3)
            if not step and min(good, bad) < near < max(good, bad):
                good, bad = (near, bad) if self.holds(near, fairly=True) else (good, near)
            while True:
                best = good
                if precision := next(precisions, None):
                    best, bad = self._narrow(self.holds, good, bad, precision)
                is_open = unsampled and bad == edge  # nothing objects to the end of the range
                if is_open and self.holds(edge):
                    best = edge
                if self.holds(best, in_full=True):
                    return best, None if is_open and best == edge else bad
                bad, unsampled = best, False
                if best == good:
                    break
        return None

    def _walk(self, stretch: Sequence[float], edge: float) -> list[float]:
        """Back from the nominal cell's edge, next to which the samples cost the most.

        It starts at the case's own value if it can, which is the user's best guess.
        """
        own, mildest = self.varied.own, stretch[0]
        steps = [*self._steps_back(edge, mildest)]
        steps = steps[1:] or steps
        reach = abs((own if own is not None and own in stretch else steps[0]) - edge)
        steps += (float(each) for each in self.varied.grid if each in stretch)
        walk = []
        for value in sorted(set(steps), key=lambda value: abs(value - edge)):
            if abs(value - edge) >= reach or value == mildest:
                walk.append(value)
                reach = 2 * abs(value - edge)
        return walk

    def _samples_slowly(self, value: float) -> bool:
        """A lumped cell's sample may go on a mesh too, if its gradient is an unknown."""
        if self.slow:
            return True
        case = self.varied.change(self.certain, value)
        bound = unknowns.gradient_bound(case, solve_for_verdict(case))
        return bound is not None and bool(bound.needed.any())

    def _steps_back(self, value: float, mildest: float) -> Iterator[float]:
        """No step goes more than half of the way, lest it miss a pass short of a doubtful end."""
        step = self.varied.width(FIRST_STEP, value)
        for _ in range(MOST_STEPS_BACK):
            if abs(left := mildest - value) <= self.varied.width(FIRST_STEP, value):
                break
            value = self.varied.rounded(value + float(np.clip(left / 2, -step, step)))
            step *= 3
            yield value
        yield mildest
