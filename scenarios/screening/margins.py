"""How much hotter an oven could be: before the cell runs away, and before the pass is lost."""

import math
from typing import NamedTuple

from scenarios.case import Case
from scenarios.screening.batch import Batch, is_slow
from scenarios.screening.judging import judge
from scenarios.screening.limits.search import OVEN_RANGE, critical_oven_temperature

PASSING_PRECISION = 0.5  # K


class Margins(NamedTuple):
    critical: float | None = None  # the oven temperature
    to_runaway: float | None = None
    passing: float | None = None
    warning: str | None = None


def margins(case: Case, passes: bool) -> Margins:
    """Both count from the temperature that the oven reaches, and only to one that it would."""
    if (set_point := case.scenario.set_point()) is None:
        return Margins()
    edge, reached = critical_oven_temperature(case), float(case.oven_reaches())
    if not edge.solved:
        return Margins(
            warning="The critical oven temperature is not known, because a simulation failed."
        )
    critical = None if edge.value is None else _reached(case, edge.value - float(set_point))
    passing = None
    # On a mesh or under a load, that search is left to `tcrit critical`.
    if passes and reached >= set_point - 1e-6 and not is_slow(case):
        room = (critical or _reached(case, OVEN_RANGE[1] - reached)) - reached
        passing = _passing_margin(case, room)
    return Margins(critical, None if critical is None else critical - reached, passing)


def _reached(case: Case, shift: float) -> float:
    return float(case.hotter_by(shift).oven_reaches())


def _passing_margin(case: Case, room: float) -> float:
    """Bisect downwards from the edge of runaway, near which the last pass usually lies."""
    low, high, reach = 0.0, math.ceil(room / PASSING_PRECISION) * PASSING_PRECISION, 16.0
    while high - low > PASSING_PRECISION:
        middle = max((low + high) / 2, high - reach)
        middle = min(middle // PASSING_PRECISION * PASSING_PRECISION, room)
        if middle <= low:
            break
        if len(judge(Batch(case.hotter_by(middle)), hastily=True).passing()):
            low = middle
        else:
            high, reach = middle, 2 * reach
    return low // PASSING_PRECISION * PASSING_PRECISION
