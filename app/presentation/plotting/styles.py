"""Colours, dashes and symbols by what they mean, so that each means the same on every chart."""

from collections.abc import Sequence
from typing import NamedTuple

from app.presentation.plotting.chart import MUTED, Level, Line, Point, line_style

LIMIT = "#b3261e"
SPREAD, RUNAWAYS = "#d3e6f4", "#fceae5"


class Style(NamedTuple):
    colour: str
    dashes: tuple[int, ...] = ()  # lengths on and off, in pixels
    width: float = 2.0


_LINES = {
    "cell": Style("#0072b2", width=2.5),
    "hottest": Style("#d55e00", (8, 4)),
    "coldest": Style("#56b4e9", (8, 4)),
    "core": Style("#8c510a", (10, 3, 2, 3)),
    "surface": Style("#01665e", (2, 3)),
    "heated_surface": Style("#cc79a7", (14, 5)),
    "surroundings": Style("#7b8794", (4, 4), 1.5),
    "trigger": Style("#333333", width=1.5),
    "others": Style("#a9b4c0", width=1.0),
    "sealed": Style("#762a83", (2, 7)),
    "predicted": Style("#0072b2"),
    "miss": Style(LIMIT),
    "fitted": Style("#5a6877"),
    "left_out": Style("#009e73"),
    "simulated": Style("#762a83"),
    "sei": Style("#e69f00", (8, 4)),
    "anode": Style("#009e73", (2, 3)),
    "cathode": Style("#882255", (10, 3, 2, 3)),
    "electrolyte": Style("#6a5acd", (14, 5)),
    "short": Style("#7a7a00", (8, 3, 2, 3, 2, 3)),
}
# For any other meaning, so that it borrows none of these.
_SPARE = ("#44aa99", "#aa4499", "#a6761d", "#332288", "#117733", "#cc6677")

# By event: the symbol's names in Plotly and in Matplotlib.
_SYMBOLS = {
    "self_heating": ("circle", "o"),
    "vent": ("diamond", "D"),
    "runaway": ("star", "*"),
    "propagation": ("star", "*"),
    "peak": ("triangle-up", "^"),
    "lowest": ("triangle-down", "v"),
    "short": ("x", "X"),
    "separator_melt": ("square", "s"),
    "max_operating_temperature": ("pentagon", "p"),
    "voltage_loss": ("triangle-left", "<"),
    "ejection": ("triangle-right", ">"),
    "cut_off": ("cross", "P"),
    "barrier_failure": ("hourglass", "8"),
    "fuse": ("cross", "P"),
    "ptc": ("hexagon", "h"),
    "cid": ("triangle-down", "v"),
    "exotherm": ("hexagon", "h"),
    "excursion": ("diamond-tall", "d"),
}
# Plotly's symbols for dots that are told apart by more than their colour. Only events are hollow.
DOTS = {
    "predicted": "circle",
    "miss": "x",
    "fitted": "square",
    "left_out": "diamond",
    "simulated": "triangle-up",
}
_OTHER_SYMBOL = ("bowtie", r"$\bowtie$")
_LEVELS = {"critical_oven": (10, 3, 2, 3), "short": (8, 4), "separator_melt": (4, 4)}


def line_styles(lines: Sequence[Line]) -> list[Style]:
    """A chart whose lines have no meanings, such as a comparison, goes by their order."""
    if not any(line.meaning for line in lines):
        return [Style(*line_style(position)) for position in range(len(lines))]
    spare = (Style(_SPARE[n % len(_SPARE)], line_style(n)[1]) for n in range(len(lines)))
    return [_LINES.get(line.meaning) or next(spare) for line in lines]


def level_style(level: Level) -> Style:
    if level.meaning == "limit":
        return Style(LIMIT, (8, 4), 1.5)
    if level.meaning == "hottest":
        return _LINES["hottest"]._replace(width=1.0)
    return Style(MUTED, _LEVELS.get(level.meaning, (2, 3)), 1.0)


def symbols(point: Point) -> tuple[str, str]:
    """In Plotly and in Matplotlib."""
    return _SYMBOLS.get(point.meaning, _OTHER_SYMBOL)


def as_text(colour: str) -> str:
    """The colour, darkened until small letters in it can be read on white."""
    parts = [int(colour[at : at + 2], 16) for at in (1, 3, 5)]
    brightness = sum(w * (p / 255) ** 2.2 for w, p in zip((0.21, 0.72, 0.07), parts, strict=True))
    factor = min(1.0, (0.14 / max(brightness, 1e-9)) ** (1 / 2.2))
    return "#" + "".join(f"{round(part * factor):02x}" for part in parts)
