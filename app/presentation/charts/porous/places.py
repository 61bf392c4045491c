"""Histories at places on an electrode sheet."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from app.case_data.screening import Screening
from app.formatting import number, words
from app.presentation.charts.series import against_time
from app.presentation.plotting.chart import Axis, Chart

_HEAT = Axis("Heat", "kW/m³")
_QUANTITIES = {
    "temperature_c": ("Temperature", Axis("Local temperature", "°C")),
    "current_density_a_per_m2": ("Current density", Axis("Current density", "A/m²")),
    "overpotential_v": ("Overpotential", Axis("Voltage lost", "V")),
    "heat_kw_per_m3": ("Electrical heat", _HEAT),
}


def build(screening: Screening) -> Iterator[Chart]:
    details, trace = screening.result.get("details", {}), screening.trace
    if not (places := details.get("places")):
        return
    # The rest that follows would flatten the differences between the places.
    flowing = np.searchsorted(trace["time_s"], details["load"]["time_s"], "right")

    def chart(title: str, axis: Axis, names: dict[str, str]) -> Chart:
        rows = slice(None if axis.unit == "°C" else flowing)
        shown = replace(screening, trace={"time_s": trace["time_s"][rows]})
        found = against_time(shown, title, axis, {k: trace[v][rows] for k, v in names.items()})
        lines = [replace(line, meaning="") for line in found.lines]
        return replace(found, lines=lines, views=() if rows.stop else found.views)

    labels = {
        f"place_{each['place']}": f"Place {each['place']} ({number(each['from_left_mm'])}, "
        f"{number(each['from_bottom_mm'])} mm)"
        for each in places
    }
    for key, (title, axis) in _QUANTITIES.items():
        names = {label: f"{place}_{key}" for place, label in labels.items()}
        yield chart(f"{title} at each place", axis, names)
    voltages = {"Open circuit": "open_circuit", "Working": "working"}
    names = {label: f"place_1_{key}_voltage_v" for label, key in voltages.items()}
    yield chart("Voltage at place 1", Axis("Voltage", "V"), names)
    layers = {
        words(name.removeprefix("place_1_").removesuffix("_kw_per_m3")): name
        for name in trace
        if name.endswith("_kw_per_m3") and not name.endswith("heat_kw_per_m3")
    }
    yield chart("Heat by layer at place 1", _HEAT, layers)
