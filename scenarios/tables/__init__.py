"""The one reader of uploaded tables: delimited text, xlsx workbooks and MATLAB files."""

from scenarios.tables.ambiguity import Ambiguity
from scenarios.tables.columns import (
    AMBIENT_TEMPERATURE,
    CURRENT,
    HEAT_FLOW,
    HEATING_RATE,
    POWER,
    SPEED,
    TEMPERATURE,
    TIME,
    VOLTAGE,
    Column,
)
from scenarios.tables.limits import MAX_BYTES
from scenarios.tables.logs.measurement import read_measurement, require_forward_time
from scenarios.tables.matching import parse_choices
from scenarios.tables.reader import read_table
from scenarios.tables.series import Series, Source, Table
from scenarios.tables.table import Row

__all__ = [
    "AMBIENT_TEMPERATURE",
    "CURRENT",
    "HEATING_RATE",
    "HEAT_FLOW",
    "MAX_BYTES",
    "POWER",
    "SPEED",
    "TEMPERATURE",
    "TIME",
    "VOLTAGE",
    "Ambiguity",
    "Column",
    "Row",
    "Series",
    "Source",
    "Table",
    "parse_choices",
    "read_measurement",
    "read_table",
    "require_forward_time",
]
