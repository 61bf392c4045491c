"""An oven's or a heater's log: which cell was heated, how, and when it ran away."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

import numpy as np

from scenarios import tables
from scenarios.fitting.base import Reading, Upload
from scenarios.inputs.errors import InputError

Exposure = Literal["oven", "heater", "ramp"]
RUNAWAY_RATE = 1.0  # K/s
MIN_ROWS = 20
LEAST_RISE = 10.0  # K
_SUSTAINED = 5.0  # s, for which a rate must hold to be more than noise
_CLEAR_RISE = 50.0  # K
_MOST_CANDIDATES = 64


@dataclass(frozen=True)
class HeatingLog:
    """In SI. `ambient` is None where the file has none."""

    times: np.ndarray
    temperatures: np.ndarray
    ambient: np.ndarray | None

    @property
    def initial(self) -> float:
        """The mean of the first rows, where they are level."""
        first = self.temperatures[:10]
        return float(first.mean() if np.ptp(first) < 1 else first[0])

    @property
    def first_rate(self) -> float:
        """How fast the cell rises from 5 to 25 K above its start, before it can heat itself."""
        levels = self.initial + np.array([5.0, 25.0])
        first, last = np.interp(levels, np.maximum.accumulate(self.temperatures), self.times)
        return float(20 / (last - first)) if last > first else 0.0

    def runaway(self, driven: np.ndarray | float = 0.0) -> int | None:
        """The row at which the net rate and the cell's own have both reached 1 K/s.

        `driven` is the rate at each row that the heater or the oven alone would give.
        """
        times, temperatures = self.times, self.temperatures
        needed = np.broadcast_to(RUNAWAY_RATE + np.maximum(driven, 0.0), times.shape)
        later = np.interp(times + _SUSTAINED, times, temperatures)
        quick = later - temperatures >= needed * np.minimum(times[-1] - times, _SUSTAINED)
        for row in np.flatnonzero(quick[:-1] & (np.diff(temperatures) > 0)):
            ahead = slice(row + 1, max(np.searchsorted(times, times[row] + _SUSTAINED), row + 2))
            rises, spans = temperatures[ahead] - temperatures[row], times[ahead] - times[row]
            if np.all(rises >= needed[row] * spans) and later[row] - temperatures[row] >= 3:
                return int(row)
        return None

    def line(self, until: int, low: float = 0.1, high: float = 0.7) -> tuple[float, float]:
        """The slope of a part of the rise before row `until`, and when it leaves the start."""
        temperatures = self.temperatures[: until + 1]
        levels = self.initial + (temperatures.max() - self.initial) * np.array([low, high])
        first, last = np.searchsorted(np.maximum.accumulate(temperatures), levels)
        rows = slice(min(first, max(last - 1, 0)), max(last, 1) + 1)
        times = self.times[rows]
        slope = np.polyfit(times - times[0], temperatures[rows], 1)[0] if np.ptp(times) else 0.0
        if slope <= 0:
            raise InputError("the log shows no steady heating before its runaway or its peak")
        return float(slope), float(
            times.mean() - (temperatures[rows].mean() - self.initial) / slope
        )


@dataclass(frozen=True)
class HeatingTest:
    log: HeatingLog
    soc: float
    exposure: Exposure
    ambient: float | np.ndarray


def read_log(upload: Upload) -> Reading:
    columns = [tables.TIME, tables.TEMPERATURE, tables.AMBIENT_TEMPERATURE.optional()]
    warnings = []
    try:
        series = tables.read_measurement(upload.table, columns, upload.choices)
    except tables.Ambiguity as question:
        if "temperature" in upload.choices or (column := _heated_column(upload, question)) is None:
            raise
        choices = {**upload.choices, "temperature": str(column)}
        series = tables.read_measurement(upload.table, columns, choices)
        warnings.append(
            f"Of {len(question.columns)} temperatures, {upload.table.label(column - 1)} is used, "
            "because it is the only one that is heated at first. Give --column "
            "temperature=NUMBER to use another."
        )
    tables.require_forward_time(series)
    times, temperatures = series["time"], series["temperature"]
    if len(np.unique(times)) < MIN_ROWS or temperatures.max() - temperatures[0] < LEAST_RISE:
        needed = f"a log needs {MIN_ROWS} rows, and a rise of {LEAST_RISE:g} K"
        raise InputError(". ".join((needed, *series.warnings)).removesuffix("."))
    ambient = None
    if "ambient_temperature" in series:
        known = np.isfinite(series["ambient_temperature"])
        ambient = np.interp(times, times[known], series["ambient_temperature"][known])
    return Reading(upload, series, HeatingLog(times, temperatures, ambient), warnings=warnings)


def _heated_column(upload: Upload, question: tables.Ambiguity) -> int | None:
    """The one thermocouple that is far up before any other has moved, if there is one."""
    if question.role != "temperature" or not 1 < len(question.columns) <= _MOST_CANDIDATES:
        return None
    risen: dict[int, float] = {}
    moved: dict[int, float] = {}
    for column in question.columns:
        with suppress(InputError):  # a channel with nothing connected to it is no rival
            choice = {"temperature": str(column)}
            series = tables.read_measurement(upload.table, [tables.TEMPERATURE], choice)
            rise = series["temperature"] - series["temperature"][0]
            for lines, level in ((risen, _CLEAR_RISE), (moved, LEAST_RISE)):
                lines[column] = np.append(series.lines[rise >= level], np.inf)[0]
            continue
        if not upload.table.units[column - 1]:
            return None
    first = min(risen, key=risen.__getitem__, default=None)
    if first is None or np.isinf(risen[first]):
        return None
    others = (line for column, line in moved.items() if column != first)
    return first if all(line > risen[first] for line in others) else None
