"""Where a chart's labels stand, in place of a legend: beside what they name, clear of each other.

Lengths are in pixels from the lower left corner of the plotting area, for letters of `FONT` pixels.
"""

import re
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from app.presentation.plotting.chart import INK, Area, Axis, Chart, Line, Point, Span, View
from app.presentation.plotting.styles import LIMIT, as_text, level_style, line_styles

Array = NDArray[np.float64]

FONT = 12
_LETTER, _ROW = 6.7, 16.0  # a letter's mean width in the widest of the usual fonts, and a row
_SYMBOL = 7.0  # half its width
_GAPS = (5.0, 12.0, 26.0, 45.0, 70.0, 100.0)
_LEADER_FROM = 20.0
_DIRECTIONS = np.array([(x, y) for y in (1, -1, 0) for x in (0, 1, -1) if x or y], float)
_LEAST_THICKNESS = 3.0
_ANCHORS = 32
_ALONG_LEADER = np.linspace(0.15, 0.85, 6)


@dataclass(frozen=True)
class Label:
    """Centred `dx` to the right of and `dy` above the point (x, y) of the chart."""

    rows: Sequence[str]
    colour: str
    x: float
    y: float
    dx: float
    dy: float
    leader: bool  # it stands so far off that a line must join it to the point


class _Wish(NamedTuple):
    text: str
    colour: str
    anchors: Array
    costs: Array
    clearance: float = 0.0


def framed(chart: Chart, view: View | None = None) -> Chart:
    """The chart with the ends of both axes fixed, and room above its curves for labels."""
    x_span, y_span = (view.x, view.y or chart.y.span) if view else (chart.x.span, chart.y.span)
    drawn: list[Line | Area | Point] = [*chart.lines, *chart.areas, *chart.points]
    shapes = [(each.x, each.y) for each in drawn]
    xs, ys = (np.concatenate([np.ravel(s[n]) for s in shapes] or [np.empty(0)]) for n in (0, 1))
    ends = [end for each in chart.windows for end in (each.start, each.end)]
    x_span = x_span or _ends(chart.x, np.append(xs, ends), 0.0, 0.02)
    shown = ys[(xs >= min(x_span)) & (xs <= max(x_span))]
    y_span = y_span or _ends(chart.y, np.append(shown, [v.y for v in chart.levels]), 0.07, 0.13)
    return replace(chart, x=replace(chart.x, span=x_span), y=replace(chart.y, span=y_span))


def _ends(axis: Axis, values: Array, below: float, above: float) -> Span:
    scaled = _scaled(axis, values)
    scaled = scaled[np.isfinite(scaled)]
    low, high = (float(scaled.min()), float(scaled.max())) if len(scaled) else (0.0, 1.0)
    if high - low <= 1e-6 * max(abs(low), 1e-6):
        low, high = low - 1, high + 1
    ends = low - below * (high - low), high + above * (high - low)
    return (10 ** ends[0], 10 ** ends[1]) if axis.log else ends


def _scaled(axis: Axis, values: object) -> Array:
    array = np.asarray(values, float)
    return np.log10(np.maximum(array, 1e-300)) if axis.log else array


class _Sheet:
    """The plotting area of a framed chart."""

    def __init__(self, chart: Chart, width: float, height: float) -> None:
        self.axes, self.size = (chart.x, chart.y), np.array([width, height])
        self.low, self.high = np.array([_scaled(axis, axis.span) for axis in self.axes]).T

    def pixels(self, x: object, y: object) -> Array:
        both = np.column_stack([_scaled(self.axes[0], x), _scaled(self.axes[1], y)])
        return (both - self.low) / (self.high - self.low) * self.size

    def values(self, pixel: Array) -> list[float]:
        scaled = self.low + pixel / self.size * (self.high - self.low)
        return [float(10**v if a.log else v) for a, v in zip(self.axes, scaled, strict=True)]

    def inside(self, pixels: Array) -> Array:
        return pixels[((pixels >= -0.5) & (pixels <= self.size + 0.5)).all(axis=1)]

    def path(self, x: object, y: object) -> Array:
        """Points about a pixel apart along the visible part of a curve."""
        corners = self.pixels(x, y)
        steps = np.diff(corners, axis=0)
        counts = np.nan_to_num(np.ceil(np.hypot(*steps.T))).clip(0, 4000).astype(int)
        before, after = corners[:-1], corners[1:]
        unseen = (np.maximum(before, after) < -1) | (np.minimum(before, after) > self.size + 1)
        counts[unseen.any(axis=1)] = 0
        owner = np.repeat(np.arange(len(steps)), counts)
        share = (np.arange(len(owner)) - (counts.cumsum() - counts)[owner]) / counts[owner]
        dense = self.inside(corners[owner] + share[:, None] * steps[owner]).round()
        return dense[np.any(np.diff(dense, axis=0, prepend=-9) != 0, axis=1)]

    def ink(self, paths: Sequence[Array]) -> Array:
        """For each pixel, how many below and to the left of it are drawn on."""
        drawn = np.zeros(self.size.astype(int) + 3, np.int32)
        for path in paths:
            drawn[tuple(path.clip(0).astype(int).T + 1)] = 1
        return drawn.cumsum(0, np.int32).cumsum(1, np.int32)


def place(chart: Chart, width: float, height: float) -> list[Label]:
    """The labels of what shows of a framed chart. Each takes the best place that is still free."""
    sheet = _Sheet(chart, width, height)
    (left, bottom), (right, top) = sheet.values(np.zeros(2)), sheet.values(sheet.size)
    lines = [sheet.path(line.x, line.y) for line in chart.lines]
    levels = [sheet.path([left, right], [each.y] * 2) for each in chart.levels]
    deadlines = [sheet.path([w.end] * 2, [bottom, top]) for w in chart.windows if w.is_limit]
    paths = [*lines, *levels, *deadlines]
    ink, dots = sheet.ink(paths), [sheet.inside(sheet.pixels(p.x, p.y)) for p in chart.points]
    taken = [np.r_[dot[0] - _SYMBOL, dot[0] + _SYMBOL] for dot in dots if len(dot)]

    def wishes() -> Iterator[_Wish]:
        for point, dot in zip(chart.points, dots, strict=True):
            yield _Wish(point.label, INK, dot, np.zeros(len(dot)), _SYMBOL - 3)
        for level, path in zip(chart.levels, levels, strict=True):
            yield _along(level.label, level_style(level).colour, path, paths, 0.0)
        for window in chart.windows:
            middle = (max(window.start, left) + min(window.end, right)) / 2
            if window.start <= right and window.end >= left:
                yield _along(window.label, LIMIT, sheet.path([middle] * 2, [bottom, top]), [], 1.0)
        for line, style, path in zip(chart.lines, line_styles(chart.lines), lines, strict=True):
            yield _along(
                line.label, style.colour, path, paths, 0.1 if line.meaning == "trigger" else 0.7
            )
        for area in chart.areas:
            if _is_too_thin(sheet.pixels(area.x, area.y)):
                continue
            yield _along(area.label, area.colour, sheet.path(area.x, area.y), paths, 0.5)

    labels = []
    for wish in wishes():
        if wish.text and len(wish.anchors):
            label, box = _best(wish, sheet, ink, np.reshape(taken, (-1, 4)))
            labels.append(label)
            taken.append(box)
            if label.leader:
                start = sheet.pixels(label.x, label.y)[0]
                dots_of_it = start + _ALONG_LEADER[:, None] * (label.dx, label.dy)
                taken.extend(np.c_[dots_of_it, dots_of_it])
    return labels


def _is_too_thin(outline: Array) -> bool:
    """A band that hides behind a curve must not lend that curve its name."""
    x, y = outline.T
    size = abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2
    return bool(len(x) and size < _LEAST_THICKNESS * np.ptp(x))


def _along(text: str, colour: str, path: Array, paths: Sequence[Array], liked: float) -> _Wish:
    """A curve is best named where no other is near it, and about `liked` of the way along."""
    shares = np.linspace(0, 1, min(_ANCHORS, len(path)))
    anchors = path[(shares * (len(path) - 1)).astype(int)]
    others = np.concatenate(
        [[(1e9, 1e9)], *(p[:: 4 + len(p) // 500] for p in paths if p is not path)]
    )
    room = np.abs(anchors[:, None] - others).max(axis=2).min(axis=1)
    return _Wish(text, as_text(colour), anchors, 8 * abs(shares - liked) + (30 - room).clip(0))


def _rows(text: str, most: int) -> list[str]:
    """Broken after its commas if it is too long, and never between a number and its unit."""
    parts = re.split(r"(?<=,) ", text) if len(text) > most else [text]
    glued = (re.sub(r"(?<=\d) (?=\S{1,3}(\s|,|$))", "\0", part) for part in parts)
    return [row.replace("\0", " ") for part in glued for row in textwrap.wrap(part, most)] or [""]


def _best(wish: _Wish, sheet: _Sheet, ink: Array, taken: Array) -> tuple[Label, Array]:
    rows = _rows(wish.text, max(18, int(0.6 * sheet.size[0] / _LETTER)))
    half = np.array([_LETTER * max(map(len, rows)) + 4, _ROW * len(rows)]) / 2
    gaps = np.repeat(_GAPS, len(_DIRECTIONS))
    directions = np.tile(_DIRECTIONS, (len(_GAPS), 1))
    slant = np.hypot(*directions.T)
    offsets = directions * (half + ((gaps + wish.clearance) / slant)[:, None])
    centres = (wish.anchors[:, None] + offsets).clip(half, np.maximum(sheet.size - half, half))
    low, high = centres - half, centres + half
    away = np.hypot(*(np.abs(centres - wish.anchors[:, None]) - half).clip(0).transpose(2, 0, 1))
    (x0, y0), (x1, y1) = (e.clip(0, sheet.size).astype(int).transpose(2, 0, 1) for e in (low, high))
    crossed = ink[x1 + 1, y1 + 1] - ink[x0, y1 + 1] - ink[x1 + 1, y0] + ink[x0, y0]
    shared = np.minimum(high[:, :, None], taken[:, 2:]) - np.maximum(low[:, :, None], taken[:, :2])
    covered = (shared + 2).clip(0).prod(axis=3).sum(axis=2)
    cost = wish.costs[:, None] + 0.8 * away + 3 * (slant - 1) + 2 * crossed + 70 * (crossed > 0)
    anchors = wish.anchors[:, None, None]
    leaders = (anchors + _ALONG_LEADER[2::2, None] * (centres[:, :, None] - anchors))[..., None, :]
    cost += 60 * ((leaders > taken[:, :2]) & (leaders < taken[:, 2:])).all(axis=4).any(axis=(2, 3))
    at = np.unravel_index(np.argmin(cost + 1e4 * covered), cost.shape)
    anchor = wish.anchors[at[0]]
    dx, dy = map(float, centres[at] - anchor)
    x, y = sheet.values(anchor)
    label = Label(rows, wish.colour, x, y, dx, dy, bool(away[at] > _LEADER_FROM))
    return label, np.r_[low[at], high[at]]
