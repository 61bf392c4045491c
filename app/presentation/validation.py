"""The validation record as plots of the model's values against the published ones."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from app.presentation.plotting.chart import Area, Axis, Chart, Line, Span
from scenarios.validation_record.rows import Row
from scenarios.validation_record.summary import BLIND, FITTED, LEFT_OUT, SIMULATED, group_of


class _Plot(NamedTuple):
    title: str
    unit: str
    unsafe: str  # how the model errs on the unsafe side
    unsafe_above: bool
    log: bool = False


_ONSETS = _Plot("Temperatures at which events begin", "°C", "the model needs more heat", True)
_REACHED = _Plot("Peak and end temperatures", "°C", "the model is too cool", False)
_PLOTS = (
    _ONSETS,
    _REACHED,
    _Plot("Times to vent, run away or spread", "s", "the model is too late", True),
    _Plot("Temperature rises and differences", "K", "the model is too low", False, log=True),
    _Plot("Heat released", "kJ", "the model is too low", False),
)
# A "peak at" a heating rate is where a reaction is fastest, and so counts among the onsets.
_IS_REACHED = re.compile(r"\bpeak\b(?! at)|end temperature", re.IGNORECASE)
# These have another unsafe side than the rest of their unit, or none.
_UNPLOTTED = re.compile(r": cooling|^Time constant|^Surface temperature")
_UNSAFE = "#fdf3d7"
# The label in the legend and the look: of each group's rows that are within, and of all misses.
_SERIES = {
    SIMULATED: ("A paper's simulation", "simulated"),
    FITTED: ("Fitted", "fitted"),
    LEFT_OUT: ("Left out of the fit", "left_out"),
    BLIND: ("Blind prediction", "predicted"),
    None: ("Miss", "miss"),
}


def is_plotted(row: Row) -> bool:
    """A bound, a yes or no, and an event that the model lacks have no place on a plot."""
    if row.basis == "solver" or (plot := _plot_of(row)) is None or row.tolerance is None:
        return False
    if row.model is None or isinstance(row.published, bool):
        return False
    return not plot.log or min(row.model, row.published) > 0


def _plot_of(row: Row) -> _Plot | None:
    if row.unit == "°C":
        return _REACHED if _IS_REACHED.search(row.quantity) else _ONSETS
    if _UNPLOTTED.search(row.quantity):
        return None
    return next((plot for plot in _PLOTS if plot.unit == row.unit), None)


def _unsafe_side(plot: _Plot, span: Span) -> Area:
    low, high = span
    corners = np.array([low, high, low, low]), np.array([low, high, high, low])
    x, y = corners if plot.unsafe_above else corners[::-1]
    return Area(f"Unsafe side: {plot.unsafe}", x, y, _UNSAFE)


def charts(rows: Sequence[Row]) -> Iterator[Chart]:
    for plot in _PLOTS:
        if not (own := [row for row in rows if _plot_of(row) == plot and is_plotted(row)]):
            continue
        span = _span(np.array([_point(row) for row in own]), plot.log)
        lines = [Line("Agreement", np.array(span), np.array(span), meaning="others")]
        for group, (label, meaning) in _SERIES.items():
            if some := [row for row in own if (group_of(row) if row.within else None) == group]:
                x, y = np.array([_point(row) for row in some], float).T
                names = [f"{row.source}: {row.quantity} ({row.basis_in_words})" for row in some]
                lines.append(Line(label, x, y, dots=True, meaning=meaning, names=names))
        x_axis, y_axis = (
            Axis(name, plot.unit, plot.log, span) for name in ("Measured or published", "Model")
        )
        yield Chart(plot.title, x_axis, y_axis, lines, areas=[_unsafe_side(plot, span)])


def _point(row: Row) -> tuple[float, float | None]:
    return row.published if row.around is None else row.around, row.model


def _span(values: np.ndarray, log: bool) -> Span:
    low, high = float(values.min()), float(values.max())
    if log:
        return low / 1.4, high * 1.4
    room = 0.06 * (high - low) or 1.0
    return low - room, high + room
