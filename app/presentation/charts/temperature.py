"""Temperature against time, with the events and the limits."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from app.case_data.screening import Screening
from app.formatting import quantity, words
from app.presentation.charts.series import against_time, columns, time_scale
from app.presentation.plotting.chart import Area, Axis, Chart, Level, Point, View
from scenarios.inputs.units import TEMPERATURE, celsius

_MOST_CELLS = 8
_NEAR = 40.0  # K


def build(screening: Screening) -> Iterator[Chart]:
    chart = against_time(screening, "Temperature", Axis("Temperature", "°C"), _series(screening))
    yield replace(
        chart,
        points=_events(screening),
        levels=list(_limits(screening)),
        views=[*_lead_up(screening), *chart.views],
        wide=True,
        areas=list(_band(screening)),
    )


def _series(screening: Screening) -> dict[str, np.ndarray]:
    """The points of a field have their own picture, and many cells are shown by their extremes."""
    series = {
        label.removesuffix(" temperature"): values
        for label, values in columns(screening, "c").items()
        if not re.fullmatch(r"At [\d.]+ mm temperature", label)
    }
    cells = [label for label in series if re.fullmatch(r"Cell \d+", label)]
    if len(cells) > _MOST_CELLS:
        means = np.array([series.pop(label) for label in cells])
        series.pop("Temperature", None)
        extremes = {"Hottest cell": means.max(axis=0), "Coldest cell": means.min(axis=0)}
        return extremes | {"Mean of the cells": means.mean(axis=0)} | series
    if cells:
        series.pop("Temperature", None)
        return {label: series.pop(label) for label in cells} | series
    own = "Mean" if "Core" in series else "Cell"
    return {own if label == "Temperature" else label: values for label, values in series.items()}


def _band(screening: Screening) -> Iterator[Area]:
    """Where nine in ten of the sampled cells are, for a cell with an uncertainty."""
    if band := (screening.result.get("uncertainty") or {}).get("band"):
        time = np.array(band["time_s"]) / time_scale(screening)[1]
        outline = np.array([*band["p5_temperature_c"], *band["p95_temperature_c"][::-1]])
        yield Area("90 % of cells", np.append(time, time[::-1]), outline, "#c9e0f0")


def _events(screening: Screening) -> list[Point]:
    _, seconds = time_scale(screening)
    points = [
        Point(
            f"{words(name)}, {quantity(event['temperature_c'], '°C')}",
            event["time_s"] / seconds,
            event["temperature_c"],
        )
        for name, event in screening.result["events"].items()
        if event
    ]
    return sorted(points, key=lambda point: point.x)


def _limits(screening: Screening) -> Iterator[Level]:
    limits = {"Critical oven": screening.result.get("critical_oven_temperature_c")}
    # A load's few kelvin would be flat beside the temperatures of abuse.
    loaded, peak = "current_a" in screening.trace, screening.trace["temperature_c"].max()
    for row in screening.result["critical_temperatures"]:
        if not row["reached"] and not (loaded and row["temperature_c"] > peak + _NEAR):
            limits[words(row["name"])] = row["temperature_c"]
    for check in screening.case["checks"]:
        if isinstance(check, dict) and "peak_temperature_below" in check:
            limits["Peak limit"] = celsius(TEMPERATURE.parse(check["peak_temperature_below"]))
    for label, level in limits.items():
        if level is not None:
            yield Level(f"{label}, {quantity(level, '°C')}", level)


def _lead_up(screening: Screening) -> Iterator[View]:
    """The peak squeezes everything that led to it into the bottom of the chart."""
    if (runaway := screening.event("runaway")) and runaway["time_s"] > 0:
        _, seconds = time_scale(screening)
        coldest = float(screening.trace["temperature_c"].min())
        yield View(
            "Lead-up",
            (0.0, 1.05 * runaway["time_s"] / seconds),
            (coldest - 10, runaway["temperature_c"] + 30),
        )
