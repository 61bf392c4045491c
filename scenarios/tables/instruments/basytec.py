"""Basytec's result files, in which the settings and the header start with a tilde."""

from dataclasses import replace

from scenarios.tables.instruments.export import Export, Page
from scenarios.tables.table import Declared

_DECLARED = Declared(
    "a Basytec export",
    {
        "time": [r"Time ?\[.*\]"],
        "current": [r"I ?\[.*\]"],
        "voltage": [r"U ?\[.*\]"],
        "power": [r"P ?\[.*\]"],
        "charge": [r"Ah ?\[m?Ah\]"],
        "temperature": [r"T\d+ ?\[.*\]"],
    },
    charge_is_positive=True,
)


def read(page: Page) -> Export | None:
    at = page.find(r"~(?=.*Time ?\[)(?=.*\b[UI] ?\[)")
    if at is None:
        return None
    export = page.export(at, _DECLARED)
    return replace(export, header=[export.header[0].lstrip("~"), *export.header[1:]])
