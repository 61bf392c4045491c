"""The maps of a large flat cell, each at a few depths of discharge."""

from collections.abc import Iterator

import numpy as np

from app.case_data.screening import Screening
from app.presentation.plotting.chart import Axis, Chart, Field


def build(screening: Screening) -> Iterator[Chart]:
    for found in screening.result.get("details", {}).get("maps", ()):
        x, y = np.array(found["x_edges"]), np.array(found["y_edges"])
        for frame in found["frames"]:
            yield Chart(
                f"{found['title']}, {frame['label']}",
                Axis(found["x_label"]),
                Axis("Height", "mm"),
                [],
                field=Field(x, y, np.array(frame["values"]), found["unit"]),
            )
