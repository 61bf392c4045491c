"""Charts as a PNG, SVG or PDF file, drawn by Matplotlib."""

import io
import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.collections import EllipseCollection
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.text import Annotation

from app.presentation.plotting import labels
from app.presentation.plotting.chart import GRID, HEAT_COLOURS, INK, MUTED, Chart, Discs, Level
from app.presentation.plotting.styles import RUNAWAYS, Style, level_style, line_styles, symbols

_LABEL_POINTS = 8.5
_HEAT = LinearSegmentedColormap.from_list("heat", HEAT_COLOURS)
_MOST_NUMBERED = 100


def draw_charts(
    heading: Sequence[str], charts: Sequence[Chart], file_format: str, height: float = 3
) -> bytes:
    """Charts of `height` inches each, beneath the lines of a heading."""
    figure = Figure(figsize=(10, 1 + height * len(charts)), layout="constrained")
    title = "\n".join(textwrap.fill(text, 100) for text in heading)
    figure.suptitle(_text(title), x=0.01, ha="left", color=INK)
    for row, chart in enumerate(charts, start=1):
        draw_chart(figure.add_subplot(len(charts), 1, row), chart)
    file = io.BytesIO()
    with rc_context({"svg.fonttype": "none"}):
        figure.savefig(file, format=file_format, dpi=130)
    return file.getvalue()


def _text(text: str) -> str:
    """Matplotlib reads mathematics between dollar signs."""
    return text.replace("$", r"\$")


def _draw_picture(axes: Axes, chart: Chart) -> None:
    picture: Any
    if field := chart.field:
        picture = axes.pcolormesh(field.x, field.y, field.values, cmap=_HEAT, rasterized=True)
    elif discs := chart.discs:
        picture = _draw_discs(axes, discs)
        axes.set_title(
            f"{chart.title}, after {discs.times[discs.shown]}",
            loc="left",
            fontsize=11,
            fontweight="bold",
        )
    unit = _text(chart.field.unit) if chart.field else "°C"
    axes.figure.colorbar(picture, cax=axes.inset_axes((1.02, 0, 0.025, 1)), label=unit)


def _draw_discs(axes: Axes, discs: Discs) -> EllipseCollection:
    size, centres = discs.diameter, np.c_[discs.x, discs.y]
    circles = EllipseCollection(
        size, size, 0, units="xy", offsets=centres, offset_transform=axes.transData, cmap=_HEAT
    )
    circles.set(array=discs.values[discs.shown], edgecolor=MUTED, linewidth=0.4)
    circles.set_clim(discs.values.min(), discs.values.max())
    axes.add_collection(circles)
    axes.set_aspect("equal")
    middle = (discs.values.min() + discs.values.max()) / 2
    if len(centres) <= _MOST_NUMBERED:
        for index, (x, y) in enumerate(centres):
            colour = INK if discs.values[discs.shown, index] > middle else "white"
            axes.text(x, y, str(index + 1), ha="center", va="center", color=colour, fontsize=6)
    return circles


class _Labels(Artist):
    """Placed as they are drawn, when the layout has settled the size of the axes."""

    zorder = 5

    def __init__(self, axes: Axes, chart: Chart) -> None:
        super().__init__()
        self.on, self.chart = axes, chart
        self.set_in_layout(False)

    def draw(self, renderer: RendererBase) -> None:
        points = _LABEL_POINTS / labels.FONT  # in one of the layout's pixels
        width, height = np.array(self.on.bbox.size) * 72 / self.on.figure.dpi / points
        for label in labels.place(self.chart, width, height):
            leader = {"arrowstyle": "-", "color": label.colour, "linewidth": 0.6, "shrinkB": 3}
            text = Annotation(
                _text("\n".join(label.rows)),
                (label.x, label.y),
                (label.dx * points, label.dy * points),
                textcoords="offset points",
                arrowprops=leader if label.leader else None,
                annotation_clip=False,
                color=label.colour,
                fontsize=_LABEL_POINTS,
                ha="center",
                va="center",
                bbox={"facecolor": "white", "alpha": 0.7, "linewidth": 0, "pad": 0.5},
            )
            text.set_figure(self.on.figure)
            text.axes = self.on
            text.draw(renderer)


def _look(style: Style) -> dict[str, Any]:
    dashes = tuple(length / style.width for length in style.dashes)
    return {"color": style.colour, "linewidth": 0.75 * style.width, "linestyle": (0, dashes)}


def draw_chart(axes: Axes, chart: Chart) -> None:
    chart = labels.framed(chart) if chart.labelled else chart
    for window in chart.windows:
        if window.is_limit:
            look = _look(level_style(Level("", 0, "limit")))
            axes.axvline(window.end, label=_text(window.label), **look)
        else:
            axes.axvspan(window.start, window.end, color=RUNAWAYS, label=_text(window.label))
    for area in chart.areas:
        axes.fill(area.x, area.y, color=area.colour, linewidth=0, label=_text(area.label))
    for axis, names in ((axes.xaxis, chart.x.names), (axes.yaxis, chart.y.names)):
        if names:
            axis.set_ticks(range(len(names)), list(map(_text, names)))
    for line, style in zip(chart.lines, line_styles(chart.lines), strict=True):
        dots: dict[str, Any] = {"linestyle": "", "marker": ".", "ms": 3} if line.dots else {}
        axes.plot(line.x, line.y, label=_text(line.label), **_look(style) | dots)
    for point in chart.points:
        symbol = symbols(point)[1]
        marker: dict[str, Any] = {
            "mfc": "white",
            "mec": INK,
            "ms": 10 if symbol == "*" else 6,
            "zorder": 4,
        }
        axes.plot(point.x, point.y, symbol, label=_text(point.label), **marker)
    for level in chart.levels:
        axes.axhline(level.y, label=_text(level.label), **_look(level_style(level)))
    if chart.x.log:
        axes.set_xscale("log")
    if chart.y.log:
        axes.set_yscale("log")
    axes.set(xlabel=_text(chart.x.title), ylabel=_text(chart.y.title))
    # Setting a limit, even to None, turns off its scaling.
    if chart.x.span:
        axes.set_xlim(chart.x.span)
    if chart.y.span:
        axes.set_ylim(chart.y.span)
    axes.set_title(_text(chart.title), loc="left", fontsize=11, fontweight="bold")
    axes.spines[["top", "right"]].set_visible(False)
    if chart.field or chart.discs:
        _draw_picture(axes, chart)
        return
    axes.grid(color=GRID)
    if chart.labelled:
        axes.add_artist(_Labels(axes, chart))
        return
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False, fontsize=8, handlelength=3)
