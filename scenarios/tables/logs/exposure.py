"""A log of what is done to a cell: the temperature around it, or its load.

Leaving out a row could hide the worst of an exposure, so a fault that might is refused.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from scenarios import words
from scenarios.inputs import units
from scenarios.inputs.errors import InputError
from scenarios.inputs.schema import MAX_DURATION, Measure
from scenarios.tables import columns
from scenarios.tables.columns import Column
from scenarios.tables.headers import converts
from scenarios.tables.logs import sensors, sign
from scenarios.tables.logs.gaps import AROUND, gaps
from scenarios.tables.logs.measurement import CODE, END_OF_SCALE, require_forward_time, with_notes
from scenarios.tables.logs.provenance import Provenance
from scenarios.tables.logs.sensors import Floats, Mask
from scenarios.tables.matching import which_column
from scenarios.tables.notes import lines_in_words, skipped
from scenarios.tables.series import Series, Table
from scenarios.tables.table import headed

SURROUNDINGS = replace(
    columns.AMBIENT_TEMPERATURE, role="temperature", known_as="ambient_temperature"
)
_OF_A_CELL = r".*(?:cell|batt|sample|surf|core|can\b|tab\b|pack|module|zell).*"
_CLEARLY_HOTTER = 20.0  # K
_LEAST_SPIKE = 30.0  # K
_SPIKE_RATE = 1.0  # K/s, both ways, which is more than a chamber can do
_HARMLESS_SPIKE = 1_000.0  # K·s, which would warm a small cell by a few kelvin if it were real
_LOAD_SPIKE = 10  # times every other row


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
    series = _without_spikes(_sound(whole, "temperature"))
    _check_range(series, "temperature", limits)
    gap = _gaps_in_words(whole, series, None)
    if (flat := sensors.flat_top(series["temperature"])).any():
        gap += (
            f" The log holds exactly {words.degrees(series['temperature'].max())} at "
            f"{lines_in_words(series.lines[flat].tolist())}, as a saturated channel does."
        )
    times = series["time"] - series["time"][0]
    return Trace(times, series["temperature"], Provenance.of(series.notes, gap=gap))


def read_load(
    table: Table,
    column: Column,
    choices: Mapping[str, str],
    limits: Measure,
    discharge: sign.Discharge | None = None,
) -> Trace:
    role, own = column.role, {key: text for key, text in choices.items() if key != "voltage"}
    whole = table.series([columns.TIME, column], own, unscreened=True)
    series, reason = _sound(whole, role), ""
    if column is not columns.SPEED:
        volts = sign.beside(
            table, series, columns.VOLTAGE.optional(), choices.get("voltage", ""), "V"
        )
        series, voltage = _without_surge(series, role, volts["voltage"] if volts else None)
        values, note = _signed(table, series, role, voltage, discharge)
        if (np.abs(values - series[role]) > 0.05 * np.abs(values).max()).any():
            reason = f"{note} Signs were changed, so that discharge is positive."
        series = replace(series, values={**series.values, role: values})
        series = series if reason else with_notes(series, note)
    _check_range(series, role, limits)
    # A cycler logs when something changes, so only its blank rows make a gap.
    is_cycler = table.declared.charge_is_positive
    gap = "" if is_cycler and len(series) == len(whole) else _gaps_in_words(whole, series, role)
    times = series["time"] - series["time"][0]
    return Trace(times, series[role], Provenance.of(series.notes, reason, gap))


def read_as_written(table: Table, column: Column, limits: Measure) -> tuple[Floats, Floats]:
    """The times and the values of a table that Tcrit wrote itself."""
    series = table.series([columns.TIME, column])
    require_forward_time(series)
    _check_range(series, column.role, limits)
    return series["time"] - series["time"][0], series[column.role]


def _sound(series: Series, role: str) -> Series:
    """Without blanks and lone error codes."""
    blank = np.isnan(series[role])
    series = with_notes(series, *skipped(series.lines[blank].tolist(), f"with no {role}"))
    series = series.rows(~blank)
    require_forward_time(series)
    coded = np.isinf(series[role])
    lone = coded & np.r_[False, ~coded[:-1]] & np.r_[~coded[1:], False]
    # A code may stand for a value above the range, unless calm rows lie close on both sides.
    if coded.any():
        if len(series) < sensors.MIN_ROWS or (coded != lone).any():
            raise _broken(series, role, coded, CODE)
        rows = np.flatnonzero(lone)
        if (series["time"][rows + 1] - series["time"][rows - 1]).max() > 4:
            raise _broken(series, role, coded, CODE)
    return _left_out(series, role, lone, CODE)


def _without_spikes(series: Series) -> Series:
    times, values = series["time"], series["temperature"]
    rows = sensors.spikes(values, _LEAST_SPIKE, 1)
    heights = values[rows] - (values[rows - 1] + values[rows + 1]) / 2
    spans = np.maximum(times[rows] - times[rows - 1], times[rows + 1] - times[rows])
    quick = np.abs(heights) > _SPIKE_RATE * spans
    # A planned flash has its rows closer together than those around it.
    quick &= spans > 0.5 * np.median(np.diff(times)) if len(rows) else False
    spiked, harmless = np.zeros((2, len(series)), dtype=bool)
    spiked[rows[quick]] = True
    harmless[rows[quick & (heights * spans <= _HARMLESS_SPIKE)]] = True
    at_end = sensors.at_end_of_scale(values) & ~harmless
    if len(series) >= sensors.MIN_ROWS and at_end.any():
        raise _broken(series, "temperature", at_end, END_OF_SCALE)
    spike = "a spike that the rows around it do not share"
    if (spiked & ~harmless).any():
        advice = "remove it or, if it is real, give it a second row"
        raise _broken(series, "temperature", spiked & ~harmless, spike, advice)
    if len(slow := series.lines[rows[~quick]]):
        where = lines_in_words(slow.tolist())
        series = with_notes(series, f"The lone excursion at {where} could be real, and is kept.")
    return _left_out(series, "temperature", harmless, spike)


def _without_surge(
    series: Series, role: str, voltage: Floats | None
) -> tuple[Series, Floats | None]:
    """One row far above all the others is a pulse, unless the voltage shows that none flowed."""
    sizes = np.abs(series[role])
    if len(series) < sensors.MIN_ROWS or not 0 < (row := int(sizes.argmax())) < len(series) - 1:
        return series, voltage
    if not 0 < _LOAD_SPIKE * np.delete(sizes, row).max() < sizes[row]:
        return series, voltage
    if voltage is None or np.ptp(voltage[row - 1 : row + 2]) > 0.01 * np.abs(voltage[row]):
        note = f"The {role} at line {series.lines[row]} is over {_LOAD_SPIKE} times any other. "
        return with_notes(series, note + "It is kept; remove it if it is a glitch."), voltage
    surge = np.arange(len(series)) == row
    spike = "a spike that the voltage does not answer"
    return _left_out(series, role, surge, spike), voltage[~surge]


def _signed(
    table: Table, series: Series, role: str, voltage: Floats | None, stated: sign.Discharge | None
) -> tuple[Floats, str]:
    """Cyclers may log the power as a magnitude beside a current that has a sign."""
    if role == "power" and stated is None and table.declared.charge_is_positive:
        current = sign.beside(table, series, columns.CURRENT.optional(), "", "A")
        if current:
            amperes, note, _ = sign.signed(table, current, "current", voltage, None)
            return np.copysign(
                series[role], amperes
            ), f"{note} The power flows as the current does."
    return sign.signed(table, series, role, voltage, stated)[:2]


def _left_out(series: Series, role: str, rows: Mask, what: str) -> Series:
    if not rows.any():
        return series
    where = f"{lines_in_words(series.lines[rows].tolist())} of {series.label(role)}"
    return with_notes(series, f"Left out as no measurement: {where}, with {what}.").rows(~rows)


def _broken(
    series: Series, role: str, rows: Mask, what: str, advice: str = "correct or remove such rows"
) -> InputError:
    where = lines_in_words(series.lines[rows].tolist())
    return InputError(f"{series.label(role)} has {what}, at {where}; {advice}")


def _check_range(series: Series, role: str, limits: Measure) -> None:
    values, slack = series[role], 1e-12 * np.abs(series[role])
    if (outside := (values < limits.low - slack) | (values > limits.high + slack)).any():
        what = (
            f"values that are not between {limits.show(limits.low)} and {limits.show(limits.high)}"
        )
        raise _broken(series, role, outside, what, "check its unit, or correct those rows")
    if (late := series["time"] - series["time"][0] > MAX_DURATION).any():
        raise InputError(
            f"lasts longer than the limit of 366 days, from line {series.lines[late][0]} on; "
            f"check the unit of {series.label('time')}, or shorten the table"
        )


def _ask_if_another_is_hotter(table: Table, series: Series) -> None:
    """A column that is named as the surroundings may be the room around the real ones."""
    own = series.sources["temperature"].column - 1
    readings = series["temperature"]
    hottest = np.max(readings, where=np.isfinite(readings), initial=0.0)
    excluded = {own, *headed(table.headers, _OF_A_CELL)}
    excluded |= {*headed(table.headers, table.declared.housekeeping or "(?!)")}
    rivals = []
    for at, unit in enumerate(table.units):
        if at not in excluded and unit and converts(units.TEMPERATURE, unit):
            other = sign.beside(table, series, SURROUNDINGS, str(at + 1), unit)
            if other and np.percentile(other["temperature"], 99) > hottest + _CLEARLY_HOTTER:
                rivals.append(at)
    if rivals:
        problem = f"{table.label(rivals[0])} is far hotter than {table.label(own)}, and may be the"
        raise which_column(table, SURROUNDINGS, sorted([own, *rivals]), problem)


def _gaps_in_words(whole: Series, series: Series, load: str | None) -> str:
    """Rows without a value count as well, at the ends of the log too."""
    times = np.r_[whole["time"][0], series["time"], whole["time"][-1]]
    lines = np.r_[whole.lines[0], series.lines, whole.lines[-1]]
    found = list(gaps(times))
    if load:
        found = [row for row in found if not _is_steady(series[load], row - 1)]
    if not found:
        return ""
    row = max(found, key=lambda row: times[row + 1] - times[row])
    span = words.time_span(times[row + 1] - times[row])
    others = f", the longest of {len(found):,} gaps" if len(found) > 1 else ""
    return f"The log has no values for {span}, from line {lines[row]} to {lines[row + 1]}{others}."


def _is_steady(load: Floats, row: int) -> bool:
    """Whether the load rests on both sides of a gap, or holds one level well before and after."""
    if not 0 <= row < len(load) - 1:
        return False
    slack = 0.02 * np.abs(load).max()
    around = load[max(row - AROUND + 1, 0) : row + AROUND + 1]
    return bool(np.abs(load[row : row + 2]).max() <= slack or np.ptp(around) <= slack)
