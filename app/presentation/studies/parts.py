"""Pieces that a study's charts are built from."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from app.formatting import label_and_unit, time_unit
from app.presentation.plotting.chart import Area, Axis

Summary = Mapping[str, Any]
Box = tuple[float, float, float, float]  # left, right, bottom, top

# They differ in lightness as well as in hue.
REGIONS = {"pass": "#d3efe4", "inconclusive": "#f6d776", "fail": "#eaa98f"}


def boxed(*groups: tuple[str, Iterable[Box], str]) -> list[Area]:
    """Of each label, boxes and colour, those that have any box."""
    areas = []
    for label, boxes, colour in groups:
        if len(sides := np.array([(*box, np.nan) for box in boxes], float)):
            x, y = sides[:, [0, 1, 1, 0, 0, 4]], sides[:, [2, 2, 3, 3, 2, 4]]
            areas.append(Area(label, x.ravel(), y.ravel(), colour))
    return areas


def figure_axis(key: str, greatest: float) -> tuple[Axis, float]:
    """A result's axis, and the size of its unit."""
    label, unit = label_and_unit(key)
    unit, size = time_unit(greatest) if unit == "s" else (unit, 1.0)
    return Axis(label, unit), size
