"""Novonix's high-precision cyclers: a summary, the protocol and the data, each under its tag."""

from dataclasses import replace

from scenarios.tables.instruments.export import UNIT, Export, Page
from scenarios.tables.table import Declared

_TIME = rf"Run Time{UNIT}"
_DECLARED = Declared(
    "a Novonix export",
    {
        "time": [_TIME],
        "current": [rf"Current{UNIT}"],
        "voltage": [rf"Potential{UNIT}"],
        "charge": [rf"Capacity{UNIT}"],
        "temperature": [rf"Temperature{UNIT}"],
    },
    housekeeping="Circuit Temperature.*",
    charge_is_positive=True,
)


def read(page: Page) -> Export | None:
    at = page.header(_TIME, rf"Potential{UNIT}", rf"Step Time{UNIT}")
    if at is None:
        return None
    export = page.export(at, _DECLARED)
    # Some versions end each row with values that have no header.
    return replace(export, rows=[row[: len(export.header)] for row in export.rows])
