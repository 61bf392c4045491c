"""One cell under an electrical load, in air at a steady temperature."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, ClassVar, Literal

from kinetics.exposure import Ambient, Exposure
from kinetics.solution import Solution
from scenarios import words
from scenarios.inputs.errors import Fault
from scenarios.inputs.schema import MAX_DURATION, NATURAL, Convection, Duration, Temperature, entry
from scenarios.kinds.base import CellScenario, ScenarioSummary, coefficient, cooling_in_words
from scenarios.loads import applied
from scenarios.loads.load import Load

if TYPE_CHECKING:
    from scenarios.case import Case

# With no duration, the cell is followed for this long after its current stops, s.
REST = 1800.0


class UnderLoad(CellScenario, Load):
    """The load's keys stand beside the air's. Give exactly one kind of load."""

    label = "Load"
    resolvable = True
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
        "Initial temperature", "By default, the ambient's.", default=None
    )
    duration: Duration | None = entry(
        "Duration", "Left out, until 30 min after the current stops.", default=None
    )
    convection: Convection = entry("Convection", "A coefficient, or natural.", default=NATURAL)

    def applied_load(self) -> Load:
        return self

    def is_in_service(self) -> bool:
        return True

    def rest_after_load(self) -> float:
        return REST if self.duration is None else math.inf

    def faults_in(self, case: "Case") -> Iterator[Fault]:
        if self.duration is None and case.cell.circuit and applied.longest(case) >= MAX_DURATION:
            yield Fault("scenario.duration", "is required, since this load would never end")

    def critical_path(self) -> str:
        steady = ("c_rate", "current", "power", "short_resistance", "mean_c_rate", "scale")
        name = next((name for name in steady if isinstance(getattr(self, name), float)), "ambient")
        return f"scenario.{name}"

    def exposure(self, case: "Case") -> Exposure:
        start = self.ambient if self.initial_temperature is None else self.initial_temperature
        duration = self.duration or min(applied.demand_of(case).end, MAX_DURATION) + REST
        return Exposure(start, duration, Ambient.steady(self.ambient), coefficient(self.convection))

    def account(self, case: "Case", solution: Solution) -> ScenarioSummary:
        conditions = [
            f"The cell starts at {words.degrees(self.initial_temperature or self.ambient)} in air "
            f"at {words.degrees(self.ambient)}, for {words.time_span(solution.end_time[0])}.",
            cooling_in_words(self.convection),
        ]
        return self.with_interior(ScenarioSummary(conditions, self.ambient), case, solution)
