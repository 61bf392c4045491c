"""Pieces that charts are built from: a trace's columns, chosen by suffix, against time."""

import math
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from app.case_data.screening import Screening
from app.formatting import time_unit, words
from app.presentation.plotting.chart import Axis, Chart, Line, Span, View
from kinetics.runtime.rows import extremes
from scenarios.inputs.units import Dimension

# A column that is only its suffix, such as `temperature_c`, is the cell's own.
_OWN = "Cell"
# A measured load can have many more rows than a line needs.
MOST_POINTS = 8000
_MEANINGS = {
    **dict.fromkeys((_OWN, "Mean", "Mean of the cells", "Pack", "Total"), "cell"),
    **dict.fromkeys(("Hottest point", "Hottest cell", "Highest"), "hottest"),
    **dict.fromkeys(("Coldest point", "Coldest cell", "Lowest"), "coldest"),
    **dict.fromkeys(("Oven", "Surroundings", "Calorimeter"), "surroundings"),
}


def meaning_of(label: str) -> str:
    return _MEANINGS.get(label, label.removesuffix(" (absorbed)").lower().replace(" ", "_"))


def limits_of(screening: Screening, name: str, dimension: Dimension) -> list[float]:
    """The limits, in SI units, of the case's checks of this name."""
    checks = (check for check in screening.case["checks"] if isinstance(check, dict))
    return [dimension.parse(check[name]) for check in checks if name in check]


def columns(screening: Screening, suffix: str) -> dict[str, NDArray[np.float64]]:
    """The columns that end in `suffix`, labelled by what comes before it.

    Places on a sheet are left out, since they have charts of their own.
    """
    return {
        words(name.removesuffix(suffix).rstrip("_")) or _OWN: values
        for name, values in screening.trace.items()
        if f"_{name}".endswith(f"_{suffix}") and not name.startswith("place_")
    }


def time_scale(screening: Screening) -> tuple[str, float]:
    """The time axis's unit and its size in seconds, chosen to suit the early part of the run."""
    return time_unit(float(screening.trace["time_s"][-1]) / 3)


def against_time(
    screening: Screening, title: str, y: Axis, series: dict[str, NDArray[np.float64]]
) -> Chart:
    unit, seconds = time_scale(screening)
    time = screening.trace["time_s"] / seconds
    rows = {label: extremes(values, MOST_POINTS) for label, values in series.items()}
    lines = [
        Line(label, time[rows[label]], series[label][rows[label]], meaning=meaning_of(label))
        for label in series
    ]
    return Chart(title, Axis("Time", unit), y, lines, views=_spike_view(screening))


def _spike_view(screening: Screening) -> Sequence[View]:
    """On the scale of the whole run the spike is a vertical line, so offer a close-up."""
    runaway, peak = screening.event("runaway"), screening.event("peak")
    if not runaway or not peak:
        return ()
    margin = max(0.5 * abs(peak["time_s"] - runaway["time_s"]), 1.0)
    _, seconds = time_scale(screening)
    start, end = max(runaway["time_s"] - margin, 0.0), peak["time_s"] + margin
    return (View("Spike", (start / seconds, end / seconds)),)


def log_span(series: Iterable[NDArray[np.float64]], floor: float) -> Span:
    """Whole decades from `floor` to the greatest value; at least three of them."""
    greatest = max(float(np.max(values[np.isfinite(values)], initial=0.0)) for values in series)
    top = 10.0 ** math.ceil(math.log10(max(greatest, floor)) + 0.1)
    return min(floor, top / 1e3), top


def telling_rows(
    time: NDArray[np.float64], values: NDArray[np.float64], most: int
) -> NDArray[np.intp]:
    """Rows spaced evenly by a blend of the time that passes and of how much the values change."""
    travel = np.abs(np.diff(values, axis=0, prepend=values[:1])).max(axis=1).cumsum()
    progress = time / time[-1] + travel / (travel[-1] or 1.0)
    rows = np.searchsorted(progress, np.linspace(0, progress[-1], most))
    return rows[np.unique(time[rows], return_index=True)[1]]
