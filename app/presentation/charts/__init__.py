"""The charts of a result, for pages and files alike."""

from collections.abc import Iterable
from types import ModuleType

from app.case_data.screening import Screening
from app.presentation.charts import (
    calorimetry,
    chance,
    field,
    gas,
    load,
    module,
    pressure,
    quantities,
    reactions,
    self_heating,
    temperature,
)
from app.presentation.charts.decision import deciding
from app.presentation.charts.porous import electrodes, losses, maps, places
from app.presentation.plotting.chart import Chart

__all__ = ["CHARTS", "OWN_FOLDS", "charts_of", "deciding"]

CHARTS = (
    *(calorimetry, temperature, chance, module, field, gas, load, reactions, pressure),
    *(quantities, losses, self_heating, maps, places, electrodes),
)
"""In the order shown. Each has `build(screening)`, which yields the charts that apply."""
OWN_FOLDS = {"Places on the sheet": places, "Profiles through the electrodes": electrodes}
"""The charts that the page folds apart from the rest, by the fold's title."""


def charts_of(screening: Screening, builders: Iterable[ModuleType] = CHARTS) -> list[Chart]:
    if len(screening.trace.get("time_s", ())) < 2:
        return []
    charts = (chart for builder in builders for chart in builder.build(screening))
    return [chart for chart in charts if chart.lines or chart.field or chart.discs]
