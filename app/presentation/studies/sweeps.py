"""A sweep's charts. Between its points a region ends at the boundary, or else on the safe side."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import compress, groupby, pairwise

import numpy as np

from app.presentation.plotting.chart import Area, Axis, Chart, Line, Span
from app.presentation.studies.parts import REGIONS, Summary, boxed, figure_axis

_EDGES = {"pass": "Edge of passing", "fail": "Edge of failing"}
# Each layer is painted over the one before: the first letters of the verdicts that it covers, and
# the kind of edge at which it ends.
_LAYERS = {"fail": ("fip", ""), "inconclusive": ("ip", "fail"), "pass": ("p", "pass")}


def charts(summary: Summary) -> Iterator[Chart]:
    lines = summary.get("boundary", {}).get("lines", [])
    if "map" in summary:
        yield _map(summary["map"], lines)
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
    axis = Axis(described["path"], described["unit"], log, span, names)
    return axis, points, np.array([span[0], *middles, span[1]])


def _stretches(points: np.ndarray, inside: list[bool], edges: Sequence[float]) -> list[Span]:
    """Each run of points that are inside, drawn out to an edge that lies before the next point."""
    changes = np.flatnonzero(np.diff([False, *inside, False]))
    stretches = []
    for first, stop in changes.reshape(-1, 2):
        low, high = points[first], points[stop - 1]
        before, after = points[max(first - 1, 0)], points[min(stop, len(points) - 1)]
        low = max((edge for edge in edges if before < edge <= low), default=low)
        stretches.append((low, min((edge for edge in edges if high <= edge < after), default=high)))
    return stretches


def _edges_at(lines: Sequence[Summary], kind: str, x: float | str) -> list[float]:
    """The edges on the line at `x`, or between the lines to either side."""
    own = [[edge["value"] for edge in line["edges"] if edge["edge"] == kind] for line in lines]
    places = [line["at"] for line in lines]
    if x in places:
        return own[places.index(x)]
    for (left, first), (right, second) in pairwise(zip(places, own, strict=True)):
        if left < x < right and len(first) == len(second):
            return [
                a + (b - a) * (x - left) / (right - left)
                for a, b in zip(first, second, strict=True)
            ]
    return []


def _map(picture: Summary, lines: Sequence[Summary]) -> Chart:
    (x, columns, borders), (y, rows, _) = _scale(picture["x"]), _scale(picture["y"])
    areas = []
    for verdict, (letters, kind) in _LAYERS.items():
        found = [
            _stretches(rows, [each in letters for each in column], _edges_at(lines, kind, at))
            for at, column in zip(picture["x"]["values"], picture["verdicts"], strict=True)
        ]
        if x.names or columns[0] == columns[-1]:
            strips = zip(pairwise(borders), zip(found, found, strict=True), strict=True)
        else:
            strips = zip(pairwise(columns), pairwise(found), strict=True)
        corners = [corner for ends, sides in strips for corner in _strip(*ends, *sides)]
        if corners:
            across, up = np.array(corners).T
            areas.append(Area(verdict.capitalize(), across, up, REGIONS[verdict]))
    drawn = list(_edges(lines, borders if x.names else None))
    return Chart("Safe-operating map", x, y, drawn, wide=True, areas=areas)


def _strip(left: float, right: float, first: list[Span], second: list[Span]) -> Iterator[Span]:
    """Polygons that join two columns' stretches, or where these differ, what both have."""
    if len(first) != len(second):
        common = [(max(a[0], b[0]), min(a[1], b[1])) for a in first for b in second]
        first = second = [(low, high) for low, high in common if low < high]
    for (a, b), (c, d) in zip(first, second, strict=True):
        yield from ((left, a), (right, c), (right, d), (left, b), (left, a), (np.nan, np.nan))


def _edges(lines: Sequence[Summary], borders: np.ndarray | None) -> Iterator[Line]:
    """Neighbouring lines' edges are joined where both have as many of that kind."""
    for kind, label in _EDGES.items():
        path: list[tuple[float, float]] = []
        for side in ("below", "above"):
            found = [
                (
                    at,
                    line["at"],
                    [e["value"] for e in line["edges"] if (e["edge"], e["safer"]) == (kind, side)],
                )
                for at, line in enumerate(lines)
            ]
            for count, run in groupby(found, key=lambda item: len(item[2])):
                stretch = list(run)
                for rank in range(count):
                    for at, x, values in stretch:
                        ends = [x] if borders is None else [*borders[at : at + 2], np.nan]
                        path += [(end, values[rank]) for end in ends]
                    path.append((np.nan, np.nan))
        if path:
            yield Line(label, *np.array(path).T)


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
            edges = [e["value"] for line in lines for e in line["edges"] if e["edge"] == kind]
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
    return Chart(f"Verdicts by {x.label}", x, y, [], areas=boxed(*regions))
