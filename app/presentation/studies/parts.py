"""Pieces that a study's charts are built from."""

from collections.abc import Iterable, Mapping
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from typing import Any

import numpy as np

from app.formatting import label_and_unit, time_unit, words
from app.presentation.plotting.chart import Area, Axis

Summary = Mapping[str, Any]
Box = tuple[float, float, float, float]  # left, right, bottom, top

# They differ in lightness as well as in hue.
REGIONS = {"pass": "#d3efe4", "inconclusive": "#f6d776", "fail": "#eaa98f"}
# What lies between values that were screened, and may not share their verdict.
UNSCREENED = ("Not screened", "#e2e2e2")


_DIGITS = 4
_NAMES = {"soc": "State of charge", "scenario.temperature": "Oven temperature"}
_OBVIOUS = ("scenario", "reactions", "shape", "checks")
_POWERS = {"degC": "°C", "^2": "²", "^3": "³"}


def name_of(path: str) -> str:
    """`cell.reactions.anode.heat` as "Anode heat". Lists count from 1."""
    parts = path.replace("cell.reactions.", "reactions.").split(".")
    said = [str(int(part) + 1) if part.isdecimal() else part for part in parts]
    kept = [part for part in said[:-1] if part not in _OBVIOUS] + said[-1:]
    name = _NAMES.get(path) or words("_".join(kept))
    return name.replace("Layers ", "Layer ").replace("Steps ", "Step ")


def unit_of(described: Summary) -> str:
    unit = described["unit"]
    for written, shown in _POWERS.items():
        unit = unit.replace(written, shown)
    return unit


def value_text(axis: Summary, value: float | str, safer: str = "", unit: bool = True) -> str:
    """An edge is rounded towards its `safer` side, and a state of charge is a percentage."""
    if isinstance(value, str):
        return value
    is_soc = axis["path"] == "soc"
    exact = f"{value * (100 if is_soc else 1):.12g}"
    rounding = {"below": ROUND_FLOOR, "above": ROUND_CEILING}.get(safer)
    digits = Context(_DIGITS, rounding).create_decimal(exact)
    if not safer and abs(digits) < 10 and float(digits) != float(exact):
        digits = Context(_DIGITS - 1).create_decimal(exact)
    return f"{float(digits):g} {('%' if is_soc else unit_of(axis)) * unit}".strip()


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
