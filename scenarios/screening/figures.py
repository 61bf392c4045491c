"""A single case's solution as the figures of its result, in the units that their keys name."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from kinetics.solution import Solution
from scenarios.case import Case
from scenarios.inputs.units import celsius
from scenarios.screening.result import CriticalTemperature, Moment
from scenarios.words import hottest_point_at

_ALWAYS = ("self_heating", "vent", "runaway", "peak")
_INTERNAL = ("ceiling", "out_of_range")
_LABELS = {
    "self_heating": "Self-heating begins (0.02 K/min)",
    "max_operating_temperature": "Maximum operating temperature",
    "voltage_loss": "Voltage loss",
    "separator_melt": "Separator melt",
    "vent": "Vent opens",
    "short": "Internal short",
    "fuse": "Fuse opens",
    "ptc": "PTC trips",
    "cid": "Current interrupter opens",
    "runaway": "Runaway",
    "peak": "Peak",
}

# A trace column's name by its ending in the solver's trace, with the factor from SI.
_COLUMNS = {
    "_amount": ("_amount", 1.0),
    "_heat": ("_heat_w", 1.0),
    "released": ("heat_released_j", 1.0),
    "release_rate": ("heat_release_rate_w", 1.0),
    "time": ("time_s", 1.0),
    "rate": ("rate_k_per_s", 1.0),
    "self_heating": ("self_heating_k_per_s", 1.0),
    "power": ("power_w", 1.0),
    "pressure": ("pressure_kpa", 1e-3),
    "mass": ("mass_g", 1e3),
    "voltage": ("voltage_v", 1.0),
    "current": ("current_a", 1.0),
}


def events(case: Case, solution: Solution) -> dict[str, Moment | None]:
    """The usual events and the cell's own, reached or not, and any other that occurred."""
    listed = (*_ALWAYS, *case.cell.thresholds.given())
    found = {
        name: Moment(time_s=event.time[0], temperature_c=celsius(event.temperature[0]))
        for name, event in solution.events.items()
        if event.occurred[0] and name not in _INTERNAL
    }
    if "runaway" in found:  # every runaway begins as one
        found.pop("excursion", None)
    return dict.fromkeys(listed) | found


def critical_temperatures(
    case: Case, found: Mapping[str, Moment | None]
) -> list[CriticalTemperature]:
    levels = case.cell.thresholds.given()
    if short := case.cell.at_charge(case.highest_soc()).short:
        levels["short"] = short.trigger_temperature
    rows = []
    for name, label in _LABELS.items():
        moment = found.get(name)
        if moment or name in levels:
            temperature = moment.temperature_c if moment else 0.0
            rows.append(
                CriticalTemperature(
                    name=name,
                    label=label,
                    temperature_c=celsius(levels[name]) if name in levels else temperature,
                    reached=moment is not None,
                    time_s=moment.time_s if moment else None,
                )
            )
    return sorted(rows, key=lambda row: row.temperature_c)


def trace(case: Case, solution: Solution, others: Mapping[str, Solution]) -> dict[str, np.ndarray]:
    """The trace's columns. Those of `others` join them, on the times of all."""
    # A solve that breaks down at its first step has only its start.
    start = {"time": np.zeros(1), "temperature": solution.events["peak"].temperature}
    columns = dict(solution.trace or start)
    if case.cell.vent is None:
        columns = {name: rows for name, rows in columns.items() if name not in ("pressure", "mass")}
    if "heater_power" in columns and not columns["heater_power"].any():
        del columns["heater_power"]
    for prefix, other in others.items():
        assert other.trace
        own, theirs = columns["time"], other.trace["time"]
        times = np.union1d(own, theirs[theirs <= own[-1]])
        columns = {name: np.interp(times, own, rows) for name, rows in columns.items()}
        for name in ("temperature", "pressure"):
            columns[f"{prefix}_{name}"] = np.interp(times, theirs, other.trace[name])
    return dict(_in_units(name, rows) for name, rows in columns.items())


def _in_units(name: str, rows: np.ndarray) -> tuple[str, np.ndarray]:
    for ending, (replacement, factor) in _COLUMNS.items():
        if name.endswith(ending):
            return name.removesuffix(ending) + replacement, rows * factor
    if name.endswith(("temperature", "ambient")):
        return f"{name}_c", celsius(rows)
    return name, rows


def hottest_point(solution: Solution) -> dict[str, dict[str, float]]:
    """The section of the details on a resolved cell's hot spot, if it has one at these events."""
    found = {name: hottest_point_at(solution, name) for name in ("vent", "runaway")}
    section = {f"at_{name}_c": celsius(each) for name, each in found.items() if each}
    return {"hottest_point": section} if section else {}


def balance(solution: Solution) -> dict[str, float]:
    """Released and received heat equal what is stored and what was carried off."""
    totals = solution.totals
    released = sum(heat[0] for heat in solution.heat_released.values())
    heats = {f"{name}_j": totals[name][0] for name in totals if name.startswith("heat_")}
    return {"heat_released_j": released} | heats


def venting(case: Case, solution: Solution) -> dict[str, float]:
    vent, runaway = solution.events["vent"], solution.events["runaway"]
    totals = {name: values[0] for name, values in solution.totals.items()}
    assert solution.trace
    assert case.cell.vent
    peak = case.cell.vent.burst_pressure if vent.occurred[0] else solution.trace["pressure"].max()
    return {
        "burst_pressure_kpa": case.cell.vent.burst_pressure / 1e3,
        "peak_pressure_kpa": peak / 1e3,
        "vent_time_s": vent.time[0],
        "vent_temperature_c": celsius(vent.temperature[0]),
        "cooling_k": vent_cooling(solution),
        "warning_time_s": runaway.time[0] - vent.time[0],
        "mass_lost_g": (totals["mass_evaporated"] + totals["mass_of_gas"] + totals["mass_ejected"])
        * 1e3,
        "electrolyte_lost_g": totals["mass_evaporated"] * 1e3,
        "gas_lost_g": totals["mass_of_gas"] * 1e3,
        "ejecta_g": totals["mass_ejected"] * 1e3,
        "mass_left_g": totals["mass_left"] * 1e3,
        "gas_made_mmol": totals["gas_made"] * 1e3,
    }


def vent_cooling(solution: Solution) -> float:
    """How far the temperature dips after the vent opens, K; NaN if it stays shut."""
    vent = solution.events["vent"]
    assert solution.trace
    if not vent.occurred[0]:
        return math.nan
    after = solution.trace["temperature"][solution.trace["time"] > vent.time[0]]
    temperatures = np.append(vent.temperature[0], after)
    turns = np.flatnonzero(np.diff(temperatures) > 1e-6)
    return float(temperatures[0] - temperatures[turns[0] if len(turns) else -1])


def plain(value: Any) -> Any:
    """Figures as JSON holds them: Python's own numbers, and null for what did not occur."""
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(plain, value))
    if isinstance(value, float | np.floating):
        return float(value) if math.isfinite(value) else None
    return value.item() if isinstance(value, np.generic) else value
