"""Fields over a large cell, as a result holds them."""

from typing import Any

import numpy as np

from kinetics.electrochemistry.handover import LoadedSolution
from kinetics.electrochemistry.sheet import Sheet
from scenarios.inputs.units import celsius

_EARLY = 0.05  # of the run: 3 min of an hour's, as in Xu's figures


def of_sheet(solution: LoadedSolution, depth: float) -> list[dict[str, Any]]:
    """Each map has frames, whose rows run from the bottom of the cell to its top.

    A cell of one column is shown through its thickness, and any other across its width.
    """
    run, sheet = solution.run, solution.system.assembly
    assert isinstance(sheet, Sheet)
    plan, count, drawn = sheet.plan, len(sheet.shares), run["charge"][0] / run.capacity
    times = [
        _EARLY * run.time[-1],
        run.time[np.abs(drawn - depth).argmin()],
        (1 - _EARLY) * run.time[-1],
    ]
    rows = np.unique(np.abs(run.time[:, None] - times).argmin(axis=0))
    across, upwards = plan.edges()

    def chart(title: str, unit: str, field: np.ndarray, label: str, edges: np.ndarray) -> Any:
        frames = [
            {
                "label": f"{100 * drawn[row]:.0f} % discharged",
                "values": rounded(field[:, row].reshape(plan.rows, -1)),
            }
            for row in rows
        ]
        axes = {"x_label": label, "x_edges": rounded(edges), "y_edges": rounded(1e3 * upwards)}
        return {"title": title, "unit": unit, **axes, "frames": frames}

    over_plane = {
        ("Temperature", "°C"): celsius(run["unit_temperature"]),
        ("Current density", "A/m²"): run["current_density"],
        ("Positive foil's potential", "V"): run["potential"][sheet.wiring.positive],
        ("Negative foil's potential", "mV"): 1e3 * run["potential"][sheet.wiring.negative],
    }
    found = [chart(*key, field, "Width (mm)", 1e3 * across) for key, field in over_plane.items()]
    if plan.columns == 1:
        mesh = solution.system.mesh
        edges = 1e6 * mesh.edges(sheet.layers)
        negative, positive = (
            run[f"{side}_reaction"].reshape(count, mesh.electrode, -1)
            for side in ("negative", "positive")
        )
        separator = np.zeros((count, mesh.separator, len(run.time)))
        reaction = np.hstack([negative, separator, positive]).reshape(-1, len(run.time))
        label = "From the negative foil (µm)"
        found[2:] = [
            chart("Reaction current", "A/cm³", reaction / 1e6, label, edges),
            chart("Salt concentration", "mol/L", run["salt"] / 1e3, label, edges),
        ]
    return found


def rounded(values: np.ndarray) -> Any:
    return np.vectorize(lambda value: float(f"{value:.6g}"))(values).tolist()
