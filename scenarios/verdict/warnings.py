"""What a reader of a result should know, although it does not change the verdict."""

import math
from collections.abc import Iterator

from kinetics.solution import Solution
from scenarios.verdict.doubts.cell import MAX_DENSITY
from scenarios.verdict.doubts.load import findings
from scenarios.verdict.subject import Subject
from scenarios.words import degrees, time_span

USUAL_DENSITIES = (1000.0, 5000.0)
# No lithium-ion cell holds less heat than would lift it by this, K.
LEAST_RISE = 100.0
# Kinds of scenario that are another kind of test under their own name.
_SAME_TEST = {"standard": "oven", "profile": "oven", "venting": "oven"}


def _adiabatic_rise(case: Subject) -> float:
    """At the highest charge that the cell's values hold for, K."""
    cell = case.cell.at_charge(1.0).physics()
    held = sum(max(source.energy, 0.0) * source.initial_amount for source in cell.heat_sources)
    return held / (cell.mass * cell.specific_heat)


def case_warnings(case: Subject, solution: Solution) -> Iterator[str]:
    cell, lowest = case.cell, case.cell.valid_range.min_soc
    yield from (each.text for each in findings(case, solution) if not each.grave)
    if not math.isnan(later := solution.later_runaway[0]):
        yield f"If the exposure went on, the cell would run away after {time_span(later)}."
    if case.soc < lowest:
        known = "full charge only" if lowest == 1 else f"{lowest:.0%} charge and above"
        screened = "full" if lowest == 1 else f"at {lowest:.0%}"
        yield f"The cell has values for {known}, so {case.soc:.0%} is screened as {screened}."
    hottest, peak = cell.valid_range.max_temperature, solution.events["peak"].temperature[0]
    if hottest is not None and solution.events["runaway"].occurred[0] and peak > hottest:
        yield "The cell's values were not fitted to such a peak, so the real one may be higher."
    if not cell.reactions and not cell.short:
        yield "The cell has no reactions, so nothing could make it run away."
    elif (rise := _adiabatic_rise(case)) < LEAST_RISE:
        yield f"All the cell's heat would lift it by only {rise:.3g} K: check the heats' units."
    density = cell.mass / cell.shape.physics().volume
    if not USUAL_DENSITIES[0] <= density <= USUAL_DENSITIES[1] and density <= MAX_DENSITY:
        yield f"The cell's density is {density:,.0f} kg/m³, which is unusual: check mass and size."
    if case.constant_fuel and solution.events["ceiling"].occurred[0]:
        yield "Constant fuel never burns out, so the run was stopped: the peak is that limit."
    if case.runaway_rate > 1:
        yield f"Runaway is counted from {case.runaway_rate:g} K/s, above the usual 1 K/s."
    yield from outside_tested_range(case)


def outside_tested_range(case: Subject) -> Iterator[str]:
    tested, scenario = case.cell.tested_range, case.setup
    if tested is None:
        return
    lead = "This case lies outside the tested range:"
    kinds = [kind.strip() for kind in (tested.scenarios or "").lower().split(",") if kind.strip()]
    if kinds and not {scenario.kind, _SAME_TEST.get(scenario.kind)} & set(kinds):
        yield f"{lead} its cell was tested by {' and '.join(kinds)}, not by {scenario.kind}."
    for value, low, high, what, words in (
        (case.soc, tested.min_soc, tested.max_soc, "its charge", "{:.0%}".format),
        (scenario.set_point, tested.min_temperature, tested.max_temperature, "its oven", degrees),
    ):
        if value is not None and low is not None and value < low - 1e-6:
            yield f"{lead} {what} is at {words(value)}, and no test was below {words(low)}."
        if value is not None and high is not None and value > high + 1e-6:
            yield f"{lead} {what} is at {words(value)}, and no test was above {words(high)}."
    if case.cell.vent and not case.venting:
        yield f"{lead} its cell is kept sealed, and those tested could vent."
