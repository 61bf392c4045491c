"""The columns of a cycler's log. Those that a fit can do without raise no needless question."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from kinetics.constants import ZERO_CELSIUS
from scenarios import tables
from scenarios.fitting.base import Upload
from scenarios.inputs import units
from scenarios.inputs.errors import InputError

_COUNTER = tables.Column(
    "charge",
    units.CHARGE,
    ("Ah", "amp hours", "net capacity", "Q"),
    required=False,
    unlike=("energy", "discharge", "step"),
)
_USUAL_UNITS = {"time": ":s", "current": ":A", "voltage": ":V", "charge": ":Ah"}
_USUAL_UNITS |= dict.fromkeys(("temperature", "ambient_temperature"), ":degC")
_ALIKE = 3.0  # K between the medians of thermometers of which any will do


def read_columns(upload: Upload) -> tables.Series:
    optional = [_COUNTER, tables.TEMPERATURE.optional(), tables.AMBIENT_TEMPERATURE.optional()]
    columns = [tables.TIME, tables.CURRENT, tables.VOLTAGE, *optional]
    choices, notes, warnings = dict(upload.choices), [], []
    while True:
        try:
            series = tables.read_measurement(upload.table, columns, choices, assume=_USUAL_UNITS)
        except tables.Ambiguity as question:
            role = question.role
            if role in choices or role not in (column.role for column in optional):
                raise
            if role == "charge":
                choices[role] = "none"
                notes.append("No column is clearly a counter of net charge (Ah), so none is used.")
            else:
                choices[role] = _thermometer(upload, question)
                notes.append(f"The connected channels for {role} agree within {_ALIKE:g} K.")
            continue
        if "temperature" not in choices and _is_unplugged(upload, series):
            choices["temperature"] = "none"
            warnings.append(
                f"Every row of {series.label('temperature')} is 0, as with no sensor connected, so "
                "it is not used. If the test was at 0 °C, choose that column for temperature."
            )
            continue
        return replace(
            series, notes=(*series.notes, *notes), warnings=(*series.warnings, *warnings)
        )


def _is_unplugged(upload: Upload, series: tables.Series) -> bool:
    is_export = upload.table.declared.instrument and "temperature" in series
    return bool(is_export and np.all(series["temperature"] == ZERO_CELSIUS))


def _thermometer(upload: Upload, question: tables.Ambiguity) -> str:
    """The first of several connected channels, if they show the same."""
    if len(question.columns) < 2:
        raise question
    medians = {}
    for column in map(str, question.columns):
        with suppress(InputError):
            series = tables.read_measurement(
                upload.table, [tables.TEMPERATURE], {"temperature": column}, assume=_USUAL_UNITS
            )
            if not _is_unplugged(upload, series):
                medians[column] = np.median(series["temperature"])
    if medians and np.ptp(list(medians.values())) > _ALIKE:
        raise question
    return next(iter(medians), "none")
