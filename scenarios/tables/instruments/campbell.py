"""Campbell Scientific's TOA5: a line each for the station, names, units and processing."""

from dataclasses import replace

from scenarios.tables.instruments.export import Export, Page
from scenarios.tables.table import Declared

_DECLARED = Declared(
    "a Campbell Scientific TOA5 table",
    {"time": ["TIMESTAMP"]},
    housekeeping=r"RECORD|Batt_?V.*|P_?Temp.*|Panel_?T.*|Ref_?Temp.*|.*_(?:Std|TMx|TMn)(?:\(\d+\))?",
)


def read(page: Page) -> Export | None:
    at = page.find(r"TOA5\b")
    if at is None or at + 3 >= len(page.lines):
        return None
    export = page.export(at + 1, _DECLARED).with_unit_row()
    return replace(export, units=["" if unit in ("TS", "RN") else unit for unit in export.units])
