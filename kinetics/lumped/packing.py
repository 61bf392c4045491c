"""Cells and exposures into the solver's records."""

import math
from operator import attrgetter, itemgetter

import numpy as np

from kinetics.cell import Cell, Values
from kinetics.exposure import Exposure, Heater, HeatWaitSeek, columns
from kinetics.lumped import layout as at
from kinetics.solution import Settings, event_levels

_BLANK_CASE = dict.fromkeys(at.CASE.names, 0.0)
_case_values = itemgetter(*at.CASE.names)
_reaction_values = attrgetter(*at.PACKED_REACTION.names[:-1])  # the last is constant_fuel


def pack_cases(cell: Cell, exposure: Exposure, settings: Settings) -> np.ndarray:
    shape = cell.shape
    covered = exposure.heater.insulated_area if isinstance(exposure.heater, Heater) else 0.0
    closed = exposure.adiabatic or exposure.imposed
    fields = {
        "mass": cell.mass,
        "specific_heat": cell.specific_heat,
        "holder_capacity": (exposure.thermal_inertia - 1) * cell.mass * cell.specific_heat,
        "area": 0.0 if closed else shape.area - covered,
        "emissivity": cell.emissivity,
        "convection": 0.0 if exposure.convection is None else exposure.convection,
        "natural": exposure.convection is None and not closed,
        "length": shape.convection_length,
        "still_air_term": shape.still_air_term,
        "prandtl_term": shape.prandtl_term,
        "initial_temperature": exposure.initial_temperature,
        "duration": exposure.duration,
        "look_ahead": settings.look_ahead,
        "imposed": exposure.imposed,
        "tolerance": settings.tolerance,
        "budget": settings.step_budget(exposure.ambient.times.shape[1]),
        "stop_at_runaway": settings.stop_at_runaway,
        "brief": settings.brief,
    }
    fields = _BLANK_CASE | fields | _heater_fields(exposure.heater) | cell.solver_fields()
    return columns(_case_values(fields))


def pack_reactions(cell: Cell) -> np.ndarray:
    values: list[Values] = []
    for index, source in enumerate(cell.heat_sources):
        values += (*_reaction_values(source), cell.constant_fuel and index < len(cell.reactions))
    return columns(values)


def pack_levels(cell: Cell, exposure: Exposure, settings: Settings) -> np.ndarray:
    heater, levels = exposure.heater, event_levels(cell, settings)
    levels["cut_off"] = heater.until_temperature if isinstance(heater, Heater) else math.inf
    levels["exotherm"] = math.inf  # the calorimeter's programme notes it
    if settings.brief:
        levels["self_heating"] = math.inf
    return columns([*map(levels.__getitem__, at.EVENTS), *settings.flags.values()])


def _heater_fields(heater: Heater | HeatWaitSeek | None) -> dict[str, Values]:
    if heater is None:
        return {"heater": at.NO_HEATER}
    if isinstance(heater, HeatWaitSeek):
        return {
            "heater": at.HEAT_WAIT_SEEK,
            "ramp": heater.heating_rate,
            "search_start": heater.start,
            "search_end": heater.end,
            "search_step": heater.step,
            "wait": heater.wait,
            "seek": heater.seek,
            "sensitivity": heater.sensitivity,
        }
    rig = {f"rig_{name}": value for name, value in vars(heater.rig).items()} if heater.rig else {}
    return rig | {
        "has_rig": heater.rig is not None,
        "heater": at.CONSTANT_POWER if heater.ramp is None else at.STEERED,
        "power": heater.power,
        "ramp": 0.0 if heater.ramp is None else heater.ramp,
        "heater_until": heater.until_time,
        "until_vent": heater.until_vent,
        "until_runaway": heater.until_runaway,
    }
