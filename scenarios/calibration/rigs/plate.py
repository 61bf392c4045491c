"""The preset `plate`, fitted to the times to runaway of cells that are known by their datasheet."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product
from typing import Any

import numpy as np
from scipy.interpolate import RegularGridInterpolator

from scenarios.calibration.classes import robust
from scenarios.calibration.classes.literature import paper_weights
from scenarios.calibration.rigs.plate_tests import PlateTest
from scenarios.calibration.rigs.presets import Preset
from scenarios.case import Case, parse_case

# Assumed, for each m²: 10 mm of aluminium, a dry clamped joint, and an insulated back.
_PRIOR, _PRIOR_WIDTHS = np.log([25e3, 500.0, 15.0]), np.array([1.0, 0.7, 0.7])
_GRID = [np.log(np.geomspace(*each)) for each in ((1e4, 2e5, 5), (100, 2000, 3), (3, 60, 4))]
_FINE = np.array([*product(*(np.linspace(axis[0], axis[-1], 25) for axis in _GRID))])
# A paper's logarithm of the time misses by Student's t, with this scale and so many degrees.
_SCALE, _DEGREES = 0.5, 4
LONGEST = 8.0  # of a run, in measured times


@cache
def _with_ideal_heater(test: PlateTest) -> Case:
    sheet = {"chemistry": test.chemistry, "format": "prismatic", "capacity": f"{test.capacity} Ah"}
    heater = {"power": f"{test.power} W", "duration": f"{LONGEST * test.time} s"}
    scenario = {"kind": "heater", "cut_off": "runaway"} | heater
    return parse_case({"cell": {"datasheet": sheet}, "scenario": scenario})


def case_of(test: PlateTest, preset: Preset) -> Case:
    """The test as its datasheet describes it."""
    case = _with_ideal_heater(test)
    return case.with_rig(preset.on(case.cell.shape.physics().heated_area))


def time_ratio(test: PlateTest, preset: Preset) -> float:
    """Modelled over measured. A cell that does not run away counts as doing so at the run's end."""
    time = case_of(test, preset).simulate(search=True).events["runaway"].time[0]
    return float(np.fmin(time / test.time, LONGEST))


@dataclass(frozen=True)
class Misses:
    """The logarithm of each test's `time_ratio` over a grid of rigs, which makes a fit quick."""

    tests: Sequence[PlateTest]
    at: Any  # takes the logarithms of a preset's values

    @classmethod
    def of(cls, tests: Sequence[PlateTest]) -> "Misses":
        presets = [Preset(np.exp(point)) for point in product(*_GRID)]
        ratios = [[time_ratio(test, preset) for test in tests] for preset in presets]
        table = np.log(ratios).reshape(*map(len, _GRID), -1)
        return cls(tests, RegularGridInterpolator(_GRID, table))

    def fit(self, without: str | None = None) -> Preset:
        """The posterior mean, with one weight a paper, of all papers but one.

        Papers differ most in whether their heater is a thin sheet or a block, so the heat capacity
        takes all of their scatter. The other two values keep their assumed uncertainty.
        """
        kept = np.array([test.paper != without for test in self.tests])
        weights, misses = paper_weights(self.tests)[kept], self.at(_FINE)[:, kept]
        cost = (_DEGREES + 1) / 2 * np.log1p((misses / _SCALE) ** 2 / _DEGREES) @ weights
        cost += (((_FINE - _PRIOR) / _PRIOR_WIDTHS) ** 2).sum(axis=1) / 2
        best = np.average(_FINE, axis=0, weights=np.exp(cost.min() - cost))
        step = np.array([0.1, 0.0, 0.0])
        own, lighter = self.at([best, best - step])[:, kept]
        slope = robust.median(own - lighter, weights) / step[0]
        deviations = np.r_[robust.spread(own, weights) / slope, _PRIOR_WIDTHS[1:]]
        return Preset(np.exp(best), deviations)
