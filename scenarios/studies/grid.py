"""A sweep's grid, made small enough to draw. Points that are merged show the worst among them."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from scenarios.screening.batch import Columns
from scenarios.studies.axes import Axis, NumberAxis
from scenarios.verdict.checks.base import Outcome

MOST_POINTS = 200


def profile(axes: Sequence[Axis], axis: Axis, found: Columns) -> dict[str, Any]:
    """Along one axis: the share of each verdict, the highest peak and the earliest runaway."""
    order, starts = _groups(axis)
    shape = [len(each.values) for each in axes]
    others = tuple(at for at, each in enumerate(axes) if each is not axis)

    def over(column: np.ndarray, how: np.ufunc) -> np.ndarray:
        return how.reduceat(how.reduce(column.reshape(shape), axis=others)[order], starts)

    cases = over(np.ones(len(found["outcome"]), bool), np.add)
    return {
        "points": len(order),
        "values": _middles(axis, order, starts),
        "fail_share": list(over(found["outcome"] == Outcome.FAILED, np.add) / cases),
        "pass_share": list(over(found["outcome"] == Outcome.PASSED, np.add) / cases),
        "peak_temperature_c": list(over(found["peak_temperature_c"], np.fmax)),
        "runaway_time_s": list(over(found["runaway_time_s"], np.fmin)),
    }


def picture(axes: Sequence[Axis], x: Axis, y: Axis, outcome: np.ndarray) -> dict[str, Any]:
    """For each x, a letter for each y: f, i or p, the first of its verdict."""
    worst = outcome.reshape([len(axis.values) for axis in axes])
    worst = worst if axes[0] is x else worst.T
    described = {}
    for dimension, (name, axis) in enumerate((("x", x), ("y", y))):
        order, starts = _groups(axis)
        worst = np.minimum.reduceat(worst.take(order, dimension), starts, dimension)
        described[name] = axis.describe() | {"values": _middles(axis, order, starts)}
    return described | {"verdicts": ["".join(line) for line in np.array(list("fip"))[worst]]}


def _groups(axis: Axis) -> tuple[np.ndarray, np.ndarray]:
    """The axis's places in rising order, and where each group of them starts."""
    size = len(axis.values)
    order = np.argsort(axis.values) if isinstance(axis, NumberAxis) else np.arange(size)
    return order, np.unique(np.arange(MOST_POINTS) * size // MOST_POINTS)


def _middles(axis: Axis, order: np.ndarray, starts: np.ndarray) -> list[Any]:
    ends = np.append(starts[1:], len(order)) - 1
    return axis.shown(order[(starts + ends) // 2]).tolist()
