"""The heat that each reaction gives, and how much of it is left."""

from collections.abc import Iterator

from app.case_data.screening import Screening
from app.presentation.charts.series import against_time, columns, log_span
from app.presentation.plotting.chart import Axis, Chart

_LEAST_HEAT_W = 1e-4


def build(screening: Screening) -> Iterator[Chart]:
    heats = {}
    for label, watts in columns(screening, "heat_w").items():
        # A logarithmic axis has no room for a sign.
        absorbed = watts.sum() < 0
        heats[f"{label} (absorbed)" if absorbed else label] = -watts if absorbed else watts
    if heats:
        axis = Axis("Heat", "W", log=True, span=log_span(heats.values(), _LEAST_HEAT_W))
        yield against_time(screening, "Heat by reaction", axis, heats)
    axis = Axis("Unreacted fraction", span=(-0.03, 1.03))
    yield against_time(screening, "Reactant amounts", axis, columns(screening, "amount"))
