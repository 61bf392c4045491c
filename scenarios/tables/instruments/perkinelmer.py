"""PerkinElmer's Pyris: ASCII exports with a header of two lines, and CSV exports. No units."""

import re
from dataclasses import replace
from itertools import zip_longest

from scenarios.tables.headers import known_unit
from scenarios.tables.instruments.export import (
    GAP,
    NUMBER,
    UNIT,
    Export,
    Page,
    Row,
    cell_of,
    is_text,
    mass,
    number,
    only_ramp,
)
from scenarios.tables.table import Declared

_COLUMNS = {
    "time": [rf"Time{UNIT}"],
    "temperature": [rf"Sample Temperature{UNIT}", rf"Program Temperature{UNIT}"],
    "heat_flow": [rf"Heat Flow{UNIT}", rf"Unsubtracted Heat Flow{UNIT}"],
}
_UNITS = {"Time": "min", ".* Temperature": "°C", "(?:.* )?Heat Flow": "mW"}
_HEATING = re.compile(rf"Heat from .{{1,60}} at {NUMBER} ?\S{{0,2}}C/min", re.I)


def read(page: Page) -> Export | None:
    at = page.header("Time", "Unsubtracted.*", "(?:Sample|Program)(?: Temperature)?")
    if at is None:
        return None
    declared = Declared(
        "a PerkinElmer export",
        _COLUMNS,
        usual_exotherm="down",
        sample_mass=mass(page.setting(rf"Sample Weight{GAP}{NUMBER} ?(mg|g)\b")),
        ramp=only_ramp(rate for line in page.lines[:at] for rate in _HEATING.findall(line[:500])),
    )
    # Under the data, tables of calibration values have their titles in capitals.
    titles = page.every(r"\W*(?-i:[A-Z][A-Z\d ]+ [A-Z]+):", at)
    export = page.export(at, declared, titles[0] if titles else None)
    if export.rows and is_text(second := export.rows[0]):
        if any(map(known_unit, second)):
            export = export.with_unit_row()
        else:
            pairs = zip_longest(export.header, second, fillvalue="")
            header = [f"{above} {below.strip()}".strip() for above, below in pairs]
            export = replace(export, header=header, rows=export.rows[1:], lines=export.lines[1:])
    return _without_baseline(export.with_units(_UNITS))


def _without_baseline(export: Export) -> Export:
    """Pyris exports the run with empty pans beside the signal, or zeros if there was none."""
    signal, baseline = (export.column(f"{n} Heat Flow{UNIT}") for n in ("Unsubtracted", "Baseline"))
    if signal is None or baseline is None or export.column(_COLUMNS["heat_flow"][0]) is not None:
        return export
    if not any(re.search("[1-9]", cell_of(row, baseline)) for row in export.rows):
        return export

    def difference(row: Row) -> str:
        try:
            return repr(number(cell_of(row, signal)) - number(cell_of(row, baseline)))
        except ValueError:
            return ""

    net = export.with_column("Heat Flow (mW)", map(difference, export.rows))
    return net.noting("A column was added that holds the heat flow minus the file's baseline.")
