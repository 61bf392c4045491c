"""What every kind of scenario does.

`simulate` and all that it calls must also work where numbers are arrays over a batch: it may
branch on whether a value is given, but not on what it is.
"""

from abc import abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, ClassVar, NamedTuple

import numpy as np

from kinetics.cell import Values
from kinetics.exposure import Ambient, Exposure
from kinetics.solution import Settings, Solution
from scenarios.inputs import paths
from scenarios.inputs.errors import Fault
from scenarios.inputs.schema import NATURAL, Schema, entry
from scenarios.inputs.units import celsius
from scenarios.kinds.rig import QUANTITIES, Rig, rig_of
from scenarios.simulation import resolution
from scenarios.simulation.readings import SteeredSolution
from scenarios.simulation.specimen import Mesh, Specimen
from scenarios.verdict.checks.base import Check
from scenarios.verdict.checks.runaway import NoRunaway
from scenarios.verdict.doubts.mesh import Meshing
from scenarios.verdict.subject import Setup


@dataclass
class ScenarioSummary:
    """What a scenario adds to the result of a single case."""

    conditions: list[str]  # sentences that say what was simulated
    hottest_ambient: float | None = None
    warnings: list[str] = field(default_factory=list)
    details: dict[str, Any] = field(default_factory=dict)  # sections, keyed with their units
    trace: dict[str, np.ndarray] = field(default_factory=dict)  # further columns, likewise
    other_traces: dict[str, Solution] = field(default_factory=dict)  # runs to show beside it


class Bounds(NamedTuple):
    """A few tests that together are harsher than 99.5 % of those that a scatter gives."""

    tests: list["Scenario"]
    # What the only one assumes, if it is no harsher than that. It then decides either way.
    exact: str | None


class Scatter(NamedTuple):
    """Something besides the cell that differs from test to test, and so joins the sample."""

    subject: str  # as part of a sentence, such as "the heater's rig"
    columns: int  # how many standard normals it takes
    # Gives the scenario with these normals drawn, which lie along the last axis, or with its
    # nominal values for None. That scenario no longer lists this scatter.
    draw: Callable[["Scenario", np.ndarray | None], "Scenario"]
    bounds: Callable[[], Bounds] | None = None


class Scenario(Schema):
    """A kind simulates, describes and states facts. It does not judge."""

    label: ClassVar[str]
    summary: ClassVar[str]
    example: ClassVar[dict[str, Any]]
    example_cell: ClassVar[str | None] = None  # where the example does not suit every cell
    resolvable: ClassVar[bool] = False  # whether the case's `resolution` applies

    kind: str

    @abstractmethod
    def simulate(self, case: Specimen, settings: Settings) -> Solution: ...

    @abstractmethod
    def summarise(self, case: Specimen, solution: Solution) -> ScenarioSummary: ...

    def setup(self) -> Setup:
        return Setup(
            self.kind,
            self.cell_count(),
            self.set_point(),
            resolvable=self.resolvable,
            convection=coefficient(getattr(self, "convection", NATURAL)),
            rigged=self.heater_rig() is not None,
        )

    def input_warnings(self, case: Specimen) -> list[str]:
        """What the case's inputs say that this kind does not follow, known without a solve."""
        return []

    def rig_path(self) -> str | None:
        """Where the scenario holds the `rig` of its heater, if it has a heater."""
        return None

    def heater_rig(self) -> Rig | None:
        return rig_of(paths.value_at(self, path)) if (path := self.rig_path()) else None

    def scatters(self, case: Specimen) -> Iterator[Scatter]:
        """In the order of their columns in a sample, where they follow the cell's."""
        if (rig := self.heater_rig()) and rig.is_uncertain():
            yield Scatter("the heater's rig", len(QUANTITIES), Scenario._with_drawn_rig)

    def _with_drawn_rig(self, normals: np.ndarray | None) -> "Scenario":
        rig, path = self.heater_rig(), self.rig_path()
        assert rig
        assert path
        return paths.replace(self, path, rig.certain() if normals is None else rig.vary(normals))

    def rig_in_words(self, case: Specimen, covered_area: float = 0.0) -> list[str]:
        rig = self.heater_rig()
        return [rig.in_words(case.cell.shape.physics(), covered_area)] if rig else []

    def faults_in(self, case: Specimen) -> Iterator[Fault]:
        """What keeps this scenario from being run on the case, with paths from the case's top."""
        yield from ()

    def highest_soc(self, case: Specimen) -> Values:
        """The state of charge whose reactions are screened."""
        return case.soc

    def is_long(self, case: Specimen) -> bool:
        return resolution.is_long(case)

    def takes_arrays(self, case: Specimen) -> bool:
        return not resolution.may_be_resolved(case)

    def cell_count(self) -> int:
        return 1

    def ends_in_runaway(self) -> bool:
        """Whether it is a test that is meant to, so that a case may judge only its gas."""
        return False

    def required_checks(self) -> list[Check]:
        return []

    def default_checks(self) -> list[Check]:
        return [NoRunaway()]

    def critical_path(self) -> str | None:
        """What a critical search varies if it is not told, where that is no oven temperature."""
        return None

    def critical_paths(self) -> list[str]:
        """The values that move together in that search."""
        return [path] if (path := self.critical_path()) else []

    def set_point(self) -> Values | None:
        """The hottest oven temperature, for the kinds that have a critical one."""
        return None

    def oven_reaches(self) -> Values:
        """The hottest that the oven gets, which a ramp may leave short of the set point."""
        raise NotImplementedError(f"{self.kind} has no oven temperature")

    def stated_temperatures(self) -> list[Values]:
        """Those of the surroundings and of the start, as they were written."""
        found = (getattr(self, name, None) for name in ("ambient", "initial_temperature"))
        return [each for each in found if each is not None]

    def casing_area(self, case: Specimen) -> float | None:
        """Of the walls of a casing around the cells, if there is one, m²."""
        return None

    def fan_speed(self, case: Specimen) -> float | None:
        """Of the air that a fan blows between the cells, if there is one, m/s."""
        return None

    def skipped_temperature(self) -> Values:
        """The hottest of the surroundings that the duration cuts off, or else zero."""
        return 0.0

    def to_the_end_of_the_load(self, case: Specimen) -> "Scenario | None":
        """The same scenario for as long as its load lasts, or until an endless one has settled."""
        return None

    def has_corners(self) -> bool:
        """Whether each cell takes the harshest of several exposures, so that their times differ."""
        return False

    def at_corner_of(self, case: Specimen) -> "Scenario":
        """The same scenario, in which every cell takes the exposure that this case's cell takes."""
        return self

    def hotter_by(self, shift: Values) -> "Scenario":
        """The same scenario with every set point moved."""
        raise NotImplementedError(f"{self.kind} has no oven temperature")


class CellScenario(Scenario):
    """A scenario that exposes a single cell."""

    resolvable = True

    @abstractmethod
    def exposure(self, case: Specimen) -> Exposure: ...

    def simulate(self, case: Specimen, settings: Settings) -> Solution:
        return resolution.simulate_cell(case, self.exposure(case), settings)

    def completed(
        self, summary: ScenarioSummary, case: Specimen, solution: Solution
    ) -> ScenarioSummary:
        """The summary, with what was done about conduction inside the cell."""
        lumped = resolution.lumping(case, self.exposure(case))
        if lumped is None or lumped.assumed:
            return summary
        if not isinstance(solution.meshing, Meshing):
            summary.conditions.append(
                f"The cell is lumped at one temperature: {lumped.in_words()}."
            )
            return summary
        mean = isinstance(case.resolution, Mesh) and case.resolution.reactions == "mean"
        summary.conditions += [
            f"{solution.meshing.in_words()} Here {lumped.in_words()}.",
            f"Reactions run at the {'mean' if mean else 'local'} temperature. "
            "The peak is that of the hottest point.",
        ]
        summary.details["mesh"] = solution.meshing.details(solution)
        if isinstance(solution, SteeredSolution):
            summary.conditions.append(
                "Events are given at the cell's mean temperature. The figures of the heated "
                "surface are those of a thermocouple under the middle of the heater."
            )
            summary.details["heated_surface"] = {
                f"at_{event}_c": celsius(solution.heated_surface[event][0])
                for event in ("vent", "runaway")
            }
        if trace := solution.trace:
            places = {"core": "core_", "surface": "surface_", "mean": "", "hottest": "hottest_"}
            summary.details["interior"] = {
                f"peak_{place}_temperature_c": celsius(trace[f"{prefix}temperature"].max())
                for place, prefix in places.items()
            }
        return summary


def convection_entry() -> Any:
    return entry(
        "Convection",
        "The heat transfer coefficient at the surface, or 'natural' for natural convection "
        "in still air.",
        default=NATURAL,
    )


def coefficient(convection: Values | str) -> Values | None:
    """A `Convection` as the solvers take it."""
    return None if isinstance(convection, str) else convection


def cooling_in_words(convection: float | str) -> str:
    if isinstance(convection, str):
        return "The surface exchanges heat by radiation and natural convection."
    return f"The surface exchanges heat by radiation and by convection at {convection:g} W/m²/K."


def hottest_instant(ambient: Ambient) -> np.ndarray:
    """The hottest of the surroundings if it lasts for no time, and else zero."""
    temperatures, lasting = ambient.temperatures, np.diff(ambient.times) > 0
    applied = np.where(lasting, np.maximum(temperatures[:, 1:], temperatures[:, :-1]), 0.0)
    hottest = temperatures.max(axis=1)
    return np.where(hottest > applied.max(axis=1, initial=0.0) + 0.05, hottest, 0.0)
