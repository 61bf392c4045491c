"""A chart as data, which says nothing of the library that draws it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Span = tuple[float, float]

# Okabe and Ito's colours, which people with colour blindness tell apart. Each line also has its
# own dashes (lengths on and off, in pixels). `styles` has those of lines with a fixed meaning.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#333333", "#56b4e9")
_DASHES = ((), (8, 4), (2, 3), (10, 3, 2, 3), (14, 5), (8, 3, 2, 3, 2, 3), (4, 4), (2, 7))
INK, MUTED, GRID = "#17222e", "#5a6877", "#e6eaef"

# Matplotlib's magma without its black end, for temperatures: it reads in grey too.
HEAT_COLOURS = ("#2c115f", "#721f81", "#b73779", "#f1605d", "#feb078", "#fcfdbf")


def line_style(position: int) -> tuple[str, tuple[int, ...]]:
    return _COLOURS[position % len(_COLOURS)], _DASHES[position % len(_DASHES)]


@dataclass(frozen=True)
class Axis:
    label: str
    unit: str = ""
    log: bool = False
    span: Span | None = None
    names: Sequence[str] = ()  # in place of the numbers 0, 1, 2 and so on

    @property
    def title(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label


@dataclass(frozen=True)
class Line:
    label: str
    x: NDArray[np.float64]
    y: NDArray[np.float64]
    dots: bool = False  # small markers and no line, for measured points
    meaning: str = ""  # which gives it the same look on every chart
    names: Sequence[str] = ()  # of each of its dots, shown on hovering


@dataclass(frozen=True)
class Area:
    """Filled polygons, set apart by NaN: a band, bars, or a region of a map."""

    label: str
    x: NDArray[np.float64]
    y: NDArray[np.float64]
    colour: str


@dataclass(frozen=True)
class Field:
    """Values as colour, with a row of `values` for each y and a column for each x."""

    x: NDArray[np.float64]
    y: NDArray[np.float64]
    values: NDArray[np.float64]
    unit: str = "°C"


@dataclass(frozen=True)
class Discs:
    """Numbered circles coloured by their temperature in °C, with `values` by time and circle."""

    x: NDArray[np.float64]
    y: NDArray[np.float64]
    diameter: float
    times: Sequence[str]
    values: NDArray[np.float64]
    shown: int  # the time that a still picture shows


@dataclass(frozen=True)
class Point:
    label: str
    x: float
    y: float
    meaning: str = ""  # the event, which gives it its symbol


@dataclass(frozen=True)
class Level:
    """A horizontal line: a limit or a threshold."""

    label: str
    y: float
    meaning: str = ""  # "limit" for that of a check


@dataclass(frozen=True)
class Window:
    """A shaded stretch of the x axis or, for a limit, a vertical line at its end."""

    label: str
    start: float
    end: float
    is_limit: bool = True


@dataclass(frozen=True)
class View:
    """A part of the chart that a button zooms to."""

    label: str
    x: Span
    y: Span | None = None


@dataclass(frozen=True)
class Chart:
    title: str
    x: Axis
    y: Axis
    lines: Sequence[Line]
    points: Sequence[Point] = ()
    levels: Sequence[Level] = ()
    views: Sequence[View] = ()
    wide: bool = False
    areas: Sequence[Area] = ()
    field: Field | None = None
    discs: Discs | None = None
    windows: Sequence[Window] = ()
    labelled: bool = False  # on its curves, in place of a legend
    first_view: str = "Whole run"
