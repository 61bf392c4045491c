"""Graphtec's midi loggers: settings that name the channels, and then the data."""

import re
from dataclasses import replace

from scenarios.tables.headers import known_unit
from scenarios.tables.instruments.export import GAP, Export, Page, Row, cell_of, is_text
from scenarios.tables.table import Declared

_CLOCK = "Date ?& ?Time|Time"
_DECLARED = Declared("a Graphtec export", {"time": [_CLOCK]}, housekeeping="Alarm.*|[mu]s")
_SIGN_AND_SPACES = re.compile(r"^\s*([-+]) +(?=\d)")


def read(page: Page) -> Export | None:
    at = page.header(r"No\.|Number", _CLOCK, r"CH ?\d+.*", "[mu]s")
    if at is None and page.find(f"Vendor{GAP}GRAPHTEC") is not None:
        at = page.header(r"No\.|Number", _CLOCK)
    if at is None:
        return None
    export = page.export(at, _DECLARED)
    if export.rows and is_text(export.rows[0]):
        export = export.with_unit_row()
    settings: dict[str, Row] = {}
    for line in range(at):
        row = page.row(line, export.separator)
        settings.setdefault(cell_of(row, 0), row)
    header, units = list(export.header), [""] * len(export.header)
    for index, channel in enumerate(export.header):
        if channel.upper().startswith("CH"):
            own = settings.get(channel, [])
            name = cell_of(own, 1).strip('" ')
            if name and name.replace(" ", "") != channel:
                header[index] = f"{channel} {name}"
            # In the settings, the unit follows the span.
            stated = next(filter(known_unit, own[:5:-1]), "")
            units[index] = cell_of(export.units, index) or stated
    rows = [[_SIGN_AND_SPACES.sub(r"\1", c) if " " in c else c for c in row] for row in export.rows]
    _join_fractions(rows, export.column(_CLOCK), export.column("[mu]s"), export.header)
    return replace(export, header=header, units=units, rows=rows)


def _join_fractions(rows: list[Row], clock: int | None, fraction: int | None, header: Row) -> None:
    """The clock counts whole seconds, and the next column their thousandths or millionths."""
    if clock is None or fraction is None:
        return
    digits = 3 if header[fraction].lower() == "ms" else 6
    for row in rows:
        time, part = cell_of(row, clock), cell_of(row, fraction)
        if part.isdigit() and re.search(r":\d\d:\d\d$", time):
            row[clock] = f"{time}.{part.zfill(digits)}"
