"""The extremes of the temperatures and the voltage that a table logs beside an exposure."""

from collections.abc import Container, Iterator
from dataclasses import replace

import numpy as np

from kinetics.constants import ZERO_CELSIUS
from scenarios.inputs import units
from scenarios.tables import columns
from scenarios.tables.headers import converts, known_unit
from scenarios.tables.logs import sensors, sign
from scenarios.tables.logs.sensors import Floats
from scenarios.tables.series import Series, Table
from scenarios.tables.table import headed

SURROUNDINGS = replace(
    columns.AMBIENT_TEMPERATURE, role="temperature", known_as="ambient_temperature"
)
OF_A_CELL = r".*(?:cell|batt|sample|surf|core|can\b|tab\b|pack|module|zell).*"
_OF_THE_AIR = (
    r".*(?:amb|oven|chamber|furnace|ofen|umgebung|raum|luft|environ|surround|room|outside|outdoor"
    r"|climat|klima|(?<![a-z])t?(?:air|env)(?![a-z])|(?<![a-z])(?:air|env)temp).*"
)
_OF_A_THERMOMETER = r".*(?:temp(?![st]|o(?![a-z]))|thermo).*"  # but not temps, tempo or attempt
_OF_ANOTHER_QUANTITY = r".*(?:humid|feucht|flow|speed|press|(?<![a-z])(?:rh|id|no)(?![a-z])).*"
_OF_SOMETHING_ELSE = (
    r".*(?:motor|engine|inverter|converter|charger|board|cpu|pcb|fet(?![a-z])|shunt|heat|heiz|brake"
    r"|exhaust|(?<![a-z])oil).*"
)
_NO_READING = r".*(?:limit|delta|rise|diff|Δ|(?<![a-z])dt(?![a-z])).*"
_COLDEST_CHAMBER, HOTTEST_CHAMBER = 200.0, 1300.0  # K
_GLITCH = 60.0  # a lone extreme is none if the rows on either side are no further apart, s
_FLOWING = 0.02  # of the greatest load
_HIGHEST_VOLTAGE = 2000.0


def extremes_beside(
    table: Table, series: Series, role: str, voltage: Floats | None
) -> dict[str, str]:
    """By the keys of a `Provenance`. In `series`, discharge is positive."""
    times, load = series["time"], series[role]
    air, cell = np.full((2, 1, len(times)), np.nan)
    for is_air, readings in _thermometers(table, series):
        if is_air:
            air = np.vstack([air, without_glitches(times, readings)])
        else:
            cell = np.vstack([cell, without_glitches(times, readings)])
    charged, discharged = (cell[:, way * load > _FLOWING * np.abs(load).max()] for way in (-1, 1))
    found = {
        key: f"{units.celsius(end(readings)):.1f} °C"
        for key, end, readings in (
            ("coldest", np.nanmin, air),
            ("hottest", np.nanmax, air),
            ("peak", np.nanmax, cell),
            ("coldest_charge", np.nanmin, charged),
            ("hottest_charge", np.nanmax, charged),
            ("coldest_discharge", np.nanmin, discharged),
            ("hottest_discharge", np.nanmax, discharged),
        )
        if np.isfinite(readings).any()
    }
    if voltage is not None:
        volts = np.where((voltage > 0) & (voltage < _HIGHEST_VOLTAGE), voltage, np.nan)
        if np.isfinite(volts := without_glitches(times, volts)).any():
            found["lowest_voltage"] = f"{np.nanmin(volts):.3f} V"
            found["highest_voltage"] = f"{np.nanmax(volts):.3f} V"
    return found


def cell_peak_beside(table: Table, series: Series) -> str:
    """Of the columns that are named as the cell."""
    own = series.sources["temperature"].column - 1
    cells = _thermometers(table, series, {*headed(table.headers, OF_A_CELL)} - {own})
    readings = np.array([without_glitches(series["time"], each) for _, each in cells])
    peak = np.max(readings, where=np.isfinite(readings), initial=0.0)
    return f"{units.celsius(peak):.1f} °C" if peak else ""


def _thermometers(
    table: Table, series: Series, among: Container[int] | None = None
) -> Iterator[tuple[bool, Floats]]:
    """Whether each is the air's or may be the cell's, and its readings. A faulty one is NaN."""
    housekeeping = table.declared.housekeeping or "(?!)"
    of_a_cell = {*headed(table.headers, OF_A_CELL)}
    ignored = {*headed(table.headers, _OF_SOMETHING_ELSE)} - of_a_cell
    ignored |= {*headed(table.headers, housekeeping), *headed(table.headers, _NO_READING)}
    of_air = {*headed(table.headers, _OF_THE_AIR)} - of_a_cell
    named = of_air | {*headed(table.headers, _OF_A_THERMOMETER)}
    named -= {*headed(table.headers, _OF_ANOTHER_QUANTITY)}
    for at, unit in enumerate(table.units):
        if among is not None and at not in among:
            continue
        has_unit = bool(known_unit(unit))  # unlike the label in `Air temp (inlet)`
        is_temperature = converts(units.TEMPERATURE, unit) if has_unit else at in named
        if not is_temperature or (at in ignored and at not in of_air):
            continue
        choice = str(at + 1) if has_unit else f"{at + 1}:°C"
        if found := sign.beside(table, series, SURROUNDINGS, choice, "°C"):
            values = found["temperature"]
            faulty = (values <= _COLDEST_CHAMBER) | (values >= HOTTEST_CHAMBER)
            faulty |= sensors.at_end_of_scale(values)
            # An unused channel reads 0 °C, but so may a chamber.
            faulty |= sensors.dead(values, False) if at in of_air else values == ZERO_CELSIUS
            yield at in of_air, np.where(faulty, np.nan, values)


def without_glitches(times: Floats, values: Floats) -> Floats:
    """The last row stays, since a log may end at the start of a runaway."""
    if len(values) < sensors.MIN_ROWS:
        return values
    rows = np.r_[1, : len(values), len(values) - 1]
    middle = np.median([values[rows[:-2]], values, values[rows[2:]]], axis=0)
    is_brief = np.abs(times[rows[2:]] - times) + np.abs(times - times[rows[:-2]]) <= _GLITCH
    return np.where(is_brief & np.isfinite(middle), middle, values)
