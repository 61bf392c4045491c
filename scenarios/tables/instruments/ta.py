"""TA Instruments: the text exports of Universal Analysis and of TRIOS."""

import re
from dataclasses import replace

from scenarios.tables.instruments.export import (
    GAP,
    NUMBER,
    UNIT,
    Export,
    Page,
    cell_of,
    mass,
    only_ramp,
)
from scenarios.tables.table import Declared

_COLUMNS = {
    "time": [rf"Time{UNIT}", rf"Step time{UNIT}"],
    "temperature": [rf"(?:Sample )?Temperature{UNIT}"],
    "heat_flow": [rf"(?:Total )?Heat Flow{UNIT}", rf"Normalized Heat Flow{UNIT}"],
}
_RAMP = re.compile(rf"Ramp {NUMBER} ?\S{{0,2}}[CK]/min", re.I)


def read(page: Page) -> Export | None:
    if (at := page.find("StartOfData")) is not None and page.find(rf"Sig1{GAP}") is not None:
        return _universal_analysis(page, at)
    if (at := page.find(r"\[step\]")) is None:
        return None
    # A full export has the number of points between a step's name and its header.
    below = enumerate(page.lines[at + 2 : at + 4], 2)
    offset = next((count for count, line in below if "temperature" in line.lower()), None)
    return None if offset is None else _trios(page, at, offset)


def _declared(page: Page, method: list[str]) -> Declared:
    direction = page.setting(rf"Exotherm(?: Direction)?{GAP}(?:Exo )?(Up|Down)")
    return Declared(
        "a TA Instruments export",
        _COLUMNS,
        exotherm=None if not direction else "up" if direction[0].lower() == "up" else "down",
        usual_exotherm="up",
        sample_mass=mass(page.setting(rf"(?:Size|Sample (?:Mass|Size)){GAP}{NUMBER}{GAP}(mg|g)\b")),
        ramp=only_ramp(rate for line in method for rate in _RAMP.findall(line[:500])),
    )


def _universal_analysis(page: Page, at: int) -> Export:
    """The settings `Sig1`, `Sig2` and so on name the columns."""
    separator = page.separator(page.find(rf"Sig1{GAP}") or 0)
    signals = (page.row(line, separator) for line in page.every(r'"?Sig\d+\b') if line < at)
    header = [" ".join(cells[1:]).strip() for cells in signals]
    export = replace(
        page.export(at, _declared(page, page.lines[:at]), None, separator), header=header
    )
    # A negative time marks an event, such as the end of a cycle.
    time = export.column(_COLUMNS["time"][0])
    return export.without(lambda row: cell_of(row, time).startswith("-"), "that mark events")


def _trios(page: Page, at: int, offset: int) -> Export:
    """Each `[step]` has a name, a header and units. Any other section ends it."""
    sections = page.every(r'"?\[[^\]]+\]', at)
    steps = [start for start in sections if "[step]" in page.lines[start].lower()]
    names = [page.lines[start + 1] for start in steps if start + 1 < len(page.lines)]
    export = page.export(at + offset, _declared(page, names)).with_unit_row()
    wanted: set[int] = set()
    for start, end in zip(sections, [*sections[1:], len(page.lines)], strict=True):
        heads = page.lines[start + offset : start + offset + 2]
        if start in steps and heads == page.lines[at + offset : at + offset + 2]:
            wanted.update(range(start + offset + 3, end + 1))
    return export.keeping((line in wanted for line in export.lines), "of headings and analyses")
