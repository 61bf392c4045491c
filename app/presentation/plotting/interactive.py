"""A chart as a figure for Plotly's script, which `static/charts.js` draws."""

import html
import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from app.presentation.plotting.chart import (
    GRID,
    HEAT_COLOURS,
    INK,
    MUTED,
    Area,
    Axis,
    Chart,
    Discs,
    Field,
    Level,
    Line,
    Point,
    Span,
    line_style,
)

_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "triangle-down", "star", "cross", "x")


def figure(chart: Chart) -> dict[str, Any]:
    data = [_area(area) for area in chart.areas]
    data += [_line(chart, line, position) for position, line in enumerate(chart.lines)]
    data += [_point(point, position) for position, point in enumerate(chart.points)]
    layout = {
        "xaxis": _axis(chart.x),
        "yaxis": _axis(chart.y),
        "shapes": [_level(level, position) for position, level in enumerate(chart.levels)],
        "showlegend": True,
        "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom"},
        "margin": {"l": 56, "r": 12, "t": 8, "b": 44},
        "font": {"color": INK, "size": 12},
        "hovermode": "closest",
    }
    views = [
        {"x": _range(chart.x, view.x), "y": _range(chart.y, view.y or chart.y.span)}
        for view in chart.views
    ]
    whole = {"x": _range(chart.x, chart.x.span), "y": _range(chart.y, chart.y.span)}
    drawn = {"data": data, "layout": layout, "views": [whole, *views]}
    if chart.field or chart.discs:
        layout["showlegend"] = False
    if chart.field:
        data.append(_field(chart, chart.field))
    if chart.discs:
        data.append(_discs(chart.discs))
        plain = {"showgrid": False, "constrain": "domain"}
        layout["xaxis"] = _axis(chart.x) | plain
        layout["yaxis"] = _axis(chart.y) | plain | {"scaleanchor": "x"}
        drawn["slider"] = {
            "times": list(chart.discs.times),
            "values": chart.discs.values.round().astype(int).tolist(),
            "shown": chart.discs.shown,
            "diameter": chart.discs.diameter,
        }
    return drawn


def _heat_scale(unit: str = "°C") -> dict[str, Any]:
    last = len(HEAT_COLOURS) - 1
    return {
        "colorscale": [[place / last, colour] for place, colour in enumerate(HEAT_COLOURS)],
        "colorbar": {"title": {"text": _text(unit)}, "thickness": 12},
    }


def _field(chart: Chart, field: Field) -> dict[str, Any]:
    where = f"%{{y:.4~g}} {chart.y.unit}, %{{x:.4~g}} {chart.x.unit}"
    return _heat_scale(field.unit) | {
        "type": "heatmap",
        "x": _values(field.x, 9),
        "y": _values(field.y, 6),
        "z": [_values(row, 6) for row in field.values],
        "hovertemplate": f"%{{z}} {field.unit} at {where}<extra></extra>",
    }


def _discs(discs: Discs) -> dict[str, Any]:
    """The script gives the markers their colours and their true size."""
    span = {"cmin": float(discs.values.min()), "cmax": float(discs.values.max())}
    return {
        "x": _values(discs.x, 6),
        "y": _values(discs.y, 6),
        "mode": "markers",
        "text": [str(number + 1) for number in range(len(discs.x))],
        "marker": _heat_scale() | span | {"line": {"color": MUTED, "width": 0.5}},
        "hovertemplate": "Cell %{text}: %{marker.color} °C<extra></extra>",
    }


def _text(text: str) -> str:
    """Plotly reads tags in its labels."""
    return html.escape(text, quote=False)


def _range(axis: Axis, span: Span | None) -> list[float] | None:
    return [math.log10(end) if axis.log else end for end in span] if span else None


def _axis(axis: Axis) -> dict[str, Any]:
    scale = (
        {"type": "log", "exponentformat": "power", "minorloglabels": "none"}
        if axis.log
        else {"type": "linear"}
    )
    ticks = {"tickvals": list(range(len(axis.names))), "ticktext": list(map(_text, axis.names))}
    return {
        **scale,
        **(ticks if axis.names else {}),
        "title": {"text": _text(axis.title), "standoff": 8},
        "range": _range(axis, axis.span),
        "gridcolor": GRID,
        "linecolor": MUTED,
        "zeroline": False,
        "automargin": True,
    }


def _values(values: NDArray[np.float64], digits: int) -> list[float | None]:
    return [float(f"{v:.{digits}g}") if math.isfinite(v) else None for v in values.tolist()]


def _dash(lengths: tuple[int, ...]) -> str:
    return ",".join(f"{length}px" for length in lengths) or "solid"


def _line(chart: Chart, line: Line, position: int) -> dict[str, Any]:
    colour, dashes = line_style(position)
    return {
        "name": _text(line.label),
        "x": _values(line.x, 13),
        "y": _values(line.y, 6),
        "mode": "markers" if line.dots else "lines",
        "marker": {"color": colour, "size": 4},
        "line": {"color": colour, "width": 2, "dash": _dash(dashes)},
        "hovertemplate": f"%{{y:.4~g}} {chart.y.unit} at %{{x:.6~g}} {chart.x.unit}",
    }


def _area(area: Area) -> dict[str, Any]:
    return {
        "name": _text(area.label),
        "x": _values(area.x, 8),
        "y": _values(area.y, 6),
        "mode": "none",
        "fill": "toself",
        "fillcolor": area.colour,
        "hoverinfo": "skip",
    }


def _point(point: Point, position: int) -> dict[str, Any]:
    return {
        "name": _text(point.label),
        "x": [point.x],
        "y": [point.y],
        "mode": "markers",
        "marker": {
            "symbol": _SYMBOLS[position % len(_SYMBOLS)],
            "size": 10,
            "color": "white",
            "line": {"color": INK, "width": 1.5},
        },
        "hoverinfo": "name",
        "hoverlabel": {"namelength": -1},
    }


def _level(level: Level, position: int) -> dict[str, Any]:
    _, dashes = line_style(position + 2)
    return {
        "type": "line",
        "name": _text(level.label),
        "showlegend": True,
        "xref": "paper",
        "x0": 0,
        "x1": 1,
        "y0": level.y,
        "y1": level.y,
        "layer": "between",
        "line": {"color": MUTED, "width": 1, "dash": _dash(dashes)},
    }
