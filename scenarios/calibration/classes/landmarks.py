"""The trends of ARC's T1 and T2 with chemistry, capacity and state of charge."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from scenarios.calibration.classes import robust
from scenarios.calibration.classes.literature import Test, paper_weights
from scenarios.cells.classes.datasheet import CHEMISTRIES
from scenarios.cells.classes.statistics import Trend, size_of

# A chemistry's own level, and LFP's own slope, are drawn to the common ones as by so many papers.
_RIDGE = np.array([1e-9, 1e-9, *[0.5] * len(CHEMISTRIES), 0.5])


def at_full_charge(tests: Sequence[Test], landmark: str) -> list[Test]:
    """The ARC tests that give this landmark, `onset` or `runaway`."""
    return [t for t in tests if t.in_calorimeter and t.soc == 1 and getattr(t, landmark)]


def repeats(tests: Sequence[Test]) -> list[list[Test]]:
    """The tests in groups of one cell, whose labels differ only by a last number."""
    return _grouped(tests, lambda test: (test.cell, test.text["group_id"].rstrip("0123456789")))


def of_like_cells(tests: Sequence[Test]) -> list[list[Test]]:
    """The tests in groups of one cathode, format and capacity in one paper."""
    return _grouped(tests, lambda test: test.cell)


def _grouped(tests: Sequence[Test], key: Callable[[Test], object]) -> list[list[Test]]:
    groups = defaultdict(list)
    for test in tests:
        groups[key(test)].append(test)
    return [group for group in groups.values() if len(group) > 1]


def trend(tests: Sequence[Test], landmark: str) -> Trend:
    full = at_full_charge(tests, landmark)
    common, slope, *levels, lfp_slope = _coefficients(full, landmark)
    # Few papers vary the state of charge in a calorimeter. Any test shows how the runaway moves
    # with it, but outside a calorimeter an onset often means the venting.
    series = [test for test in tests if test.in_calorimeter or landmark == "runaway"]
    rises = {
        is_lfp: slope_with_soc(
            [test for test in series if (test.chemistry == "lfp") == is_lfp],
            lambda test: getattr(test, landmark),
            lambda lower, charged: lower - charged,
        )
        for is_lfp in (True, False)
    }
    return Trend(
        at_10_ah={name: common + level for name, level in zip(CHEMISTRIES, levels, strict=True)},
        per_decade={name: slope + lfp_slope * (name == "lfp") for name in CHEMISTRIES},
        # Where no paper that is left shows a rise, none is taken.
        rise_when_empty={name: max(rises[name == "lfp"], 0.0) for name in CHEMISTRIES},
        sd=robust.spread(_left_out_residuals(full, landmark), paper_weights(full)),
        repeatability=_repeatability(full, landmark),
        lowest=min(getattr(test, landmark) for test in full),
        papers=len({test.paper for test in full}),
    )


def correlation(tests: Sequence[Test], onset: Trend, runaway: Trend) -> float:
    both = at_full_charge(at_full_charge(tests, "onset"), "runaway")
    first, second = (
        np.array([getattr(t, name) - fit.median(t.chemistry, t.capacity) for t in both]) / fit.sd
        for name, fit in (("onset", onset), ("runaway", runaway))
    )
    weights = paper_weights(both)
    along, across = (robust.spread(first + sign * second, weights) ** 2 for sign in (1, -1))
    return (along - across) / (along + across)


def slope_with_soc(
    tests: Sequence[Test],
    value: Callable[[Test], float | None],
    change: Callable[[float, float], float],
) -> float:
    """The `change` from full to empty along a straight line, from papers that tested both."""
    if not (found := list(_slopes(tests, value, change))):
        return 0.0
    return robust.median([slope for _, slope in found], paper_weights([test for test, _ in found]))


def _slopes(
    tests: Sequence[Test],
    value: Callable[[Test], float | None],
    change: Callable[[float, float], float],
) -> Iterator[tuple[Test, float]]:
    for group in of_like_cells(tests):
        full = [own for test in group if test.soc == 1 and (own := value(test))]
        for test in group:
            if full and test.soc <= 0.8 and (own := value(test)):
                yield test, change(own, float(np.median(full))) / (1 - test.soc)


def _design(tests: Sequence[Test]) -> np.ndarray:
    sizes = np.array([size_of(test.capacity) for test in tests])
    kinds = np.array([[test.chemistry == name for name in CHEMISTRIES] for test in tests], float)
    return np.c_[
        np.ones(len(tests)), sizes, kinds, sizes * kinds[:, list(CHEMISTRIES).index("lfp")]
    ]


def _coefficients(tests: Sequence[Test], landmark: str) -> np.ndarray:
    values = np.array([getattr(test, landmark) for test in tests])
    return robust.regress(_design(tests), values, paper_weights(tests), _RIDGE)


def _left_out_residuals(tests: Sequence[Test], landmark: str) -> np.ndarray:
    fits = {
        paper: _coefficients([test for test in tests if test.paper != paper], landmark)
        for paper in {test.paper for test in tests}
    }
    predicted = [row @ fits[test.paper] for row, test in zip(_design(tests), tests, strict=True)]
    return np.array([getattr(test, landmark) for test in tests]) - predicted


def _repeatability(tests: Sequence[Test], landmark: str) -> float:
    members, residuals = [], []
    for group in repeats(tests):
        values = np.array([getattr(test, landmark) for test in group])
        members += group
        residuals += list((values - values.mean()) * math.sqrt(len(group) / (len(group) - 1)))
    return robust.spread(residuals, paper_weights(members))
