"""A runaway stays in its cell, or takes long enough to leave it."""

from collections.abc import Iterator

import numpy as np

from kinetics.solution import Event, Solution
from scenarios.inputs.schema import Duration, entry
from scenarios.verdict.checks.base import UNFINISHED, Check, Outcome, outcomes
from scenarios.verdict.codes import Code
from scenarios.verdict.doubts.base import Doubt
from scenarios.verdict.doubts.cell import above_ceiling_before
from scenarios.verdict.subject import Setup, Subject
from scenarios.words import continued, degrees, percent, time_span

# A cell that has given less of its heat than this was singed, and has tested nothing.
LEAST_BURNT = 1 / 3
_BURNING = 1 / 60  # the least rate at which such a cell still warms itself, K/s


def order_of_runaway(solution: Solution) -> np.ndarray:
    """The cells that ran away, from the first."""
    assert solution.cells
    runaway = solution.cells.events["runaway"]
    return np.argsort(runaway.time, kind="stable")[: runaway.occurred.sum()]


def ends_too_soon(solution: Solution) -> str | None:
    """Says so if the first runaway is still to come at the end, or has only begun."""
    ending, ends = (
        solution.ending,
        f"The run ends too soon, after {time_span(solution.end_time[0])}",
    )
    if not solution.events["runaway"].occurred[0]:
        later = np.fmin.reduce(ending.later_runaway[:, 0])
        return (
            None if np.isnan(later) else f"{ends}: a cell would run away after {time_span(later)}."
        )
    if not solution.cells:
        return None
    first = order_of_runaway(solution)[0]
    is_burning = min(ending.self_heating[first, 0], ending.net_rate[first, 0]) >= _BURNING
    goes_on = is_burning or np.isfinite(solution.later_runaway[0])
    if goes_on and (burnt := solution.cells.burnt[first]) < LEAST_BURNT:
        return (
            f"{ends}: cell {first + 1} runs away, but has released only {percent(burnt)} of its "
            "heat by then."
        )
    return None


def why_untested(case: Subject, solution: Solution) -> Code:
    """A sampled or a varied case keeps one code, by which the untested ones are counted."""
    is_brief = not case.trial and ends_too_soon(solution)
    return Code.RUN_TOO_SHORT if is_brief else Code.TRIGGER_TOO_WEAK


def untested(solution: Solution) -> str | None:
    """Why the run is no evidence that a runaway stays in its cell, if it is not."""
    assert solution.cells
    order = order_of_runaway(solution)
    if not solution.solved[0]:
        return UNFINISHED
    if said := ends_too_soon(solution):
        return f"{said} So the run cannot show whether a runaway spreads."
    if not len(order):
        return (
            f"No cell runs away in {time_span(solution.end_time[0])}, "
            "so the run cannot show whether a runaway spreads."
        )
    if (burnt := solution.cells.burnt[order[0]]) < LEAST_BURNT:
        return (
            f"Cell {order[0] + 1} runs away but releases only {100 * burnt:.0f} % of its heat, so "
            "the run cannot show whether a full runaway spreads."
        )
    return None


def _first(solution: Solution) -> str:
    time = solution.events["runaway"].time[0]
    when = "at once" if time_span(time) == time_span(0.0) else f"after {time_span(time)}"
    return f"Cell {order_of_runaway(solution)[0] + 1} runs away {when}"


def _spread(solution: Solution) -> str:
    delay = solution.events["propagation"].time[0] - solution.events["runaway"].time[0]
    return (
        f"{_first(solution)}, and cell {order_of_runaway(solution)[1] + 1} follows "
        f"{time_span(delay)} later"
    )


def runaways_in_words(solution: Solution) -> str:
    """Of a stack or a module in which a cell runs away."""
    if len(order_of_runaway(solution)) > 1:
        return f"{_spread(solution)}."
    return f"In the nominal run, {continued(_first(solution))}, and no other cell follows."


class AmongCells(Check):
    def unsuited_to(self, setup: Setup) -> str | None:
        if setup.cell_count < 2:
            return f"{self.name} needs a stack or a module of at least two cells"
        return None

    def why_undecided(self, case: Subject, solution: Solution) -> Code:
        return why_untested(case, solution) if untested(solution) else Code.RUN_TOO_SHORT


class NoPropagation(AmongCells):
    name = "no_propagation"
    label = "No propagation (stacks and modules)"

    def judge(self, case: Subject, solution: Solution) -> np.ndarray:
        return outcomes(
            failed=solution.events["propagation"].occurred,
            passed=np.isnan(solution.later_runaway) & (untested(solution) is None),
        )

    def explain(self, case: Subject, solution: Solution, outcome: Outcome) -> str:
        assert solution.cells
        order, peaks = order_of_runaway(solution), solution.cells.events["peak"].temperature
        if outcome == Outcome.FAILED:
            return f"{_spread(solution)}: {len(order):,} of {len(peaks):,} cells run away."
        if outcome == Outcome.UNJUDGED:
            return untested(solution) or (
                f"{_first(solution)}, and the run ends too soon: another would follow after "
                f"{time_span(solution.later_runaway[0])}."
            )
        hottest = degrees(np.delete(peaks, order[0]).max())
        return f"{_first(solution)}, and no other does: the hottest of them peaks at {hottest}."


class MinimumDelay(AmongCells):
    """The second cell to run away does so at least this long after the first."""

    name = "minimum_propagation_delay"
    label = "Delay before a runaway spreads at least"
    limit: Duration = entry("Delay")

    def deadline(self, solution: Solution) -> np.ndarray:
        return solution.events["runaway"].time + self.limit

    def doubts(self, case: Subject, solution: Solution) -> Iterator[Doubt]:
        assert solution.cells
        order, left = order_of_runaway(solution), solution.cells.events.get("out_of_range")
        if left and len(order):
            times = np.where(np.arange(len(left.time)) == order[0], np.nan, left.time)
            first = Event(*(part[np.argsort(times)[:1]] for part in (times, left.temperature)))
            end = solution.events["runaway"].time[0] + self.limit
            yield above_ceiling_before(
                case, first, ~(solution.events["propagation"].time < end), end
            )

    def judge(self, case: Subject, solution: Solution) -> np.ndarray:
        first, second = solution.events["runaway"].time, solution.events["propagation"].time
        watched = solution.end_time - first >= self.limit
        return outcomes(
            failed=second - first < self.limit, passed=watched & (untested(solution) is None)
        )

    def explain(self, case: Subject, solution: Solution, outcome: Outcome) -> str:
        limit = time_span(self.limit)
        if outcome == Outcome.UNJUDGED:
            return untested(solution) or (
                f"{_first(solution)}, and the run ends less than {limit} later."
            )
        if not solution.events["propagation"].occurred[0]:
            return f"{_first(solution)}, and no other does in the next {limit}."
        when = "sooner than" if outcome == Outcome.FAILED else "no sooner than"
        return f"{_spread(solution)}, {when} the {limit} required."
