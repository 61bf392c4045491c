"""An oven: preheated or ramped, through one set point or several, and then perhaps cooled."""

from collections.abc import Iterator
from dataclasses import replace
from functools import reduce
from typing import Any, ClassVar, Literal, Self

import numpy as np
from pydantic import model_validator

from kinetics.cell import Values
from kinetics.exposure import Ambient, Exposure
from kinetics.solution import Solution
from scenarios import words
from scenarios.inputs.errors import Fault
from scenarios.inputs.schema import (
    MISSING,
    NATURAL,
    Convection,
    Duration,
    HeatingRate,
    Schema,
    Temperature,
    Time,
    entry,
)
from scenarios.kinds.base import (
    CellScenario,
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
from scenarios.verdict.subject import Setup

MAX_STEPS = 200
DEFAULT_HOLD = 2 * 3600.0


class Step(Schema):
    """A set point, and how long the oven stays at it."""

    temperature: Temperature = entry("Temperature")
    ramp: HeatingRate | None = entry(
        "Ramp",
        "The rate of heating or cooling. By default, the temperature changes at once.",
        default=None,
    )
    hold: Time = entry("Hold", "The time is counted from the end of the ramp.")


class Cooling(Schema):
    """What follows the hold: the oven returns to the initial temperature, or to another."""

    hold: Time = entry(
        "Observe for", "The time is counted from the end of the ramp.", default="1 h"
    )
    ramp: HeatingRate | None = entry(
        "Ramp",
        "The rate of heating or cooling. By default, the temperature changes at once.",
        default=None,
    )
    temperature: Temperature | None = entry(
        "Cool to", "The default is the initial temperature.", default=None
    )


class OvenProgramme(CellScenario):
    """The fields and the behaviour of every kind that is an oven."""

    temperature: Temperature | None = entry("Oven temperature", default=None)
    initial_temperature: Temperature = entry("Initial temperature", default="25 °C")
    ramp: HeatingRate | None = entry(
        "Ramp",
        "The oven's heating rate from the initial temperature. Leave it empty for an oven that "
        "is preheated.",
        default=None,
    )
    duration: Duration | None = entry(
        "Duration",
        "The total time including the ramp, but not any cooling afterwards. Give either "
        "this or the hold.",
        default=None,
    )
    hold: Time | None = entry(
        "Hold",
        "The time at the oven temperature, after the ramp. If you give neither this nor "
        "the duration, it is 2 h.",
        default=None,
    )
    convection: Convection = convection_entry()
    steps: list[Step] | None = entry(
        "Set points in turn",
        "A programme of several set points. It replaces the temperature, ramp, duration and hold.",
        default=None,
        max_length=MAX_STEPS,
        advanced=True,
    )
    cooling: Cooling | None = entry("Cooling", default=None, advanced=True)

    usual: ClassVar[dict[str, Any]] = {"temperature": MISSING}

    @model_validator(mode="before")
    @classmethod
    def _fill_in_the_set_point(cls, data: Any) -> Any:
        if not isinstance(data, dict) or data.get("steps"):
            return data
        return data | {key: value for key, value in cls.usual.items() if data.get(key) is None}

    def faults(self) -> Iterator[Fault]:
        if self.steps:
            for name in ("temperature", "ramp", "duration", "hold"):
                if getattr(self, name) is not None:
                    yield Fault(name, "cannot be given beside steps; put it in a step")
        if self.duration is not None and self.hold is not None:
            yield Fault("hold", "give either duration (from time zero) or hold, not both")
        elif self._points(cooled=False)[1] <= 0:
            yield Fault("steps" if self.steps else "hold", "leaves the cell no time in the oven")

    def exposure(self, case: Specimen) -> Exposure:
        points, end = self._points(cooled=True)
        return Exposure(
            self.initial_temperature, end, Ambient.through(points), coefficient(self.convection)
        )

    def setup(self) -> Setup:
        is_open = self.duration is None and self.hold is None and not self.steps
        return replace(
            super().setup(),
            ambient_steps=len(self.steps or ()),
            open_end="scenario.hold" if is_open else None,
        )

    def set_point(self) -> Values:
        return np.maximum.reduce(np.broadcast_arrays(*(step[0] for step in self._steps())))

    def oven_reaches(self) -> Values:
        points, _ = self._points(cooled=False)
        return reduce(np.maximum, (temperature for _, temperature in points[1:]))

    def skipped_temperature(self) -> Values:
        if self.steps:  # each is reached, but perhaps for no time
            if all(np.all(step.hold > 0) for step in self.steps):
                return 0.0
            points, _ = self._points(cooled=True)
            return hottest_instant(Ambient.through(points[self.steps[0].ramp is None :]))
        return np.where(self.oven_reaches() < self.set_point() - 0.05, self.set_point(), 0.0)

    def stated_temperatures(self) -> list[Values]:
        cooled = self.cooling.temperature if self.cooling else None
        set_points = [temperature for temperature, *_ in self._steps()]
        return [self.initial_temperature, *set_points, *([] if cooled is None else [cooled])]

    def hotter_by(self, shift: Values) -> "OvenProgramme":
        def moved(block: Any) -> Any:
            temperature = np.maximum(block.temperature + shift, 1.0)
            return block.model_copy(update={"temperature": temperature})

        if self.steps:
            return self.model_copy(update={"steps": list(map(moved, self.steps))})
        return moved(self)

    def summarise(self, case: Specimen, solution: Solution) -> ScenarioSummary:
        hottest = self.oven_reaches()
        summary = ScenarioSummary(
            [*self._in_words(), cooling_in_words(self.convection)], float(hottest)
        )
        if hottest < self.set_point() - 0.05:
            summary.warnings.append(
                f"The oven gets only to {words.degrees(hottest)} within the duration, "
                f"short of its set point of {words.degrees(self.set_point())}."
            )
        return self.completed(summary, case, solution)

    def _steps(self) -> list[tuple[Values, Values | None, Values]]:
        """Each set point with its ramp and its hold."""
        if self.steps:
            return [(step.temperature, step.ramp, step.hold) for step in self.steps]
        return [(self.temperature, self.ramp, DEFAULT_HOLD if self.hold is None else self.hold)]

    def _points(self, cooled: bool) -> tuple[list[tuple[Values, Values]], Values]:
        """The oven's temperature against time, and the time at which the run ends."""
        points: list[tuple[Values, Values]] = [(0.0, self.initial_temperature)]

        def go(target: Values, rate: Values | None, hold: Values) -> None:
            time, temperature = points[-1]
            arrival = time if rate is None else time + np.abs(target - temperature) / rate
            points.extend([(arrival, target), (arrival + hold, target)])

        for step in self._steps():
            go(*step)
        if self.duration is not None:
            (_, start), (arrival, target), _ = points
            share = np.minimum(self.duration / np.maximum(arrival, 1e-300), 1.0)
            reached = start + share * (target - start)
            points[1:] = [(np.minimum(arrival, self.duration), reached), (self.duration, reached)]
        if cooled and self.cooling:
            cooling = self.cooling
            cold = self.initial_temperature if cooling.temperature is None else cooling.temperature
            go(cold, cooling.ramp, cooling.hold)
        return points, points[-1][0]

    def _in_words(self) -> Iterator[str]:
        start = f"The cell starts at {words.degrees(self.initial_temperature)}"
        stages = [
            (f"ramped at {words.ramp(rate)} to " if rate else "set to ")
            + words.degrees(temperature)
            + ("" if self.duration else f" and held for {words.time_span(hold)}")
            for temperature, rate, hold in self._steps()
        ]
        if not self.steps and self.ramp is None:
            stages[0] = stages[0].replace("set to", "preheated to")
        if len(stages) > 4:
            stages[3:] = [f"taken through {words.counted(len(stages) - 3, 'more set point')}"]
        length = f", for {words.time_span(self.duration)} in all" if self.duration else ""
        yield f"{start} in an oven {', then '.join(stages)}{length}."
        if self.cooling:
            cold = words.degrees(self.cooling.temperature or self.initial_temperature)
            how = f"at {words.ramp(self.cooling.ramp)}" if self.cooling.ramp else "at once"
            observed = words.time_span(self.cooling.hold)
            yield f"The oven then cools {how} to {cold}, and the cell is observed for {observed}."


class Oven(LoadableCell, OvenProgramme):
    """The cell in an oven."""

    label = "Oven"
    summary = (
        "The cell in a preheated or ramped oven (a hot-box test). The result includes the "
        "critical oven temperature."
    )
    example: ClassVar[dict[str, Any]] = {
        "kind": "oven",
        "temperature": "150 °C",
        "initial_temperature": "25 °C",
        "ramp": "5 K/min",
        "duration": "2 h",
        "convection": NATURAL,
    }

    kind: Literal["oven"] = "oven"
    load: Load | None = load_entry()

    def lasting(self, duration: float) -> Self:
        if cooling := self.cooling:
            cooling = cooling.model_copy(update={"hold": cooling.hold + duration})
            return self.model_copy(update={"cooling": cooling})
        if not self.steps:
            return self.model_copy(update={"duration": duration, "hold": None})
        last = self.steps[-1]
        last = last.model_copy(update={"hold": last.hold + duration})
        return self.model_copy(update={"steps": [*self.steps[:-1], last]})

    def load_plan(self) -> LoadPlan | None:
        return LoadPlan(self.load, self.duration) if self.load else None
