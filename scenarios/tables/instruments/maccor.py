"""Maccor's text and spreadsheet exports. The current is often a magnitude, beside a mode."""

import re
from contextlib import suppress
from dataclasses import replace

from scenarios.tables.cells import is_value
from scenarios.tables.clock import TwoReadings, read_times
from scenarios.tables.headers import known_unit, split_headers, tidy
from scenarios.tables.instruments.export import UNIT, Export, Page, cell_of, is_text, number
from scenarios.tables.numerals import BadCell
from scenarios.tables.table import Declared, headed

_TIME = rf"Test ?Time{UNIT}|Test ?\(\w+\)"
_CURRENT = rf"m?Amps|Current{UNIT}"
_TEMPERATURE = rf"(?:Log)?Temp(?:erature)? ?\d*{UNIT}"
_DECLARED = Declared(
    "a Maccor export",
    {
        "time": [_TIME],
        "current": [_CURRENT],
        "voltage": [rf"m?Volts|Voltage{UNIT}"],
        "charge": [],  # it starts again with each step
        "temperature": [_TEMPERATURE],
        "ambient_temperature": [rf"EV ?Temp{UNIT}"],
    },
    charge_is_positive=True,
    may_be_unsigned=True,
)
_UNITS = {"Current": "A", "Voltage": "V", r"(?:Log|EV ?)?Temp(?:erature)? ?\d*": "°C"}


def read(page: Page) -> Export | None:
    at = page.header(r"Rec#?|Cyc#|Cycle [CP]|DPt(?: Time)?|MD", _TIME, _CURRENT, "Step")
    if at is None:
        return None
    export = page.export(at, _DECLARED)
    if export.rows and is_text(export.rows[0]) and any(map(known_unit, export.rows[0])):
        export = export.with_unit_row()
    export = export.with_units(_UNITS)
    return _with_auxiliary_units(_with_time_unit(export)) if export.rows else export


def _with_auxiliary_units(export: Export) -> Export:
    """An auxiliary channel has its unit in the next column, in every row."""
    units = list(export.units)
    for at in headed(export.header, r"Aux ?#?\d+"):
        if cell_of(export.header, at + 1).lower().startswith("unit"):
            units[at] = known_unit(cell_of(export.rows[0], at + 1))
    # One with no unit may measure anything.
    headings = split_headers(export.header, units[: len(export.header)])
    measured = [at for at in headed(export.header, "Aux.*") if known_unit(headings[at].unit)]
    auxiliary = "|".join(re.escape(tidy(export.header[at])) for at in measured)
    columns = {**_DECLARED.columns, "temperature": [_TEMPERATURE, *filter(None, [auxiliary])]}
    return replace(export, units=units, declared=replace(_DECLARED, columns=columns))


def _with_time_unit(export: Export) -> Export:
    """A bare TestTime is in the unit that the user set, which the wall clock beside it shows."""
    clock, wall = export.column("Test ?Time"), export.column("DPt(?: Time)?")
    rows = [row for row in export.rows[:5000] if is_value(cell_of(row, wall))]
    if clock is None or not rows:
        return export
    with suppress(ValueError, BadCell, TwoReadings):
        counted = number(cell_of(rows[-1], clock)) - number(cell_of(rows[0], clock))
        passed = read_times([cell_of(row, wall) for row in rows], "")[0][-1]
        for unit, seconds in (("s", 1), ("min", 60), ("h", 3600)):
            if 0.7 * passed < counted * seconds < 1.4 * passed:
                note = f"The test time has no unit; the dates beside it show that it is in {unit}."
                return export.with_units({"Test ?Time": unit}).noting(note)
    return export
