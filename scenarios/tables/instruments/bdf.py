"""The Battery Data Format, with its labels or its machine-readable names."""

from scenarios.tables.instruments.export import Export, Page
from scenarios.tables.table import Declared

_TIME = r"Test Time / \w+|test_time_(?:milli)?second"
_CURRENT, _VOLTAGE = "Current / A|current_ampere", "Voltage / V|voltage_volt"
_DECLARED = Declared(
    "in the Battery Data Format",
    {
        "time": [_TIME],
        "current": [_CURRENT],
        "voltage": [_VOLTAGE],
        "power": ["Power / W|power_watt"],
        "charge": ["Net Capacity / Ah|net_capacity_ah"],
        "temperature": ["Surface.Temperature.*", r"Temperature.T\d.*"],
        "ambient_temperature": ["Ambient.Temperature.*"],
    },
    charge_is_positive=True,
)


def read(page: Page) -> Export | None:
    at = page.header(_TIME, _CURRENT, _VOLTAGE)
    return None if at is None else page.export(at, _DECLARED)
