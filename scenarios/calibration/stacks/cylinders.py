"""Fit how a runaway passes between cylinders, to pairs of 21700s and a square of 18650s.

`python -m scenarios.calibration.stacks.cylinders` prints the values that `scenarios/kinds/
assemblies/module.py` holds. A sampled chance changes in steps, so the fit walks on a grid.
"""

import math
from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from scenarios.case import Case, parse_case
from scenarios.kinds.assemblies.module import Cylinders, Module
from scenarios.screening.batch import Batch, Columns
from scenarios.screening.monte_carlo import sampled_cells

# Of each value in `Cylinders`. No heat is taken to linger for longer than the tests' delays.
# The tests cannot tell the least conductance from none, but cans that touch do conduct.
_GRID = ((0.02, 0.04, 0.07, 0.11), (0.06, 0.09, 0.12, 0.15, 0.2), (50.0, 100.0, 200.0))
_START = (0, 2, 2)
_DELAY_SD = 0.4  # of the logarithm of a median delay; assumed
# The longest delays come where a runaway barely spreads. The fit may not buy them with that.
_LEAST_CHANCE = 1 / 3
_SAMPLES, _VOLUMES = 64, 9


class Series(NamedTuple):
    """Repeated tests of touching cells in open air, in rows of two."""

    datasheet: dict[str, str]
    rows: int
    trigger: dict[str, Any]
    spread: int
    tests: int
    delay: float  # the median, s


FITTED = (
    # Fransson et al. (2024), Tables 3 and 4.
    Series(
        {"chemistry": "nmc-high-nickel", "format": "21700", "capacity": "5 Ah"},
        rows=1,
        trigger={"kind": "nail"},
        spread=9,
        tests=16,
        delay=210,
    ),
    # The literature table's rows 2639 to 2650, so second-hand.
    Series(
        {"chemistry": "nmc", "format": "18650", "capacity": "2.6 Ah"},
        rows=2,
        trigger={"kind": "heater", "power": "200 W"},
        spread=2,
        tests=2,
        delay=111,
    ),
)


def fit_cylinders() -> Cylinders:
    @cache
    def deviance(point: tuple[int, ...]) -> float:
        return sum(_deviance(series, _values(point)) for series in FITTED)

    point: tuple[int, ...] = _START
    while (best := min(point, *_neighbours(point), key=deviance)) != point:
        point = best
    return _values(point)


def delay_to_spread(case: Case) -> Columns:
    events = case.simulate(search=True).events
    return {"delay": events["propagation"].time - events["runaway"].time}


def _values(point: tuple[int, ...]) -> Cylinders:
    return Cylinders(*(axis[index] for axis, index in zip(_GRID, point, strict=True)))


def _neighbours(point: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
    for axis, index in enumerate(point):
        for moved in (index - 1, index + 1):
            if 0 <= moved < len(_GRID[axis]):
                yield (*point[:axis], moved, *point[axis + 1 :])


def _deviance(series: Series, values: Cylinders) -> float:
    """Of the binomial count, and of the lognormal median delay."""
    module = {"kind": "module", "rows": series.rows, "columns": 2, "gap": "0 mm"}
    scenario = module | {"trigger": series.trigger, "duration": "30 min"}
    case = parse_case({"cell": {"datasheet": series.datasheet}, "scenario": scenario})
    assert isinstance(case.scenario, Module)
    case.scenario._cylinders = values
    sample = Batch(case.on_trial(volumes=_VOLUMES), normals=sampled_cells(case, 0, _SAMPLES))
    delays = sample.solve(delay_to_spread)["delay"]
    delays = delays[~np.isnan(delays)]
    if not _LEAST_CHANCE <= (chance := len(delays) / _SAMPLES) < 1:
        return math.inf
    count = series.spread * math.log(chance) + (series.tests - series.spread) * math.log1p(-chance)
    return (math.log(np.median(delays) / series.delay) / _DELAY_SD) ** 2 - 2 * count


if __name__ == "__main__":
    print(fit_cylinders())
