"""The charts of a study's summary, for its page and for `--plot` alike."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from app.formatting import label_and_unit
from app.presentation.charts import spread
from app.presentation.plotting.chart import Axis, Chart, Line
from app.presentation.studies import sweeps
from app.presentation.studies.parts import REGIONS, Summary, boxed, figure_axis, name_of

_BLUE, _ORANGE, _PALE = "#0072b2", "#e69f00", "#c9e0f0"
_MOST_BARS = 16


def charts_of(summary: Summary) -> list[Chart]:
    return [chart for chart in _charts(summary) if chart.lines or chart.areas]


def _charts(summary: Summary) -> Iterator[Chart]:
    if "axes" in summary:
        yield from sweeps.charts(summary)
    if summary.get("uncertainty", {}).get("band"):
        yield _band(summary["uncertainty"])
    for name, histogram in summary.get("histograms", {}).items():
        if histogram:
            yield _histogram(name, histogram)
    if "effects" in summary:
        yield _tornado(summary)
    if "indices" in summary:
        yield _indices(summary)
    if "rows" in summary:
        yield _counts(summary["counts"])


def _band(scatter: Summary) -> Chart:
    end = scatter["band"]["time_s"][-1]
    x, size = figure_axis("time_s", end / 3)
    return Chart(
        "Temperature of the samples",
        replace(x, span=(0.0, end / size)),
        Axis("Temperature", "°C"),
        [],
        wide=True,
        areas=list(spread.band(scatter, size)),
        windows=list(spread.runaways(scatter, size)),
        labelled=True,
    )


def _histogram(key: str, histogram: Summary) -> Chart:
    x, size = figure_axis(key, histogram["edges"][-1])
    bins = zip(pairwise(np.array(histogram["edges"]) / size), histogram["shares"], strict=True)
    boxes = ((left, right, 0, 100 * share) for (left, right), share in bins if share)
    y = Axis("Share of all samples", "%")
    return Chart(x.label, x, y, [], areas=boxed(("Samples", boxes, _BLUE)))


def _by_name(names: Sequence[str]) -> Axis:
    """The first name is at the top."""
    return Axis("", span=(len(names) - 0.5, -0.5), names=names)


def _tornado(summary: Summary) -> Chart:
    effects, baseline = summary["effects"][:_MOST_BARS], summary["baseline"]["output"]
    outputs = np.array([[e[end]["output"] for end in ("low", "high")] for e in effects], float)
    x, size = figure_axis(summary["output"], np.nanmax(np.append(outputs, 0)))
    # Without a figure for the case as it stands, there is no change to show: bars start at zero.
    origin = (baseline or 0.0) / size
    groups = [
        (
            label,
            [
                (origin, end, at + shift, at + shift + 0.35)
                for at, end in enumerate(ends)
                if end == end
            ],
            colour,
        )
        for label, ends, shift, colour in (
            ("Low end", outputs[:, 0] / size, -0.35, _BLUE),
            ("High end", outputs[:, 1] / size, 0.0, _ORANGE),
        )
    ]
    names = [
        name_of(effect["path"]) + " (an end has none)" * bool(np.isnan(ends).any())
        for effect, ends in zip(effects, outputs, strict=True)
    ]
    middle = Line("As it stands", np.full(2, origin), np.array([-0.5, len(effects) - 0.5]))
    lines = [] if baseline is None else [middle]
    return Chart(
        "Each value at its two ends", x, _by_name(names), lines, wide=True, areas=boxed(*groups)
    )


def _indices(summary: Summary) -> Chart:
    rows = summary["indices"][:_MOST_BARS]
    groups = [
        (
            label,
            [(0, r[key] or 0, at + shift, at + shift + 0.35) for at, r in enumerate(rows)],
            colour,
        )
        for label, key, shift, colour in (
            ("First order", "first_order", -0.35, _BLUE),
            ("Total", "total", 0.0, _ORANGE),
        )
    ]
    x = Axis(f"Share of the variance in {label_and_unit(summary['output'])[0].lower()}")
    y = _by_name([name_of(row["path"]) for row in rows])
    return Chart("Sobol indices", x, y, [], wide=True, areas=boxed(*groups))


def _counts(counts: Summary) -> Chart:
    colours = REGIONS | {"bad_input": "#aab4bf"}
    names = [label_and_unit(name)[0] for name in colours]
    groups = (
        (names[at], [(0, counts[name], at - 0.35, at + 0.35)] * bool(counts[name]), colour)
        for at, (name, colour) in enumerate(colours.items())
    )
    return Chart("Verdicts", Axis("Rows"), _by_name(names), [], wide=True, areas=boxed(*groups))
