"""The figures of a run under load, in the units that their keys name."""

from functools import partial
from typing import Any

import numpy as np

from kinetics.electrochemistry.handover import LoadedSolution
from kinetics.electrochemistry.run import PorousRun
from kinetics.electrochemistry.sheet import Sheet
from kinetics.electrochemistry.system import picking
from kinetics.load import Stop
from scenarios.inputs.units import celsius

_STOPS = {
    Stop.STILL_ON: "the end of the load",
    Stop.LOW_VOLTAGE: "the cut-off voltage",
    Stop.HIGH_VOLTAGE: "the upper voltage limit",
    Stop.EMPTY: "an empty cell",
    Stop.DEPTH: "the depth of discharge",
    Stop.CHARGED: "the end of the charge",
    Stop.TOO_HOT: "voltage loss at a hot spot",
    Stop.VENT: "venting",
    Stop.SELF_HEATING: "self-heating",
    Stop.NEVER_BEGAN: "a load that could not be applied",
    Stop.UNSOLVED: "a failed solve",
}
_DEAD = (Stop.TOO_HOT, Stop.VENT, Stop.SELF_HEATING)


def summary(solution: LoadedSolution, soc: float) -> dict[str, Any]:
    """At the moment when the current stops."""
    run, end = solution.run, len(solution.run.time) - 1
    return {
        "stopped_by": _STOPS[run.stop],
        "time_s": run.time[-1],
        "delivered_ah": run["charge"][0, -1] / 3600,
        "energy_wh": np.trapezoid(run["voltage"][0] * run["current"][0], run.time) / 3600,
        "charge_left_percent": 100 * (soc - run["drawn"][:, -1].mean()),
        "lowest_voltage_v": (run.refused or run.values)["voltage"].min(),
        "mean_rise_k": mean_rise(solution)[-1],
        "surface_temperature_c": celsius(solution.surface[end]),
        "hottest_temperature_c": celsius(solution.hottest[end]),
        "temperature_spread_k": spread(solution)[-1],
    }


def mean_rise(solution: LoadedSolution) -> np.ndarray:
    """Of the active material, while the current flows."""
    return solution.run["unit_temperature"].mean(axis=0) - solution.system.initial_temperature


def spread(solution: LoadedSolution) -> np.ndarray:
    """The hottest less the coldest, while the current flows."""
    return (solution.hottest - solution.coldest)[: len(solution.run.time)]


def uniformity_index(run: PorousRun) -> np.ndarray:
    """Xu's Eq. 28, of the negative electrode's lithiation. Zero is uniform."""
    return np.ptp(run["lithiation"], axis=0) / (2 * run["lithiation"].mean(axis=0))


def overpotentials(run: PorousRun) -> dict[str, np.ndarray]:
    """Each unit's open-circuit less its working voltage, in three parts."""
    ohmic, kinetic = run["ohmic_loss"], run["kinetic_loss"]
    rest = run["open_circuit"] - run["unit_voltage"] - ohmic - kinetic
    return {"ohmic": ohmic, "kinetic": kinetic, "concentration": rest}


def area_resistances(run: PorousRun) -> dict[str, float]:
    """The constant Ω·m² that would lose the same energy as each overpotential does."""
    density = run["current_density"]
    squared = np.trapezoid(density**2, run.time).sum()
    if not squared:
        return {}
    lost = {
        name: np.trapezoid(part * density, run.time) for name, part in overpotentials(run).items()
    }
    return {name: energy.sum() / squared for name, energy in lost.items()}


def resistances(run: PorousRun) -> list[dict[str, Any]]:
    parts = area_resistances(run)
    return [
        {
            "part": name,
            "of_a_cell_ohm": resistance / run.area,
            "share_percent": 100 * resistance / sum(parts.values()),
        }
        for name, resistance in parts.items()
    ]


def heats(solution: LoadedSolution) -> dict[str, np.ndarray]:
    """By the layer in which they are made, W."""
    return {name: rows.sum(axis=0) for name, rows in local_heats(solution).items()}


def local_heats(solution: LoadedSolution) -> dict[str, np.ndarray]:
    """Likewise, with a row for each unit, or in a foil for each node of the network."""
    run, assembly = solution.run, solution.system.assembly
    layers = {
        "negative_electrode": run["negative_heat"],
        "separator": run["separator_heat"],
        "positive_electrode": run["positive_heat"],
        "contacts": run["contact_heat"],
    }
    if isinstance(assembly, Sheet):
        assert assembly.wiring.heated is not None
        first, second = (picking(ends, assembly.network.size) for ends in assembly.wiring.heated.T)
        for side, name in enumerate(("negative_foil", "positive_foil")):
            own = np.flatnonzero(assembly.foils == side)
            layers[name] = (first + second)[own].T @ run["link_heat"][own] / 2
    return {name: rows for name, rows in layers.items() if rows.any()}


def heat_by_layer(solution: LoadedSolution) -> dict[str, float]:
    run = solution.run
    rates = heats(solution) | {"of_which_reversible": run["reversible_heat"].sum(axis=0)}
    return {f"{name}_j": float(np.trapezoid(rows, run.time)) for name, rows in rates.items()}


def continued(solution: LoadedSolution, rows: np.ndarray, value: float = 0.0) -> np.ndarray:
    """A history under load, with `value` in the rows of the trace that follow it."""
    return np.append(rows, np.full(len(solution.hottest) - len(rows), value))


def once_stopped(run: PorousRun, open_circuit: float) -> float:
    """The voltage after the current has stopped. A short stays on the cell that it has emptied."""
    return 0.0 if run.stop in (*_DEAD, Stop.EMPTY) else open_circuit


def trace(solution: LoadedSolution, soc: float) -> dict[str, np.ndarray]:
    """Columns on the rows of the solution's own trace."""
    run, assembly = solution.run, solution.system.assembly
    then = partial(continued, solution)
    resting = run["open_circuit"][:, -1].mean() * assembly.wiring.series
    charge = 100 * (soc - run["drawn"].mean(axis=0))
    columns = {
        "voltage_v": then(run["voltage"][0], once_stopped(run, resting)),
        "current_a": then(run["current"][0]),
        "soc_percent": then(charge, charge[-1]),
    }
    if assembly.network.size > 1:
        columns["hottest_temperature_c"] = celsius(solution.hottest)
        columns["coldest_temperature_c"] = celsius(solution.coldest)
    if assembly.wiring.cells == 1 and assembly.network.size > 1 and not isinstance(assembly, Sheet):
        columns["surface_temperature_c"] = celsius(solution.surface)
    if len(assembly.shares) > 1:
        index = uniformity_index(run)
        columns["uniformity_index"] = then(index, index[-1])
    for name, rows in heats(solution).items():
        columns[f"{name}_layer_w"] = then(rows)
    for name, rows in overpotentials(run).items():
        columns[f"{name}_overpotential_v"] = then(rows.mean(axis=0))
    return columns
