"""A log of what a cell did, without the rows in which a sensor was broken."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from scenarios.inputs import units
from scenarios.inputs.errors import InputError
from scenarios.tables.columns import Column
from scenarios.tables.logs import sensors
from scenarios.tables.logs.sensors import Floats, Mask
from scenarios.tables.notes import lines_in_words, listed, skipped
from scenarios.tables.series import Series, Table

Course = Literal["free", "adiabatic", "programmed"]

CODE = "an error code, or a value that no sensor reads"
END_OF_SCALE = "the end of the sensor's scale"
SPIKE = "a spike that the rows around it do not share"
_LEAST_SPIKE = 5.0  # K
_WIDEST_SPIKE = 3  # rows
_LONGEST_SPIKE = 300.0  # s, in which no cell heats up and cools down again


def read_measurement(
    table: Table,
    columns: Sequence[Column],
    choices: Mapping[str, str] | None = None,
    *,
    assume: Mapping[str, str] | None = None,
    course: Course = "free",
) -> Series:
    """As `Table.series`. A broken sensor's rows are left out, and named in the `warnings`.

    By its `course`, an adiabatic cell may leap and then hold still, and a programmed furnace may
    hold still.
    """
    series = table.series(columns, choices, assume=assume, unscreened=True)
    times = series["time"] if "time" in series else np.arange(len(series), dtype=float)
    values, notes, warnings = dict(series.values), list(series.notes), []
    keep = np.ones(len(series), dtype=bool)
    for column in columns:
        if column.role not in series or column.dimension == units.TIME:
            continue
        readings, label = values[column.role].copy(), series.label(column.role)
        if column.required:
            blank = keep & np.isnan(readings)
            notes += skipped(series.lines[blank].tolist(), f"with no {column.role}")
        for rows, what in _faults(times, readings, column, course):
            where = lines_in_words(series.lines[rows].tolist())
            warnings.append(f"Left out as invalid readings: {where} of {label}, with {what}.")
        values[column.role] = readings
        if column.required:
            if np.isnan(readings).all():
                raise InputError(f"{label}, taken for {column.role}, has in every row {CODE}")
            keep &= ~np.isnan(readings)
    if not keep.any():
        raise InputError(f"no row has a value for each of {listed(list(values))}")
    known = {role: each for role, each in values.items() if not np.isnan(each[keep]).all()}
    sources = {role: series.sources[role] for role in known}
    return Series(known, series.lines, sources, tuple(notes), tuple(warnings)).rows(keep)


def _faults(
    times: Floats, readings: Floats, column: Column, course: Course
) -> Iterator[tuple[Mask, str]]:
    """Each kind of fault with its rows, which are blanked in `readings` before the next."""

    def blanked(rows: np.ndarray, what: str) -> Iterator[tuple[Mask, str]]:
        mask = np.zeros(len(readings), dtype=bool)
        mask[rows] = True
        readings[mask] = np.nan
        if mask.any():
            yield mask, what

    yield from blanked(np.isinf(readings), CODE)
    if column.dimension is not units.TEMPERATURE or len(_sound(readings)) < sensors.MIN_ROWS:
        return
    rows = _sound(readings)
    unseen = "; the true temperature there is unknown, and may be higher"
    yield from blanked(rows[sensors.at_end_of_scale(readings[rows])], END_OF_SCALE + unseen)
    if course == "adiabatic":
        return
    is_cell = column.role == "temperature"  # an oven may be switched, and may hold still
    lone = []
    rows = _sound(readings)
    for width in range(1, _WIDEST_SPIKE + 1 if is_cell else 2):
        starts = sensors.spikes(readings[rows], _LEAST_SPIKE, width)
        starts = starts[times[rows[starts + width]] - times[rows[starts - 1]] <= _LONGEST_SPIKE]
        lone += [rows[starts + offset] for offset in range(width)]
    yield from blanked(np.concatenate(lone), SPIKE)
    if is_cell and course == "free" and len(rows := _sound(readings)) >= sensors.MIN_ROWS:
        stuck = "the constant reading of a saturated or stuck sensor"
        yield from blanked(rows[sensors.saturated(readings[rows])], stuck + unseen)


def _sound(readings: Floats) -> np.ndarray:
    return np.flatnonzero(np.isfinite(readings))


def require_forward_time(series: Series, rows: int | None = None) -> None:
    times = series["time"][:rows]
    if not len(backwards := np.flatnonzero(np.diff(times) < 0)):
        return
    lines = series.lines[backwards + 1].tolist()
    message = f"time runs backwards at line {lines[0]} of {series.label('time')}"
    if len(lines) > 1:
        message += f", and {len(lines) - 1:,} more time{'s' * (len(lines) > 2)}"
    if len(lines) > 1 and (np.diff(times) > 0).sum() > len(lines):
        message += (
            "; if the time restarts at each step, choose the column with the test's total time"
        )
    raise InputError(message)


def with_notes(series: Series, *notes: str) -> Series:
    return replace(series, notes=(*series.notes, *notes))
