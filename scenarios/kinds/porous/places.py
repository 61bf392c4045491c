"""Histories at places on an electrode sheet, as Xu et al. (2015) plot them."""

from collections.abc import Sequence
from typing import Annotated, Any

import numpy as np

from kinetics.electrochemistry.handover import LoadedSolution
from kinetics.electrochemistry.sheet import Sheet
from scenarios.inputs import units
from scenarios.inputs.schema import Measure, Schema, entry
from scenarios.kinds.porous import figures

MAX_PLACES = 9
# Where a case names none, places lie on the centre line at these shares of the height.
USUAL_HEIGHTS = (0.9, 0.5, 0.1)

Distance = Annotated[float, Measure(units.LENGTH, 0, 5)]
Position = tuple[float, float]  # from the left edge and from the bottom, m


class Place(Schema):
    """A point of the sheet, in the coordinates of the result's maps."""

    x: Distance | None = entry(
        "From the left edge",
        "The negative tab is on the left. By default, the place is on the centre line.",
        default=None,
    )
    y: Distance = entry("From the bottom edge", "The positive tab is on the top edge.")


def histories(solution: LoadedSolution, position: Position) -> dict[str, np.ndarray]:
    """While the current flows, in the units that the keys name."""
    run, weights = solution.run, _sheet(solution).plan.weights(*position)
    resting, working = weights @ run["open_circuit"], weights @ run["unit_voltage"]
    return {
        "current_density_a_per_m2": weights @ run["current_density"],
        "open_circuit_voltage_v": resting,
        "working_voltage_v": working,
        "overpotential_v": resting - working,
        "heat_kw_per_m3": sum(heats(solution, position).values(), np.zeros(len(run.time))),
    }


def heats(solution: LoadedSolution, position: Position) -> dict[str, np.ndarray]:
    """Each layer's, in kW for a m³ of all the layers together, so that they add up."""
    sheet = _sheet(solution)
    volume = solution.run.area * sheet.thickness / len(sheet.shares)
    weights = sheet.plan.weights(*position) / volume / 1e3
    return {
        name: weights @ rows[: len(weights)] for name, rows in figures.local_heats(solution).items()
    }


def temperature(solution: LoadedSolution, position: Position) -> np.ndarray:
    """Over the whole exposure, °C."""
    weights = _sheet(solution).plan.weights(*position)
    return units.celsius(weights @ solution.node_temperatures[: len(weights)])


def trace(solution: LoadedSolution, positions: Sequence[Position]) -> dict[str, np.ndarray]:
    """Columns on the rows of the solution's own trace. Only the first place has each layer's."""
    columns = {}
    for number, position in enumerate(positions, start=1):
        found = histories(solution, position)
        if number == 1:
            found |= {f"{name}_kw_per_m3": rows for name, rows in heats(solution, position).items()}
        resting = figures.once_stopped(solution.run, found["open_circuit_voltage_v"][-1])
        columns[f"place_{number}_temperature_c"] = temperature(solution, position)
        for name, rows in found.items():
            later = resting if name.endswith("voltage_v") else 0.0
            columns[f"place_{number}_{name}"] = figures.continued(solution, rows, later)
    return columns


def table(solution: LoadedSolution, positions: Sequence[Position]) -> list[dict[str, Any]]:
    run, rows = solution.run, []
    for number, position in enumerate(positions, start=1):
        found, weights = histories(solution, position), _sheet(solution).plan.weights(*position)
        rows.append(
            {
                "place": number,
                "from_left_mm": round(1e3 * position[0], 6),
                "from_bottom_mm": round(1e3 * position[1], 6),
                "highest_temperature_c": temperature(solution, position).max(),
                "greatest_current_a_per_m2": np.abs(found["current_density_a_per_m2"]).max(),
                "greatest_heat_kw_per_m3": found["heat_kw_per_m3"].max(),
                "discharged_percent": 100 * weights @ run["drawn"][:, -1],
            }
        )
    return rows


def _sheet(solution: LoadedSolution) -> Sheet:
    assert isinstance(solution.system.assembly, Sheet)
    return solution.system.assembly
