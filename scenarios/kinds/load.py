"""One cell under an electrical load, in air at a steady temperature."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, ClassVar, Literal

from kinetics.exposure import Ambient, Exposure
from kinetics.solution import Solution
from scenarios import words
from scenarios.inputs.errors import Fault
from scenarios.inputs.schema import MAX_DURATION, NATURAL, Convection, Duration, Temperature, entry
from scenarios.kinds.base import ScenarioSummary, coefficient, convection_entry, cooling_in_words
from scenarios.kinds.loadable import LoadableCell
from scenarios.loads.applied import REST, LoadPlan
from scenarios.loads.load import Load
from scenarios.simulation.specimen import Specimen
from scenarios.verdict.subject import Setup


class UnderLoad(LoadableCell, Load):
    """The load's keys stand beside the air's. Give exactly one kind of load."""

    label = "Load"
    summary = "A cell under a current, a drive cycle, a charge or an external short."
    example_cell = "ncr18650pf"
    example: ClassVar[dict[str, Any]] = {
        "kind": "load",
        "c_rate": 2,
        "ambient": "25 °C",
        "convection": NATURAL,
    }

    kind: Literal["load"] = "load"
    ambient: Temperature = entry("Ambient temperature", default="25 °C")
    initial_temperature: Temperature | None = entry(
        "Initial temperature", "The default is the ambient temperature.", default=None
    )
    duration: Duration | None = entry(
        "Duration",
        "By default, the simulation runs until 30 min after the current stops.",
        default=None,
    )
    convection: Convection = convection_entry()

    def load_plan(self) -> LoadPlan:
        return LoadPlan(self, self.duration, rest=REST if self.duration is None else math.inf)

    def setup(self) -> Setup:
        open_end = "scenario.duration" if self.duration is None else None
        return replace(super().setup(), in_service=True, open_end=open_end)

    def faults_in(self, case: Specimen) -> Iterator[Fault]:
        yield from super().faults_in(case)
        endless = self.duration is None and case.cell.circuit
        if endless and self.load_plan().on(case.cell, case.soc).longest() >= MAX_DURATION:
            yield Fault("scenario.duration", "is required, since this load would never end")

    def critical_path(self) -> str:
        steady = ("c_rate", "current", "power", "short_resistance", "mean_c_rate", "scale")
        name = next((name for name in steady if isinstance(getattr(self, name), float)), "ambient")
        return f"scenario.{name}"

    def exposure(self, case: Specimen) -> Exposure:
        start = self.ambient if self.initial_temperature is None else self.initial_temperature
        applied = self.load_plan().on(case.cell, case.soc)
        duration = self.duration or min(applied.demand().end, MAX_DURATION) + REST
        return Exposure(start, duration, Ambient.steady(self.ambient), coefficient(self.convection))

    def summarise(self, case: Specimen, solution: Solution) -> ScenarioSummary:
        conditions = [
            f"The cell starts at {words.degrees(self.initial_temperature or self.ambient)} in air "
            f"at {words.degrees(self.ambient)}, for {words.time_span(solution.end_time[0])}.",
            cooling_in_words(self.convection),
        ]
        return self.completed(ScenarioSummary(conditions, self.ambient), case, solution)
