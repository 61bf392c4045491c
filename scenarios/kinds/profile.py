"""Surroundings whose temperature follows any trace."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Annotated, Any, ClassVar, Literal

import numpy as np
from pydantic import BeforeValidator, ValidationInfo

from kinetics.cell import Values
from kinetics.exposure import Ambient, Exposure
from kinetics.solution import Solution
from scenarios import tables, words
from scenarios.inputs import units
from scenarios.inputs.errors import Fault, InputError
from scenarios.inputs.schema import (
    NATURAL,
    Convection,
    Duration,
    Schema,
    Temperature,
    Time,
    entry,
    folder_of,
)
from scenarios.kinds.base import ScenarioSummary, coefficient, cooling_in_words
from scenarios.kinds.loadable import LoadableCell
from scenarios.loads.applied import LoadPlan, load_entry
from scenarios.loads.load import Load
from scenarios.simulation.specimen import Specimen
from scenarios.tables.table_file import TableFile
from scenarios.tables.thinning import thin

MAX_POINTS = 10_000
MAX_THINNING_ERROR = 0.5  # K


class Point(Schema):
    time: Time = entry("Time")
    temperature: Temperature = entry("Temperature")


def points_from_table(
    raw: bytes, filename: str = "", columns: dict[str, str] | None = None
) -> list[dict[str, str]]:
    """An uploaded table as the points of a profile, which starts at its first row."""
    return _points(tables.read_table(raw, filename), columns)


def _points(table: tables.Table, columns: dict[str, str] | None) -> list[dict[str, str]]:
    ambient = replace(tables.AMBIENT_TEMPERATURE, role="temperature")
    series = table.series([tables.TIME, ambient], columns)
    times, temperatures = series["time"] - series["time"][0], series["temperature"]
    if len(backwards := np.flatnonzero(np.diff(times) < 0)):
        raise InputError(f"time runs backwards at line {series.lines[backwards[0] + 1]}")
    kept, error = thin(times, temperatures, MAX_POINTS)
    if error > MAX_THINNING_ERROR:
        raise InputError(
            f"these {len(times):,} rows cannot be followed within {MAX_THINNING_ERROR} K by the "
            f"limit of {MAX_POINTS:,} points; smooth the trace or shorten it"
        )
    return [
        {"time": units.TIME.show(time, 12), "temperature": units.TEMPERATURE.show(value, 10)}
        for time, value in zip(times[kept], temperatures[kept], strict=True)
    ]


def _read_file(value: object, info: ValidationInfo) -> object:
    file = TableFile.named_by(value)
    return _points(file.read(folder_of(info)), file.columns) if file else value


class Profile(LoadableCell):
    """Straight lines between points. Two points at one time make a jump."""

    label = "Ambient profile"
    summary = "Surroundings that follow any temperature trace, measured or planned."
    example: ClassVar[dict[str, Any]] = {
        "kind": "profile",
        "ambient": [
            {"time": "0 min", "temperature": "25 °C"},
            {"time": "10 min", "temperature": "140 °C"},
            {"time": "40 min", "temperature": "140 °C"},
            {"time": "60 min", "temperature": "25 °C"},
            {"time": "90 min", "temperature": "25 °C"},
        ],
        "convection": NATURAL,
    }

    kind: Literal["profile"] = "profile"
    ambient: Annotated[list[Point], BeforeValidator(_read_file)] = entry(
        "Ambient temperature", max_length=MAX_POINTS
    )
    initial_temperature: Temperature | None = entry(
        "Initial temperature", "By default, the first point's.", default=None
    )
    duration: Duration | None = entry(
        "Duration", "By default, to the last point, whose temperature then holds.", default=None
    )
    convection: Convection = entry("Convection", "A coefficient, or natural.", default=NATURAL)
    load: Load | None = load_entry()

    def load_plan(self) -> LoadPlan | None:
        return LoadPlan(self.load, self.duration) if self.load else None

    def faults(self) -> Iterator[Fault]:
        if len(self.ambient) < 2 or self.ambient[-1].time <= self.ambient[0].time:
            yield Fault("ambient", "needs at least two points, the last later than the first")
            return
        for index, (before, point) in enumerate(pairwise(self.ambient), start=1):
            if point.time < before.time:
                yield Fault(f"ambient.{index}.time", "is earlier than the point before it")
                return

    def skipped_temperature(self) -> Values:
        if self.duration is None:
            return 0.0
        points = Ambient.through([(point.time, point.temperature) for point in self.ambient])
        later = points.times > np.reshape(self.duration, (-1, 1))
        return np.where(later, points.temperatures, 0.0).max(axis=1)

    def stated_temperatures(self) -> list[Values]:
        start = [] if self.initial_temperature is None else [self.initial_temperature]
        return [*start, *(point.temperature for point in self.ambient)]

    def exposure(self, case: Specimen) -> Exposure:
        first, last = self.ambient[0], self.ambient[-1]
        return Exposure(
            first.temperature if self.initial_temperature is None else self.initial_temperature,
            last.time if self.duration is None else self.duration,
            Ambient.through([(point.time, point.temperature) for point in self.ambient]),
            coefficient(self.convection),
        )

    def summarise(self, case: Specimen, solution: Solution) -> ScenarioSummary:
        exposure = self.exposure(case)
        times, temperatures = exposure.ambient.times[0], exposure.ambient.temperatures[0]
        at_end = np.interp(exposure.duration, times, temperatures)
        hottest = temperatures[times <= exposure.duration].max(initial=at_end)
        conditions = [
            f"The cell starts at {words.degrees(exposure.initial_temperature)}. For "
            f"{words.time_span(exposure.duration)} its surroundings follow {len(times):,} points, "
            f"up to {words.degrees(hottest)}.",
            cooling_in_words(self.convection),
        ]
        summary = ScenarioSummary(conditions, float(hottest))
        if exposure.duration < times[-1]:
            summary.warnings.append(
                f"The run ends before the profile does, at {words.time_span(times[-1])}."
            )
        return self.completed(summary, case, solution)
