"""A sweep's charts. Between its points a region ends at the boundary, or else on the safe side."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import compress, groupby, pairwise
from typing import Any

import numpy as np

from app.presentation.plotting.chart import Area, Axis, Chart, Line, Span
from app.presentation.studies.parts import (
    REGIONS,
    UNSCREENED,
    Summary,
    boxed,
    figure_axis,
    name_of,
    unit_of,
)
from app.presentation.studies.regions import Corner, Reach, Region

_EDGES = {"pass": "Edge of passing", "fail": "Edge of failing"}
# Each layer is painted over the one before: the first letters of the verdicts that it covers, and
# the kind of edge at which it ends.
_LAYERS = {"fail": ("fip", ""), "inconclusive": ("ip", "fail"), "pass": ("p", "pass")}


def charts(summary: Summary) -> Iterator[Chart]:
    for chart in _charts(summary):
        yield _in_percent(_in_percent(chart, "x"), "y")


def _in_percent(chart: Chart, side: str) -> Chart:
    """A state of charge is stored as a fraction, and shown as the headline states it."""
    axis: Axis = getattr(chart, side)
    if axis.label != name_of("soc") or axis.names or not axis.span:
        return chart

    def scaled(parts: Sequence[Any]) -> list[Any]:
        return [replace(each, **{side: 100 * getattr(each, side)}) for each in parts]

    axis = replace(axis, unit="%", span=(100 * axis.span[0], 100 * axis.span[1]))
    chart = replace(chart, lines=scaled(chart.lines), areas=scaled(chart.areas))
    return replace(chart, x=axis) if side == "x" else replace(chart, y=axis)


def _charts(summary: Summary) -> Iterator[Chart]:
    lines = summary.get("boundary", {}).get("lines", [])
    if "map" in summary:
        crosswise = summary.get("boundary", {}).get("crosswise", {}).get("lines", [])
        yield _map(summary["map"], lines, crosswise)
    elif len(summary["axes"]) == 1:
        yield from _against(summary["axes"][0], lines)
    else:
        yield from map(shares, summary["axes"])


def _scale(described: Summary) -> tuple[Axis, np.ndarray, np.ndarray]:
    """A swept value's axis, its points, and the borders between them."""
    values = described["values"]
    named, log = isinstance(values[0], str), described["log"]
    points = np.arange(len(values), dtype=float) if named else np.array(values, float)
    middles = np.sqrt(points[1:] * points[:-1]) if log else (points[1:] + points[:-1]) / 2
    margin = 0.5 if named or points[0] == points[-1] else 0.0
    span = (float(points[0] - margin), float(points[-1] + margin))
    names = [value[:30] for value in values] if named else ()
    axis = Axis(name_of(described["path"]), unit_of(described), log, span, names)
    return axis, points, np.array([span[0], *middles, span[1]])


def _stretches(points: np.ndarray, inside: list[bool], edges: Sequence[Summary]) -> list[Span]:
    """Each run of points and edges that are inside. Just beyond an edge is outside."""
    marks = [(point, 0, each) for point, each in zip(points.tolist(), inside, strict=True)]
    for edge in edges:
        beyond = 1 if edge["safer"] == "below" else -1
        marks += [(edge["value"], 0, True), (edge["value"], beyond, False)]
    runs = (list(run) for each, run in groupby(sorted(marks), lambda mark: mark[2]) if each)
    return [(run[0][0], run[-1][0]) for run in runs]


def _of_kind(line: Summary, kind: str) -> list[Summary]:
    return [edge for edge in line["edges"] if edge["edge"] == kind]


def _fitted(edges: list[Summary], points: np.ndarray, inside: list[bool]) -> list[Summary]:
    """Edges from other lines, each moved to between the two points at which this one changes."""
    changes = np.flatnonzero(np.diff(inside))
    if [edge["safer"] == "below" for edge in edges] != [inside[at] for at in changes]:
        return edges
    fitted: list[Summary] = []
    for edge, at in zip(edges, changes, strict=True):
        good, bad = points[at + (not inside[at])], points[at + inside[at]]
        low, high = sorted((good, np.nextafter(bad, good)))
        fitted.append({**edge, "value": float(np.clip(edge["value"], low, high))})
    return fitted


def _between(lines: Sequence[Summary], kind: str, at: float | str, sure: bool) -> list[Summary]:
    """The edges between the lines to either side: to be `sure`, at the safer of their places."""
    for left, right in pairwise(lines):
        if isinstance(at, str) or not left["at"] < at < right["at"]:
            continue
        first, second = _of_kind(left, kind), _of_kind(right, kind)
        if [edge["safer"] for edge in first] != [edge["safer"] for edge in second]:
            break
        share = (at - left["at"]) / (right["at"] - left["at"])
        edges: list[Summary] = []
        for one, other in zip(first, second, strict=True):
            a, b, safer = one["value"], other["value"], min if one["safer"] == "below" else max
            edges.append({**one, "value": safer(a, b) if sure else a + (b - a) * share})
        return edges
    return []


def _map(picture: Summary, lines: Sequence[Summary], crosswise: Sequence[Summary]) -> Chart:
    (x, columns, borders), (y, rows, _) = _scale(picture["x"]), _scale(picture["y"])
    verdicts = np.array([list(column) for column in picture["verdicts"]])

    def found(verdict: str, upright: bool, sure: bool = False) -> list[list[Span]]:
        """The stretches of a layer in each column, or in each row."""
        letters, kind = _LAYERS[verdict]
        inside = np.isin(verdicts if upright else verdicts.T, list(letters)).tolist()
        name, points, known = ("x", rows, lines) if upright else ("y", columns, crosswise)
        own, stretches = {line["at"]: _of_kind(line, kind) for line in known}, []
        for at, each in zip(picture[name]["values"], inside, strict=True):
            edges = own[at] if at in own else _fitted(_between(known, kind, at, sure), points, each)
            stretches.append(_stretches(points, each, edges))
        return stretches

    def region(verdict: str, sure: bool = False) -> Region:
        upright, level = found(verdict, True, sure), found(verdict, False, sure)
        return Region(columns, rows, Reach.of(rows, upright), Reach.of(columns, level))

    if x.names or columns[0] == columns[-1]:
        areas = []
        for verdict in _LAYERS:
            strips = zip(pairwise(borders), found(verdict, True, sure=True), strict=True)
            boxes = [(*ends, *each) for ends, stretches in strips for each in stretches]
            areas += boxed((verdict.capitalize(), boxes, REGIONS[verdict]))
        outlines = {kind: list(_levels(lines, kind, borders)) for kind in _EDGES}
    else:
        layers = {verdict: region(verdict) for verdict in _LAYERS}
        areas = [
            *_area("Fail", REGIONS["fail"], layers["fail"]),
            *_area("Inconclusive", REGIONS["inconclusive"], layers["inconclusive"]),
            *_area(*UNSCREENED, layers["pass"]),
            *boxed(("Pass", region("pass", sure=True).sure(), REGIONS["pass"])),
        ]
        ending = {kind: layers[verdict] for verdict, (_, kind) in _LAYERS.items()}
        outlines = {kind: list(ending[kind].outline()) for kind in _EDGES if lines}
    drawn = [Line(_EDGES[kind], *np.array(path).T) for kind, path in outlines.items() if path]
    return Chart("Safe-operating map", x, y, drawn, wide=True, areas=areas)


def _area(label: str, colour: str, region: Region) -> Iterator[Area]:
    if corners := list(region.likely()):
        across, up = np.array(corners).T
        yield Area(label, across, up, colour)


def _levels(lines: Sequence[Summary], kind: str, borders: np.ndarray) -> Iterator[Corner]:
    """Each edge across the width of its own column."""
    for line, ends in zip(lines, pairwise(borders), strict=False):
        for edge in _of_kind(line, kind):
            yield from ((end, edge["value"]) for end in (*ends, np.nan))


def _against(described: Summary, lines: Sequence[Summary]) -> Iterator[Chart]:
    """The figures of a sweep over one value, on its verdicts."""
    x, points, borders = _scale(described)
    verdicts = [
        "f" if failed else "p" if passed == 1 else "i"
        for failed, passed in zip(described["fail_share"], described["pass_share"], strict=True)
    ]
    layers = {}
    for verdict, (letters, kind) in _LAYERS.items():
        inside = [each in letters for each in verdicts]
        if x.names or points[0] == points[-1]:
            layers[verdict] = list(compress(pairwise(borders), inside))
        else:
            edges = [edge for line in lines for edge in _of_kind(line, kind)]
            layers[verdict] = _stretches(points, inside, edges)
    for key in ("peak_temperature_c", "runaway_time_s"):
        values = np.array(described[key], float)
        if np.isnan(values).all():
            continue
        y, size = figure_axis(key, np.nanmax(values))
        span = (min(1.08 * np.nanmin(values) / size, 0), max(1.08 * np.nanmax(values) / size, 1))
        regions = [
            (verdict.capitalize(), [(*ends, *span) for ends in stretches], REGIONS[verdict])
            for verdict, stretches in layers.items()
        ]
        line = Line(y.label, points, values / size)
        if x.names:
            steps = [[left, right, np.nan] for left, right in pairwise(borders)]
            line = Line(y.label, np.ravel(steps), np.repeat(line.y, 3))
        yield Chart(y.label, x, replace(y, span=span), [line], areas=boxed(*regions))


def shares(described: Summary) -> Chart:
    x, _, borders = _scale(described)
    failed, passed = (100 * np.array(described[f"{name}_share"]) for name in ("fail", "pass"))
    levels = pairwise([0 * passed, passed, 100 - failed, 0 * passed + 100])
    regions = (
        (name.capitalize(), zip(borders[:-1], borders[1:], *level, strict=True), colour)
        for (name, colour), level in zip(REGIONS.items(), levels, strict=True)
    )
    y = Axis("Share of cases", "%", span=(0, 100))
    return Chart(f"Verdicts by {x.label.lower()}", x, y, [], areas=boxed(*regions))
