"""What every kind of scenario does.

`simulate`, `doubts` and all that they call must also work where numbers are arrays over a batch:
they may branch on whether a value is given, but not on what it is.
"""

import math
from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from kinetics.cell import Values
from kinetics.exposure import Exposure
from kinetics.solution import Settings, Solution
from scenarios.inputs.errors import Fault
from scenarios.inputs.schema import Schema
from scenarios.kinds import load_summary
from scenarios.loads.applied import duty_of
from scenarios.loads.load import Load
from scenarios.simulation import resolution
from scenarios.simulation.refinement import mesh_doubts
from scenarios.verdict.checks.base import Check
from scenarios.verdict.checks.runaway import NoRunaway
from scenarios.verdict.doubts import Doubt
from scenarios.verdict.loads import is_cell_lost, is_cut_short, load_doubts

if TYPE_CHECKING:
    from scenarios.case import Case


@dataclass
class ScenarioSummary:
    """What a scenario adds to the result of a single case."""

    conditions: list[str]  # sentences that say what was simulated
    hottest_ambient: float | None = None
    warnings: list[str] = field(default_factory=list)
    details: dict[str, Any] = field(default_factory=dict)  # sections, keyed with their units
    trace: dict[str, np.ndarray] = field(default_factory=dict)  # further columns, likewise
    other_traces: dict[str, Solution] = field(default_factory=dict)  # runs to show beside it


class Scenario(Schema):
    label: ClassVar[str]
    summary: ClassVar[str]
    example: ClassVar[dict[str, Any]]
    example_cell: ClassVar[str | None] = None  # where the example does not suit every cell

    loss: ClassVar[str] = "The cell runs away"  # what a critical search looks for
    resolvable: ClassVar[bool] = False  # whether the case's `resolution` applies

    kind: str

    @abstractmethod
    def simulate(self, case: "Case", settings: Settings) -> Solution: ...

    @abstractmethod
    def account(self, case: "Case", solution: Solution) -> ScenarioSummary: ...

    def faults_in(self, case: "Case") -> Iterator[Fault]:
        """What keeps this scenario from being run on the case, with paths from the case's top."""
        yield from ()

    def doubts(self, case: "Case", solution: Solution) -> Iterator[Doubt]:
        yield from mesh_doubts(solution)
        yield from load_doubts(case, solution)

    def applied_load(self) -> Load | None:
        """The load that the cells' circuits carry."""
        return None

    def rest_after_load(self) -> float:
        """The run ends so many seconds after the current does, if that is sooner."""
        return math.inf

    def is_long(self, case: "Case") -> bool:
        return resolution.is_long(case)

    def takes_arrays(self, case: "Case") -> bool:
        return not (resolution.may_be_resolved(case) or self.applied_load())

    def cell_count(self) -> int:
        return 1

    def required_checks(self) -> list[Check]:
        return []

    def default_checks(self) -> list[Check]:
        return [NoRunaway()]

    def is_in_service(self) -> bool:
        """Whether a load is all that is done to the cells, so that losing any is the question."""
        return False

    def loss_in_words(self) -> str:
        return "A cell loses its voltage, vents or runs away" if self.is_in_service() else self.loss

    def is_lost(self, solution: Solution) -> np.ndarray:
        """Where `loss` has happened."""
        if self.is_in_service():
            return np.array([is_cell_lost(solution)])
        return solution.events["runaway"].occurred

    def is_settled(self, solution: Solution) -> np.ndarray:
        """Where a run without the loss shows that there is none."""
        load = self.applied_load()
        return solution.solved & (not (load and is_cut_short(load, solution)))

    def critical_paths(self) -> list[str]:
        """The values that move together in that search."""
        return [path] if (path := self.critical_path()) else []

    def critical_path(self) -> str | None:
        """What a critical search varies if it is not told, where that is no oven temperature."""
        return None

    def set_point(self) -> Values | None:
        """The hottest oven temperature, for the kinds that have a critical one."""
        return None

    def hotter_by(self, shift: Values) -> "Scenario":
        """The same scenario with every set point moved."""
        raise NotImplementedError(f"{self.kind} has no oven temperature")


class CellScenario(Scenario):
    """A scenario that exposes a single cell."""

    @abstractmethod
    def exposure(self, case: "Case") -> Exposure: ...

    def simulate(self, case: "Case", settings: Settings) -> Solution:
        # Numba takes half a second to import, which refusing bad input should not wait for.
        from kinetics.lumped import simulate

        exposure = self.exposure(case)
        if self.applied_load():
            exposure = replace(exposure, duty=duty_of(case))
        if resolution.may_be_resolved(case) and (
            case.resolution != resolution.AUTO or not resolution.is_even(case, exposure).all()
        ):
            return resolution.simulate_resolved(case, exposure, settings)
        if exposure.duty:
            return resolution.simulate_one_node(case, exposure, settings)
        return simulate(case.physical_cell(), exposure, settings)

    def doubts(self, case: "Case", solution: Solution) -> Iterator[Doubt]:
        yield from super().doubts(case, solution)
        if self.resolvable and case.cell.conductivity and case.resolution == resolution.LUMPED:
            yield from resolution.lumped_doubts(case, self.exposure(case))

    def with_interior(
        self, account: ScenarioSummary, case: "Case", solution: Solution
    ) -> ScenarioSummary:
        account = load_summary.describe(account, case, solution)
        return resolution.describe(account, case, self.exposure(case), solution)


def coefficient(convection: Values | str) -> Values | None:
    """A `Convection` as the solvers take it."""
    return None if isinstance(convection, str) else convection


def cooling_in_words(convection: float | str) -> str:
    if isinstance(convection, str):
        return "The surface exchanges heat by radiation and natural convection."
    return f"The surface exchanges heat by radiation and by convection at {convection:g} W/m²/K."
