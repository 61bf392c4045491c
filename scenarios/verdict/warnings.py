"""What a reader of a result should know, although it does not change the verdict."""

import math
from collections.abc import Iterator

from kinetics.solution import Solution
from scenarios.case import Case
from scenarios.screening.cell_record import outside_tested_range
from scenarios.simulation.resolution import lumping_warnings
from scenarios.verdict.doubts import MAX_DENSITY
from scenarios.words import time_span

USUAL_DENSITIES = (1000.0, 5000.0)
# No lithium-ion cell holds less heat than would lift it by this, K.
LEAST_RISE = 100.0


def _adiabatic_rise(case: Case) -> float:
    """At the highest charge that the cell's values hold for, K."""
    cell = case.cell.at_charge(1.0).physics()
    held = sum(max(source.energy, 0.0) * source.initial_amount for source in cell.heat_sources)
    return held / (cell.mass * cell.specific_heat)


def case_warnings(case: Case, solution: Solution) -> Iterator[str]:
    cell, lowest = case.cell, case.cell.valid_range.min_soc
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
    yield from lumping_warnings(case)
