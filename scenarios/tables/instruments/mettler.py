"""Mettler Toledo's STARe: curves as text in columns of a fixed width, with the sample below."""

import re
from contextlib import suppress
from dataclasses import replace

from scenarios.tables.cells import SPACES
from scenarios.tables.instruments.export import NUMBER, UNIT, Export, Page, is_text, mass, number
from scenarios.tables.table import Declared

_HEADER = r'[ \t]*"?Index\b(?=.*\bT[sr]\b)(?=.*\b(?:Value|Heat ?flow|HF)\b)'
_COLUMNS = {
    "time": [rf"t{UNIT}"],
    "temperature": [rf"Ts{UNIT}", rf"Tr{UNIT}"],
    "heat_flow": [rf"(?:Value|Heat ?flow|HF){UNIT}"],
}
_WEIGHT = re.compile(rf"[,;\t] *{NUMBER} (mg|g)\b")
_MOST_CURVES = 50


def read(page: Page) -> Export | None:
    if page.find(_HEADER) is None:
        return None
    starts = page.every(_HEADER)[:_MOST_CURVES]
    if not starts:
        return None
    if page.cells is None:  # between spaces, the two words of a name would be two columns
        lines = list(page.lines)
        for start in starts:
            lines[start] = re.sub("(?i)(Heat) (flow)", r"\1\2", lines[start])
        page = Page(lines)
    at, end = max(((at, _end(page, at)) for at in starts), key=lambda rows: _rise(page, *rows))
    samples = [" ".join(page.lines[line : line + 2])[:500] for line in page.every('"?Sample:', end)]
    weight = _WEIGHT.search(samples[0]) if samples else None
    declared = Declared(
        "a Mettler Toledo export",
        _COLUMNS,
        usual_exotherm="up",
        sample_mass=mass(weight.groups() if weight else ()),
    )
    export = page.export(at, declared, end)
    if export.rows and is_text(export.rows[0]):
        export = export.with_unit_row()
    if export.separator == SPACES and export.lines[:1] == [at + 3]:
        units = page.lines[at + 1].split()  # the index alone may lack one
        if len(units) == len(export.header) - 1:
            export = replace(export, units=["", *units])
    if len(starts) > 1:
        return export.noting(f"Of {len(starts)} curves, the first full heating is read.")
    return export


def _end(page: Page, at: int) -> int:
    """The first line below a curve's values."""
    end = at + 2
    while end < len(page.lines) and re.match(r'[ \t]*"?\d', page.lines[end]):
        end += 1
    return end


def _rise(page: Page, at: int, end: int) -> int:
    """By how much a curve heats, in steps of 20 K, so that of equal scans the first is taken."""
    separator = page.separator(at)
    with suppress(ValueError, IndexError):
        header = page.row(at, separator)
        column = header.index("Tr" if "Tr" in header else "Ts")
        first, last = (number(page.row(line, separator)[column]) for line in (at + 2, end - 1))
        if "W" in page.lines[at + 1]:  # not a curve of weight
            return round(min((last - first) / 20, 100))
    return 0
