"""A fit's overlays as charts: each file beside the fitted cell, and the residuals of all."""

from collections.abc import Iterator, Sequence

import numpy as np

from app.presentation.plotting.chart import Axis, Chart, Level, Line
from scenarios.fitting.report import FitResult, Scale


def overlay_charts(result: FitResult) -> Iterator[Chart]:
    for overlay in result.overlays:
        across, residuals = _axis(overlay.x), []
        for curve in overlay.curves:
            x = np.array(curve.x)
            lines = [
                Line("Measured", x, np.array(curve.measured), dots=True),
                Line("Fitted", x, np.array(curve.model)),
            ]
            if curve.left_out:
                left_x, left_y = np.array(curve.left_out).T
                lines.append(Line("Left out", left_x, left_y, dots=True))
            values = [value for line in lines for value in line.y.tolist()]
            yield Chart(curve.label, across, _axis(overlay.y, values), lines)
            residuals.append(Line(curve.label, x, np.array(curve.residual)))
        yield Chart(
            "Residuals", across, _axis(overlay.residual), residuals, levels=[Level("Zero", 0)]
        )


def _axis(scale: Scale, values: Sequence[float] = ()) -> Axis:
    span = (min(values) / 2, 2 * max(values)) if scale.log and values else None
    return Axis(scale.label, scale.unit, scale.log, span)
