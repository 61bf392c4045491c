"""A chart as a figure for Plotly's script, which `static/charts.js` draws."""

import html
import math
import textwrap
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
    View,
    Window,
)
from app.presentation.plotting.labels import FONT, Label, framed, place
from app.presentation.plotting.styles import (
    DOTS,
    RUNAWAYS,
    Style,
    level_style,
    line_styles,
    symbols,
)

# Labels are placed for plotting areas of these sizes. The script takes the widest that fits.
_SIZES = ((220, 280), (270, 280), (520, 280), (900, 280))


def figure(chart: Chart) -> dict[str, Any]:
    data = [_area(area) for area in chart.areas]
    styles = line_styles(chart.lines)
    data += [_line(chart, line, style) for line, style in zip(chart.lines, styles, strict=True)]
    data += map(_point, chart.points)
    layout = {
        "xaxis": _axis(chart.x),
        "yaxis": _axis(chart.y),
        "shapes": [*map(_window, chart.windows), *map(_level, chart.levels)],
        "showlegend": True,
        "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom"},
        "margin": {"l": 56, "r": 12, "t": 8, "b": 44},
        "font": {"color": INK, "size": FONT},
        "hovermode": "closest",
    }
    views = [
        {"x": _range(chart.x, view.x), "y": _range(chart.y, view.y or chart.y.span)}
        for view in chart.views
    ]
    whole = {"x": _range(chart.x, chart.x.span), "y": _range(chart.y, chart.y.span)}
    drawn = {"data": data, "layout": layout, "views": [whole, *views]}
    if chart.labelled:
        drawn["views"] = [_labelled_view(chart, view) for view in (None, *chart.views)]
    if chart.field or chart.discs or chart.labelled:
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


def _labelled_view(chart: Chart, view: View | None) -> dict[str, Any]:
    chart = framed(chart, view)
    return {
        "x": _range(chart.x, chart.x.span),
        "y": _range(chart.y, chart.y.span),
        "labels": [
            [size[0], [_annotation(chart, label) for label in place(chart, *size)]]
            for size in _SIZES
        ],
    }


def _annotation(chart: Chart, label: Label) -> dict[str, Any]:
    dx, dy = round(label.dx, 1), round(label.dy, 1)
    leader = {"ax": dx, "ay": -dy, "arrowwidth": 0.8, "arrowcolor": label.colour, "standoff": 4}
    leader["arrowhead"] = 0
    return (leader if label.leader else {"xshift": dx, "yshift": dy}) | {
        "text": "<br>".join(map(_text, label.rows)),
        "x": math.log10(label.x) if chart.x.log else label.x,
        "y": math.log10(label.y) if chart.y.log else label.y,
        "font": {"color": label.colour},
        "showarrow": label.leader,
    }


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


def _stroke(style: Style) -> dict[str, Any]:
    dash = ",".join(f"{length}px" for length in style.dashes) or "solid"
    return {"color": style.colour, "width": style.width, "dash": dash}


def _line(chart: Chart, line: Line, style: Style) -> dict[str, Any]:
    dot = {"symbol": DOTS[line.meaning], "size": 9} if line.meaning in DOTS else {"size": 4}
    named = {"text": ["<br>".join(map(_text, textwrap.wrap(name, 40))) for name in line.names]}
    return (named if line.names else {}) | {
        "name": _text(line.label),
        "x": _values(line.x, 13),
        "y": _values(line.y, 6),
        "mode": "markers" if line.dots else "lines",
        "marker": {"color": style.colour} | dot,
        "line": _stroke(style),
        "hovertemplate": "%{text}<br>" * bool(line.names)
        + f"%{{y:.4~g}} {chart.y.unit} at %{{x:.6~g}} {chart.x.unit}",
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


def _point(point: Point) -> dict[str, Any]:
    return {
        "name": _text(point.label),
        "x": [point.x],
        "y": [point.y],
        "mode": "markers",
        "marker": {
            "symbol": symbols(point)[0],
            "size": 13 if symbols(point)[0] == "star" else 10,
            "color": "white",
            "line": {"color": INK, "width": 1.5},
        },
        "hoverinfo": "name",
        "hoverlabel": {"namelength": -1},
    }


def _level(level: Level) -> dict[str, Any]:
    return {
        "type": "line",
        "name": _text(level.label),
        "showlegend": True,
        "xref": "paper",
        "x0": 0,
        "x1": 1,
        "y0": level.y,
        "y1": level.y,
        "layer": "below",
        "line": _stroke(level_style(level)),
    }


def _window(window: Window) -> dict[str, Any]:
    line = _stroke(level_style(Level("", 0, "limit")))
    shaded = {"fillcolor": RUNAWAYS, "line": {"color": RUNAWAYS, "width": 2}, "layer": "below"}
    return ({"type": "line", "line": line} if window.is_limit else {"type": "rect"} | shaded) | {
        "name": _text(window.label),
        "showlegend": True,
        "yref": "paper",
        "x0": window.start,
        "x1": window.end,
        "y0": 0,
        "y1": 1,
    }
