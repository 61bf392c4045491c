"""Charts and equations as PNG or SVG, drawn by Matplotlib."""

import io
import threading
from collections.abc import Sequence
from functools import cache

from matplotlib import rc_context
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.mathtext import math_to_image

from app.presentation.plotting.chart import INK, Chart
from app.presentation.plotting.static import draw_chart
from kinetics.runtime.quiet import without_warnings

EQUATION_DPI = 300
# Matplotlib's settings and its parser of mathematics are shared by all threads.
_drawing = threading.Lock()


def chart_picture(charts: Sequence[Chart], file_format: str) -> bytes:
    """One under the other."""
    file = io.BytesIO()
    heights = [3.8 if chart.wide else 2.9 for chart in charts]
    with _drawing, rc_context({"svg.fonttype": "none"}), without_warnings():  # of missing glyphs
        figure = Figure(figsize=(9.5, sum(heights)), layout="constrained")
        grid = figure.add_gridspec(len(charts), height_ratios=heights)
        for row, chart in enumerate(charts):
            draw_chart(figure.add_subplot(grid[row]), chart)
        figure.savefig(file, format=file_format, dpi=160)
    return file.getvalue()


@cache
def equation_picture(latex: str, file_format: str) -> bytes:
    file = io.BytesIO()
    # Mathtext sets \frac small, and has no \limits.
    text = latex.replace(r"\frac", r"\dfrac").replace(r"\limits", "")
    font = FontProperties(size=12, math_fontfamily="cm")
    with _drawing, rc_context({"svg.fonttype": "path"}):
        math_to_image(f"${text}$", file, font, EQUATION_DPI, file_format, color=INK)
    return file.getvalue()
