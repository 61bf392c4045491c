"""What a reader of a result should know, although it does not change the verdict."""

import math
from collections.abc import Callable, Iterator
from fnmatch import fnmatch
from typing import Any

import numpy as np

from kinetics.cell import Values
from kinetics.solution import Solution
from scenarios.verdict import assumptions
from scenarios.verdict.doubts.load import findings
from scenarios.verdict.subject import Subject
from scenarios.words import degrees, percent, time_span

LATER_RUNAWAY = "If the exposure went on, the cell would run away after"
# A cell has not met its oven if it ends so far below it, K, and warms at least so fast, K/s.
_WELL_BELOW, _WARMING = 10.0, 0.1 / 60
_SAME = 1e-6
# What the rows of a sweep say in place of sentences. Stored studies rely on this order.
MARKS = (
    "runs away",
    "vents",
    "would run away later",
    "still well below the oven",
    "separator may fail",
    "outside the tested range",
    "screened at a higher SOC",
    "load has warnings",
    "acknowledges a doubt",
    "heater still warms the cell",
    "still heats itself",
)
_TESTS = {
    "arc": "accelerating rate calorimetry (ARC)",
    "dsc": "differential scanning calorimetry (DSC)",
    "standard": "a standard's test",
    "profile": "an ambient profile",
}
# Kinds of scenario that are another kind of test under their own name.
_SAME_TEST = {"standard": "oven", "profile": "oven", "venting": "oven"}


def case_warnings(case: Subject, solution: Solution) -> Iterator[str]:
    cell, lowest = case.cell, case.cell.valid_range.min_soc
    yield from (each.text for each in findings(case, solution) if not each.code)
    if not math.isnan(later := solution.later_runaway[0]):
        if case.setup.all_cells > 1 and solution.events["runaway"].occurred[0]:
            yield f"If the exposure went on, another cell would run away after {time_span(later)}."
        else:  # among cells, `later` may be that of the second
            first = np.fmin.reduce(solution.ending.later_runaway[:, 0], initial=later)
            yield f"{LATER_RUNAWAY} {time_span(first)}."
    if case.soc < lowest:
        known = "full charge only" if lowest == 1 else f"{100 * lowest:.0f} % SOC and above"
        screened = "full" if lowest == 1 else f"at {100 * lowest:.0f} %"
        yield f"The cell has values for {known}, so {percent(case.soc)} is screened as {screened}."
    hottest, peak = cell.valid_range.max_temperature, solution.events["peak"].temperature[0]
    if hottest is not None and solution.events["runaway"].occurred[0] and peak > hottest:
        yield (
            "The cell's values were not fitted to such a peak temperature, so a real cell may get "
            "hotter."
        )
    if _may_short(case, solution)[0]:
        yield (
            f"The cell passes {degrees(_melting(case))}, where its separator may fail, and it "
            "has no short block. The result holds only if it does not short there."
        )
    if case.constant_fuel and solution.events["ceiling"].occurred[0]:
        yield (
            "With constant fuel the reactions never burn out, so the run was stopped at a "
            "temperature limit. The peak shown is that limit."
        )
    if case.runaway_rate > 1:
        yield f"Runaway is counted from {case.runaway_rate:g} K/s, above the usual 1 K/s."
    if cell.is_estimated("reactions") and not cell.uncertainty:
        yield (
            "The class's uncertainty is switched off, so this is its median cell. About half of "
            "the class's real cells are more reactive, and the result says nothing about them."
        )
    for finding in cell.findings:
        if not (finding.used or finding.harsher):
            yield f"{finding.why_not_used()} The cell may be safer than those screened."
    yield from outside_tested_range(case)


def marks(case: Subject, solution: Solution, acknowledges: Values) -> np.ndarray:
    """For each case of a batch, a bit for each of `MARKS` that holds."""
    events, setup = solution.events, case.setup
    beyond: Values = tested_by(case) is False
    for value, low, high, _, _ in _tested_ranges(case):
        if value is not None:
            beyond = beyond | (low is not None and value < low - _SAME)
            beyond = beyond | (high is not None and value > high + _SAME)
    below = cooled = np.zeros(1, bool)
    if setup.set_point is not None:
        below, cooled = _ends_below(solution, setup.set_point), _has_cooled(case, solution)
    found = (
        events["runaway"].occurred & (not setup.triggered),
        events["vent"].occurred & (not setup.triggered),
        np.isfinite(solution.later_runaway),
        below & ~cooled,
        _may_short(case, solution),
        beyond,
        case.soc < case.cell.valid_range.min_soc,
        any(not each.code for each in findings(case, solution)),
        acknowledges,
        _is_cut_short_by_the_run(case, solution),
        below & cooled,
    )
    bits = (np.asarray(each, np.uint16) << place for place, each in enumerate(found))
    return sum(bits, np.zeros(solution.status.shape, np.uint16))


def _melting(case: Subject) -> Values:
    stated = case.cell.thresholds.separator_melt
    return assumptions.SEPARATOR_FAILURE if stated is None else stated


def _may_short(case: Subject, solution: Solution) -> np.ndarray:
    cell, events = case.cell, solution.events
    is_unknown = cell.short is None and cell.valid_range.max_temperature is None
    return is_unknown & ~events["runaway"].occurred & (events["peak"].temperature > _melting(case))


def _is_warming(solution: Solution) -> np.ndarray:
    peak = solution.events["peak"]
    return (peak.time >= 0.99 * solution.end_time) & (solution.ending.net_rate > _WARMING).any(0)


def _ends_below(solution: Solution, oven: Values) -> np.ndarray:
    return _is_warming(solution) & (oven - solution.events["peak"].temperature > _WELL_BELOW)


def _has_cooled(case: Subject, solution: Solution) -> np.ndarray:
    """Whether an oven ends cooler than its cell. A load's heat is no part of the self-heating."""
    stated, ending = case.stated_values(), solution.ending
    steps = [stated[path] for path in stated if fnmatch(path, "scenario.steps.*.temperature")]
    last = steps[-1] if steps else math.inf
    if "scenario.cooling.hold" in stated:
        last = stated.get("scenario.cooling.temperature", stated["scenario.initial_temperature"])
    loses_heat = (ending.net_rate < ending.self_heating).all(axis=0)
    return loses_heat | (last < solution.events["peak"].temperature)


def _is_cut_short_by_the_run(case: Subject, solution: Solution) -> Values:
    """Whether a heater with no cut-off is still warming the cell at the end."""
    return case.setup.heated and not case.setup.heating and _is_warming(solution)


def short_of_the_heater(case: Subject, solution: Solution) -> Iterator[str]:
    """Of a single case that passes."""
    if np.any(_is_cut_short_by_the_run(case, solution)):
        yield (
            f"The heater is still warming the cell when the run ends, so this pass is only for "
            f"{time_span(solution.end_time[0])} of heating. To screen a heater that is left on, "
            "increase the duration."
        )


def short_of_the_oven(case: Subject, solution: Solution) -> Iterator[str]:
    """Of a single case that passes."""
    set_point, what = case.setup.set_point, "the oven's set point"
    if case.setup.kind == "profile" and solution.trace:
        set_point, what = solution.trace["ambient"][-1], "its surroundings"
    if set_point is None:
        return
    oven, peak = float(set_point), solution.events["peak"]
    below = oven - peak.temperature[0]
    if not _ends_below(solution, oven)[0]:
        return
    air = solution.trace["ambient"][-1] if solution.trace else oven
    if air < peak.temperature[0]:
        heat = "The heat of its load" if case.setup.load else "Its own heat"
        yield (
            f"The oven has cooled, but the cell is still warming when the run ends, at "
            f"{degrees(peak.temperature[0])}. {heat} drives that, so screen it for longer to see "
            "its peak."
        )
    else:
        yield (
            f"The cell is only at {degrees(peak.temperature[0])} when the run ends, "
            f"{below:.0f} K below {what}, and it is still warming. This pass does "
            f"not show that the cell withstands {degrees(oven)}."
        )


def tested_by(case: Subject) -> bool | None:
    """Whether the cell was tested in this kind of scenario, if it says how it was tested."""
    tested, kind = case.cell.tested_range, case.setup.kind
    if not (tested and tested.scenarios):
        return None
    kinds = {each.strip() for each in tested.scenarios.lower().split(",")}
    return bool({kind, _SAME_TEST.get(kind)} & kinds)


def _test_in_words(kind: str) -> str:
    return _TESTS.get(kind.lower(), f"{'an' if kind[:1] in 'aeio' else 'a'} {kind} test")


def _tested_ranges(case: Subject) -> Iterator[tuple[Any, Any, Any, str, Callable[[float], str]]]:
    if tested := case.cell.tested_range:
        yield case.soc, tested.min_soc, tested.max_soc, "the SOC", percent
        oven = case.setup.set_point
        yield oven, tested.min_temperature, tested.max_temperature, "the oven", degrees


def outside_tested_range(case: Subject) -> Iterator[str]:
    tested, scenario = case.cell.tested_range, case.setup
    if tested is None:
        return
    lead = "This case lies outside the tested range:"
    if tested_by(case) is False:
        kinds = " and ".join(
            _test_in_words(kind.strip()) for kind in (tested.scenarios or "").split(",")
        )
        yield (
            f"{lead} the cell was tested only in {kinds}, and this is "
            f"{_test_in_words(scenario.kind)}."
        )
    for value, low, high, what, words in _tested_ranges(case):
        if value is not None and low is not None and value < low - _SAME:
            yield f"{lead} {what} is at {words(value)}, and no test was below {words(low)}."
        if value is not None and high is not None and value > high + _SAME:
            yield f"{lead} {what} is at {words(value)}, and no test was above {words(high)}."
    if case.cell.vent and not case.venting:
        yield f"{lead} the cell is kept sealed here, but the tested cells could vent."
