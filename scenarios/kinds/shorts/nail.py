"""A nail through one cell, in air at a steady temperature."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any, ClassVar, Literal

from kinetics.exposure import Ambient, Exposure
from kinetics.solution import Settings, Solution
from scenarios import words
from scenarios.inputs.errors import Fault
from scenarios.inputs.schema import MAX_DURATION, Convection, Duration, Temperature, entry
from scenarios.inputs.units import celsius
from scenarios.kinds.base import (
    Scatter,
    Scenario,
    ScenarioSummary,
    coefficient,
    convection_entry,
    cooling_in_words,
)
from scenarios.kinds.shorts.penetration import LADDER, SUBJECT, Penetration
from scenarios.simulation import refinement
from scenarios.simulation.specimen import LUMPED, Specimen
from scenarios.verdict import assumptions
from scenarios.verdict.doubts.mesh import Meshing
from scenarios.verdict.subject import Setup

_GEOMETRY = "rings around the nail"
_OBSERVED = 3600.0  # after the nail has emptied the cell, s
_SOONER = (
    "The default resistance is fitted to indentation tests. A steel nail may set the cell off "
    "within seconds, so do not rely on the time of this runaway."
)


class Nail(Penetration, Scenario):
    """The stored energy is released through a resistance at one place."""

    label = "Nail"
    summary = "Nail penetration: the cell discharges through a short at one place."
    example: ClassVar[dict[str, Any]] = {"kind": "nail", "ambient": "25 °C"}

    kind: Literal["nail"] = "nail"
    ambient: Temperature = entry("Ambient temperature", default="25 °C")
    initial_temperature: Temperature | None = entry(
        "Initial temperature",
        "The default is the ambient temperature.",
        default=None,
        advanced=True,
    )
    duration: Duration | None = entry(
        "Duration",
        "By default, the simulation runs until 1 h after the nail alone would have emptied the "
        "cell.",
        default=None,
    )
    convection: Convection = convection_entry()

    def setup(self) -> Setup:
        open_end = "scenario.duration" if self.duration is None else None
        return replace(super().setup(), nail="scenario", open_end=open_end)

    def faults_in(self, case: Specimen) -> Iterator[Fault]:
        yield from self.clashes_in(case, "scenario")
        if case.resolution == LUMPED:
            yield Fault("resolution", "cannot be lumped, since a nail makes a hot spot")

    def scatters(self, case: Specimen) -> Iterator[Scatter]:
        if self.scatters_in(case):
            yield Scatter(SUBJECT, 2, Nail.drawn)  # type: ignore[arg-type]

    def takes_arrays(self, case: Specimen) -> bool:
        return False

    def critical_path(self) -> str:
        return "soc"

    def simulate(self, case: Specimen, settings: Settings) -> Solution:
        start = self.ambient if self.initial_temperature is None else self.initial_temperature
        duration = self.duration or min(self.drain_time(case) + _OBSERVED, MAX_DURATION)
        air = Ambient.steady(self.ambient)
        solver = partial(
            self.pierce, case, Exposure(start, duration, air, coefficient(self.convection))
        )
        # At the edge that a search closes in on, no two meshes agree.
        searched = LADDER[1] if settings.stop_at_runaway else None
        if volumes := (case.trial and case.trial.volumes) or searched:
            return replace(solver(volumes, settings), meshing=Meshing(_GEOMETRY, volumes))
        return refinement.refine(case, solver, LADDER, settings, _GEOMETRY)

    def summarise(self, case: Specimen, solution: Solution) -> ScenarioSummary:
        assert solution.trace
        conditions = [
            f"The cell starts at {words.degrees(self.initial_temperature or self.ambient)} in air "
            f"at {words.degrees(self.ambient)}, for {words.time_span(solution.end_time[0])}.",
            *self.nail_in_words(case, "the cell"),
            "The nail and the cell's own internal short share the stored energy. The reactions "
            "stay those of the initial state of charge, and the hole does not vent the cell.",
            cooling_in_words(self.convection),
            f"{solution.meshing.in_words()} The peak is that of the hottest point.",
        ]
        if not case.cell.conductivity:
            across, along = assumptions.AROUND_A_NAIL
            conditions.append(
                f"The cell states no conductivity, so the least plausible is taken: {across:g} "
                f"W/m/K across its layers, and {along:g} W/m/K along them."
            )
        places = {"surface": "surface_", "mean": "", "hottest": "hottest_"}
        details = {
            "nail": self.figures(case),
            "interior": {
                f"peak_{place}_temperature_c": celsius(solution.trace[f"{prefix}temperature"].max())
                for place, prefix in places.items()
            },
            "mesh": solution.meshing.details(solution),
        }
        is_timed = self.resistance is None and solution.events["runaway"].occurred[0]
        return ScenarioSummary(conditions, self.ambient, [_SOONER] if is_timed else [], details)
