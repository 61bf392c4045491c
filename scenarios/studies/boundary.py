"""Where along one value the verdict changes, by root finding."""

from dataclasses import replace

import numpy as np

from scenarios.screening.batch import Batch, Columns, is_slow
from scenarios.screening.judging import judge
from scenarios.studies.axes import NumberAxis
from scenarios.verdict.checks.base import Outcome

# The points of the scan, and the halvings of a bracket: to 1/100,000 of the range, or to 1/1,000
# where a verdict costs much.
FINE, COARSE = (101, 10), (17, 6)
# An edge that an unknown sets may take a mesh for each verdict, and is found to 1/800 of the range.
UNKNOWN_HALVINGS = 3

# An edge is between the outcomes that reach its level and those that do not.
EDGES = {"fail": Outcome.UNJUDGED, "pass": Outcome.PASSED}


def find_edges(lines: Batch, axis: NumberAxis) -> Columns:
    """For each row of `lines`, every edge along the axis that a scan of it shows.

    An edge's value is on its better side, where that verdict was in fact found.
    """
    space = np.geomspace if axis.log else np.linspace
    uncertain, slow = lines.case.is_uncertain(), is_slow(lines.case)
    points, halvings = COARSE if uncertain or slow else FINE
    scan = space(axis.values.min(), axis.values.max(), points)

    def outcomes(rows: np.ndarray, values: np.ndarray, in_full: np.ndarray) -> np.ndarray:
        batch = replace(lines, values={**lines.take(rows).values, axis.path: values})
        found = np.empty(len(rows), np.int8)
        # Neither the 1 % rule nor an unknown makes a fail, so the edge of failing needs neither.
        if in_full.any():
            found[in_full] = judge(batch.take(in_full)).columns["outcome"]
        if not in_full.all():
            found[~in_full] = batch.take(~in_full).nominal()["outcome"]
        return found

    rows, places = np.divmod(np.arange(len(lines) * points), points)
    scanned = outcomes(rows, scan[places], np.ones(len(rows), bool)).reshape(len(lines), -1)
    reached = np.array([scanned >= level for level in EDGES.values()])
    kind, row, place = np.nonzero(reached[..., 1:] != reached[..., :-1])
    good_below = reached[kind, row, place]
    good, bad = scan[place + ~good_below], scan[place + good_below]
    level = np.array(list(EDGES.values()))[kind]
    in_full = level == Outcome.PASSED
    most = np.where(in_full, halvings, FINE[1])
    for halving in range(halvings if slow else FINE[1]):
        if halving == UNKNOWN_HALVINGS and not (uncertain or slow):
            by_checks = outcomes(row, bad, np.zeros(len(row), bool))
            most[in_full & (by_checks == Outcome.PASSED)] = halving
        at = np.flatnonzero(halving < most)
        middle = (good[at] + bad[at]) / 2
        fine = outcomes(row[at], middle, in_full[at]) >= level[at]
        good[at], bad[at] = np.where(fine, middle, good[at]), np.where(fine, bad[at], middle)
    return {"edge_line": row, "edge_kind": kind, "edge_value": good, "edge_good_below": good_below}


def edges_on_line(found: Columns, line: int, axis: NumberAxis, outcomes: np.ndarray) -> list[dict]:
    """One line's edges in rising order, given the sweep's own `outcomes` along it.

    Where those show a change that the scan stepped over, the point on its better side is an edge.
    """
    mine = found["edge_line"] == line
    edges = [
        *zip(*(found[f"edge_{key}"][mine] for key in ("value", "kind", "good_below")), strict=True)
    ]
    order = np.argsort(axis.values)
    values = axis.values[order]
    for kind, level in enumerate(EDGES.values()):
        reached = outcomes[order] >= level
        # An edge is known only to within its last bracket, which may reach past a point.
        slack = np.ptp(values) / 1000
        for at in np.flatnonzero(reached[1:] != reached[:-1]):
            low, high, side = values[at], values[at + 1], reached[at]
            if not any(
                low - slack <= v <= high + slack and (k, s) == (kind, side) for v, k, s in edges
            ):
                edges.append((low if side else high, kind, side))
    return [
        {
            "edge": list(EDGES)[kind],
            "value": axis.number.shown(value),
            "safer": "below" if below else "above",
        }
        for value, kind, below in sorted(edges, key=lambda edge: (edge[0], edge[1] != edge[2]))
    ]
