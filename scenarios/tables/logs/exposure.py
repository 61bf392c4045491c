"""A log of what is done to a cell: the temperature around it, or its load."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from kinetics.constants import ZERO_CELSIUS
from scenarios.inputs import units
from scenarios.inputs.errors import InputError
from scenarios.inputs.schema import MAX_DURATION, Measure
from scenarios.tables import columns
from scenarios.tables.columns import Column
from scenarios.tables.headers import C_RATE, converts
from scenarios.tables.logs import exposure_faults as faults
from scenarios.tables.logs import sign
from scenarios.tables.logs.extremes import (
    HOTTEST_CHAMBER,
    OF_A_CELL,
    SURROUNDINGS,
    cell_peak_beside,
    extremes_beside,
    without_glitches,
)
from scenarios.tables.logs.gaps import gaps_in_words, untimed_in_words
from scenarios.tables.logs.measurement import require_forward_time, with_notes
from scenarios.tables.logs.provenance import Provenance
from scenarios.tables.logs.sensors import Floats
from scenarios.tables.matching import which_column
from scenarios.tables.notes import skipped
from scenarios.tables.series import Series, Table
from scenarios.tables.table import headed

_OF_A_CHAMBER = r".*(?:oven|chamber|furnace|ofen|coolant).*"
_OF_THE_RIG = r".*(?:heat|heiz|fan|oven|chamber|furnace|ofen|compressor|pump|supply|mains).*"
_OF_A_C_RATE = r"c[ _-]?rate"
_NO_LOAD = 0.05  # A, W or C
_SET_POINT = r".*(?:set ?_?p(?:oin)?t|target|soll|\bSP\b|\bset\b).*"
_CLEARLY_HOTTER, _OVERSHOOT = 20.0, 3.0  # K


@dataclass(frozen=True)
class Trace:
    """In SI, from time zero, with discharge positive."""

    times: Floats
    values: Floats
    provenance: Provenance


def read_surroundings(table: Table, choices: Mapping[str, str], limits: Measure) -> Trace:
    whole = table.series([columns.TIME, SURROUNDINGS], choices, unscreened=True)
    if "temperature" not in choices or choices["temperature"].startswith(":"):
        _ask_if_another_is_hotter(table, whole)
    is_export = bool(table.declared.instrument)
    series, unknown = faults.sound_temperatures(_filled(whole, "temperature"), is_export)
    _check_range(series, "temperature", limits)
    series = with_notes(
        series,
        *_unused(table, units.CURRENT, "A current is simulated only if you give it as the load."),
    )
    unknown += untimed_in_words(whole)
    gap = " ".join([*unknown, *gaps_in_words(whole, series, "temperature", is_export)])
    times = series["time"] - series["time"][0]
    return Trace(
        times,
        series["temperature"],
        Provenance.of(
            series.notes,
            gap=gap,
            current=_load_beside(table, series),
            peak=cell_peak_beside(table, series),
        ),
    )


def read_load(
    table: Table,
    column: Column,
    choices: Mapping[str, str],
    limits: Measure,
    discharge: sign.Discharge | None = None,
) -> Trace:
    role, own = column.role, {key: text for key, text in choices.items() if key != "voltage"}
    whole = table.series([columns.TIME, column], own, unscreened=True)
    series, unknown = faults.without_codes(_filled(whole, role), role)
    is_cycler, reason, voltage = table.declared.charge_is_positive, "", None
    if column is not columns.SPEED:
        volts = sign.beside(
            table, series, columns.VOLTAGE.optional(), choices.get("voltage", ""), "V"
        )
        series, voltage = faults.without_surge(series, role, volts["voltage"] if volts else None)
        unknown += [] if is_cycler else faults.clipped(series, role)
        values, note = _signed(table, series, role, voltage, discharge)
        if (np.abs(values - series[role]) > 0.05 * np.abs(values).max()).any():
            reason = f"{note} Signs were changed, so that discharge is positive."
        series = replace(series, values={**series.values, role: values})
        series = series if reason else with_notes(series, note)
    _check_range(series, role, limits)
    advice = "The simulation uses the scenario's ambient temperature instead."
    series = with_notes(series, *_unused(table, units.TEMPERATURE, advice))
    unknown += untimed_in_words(whole)
    # A cycler logs when something changes, so only its blank rows make a gap.
    if not is_cycler or len(series) < len(whole):
        unknown += gaps_in_words(whole, series, role, bool(table.declared.instrument))
    times = series["time"] - series["time"][0]
    beside = extremes_beside(table, series, role, voltage)
    provenance = Provenance.of(series.notes, reason, " ".join(unknown), **beside)
    return Trace(times, series[role], provenance)


def read_as_written(table: Table, column: Column, limits: Measure) -> tuple[Floats, Floats]:
    """The times and the values of a table that Tcrit wrote itself."""
    series = table.series([columns.TIME, column])
    require_forward_time(series)
    _check_range(series, column.role, limits)
    return series["time"] - series["time"][0], series[column.role]


def _filled(series: Series, role: str) -> Series:
    blank = np.isnan(series[role])
    series = with_notes(series, *skipped(series.lines[blank].tolist(), f"with no {role}"))
    series = series.rows(~blank)
    require_forward_time(series)
    return series


def _signed(
    table: Table, series: Series, role: str, voltage: Floats | None, stated: sign.Discharge | None
) -> tuple[Floats, str]:
    """Cyclers may log the power as a magnitude beside a current that has a sign."""
    if role == "power" and stated is None and table.declared.charge_is_positive:
        current = sign.beside(table, series, columns.CURRENT.optional(), "", "A")
        if current:
            amperes, note, _ = sign.signed(table, current, "current", voltage, None)
            note += " The power flows as the current does."
            return np.copysign(series[role], amperes), note
    return sign.signed(table, series, role, voltage, stated)[:2]


def _check_range(series: Series, role: str, limits: Measure) -> None:
    values, slack = series[role], 1e-12 * np.abs(series[role])
    if (outside := (values < limits.low - slack) | (values > limits.high + slack)).any():
        what = (
            f"values that are not between {limits.show(limits.low)} and {limits.show(limits.high)}"
        )
        raise faults.refusal(series, role, outside, what, "check its unit, or correct those rows")
    if (late := series["time"] - series["time"][0] > MAX_DURATION).any():
        raise InputError(
            f"lasts longer than the limit of 366 days, from line {series.lines[late][0]} on; "
            f"check the unit of {series.label('time')}, or shorten the table"
        )


def _may_be_a_thermometer(values: Floats, known: Floats) -> bool:
    """A column with no unit may be, if it is no count and starts near the `known` readings."""
    steps = np.diff(values)
    counts = len(steps) > 2 and np.allclose(steps, steps[0]) and steps[0] > 0
    starts = ZERO_CELSIUS + 5 < values[0] < np.nanmax(known) + _CLEARLY_HOTTER
    return bool(starts and not counts and values.max() < HOTTEST_CHAMBER)


def _unused(table: Table, dimension: units.Dimension, advice: str) -> list[str]:
    """Of the first column that holds the other half of an exposure."""
    of_a_cell = headed(table.headers, OF_A_CELL) if dimension is units.TEMPERATURE else []
    for at, unit in enumerate(table.units):
        if at not in of_a_cell and unit and converts(dimension, unit):
            return [f"Tcrit does not use {table.label(at)}. {advice}"]
    return []


def _load_beside(table: Table, series: Series) -> str:
    """A sentence on the first column in which a cell's current or power flows."""
    rates = headed(table.headers, _OF_A_C_RATE)
    for at, unit in enumerate(table.units):
        if at in headed(table.headers, _OF_THE_RIG):
            continue
        if unit == C_RATE or (not unit and at in rates):  # its numbers are read unscaled
            column, choice, shown = columns.CURRENT, f"{at + 1}:A", "C"
        elif unit and converts(units.CURRENT, unit):
            column, choice, shown = columns.CURRENT, str(at + 1), " A"
        elif unit and converts(units.POWER, unit):
            column, choice, shown = columns.POWER, str(at + 1), " W"
        else:
            continue
        found = sign.beside(table, series, column, choice, unit)
        peak = np.abs(without_glitches(series["time"], found[column.role])).max() if found else 0.0
        if peak > _NO_LOAD:
            return f"{table.label(at)} shows a {column.role} of up to {peak:.3g}{shown}."
    return ""


def _ask_if_another_is_hotter(table: Table, series: Series) -> None:
    """A column that is named as the surroundings may be the room, or only a set point."""
    own = series.sources["temperature"].column - 1
    readings = series["temperature"]
    hottest = np.max(readings, where=np.isfinite(readings), initial=0.0)
    clock = series.sources["time"].column - 1
    excluded = {own, clock, *headed(table.headers, table.declared.housekeeping or "(?!)")}
    # A hot cell in a chamber, or under a current, says nothing against its surroundings.
    has_current = any(unit and converts(units.CURRENT, unit) for unit in table.units)
    if has_current or own in headed(table.headers, _OF_A_CHAMBER):
        excluded |= {*headed(table.headers, OF_A_CELL)}
    is_set = own in headed(table.headers, _SET_POINT)
    level = hottest + (_OVERSHOOT if is_set else _CLEARLY_HOTTER)
    rivals = []
    for at, unit in enumerate(table.units):
        if at in excluded or (unit and not converts(units.TEMPERATURE, unit)):
            continue
        other = sign.beside(
            table, series, SURROUNDINGS, str(at + 1), unit or table.units[own] or "°C"
        )
        is_hotter = other and np.percentile(other["temperature"], 99) > level
        if other and is_hotter and (unit or _may_be_a_thermometer(other["temperature"], readings)):
            rivals.append(at)
    if rivals:
        hotter = "hotter" if is_set else "far hotter"
        problem = f"{table.label(rivals[0])} is {hotter} than {table.label(own)}, and may be the"
        raise which_column(table, SURROUNDINGS, sorted([own, *rivals]), problem)
