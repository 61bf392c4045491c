"""Profiles through the thickness of an electrode pair, with a line for each moment."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from app.case_data import profiles
from app.case_data.screening import Screening
from app.formatting import quantity
from app.presentation.plotting.chart import GRID, Area, Axis, Chart, Line

_CONCENTRATION = Axis("Concentration", "mol/L")
_QUANTITIES = {
    "salt_mol_per_l": ("Salt in the electrolyte", _CONCENTRATION),
    "mean_lithium_mol_per_l": ("Lithium in the particles", _CONCENTRATION),
    "surface_lithium_mol_per_l": ("Lithium at the particles' surface", _CONCENTRATION),
    "electrolyte_potential_v": ("Electrolyte potential", Axis("Against the negative foil", "mV")),
    "solid_potential_v": ("Solid potential", Axis("Against its own foil", "mV")),
    "surface_overpotential_v": ("Surface overpotential", Axis("Overpotential", "mV")),
    "reaction_current_a_per_cm3": ("Reaction current", Axis("Out of the solid", "A/cm³")),
}


def build(screening: Screening) -> Iterator[Chart]:
    if not (found := profiles.of(screening)):
        return
    x, ends = np.array(found["position_um"]), np.cumsum(found["thicknesses_um"])
    across = Axis("From the negative foil", "µm", span=(0.0, ends[-1]))
    where = ", mean over the sheet" * (screening.kind == "electrode_sheet")
    where = f", at place {found['place']}" if "place" in found else where
    for key, (title, axis) in _QUANTITIES.items():
        lines = []
        for moment in found["moments"]:
            values = np.array(moment[key], float)
            if key == "solid_potential_v":  # the cell's voltage would hide how it varies
                values -= moment["positive_foil_v"] * (x > ends[1])
            lines.append(Line(_label(moment), x, values * (1e3 if axis.unit == "mV" else 1)))
        every = np.array([line.y for line in lines])
        heights = np.repeat([np.nanmin(every), np.nanmax(every)], 2)
        separator = Area("Separator", ends[[0, 1, 1, 0]], heights, GRID)
        yield Chart(title + where, across, axis, lines, areas=[separator])


def _label(moment: dict[str, Any]) -> str:
    depth = moment["discharged_percent"]
    share = f"{round(abs(depth), 1):g} % {'discharged' if round(depth, 1) >= 0 else 'charged'}"
    return f"{quantity(moment['time_s'], 's')}, {share}"
