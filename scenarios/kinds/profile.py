"""Surroundings whose temperature follows any trace."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise
from typing import Any, ClassVar, Literal, get_args

import numpy as np
from pydantic import ValidationInfo, model_validator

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
    Measure,
    Schema,
    Temperature,
    Time,
    entry,
    folder_of,
)
from scenarios.kinds.base import (
    ScenarioSummary,
    coefficient,
    convection_entry,
    cooling_in_words,
    hottest_instant,
)
from scenarios.kinds.loadable import LoadableCell
from scenarios.loads.applied import LoadPlan, load_entry
from scenarios.loads.load import Load
from scenarios.simulation.specimen import Specimen
from scenarios.tables.ambiguity import answered, in_text
from scenarios.tables.logs.exposure import SURROUNDINGS, read_as_written, read_surroundings
from scenarios.tables.logs.provenance import Provenance
from scenarios.tables.table_file import TableFile
from scenarios.tables.thinning import thin
from scenarios.verdict.subject import Setup

MAX_POINTS = 10_000
MAX_THINNING_ERROR = 0.5  # K
HEADER = "time ({}), temperature (°C)"
_LIMITS: Measure = get_args(Temperature)[1]


class Point(Schema):
    time: Time = entry("Time")
    temperature: Temperature = entry("Temperature")


def from_table(table: tables.Table, columns: Mapping[str, str]) -> dict[str, Any]:
    """A profile's `ambient` and `provenance`."""
    trace = read_surroundings(table, columns, _LIMITS)
    points, provenance = _points(trace.times, trace.values), trace.provenance
    if len(points) < len(trace.times):
        note = (
            f"Kept {len(points):,} of {len(trace.times):,} rows, which follow the whole "
            f"table within {MAX_THINNING_ERROR} K."
        )
        provenance = provenance.model_copy(update={"notes": [*provenance.notes[:49], note]})
    return {"ambient": points, "provenance": provenance.resolved()}


def from_text(text: str) -> dict[str, Any]:
    """The same from a table as text. One under the `HEADER` of a form is taken as it stands."""
    provenance, text = Provenance.split(text.replace("\r\n", "\n"))
    with answered(in_text):
        table = tables.read_table(text.encode(), "the table")
        if not any(text.lstrip().startswith(HEADER.format(unit) + "\n") for unit in ("s", "min")):
            return from_table(table, {})
        points = _points(*read_as_written(table, SURROUNDINGS, _LIMITS))
    return {"ambient": points, "provenance": provenance}


def _points(times: np.ndarray, temperatures: np.ndarray) -> list[dict[str, str]]:
    kept, error = thin(times, temperatures, MAX_POINTS)
    if error > MAX_THINNING_ERROR:
        raise InputError(
            f"these {len(times):,} rows cannot be reduced to the limit of {MAX_POINTS:,} points "
            f"with an error within {MAX_THINNING_ERROR} K; smooth the trace or shorten it"
        )
    return [
        {"time": units.TIME.show(time, 12), "temperature": units.TEMPERATURE.show(value, 10)}
        for time, value in zip(times[kept], temperatures[kept], strict=True)
    ]


class Profile(LoadableCell):
    """Straight lines between points. Two points at one time make a jump."""

    label = "Ambient profile"
    summary = "The cell in an ambient temperature that follows any measured or planned profile."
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
    ambient: list[Point] = entry("Ambient temperature", max_length=MAX_POINTS)
    initial_temperature: Temperature | None = entry(
        "Initial temperature", "The default is the temperature of the first point.", default=None
    )
    duration: Duration | None = entry(
        "Duration",
        "By default, the simulation ends at the last point. If it runs longer, the last "
        "temperature is held.",
        default=None,
    )
    convection: Convection = convection_entry()
    load: Load | None = load_entry()
    provenance: Provenance | None = entry("How the table was read", default=None)

    @model_validator(mode="before")
    @classmethod
    def _read_table(cls, data: Any, info: ValidationInfo) -> Any:
        """`ambient` may also name a file, or be a table as text."""
        if not isinstance(data, Mapping):
            return data
        ambient = data.get("ambient")
        try:
            if isinstance(ambient, str) and "\n" in ambient.strip():
                return {**data, **from_text(ambient)}
            if file := TableFile.named_by(ambient):
                with file.opened(folder_of(info), "ambient") as table:
                    return {**data, **from_table(table, file.columns)}
        except InputError as error:
            raise error.under("ambient") from None
        return data

    def setup(self) -> Setup:
        return replace(
            super().setup(), ambient_steps=len(self.ambient), ambient_provenance=self.provenance
        )

    def load_plan(self) -> LoadPlan | None:
        return LoadPlan(self.load, self.duration) if self.load else None

    def faults(self) -> Iterator[Fault]:
        if len(self.ambient) < 2 or self.ambient[-1].time <= self.ambient[0].time:
            yield Fault(
                "ambient", "needs at least two points, and the last must be later than the first"
            )
            return
        for index, (before, point) in enumerate(pairwise(self.ambient), start=1):
            if point.time < before.time:
                yield Fault(f"ambient.{index}.time", "is earlier than the point before it")
                return

    def skipped_temperature(self) -> Values:
        points = [(point.time, point.temperature) for point in self.ambient]
        whole = Ambient.through(points)
        if self.duration is None:
            return hottest_instant(whole)
        later = whole.times > np.reshape(self.duration, (-1, 1))
        ended = np.where(later, whole.temperatures, 0.0).max(axis=1)
        held = (np.maximum(self.duration, points[-1][0]), points[-1][1])
        return np.maximum(ended, hottest_instant(Ambient.through([*points, held])))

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
