"""How much hotter an oven could be: before the cell runs away, and before the pass is lost."""

import math
from typing import NamedTuple

import numpy as np

from scenarios.case import Case
from scenarios.screening.batch import Batch, is_slow
from scenarios.screening.judging import Judged, judge
from scenarios.screening.limits.search import OVEN_RANGE, critical_oven_temperature
from scenarios.screening.monte_carlo import sampled_cells
from scenarios.simulation.edges import Edge
from scenarios.verdict.checks.base import Outcome
from scenarios.verdict.population import STAGES

PASSING_PRECISION = 0.5  # K
_SUSPECTS = 8


class Margins(NamedTuple):
    critical: float | None = None  # the oven temperature
    to_runaway: float | None = None
    passing: float | None = None
    warning: str | None = None


def runaway_edge(case: Case) -> Edge | None:
    """The critical oven temperature of a case that has an oven."""
    return None if case.scenario.set_point() is None else critical_oven_temperature(case)


def margins(case: Case, edge: Edge | None, judged: Judged) -> Margins:
    """Both count from the temperature that the oven reaches, and only to one that it would."""
    if edge is None or (set_point := case.scenario.set_point()) is None:
        return Margins()
    reached = float(case.oven_reaches())
    if not edge.solved:
        return Margins(
            warning="The critical oven temperature is not known, because a simulation failed."
        )
    critical = None if edge.value is None else _reached(case, edge.value - float(set_point))
    passing = None
    # On a mesh or under a load, that search is left to `tcrit critical`.
    if len(judged.passing()) and reached >= set_point - 1e-6 and not is_slow(case):
        room = (critical or _reached(case, OVEN_RANGE[1] - reached)) - reached
        passing = 0.0 if len(_suspects(judged)) else _passing_margin(case, room)
    return Margins(critical, None if critical is None else critical - reached, passing)


def _reached(case: Case, shift: float) -> float:
    return float(case.hotter_by(shift).oven_reaches())


def _passing_margin(case: Case, room: float) -> float:
    """Bisect downwards from the edge of runaway, near which the last pass usually lies."""
    low, high, reach = 0.0, math.ceil(room / PASSING_PRECISION) * PASSING_PRECISION, 16.0
    suspects = np.zeros(0, int)
    while high - low > PASSING_PRECISION:
        middle = max((low + high) / 2, high - reach)
        middle = min(middle // PASSING_PRECISION * PASSING_PRECISION, room)
        if middle <= low:
            break
        hotter, passes = case.hotter_by(middle), False
        if not _any_is_lost(hotter, suspects):
            judged = judge(Batch(hotter), hastily=True)
            passes, suspects = len(judged.passing()) > 0, np.r_[suspects, _suspects(judged)]
        if passes:
            low = middle
        else:
            high, reach = middle, 2 * reach
    return low // PASSING_PRECISION * PASSING_PRECISION


def _suspects(judged: Judged) -> np.ndarray:
    """The worst cells of the first sample that did not pass. One is enough to end a hasty pass."""
    if not judged.sample:
        return np.zeros(0, int)
    first = {name: column[: STAGES[0]] for name, column in judged.sample.items()}
    order = np.lexsort((-first["peak_temperature_c"], first["runaway_time_s"]))
    return order[first["outcome"][order] != Outcome.PASSED][:_SUSPECTS]


def _any_is_lost(case: Case, suspects: np.ndarray) -> bool:
    if not len(suspects):
        return False
    cells = Batch(case, normals=sampled_cells(case)[suspects])
    return bool((cells.nominal()["outcome"] != Outcome.PASSED).any())
