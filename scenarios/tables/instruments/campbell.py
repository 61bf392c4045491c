"""Campbell Scientific's TOA5: a line each for the station, names, units and processing."""

from dataclasses import replace

from scenarios.tables.instruments.export import Export, Page
from scenarios.tables.table import Declared

_DECLARED = Declared(
    "a Campbell Scientific TOA5 table",
    {"time": ["TIMESTAMP"]},
    housekeeping=r"RECORD|Batt_?V.*|P_?Temp.*|Panel_?T.*|Ref_?Temp.*|.*_(?:Std|TMx|TMn)(?:\(\d+\))?",
)
# A program need not declare units. Short Cut ends the name of a temperature with its scale.
_IN_CELSIUS = r".*(?:Temp|T\d+)_C(?:_[a-z]{3})?(?:\(\d+\))?"


def read(page: Page) -> Export | None:
    at = page.find(r"TOA5\b")
    if at is None or at + 3 >= len(page.lines):
        return None
    export = page.export(page.header("TIMESTAMP") or at + 1, _DECLARED).with_unit_row()
    export = replace(export, units=["" if unit in ("TS", "RN") else unit for unit in export.units])
    return export.with_units({_IN_CELSIUS: "°C"})
