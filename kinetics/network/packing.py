"""Cells and exposures into the network solver's records."""

import math
from collections.abc import Mapping

import numpy as np

from kinetics.cell import Cell
from kinetics.exposure import Exposure, Heater
from kinetics.network import layout as at
from kinetics.solution import Settings, event_levels

# The error estimate is of first order and the solution of second, so it may be this much larger.
_TOLERANCE_FACTOR = 25.0
# A step's error may also be this share of the greatest change in it. Among many nodes each spike
# counts for little, and their errors average out.
_SLACK_PER_NODE, _MOST_SLACK = 4e-4, 0.06
# Evaluations of a site that the work budget allows for each step of the step budget.
_WORK_PER_STEP = 20_000


def record(dtype: np.dtype, fields: Mapping[str, object]) -> np.ndarray:
    return np.array([tuple(fields.get(name, 0) for name in dtype.names or ())], dtype)


def pack_model(
    cell: Cell, exposure: Exposure, settings: Settings, mesh: at.PackedNetwork
) -> np.ndarray:
    looseness = settings.tolerance / Settings.tolerance
    fields = {
        "mass": cell.mass,
        "specific_heat": cell.specific_heat,
        "heated_cell": -1,
        "rig": -1,
        "tolerance": settings.tolerance * _TOLERANCE_FACTOR,
        "slack": looseness * min(_SLACK_PER_NODE * len(mesh.nodes), _MOST_SLACK),
        "longest_step": exposure.duration / 50,
        "row_interval": exposure.duration / 200,
        "step_budget": settings.step_budget(exposure.ambient.times.shape[1]),
        "work_budget": settings.budget * _WORK_PER_STEP,
    }
    if isinstance(heater := exposure.heater, Heater):
        fields |= {
            "heated_cell": mesh.nodes["cell"][mesh.nodes["heated"].argmax()],
            "power": heater.power,
            "ramp": math.nan if heater.ramp is None else heater.ramp,
            "ramp_start": exposure.initial_temperature,
            "heater_until": heater.until_time,
            "until_released": heater.until_released,
            "until_vent": heater.until_vent,
            "until_runaway": heater.until_runaway,
        }
        if heater.rig:
            fields |= {"rig": mesh.nodes["powered"].argmax(), "rig_contact": heater.rig.contact}
    return record(at.MODEL, fields | cell.solver_fields())


def pack_chemistry(
    cell: Cell,
    model: np.ndarray,
    exposure: Exposure,
    settings: Settings,
    mesh: at.PackedNetwork,
    mean: bool,
) -> at.Chemistry:
    """Also gives the mesh's nodes their sites: one each, or with `mean` one for each cell."""
    reactions = np.zeros(len(cell.heat_sources), at.REACTION)
    for index, source in enumerate(cell.heat_sources):
        own = {
            "scale": source.initial_amount ** (source.order - 1) if source.initial_amount else 1.0,
            "constant_fuel": cell.constant_fuel and index < len(cell.reactions),
        }
        reactions[index] = record(at.REACTION, vars(source) | own)[0]

    nodes = mesh.nodes
    active, count = nodes["share"] > 0, nodes["cell"].max() + 1
    owners = np.arange(count) if mean else nodes["cell"][active]
    sites = np.zeros(len(owners), at.SITE)
    nodes["site"] = np.where(active, nodes["cell"] if mean else np.cumsum(active) - 1, -1)
    sites["portion"] = 1.0 if mean else nodes["share"][active]
    if not mean:
        nodes["share"] = active
    cells = np.zeros(count, at.CELL)
    cells["first"] = np.searchsorted(owners, np.arange(count))
    cells["last"] = np.searchsorted(owners, np.arange(count), side="right")

    named = event_levels(cell, settings) | {"cut_off": math.inf}
    levels = [*map(named.__getitem__, at.EVENTS), *settings.flags.values()]
    events = np.zeros((count, len(levels)), at.EVENT)
    events["level"], events["time"], events["temperature"] = levels, math.nan, math.nan
    if isinstance(exposure.heater, Heater):
        events["level"][model["heated_cell"][0], at.CUT_OFF] = exposure.heater.until_temperature
    size = len(reactions) + at.VENT_STATES
    states = np.zeros((3, len(sites), at.PROGRESS + 2 * size))
    return at.Chemistry(reactions, cells, events, sites, states, np.zeros((at.SCRATCH_ROWS, size)))
