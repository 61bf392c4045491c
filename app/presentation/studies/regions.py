"""The part of a map that reaches a verdict, from what was found along its columns and its rows.

Both directions count alike. Between them nothing was screened, so a region has two outlines: the
likely one joins the edges, and the sure one holds however the boundary bends between them.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from app.presentation.plotting.chart import Span
from app.presentation.studies.parts import Box

Corner = tuple[float, float]
GAP = (np.nan, np.nan)


@dataclass(frozen=True)
class Reach:
    """By line and by step between two of its points: how far the region goes from either point.

    That is NaN from a point that is outside it.
    """

    forward: np.ndarray
    back: np.ndarray
    whole: np.ndarray

    @classmethod
    def of(cls, points: np.ndarray, lines: Sequence[Sequence[Span]]) -> "Reach":
        starts, stops = np.full((2, len(lines), len(points)), np.nan)
        for line, stretches in enumerate(lines):
            for low, high in stretches:
                inside = (low <= points) & (points <= high)
                starts[line, inside], stops[line, inside] = low, high
        forward = np.minimum(stops[:, :-1], points[1:])
        return cls(forward, np.maximum(starts[:, 1:], points[:-1]), forward == points[1:])


@dataclass(frozen=True)
class Region:
    """A tile lies between two neighbouring columns `x` and two neighbouring rows `y`."""

    x: np.ndarray
    y: np.ndarray
    columns: Reach
    rows: Reach

    def likely(self) -> Iterator[Corner]:
        """Polygons, each followed by a gap."""
        for left, right, bottom, top in self._whole_tiles():
            yield from ((left, bottom), (right, bottom), (right, top), (left, top))
            yield from ((left, bottom), GAP)
        for arc in self._arcs():
            yield from (*arc, arc[0], GAP)

    def outline(self) -> Iterator[Corner]:
        """Where the likely region ends inside the map, as lines that are set apart by gaps."""
        onward = {arc[-1]: arc[0] for arc in self._arcs() if arc[0] != arc[-1]}
        ends = set(onward.values())
        for corner in sorted(onward, key=ends.__contains__):
            if corner in onward:
                yield corner
                while corner in onward:
                    yield (corner := onward.pop(corner))
                yield GAP

    def sure(self) -> Iterator[Box]:
        """From each side of a tile that is wholly inside, as far as both sides next to it are."""
        yield from self._whole_tiles()
        columns, rows = self.columns, self.rows
        for i, j in self._cut_tiles():
            (left, right), (bottom, top) = self.x[i : i + 2], self.y[j : j + 2]
            up, down = columns.forward[i : i + 2, j].min(), columns.back[i : i + 2, j].max()
            on, back = rows.forward[j : j + 2, i].min(), rows.back[j : j + 2, i].max()
            if columns.whole[i : i + 2, j].sum() + rows.whole[j : j + 2, i].sum() == 3:
                continue  # a break in one side alone may lead anywhere in the tile
            low = up if rows.whole[j, i] and up < top else bottom
            high = down if rows.whole[j + 1, i] and down > bottom else top
            boxes = [(left, right, bottom, low), (left, right, high, top)]
            if columns.whole[i, j] and on < right:
                boxes.append((left, on, low, high))
            if columns.whole[i + 1, j] and back > left:
                boxes.append((back, right, low, high))
            yield from (box for box in boxes if box[0] < box[1] and box[2] < box[3])

    def _is_whole(self) -> np.ndarray:
        upright, level = self.columns.whole, self.rows.whole.T
        return upright[:-1] & upright[1:] & level[:, :-1] & level[:, 1:]

    def _whole_tiles(self) -> Iterator[Box]:
        for i, column in enumerate(self._is_whole()):
            for first, stop in np.flatnonzero(np.diff([False, *column, False])).reshape(-1, 2):
                yield self.x[i], self.x[i + 1], self.y[first], self.y[stop]

    def _cut_tiles(self) -> np.ndarray:
        touched = ~np.isnan(self.columns.forward) | ~np.isnan(self.columns.back)
        return np.argwhere((touched[:-1] | touched[1:]) & ~self._is_whole())

    def _arcs(self) -> Iterator[list[Corner]]:
        """Each run of a cut tile's rim that is inside the region, anticlockwise."""
        columns, rows = self.columns, self.rows
        for i, j in self._cut_tiles():
            (left, right), (bottom, top) = self.x[i : i + 2], self.y[j : j + 2]
            corners = [(left, bottom), (right, bottom), (right, top), (left, top)]
            # The side that leaves each corner: how far it is inside from there, and from its end.
            sides = [
                ((rows.forward[j, i], bottom), (rows.back[j, i], bottom)),
                ((right, columns.forward[i + 1, j]), (right, columns.back[i + 1, j])),
                ((rows.back[j + 1, i], top), (rows.forward[j + 1, i], top)),
                ((left, columns.back[i, j]), (left, columns.forward[i, j])),
            ]
            whole = (
                rows.whole[j, i],
                columns.whole[i + 1, j],
                rows.whole[j + 1, i],
                columns.whole[i, j],
            )
            for first in range(4):
                if whole[first - 1] or np.isnan(start := sides[first - 1][1]).any():
                    continue
                arc, at = [start, corners[first]], first
                while whole[at]:
                    at = (at + 1) % 4
                    arc.append(corners[at])
                yield [*arc, sides[at][0]]
