"""Arbin's MITS Pro: CSV files, and workbooks with a sheet for the channel."""

from scenarios.tables.instruments.export import UNIT, Export, Page
from scenarios.tables.table import Declared

SHEETS = r"Channel[-_ ]?\d[\d_-]*|RawData_\d+"
_TIME, _CURRENT, _VOLTAGE = rf"Test[_ ]Time{UNIT}", rf"Current{UNIT}", rf"Voltage{UNIT}"
_TEMPERATURE = rf"(?:Aux_)?Temperature(?:[_ ]\d+)?{UNIT}(?:_\d+)?"
_DECLARED = Declared(
    "an Arbin export",
    {
        "time": [_TIME],
        "current": [_CURRENT],
        "voltage": [_VOLTAGE],
        "charge": [],  # charge and discharge are counted apart
        "temperature": [_TEMPERATURE],
    },
    charge_is_positive=True,
)
_UNITS = {"Test.Time": "s", "Current": "A", "Voltage": "V", "Power": "W", _TEMPERATURE: "°C"}


def read(page: Page) -> Export | None:
    at = page.header(_TIME, _CURRENT, _VOLTAGE, r"Data[_ ]Point|Step_Index|Cycle_Index")
    return None if at is None else page.export(at, _DECLARED).with_units(_UNITS)
