"""The validation record as plots of the model's values against the published ones."""

from collections.abc import Iterator, Sequence

import numpy as np

from app.presentation.plotting.chart import Axis, Chart, Line, Span
from scenarios.validation_record.rows import Row

# By the rows' unit: the plot's title, and whether its axes are logarithmic.
_QUANTITIES = {
    "°C": ("Temperatures", False),
    "s": ("Times to vent, run away or spread", False),
    "K": ("Temperature rises and differences", True),
    "kJ": ("Heat released", False),
}
# By basis and by whether the row is within its tolerance: the label, and the look.
_SERIES = {
    ("fitted", True): ("Fitted", "fitted"),
    ("fitted", False): ("Fitted, a miss", "fitted_miss"),
    ("predicted", True): ("Predicted", "predicted"),
    ("predicted", False): ("Predicted, a miss", "predicted_miss"),
}


def is_plotted(row: Row) -> bool:
    """A bound, a yes or no, and an event that the model lacks have no place on a plot."""
    if row.basis == "solver" or row.unit not in _QUANTITIES or row.tolerance is None:
        return False
    if row.model is None or isinstance(row.published, bool):
        return False
    return not _QUANTITIES[row.unit][1] or min(row.model, row.published) > 0


def charts(rows: Sequence[Row]) -> Iterator[Chart]:
    for unit, (title, log) in _QUANTITIES.items():
        if not (own := [row for row in rows if row.unit == unit and is_plotted(row)]):
            continue
        span = _span(np.array([(row.published, row.model) for row in own]), log)
        lines = [Line("Agreement", np.array(span), np.array(span), meaning="others")]
        for key, (label, meaning) in _SERIES.items():
            if some := [row for row in own if (row.basis, row.within) == key]:
                x, y = np.array([(row.published, row.model) for row in some], float).T
                names = [f"{row.source}: {row.quantity}" for row in some]
                lines.append(Line(label, x, y, dots=True, meaning=meaning, names=names))
        x_axis, y_axis = (
            Axis(name, unit, log, span) for name in ("Measured or published", "Model")
        )
        yield Chart(title, x_axis, y_axis, lines)


def _span(values: np.ndarray, log: bool) -> Span:
    low, high = float(values.min()), float(values.max())
    if log:
        return low / 1.4, high * 1.4
    room = 0.06 * (high - low) or 1.0
    return low - room, high + room
