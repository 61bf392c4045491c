"""What stacks and modules share: a trigger, a checked mesh, and each cell's fate."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, ClassVar, NamedTuple

import numpy as np
from pydantic import model_validator

from kinetics.cell import Cell
from kinetics.exposure import Ambient, Exposure, Rig
from kinetics.network.description import Network
from kinetics.network.ejecta import Paths, Walls
from kinetics.network.meshes import Interior
from kinetics.solution import EXCURSION, Settings, Solution
from scenarios import words
from scenarios.cells.interior import interior_of
from scenarios.inputs.errors import Fault
from scenarios.inputs.schema import (
    Convection,
    Duration,
    Fraction,
    Temperature,
    entry,
    or_infinity,
)
from scenarios.kinds import load_summary
from scenarios.kinds.assemblies import ejecta, fates, propagation_test
from scenarios.kinds.assemblies.trigger import (
    WORST,
    AnyTrigger,
    HeaterTrigger,
    NailTrigger,
    ShortTrigger,
)
from scenarios.kinds.base import (
    Bounds,
    Scatter,
    Scenario,
    ScenarioSummary,
    coefficient,
    convection_entry,
)
from scenarios.kinds.loadable import Loadable
from scenarios.kinds.shorts import penetration
from scenarios.loads.applied import LoadPlan, load_entry
from scenarios.loads.load import Load
from scenarios.loads.wiring import Wiring
from scenarios.simulation import refinement
from scenarios.simulation.specimen import LUMPED, Specimen
from scenarios.verdict.checks.base import Check
from scenarios.verdict.checks.gas import only_about_gas
from scenarios.verdict.checks.propagation import (
    AmongCells,
    NoPropagation,
)
from scenarios.verdict.doubts.mesh import Meshing
from scenarios.verdict.subject import Heating, Loss, Setup, Trial

MAX_NODES = 20_000
# With them, a cell whose own heat lifts it by a tenth of the usual has an excursion already.
_LONG_STEPS: dict[str, Any] = {"tolerance": 12 * Settings.tolerance, "excursion": EXCURSION / 10}


class Built(NamedTuple):
    """A network, and the line of nodes with their positions that a picture shows, if any."""

    network: Network
    line: tuple[np.ndarray, np.ndarray] | None = None
    cans: np.ndarray | None = None  # each cell's surface node, if it has just one


class Assembly(Loadable):
    """Several cells of the case's kind, which exchange heat."""

    geometry: ClassVar[str]  # of the mesh in a cell

    trigger: AnyTrigger | None = entry("Trigger", default=None)
    standard: propagation_test.StandardName | None = entry(
        "Standard",
        "Under a standard the run lasts as long as the test, and no second cell may run away. "
        "With no trigger, a nail goes into the worst cell.",
        default=None,
    )
    ambient: Temperature = entry("Ambient temperature", default="25 °C")
    duration: Duration = entry("Duration")
    convection: Convection = convection_entry()
    initial_temperature: Temperature | None = entry(
        "Initial temperature",
        "The default is the ambient temperature.",
        default=None,
        advanced=True,
    )
    vents: ejecta.Vents = entry(
        "Direction of the vents",
        "Away is for upright cells with free space above them. Covered is for a lid or a plate "
        "close above the vents, which a casing implies. At neighbours is for vents that face the "
        "next cell.",
        default="away",
    )
    ejecta_share: Fraction | None = entry(
        "Ejecta's heat to the neighbours",
        "A fixed share of the heat in the ejected material that reaches the nearest cells. Leave "
        "it out to use the model of the ejecta. A pass must hold under that model in either case.",
        default=None,
        examples=["10 %"],
        advanced=True,
    )
    volumes_per_cell: int | None = entry(
        "Volumes per cell",
        "The number of finite volumes in each cell. By default, Tcrit refines the mesh to find it.",
        default=None,
        ge=1,
        le=400,
        advanced=True,
    )
    load: Load | None = load_entry()
    wiring: Wiring | None = entry(
        "Wiring",
        "How the cells are connected in series and in parallel. It is required with an "
        "electrical load.",
        default=None,
    )

    _edge_share: float = 1.0  # a trial's
    _barrier_loss: Loss = "sudden"  # likewise
    _ejecta_scatter: bool = True
    _ejecta_normals: np.ndarray | None = None  # of a sampled test
    _ejecta_alike: bool = False  # whether they hold for every cell

    @model_validator(mode="before")
    @classmethod
    def _take_the_standards_defaults(cls, keys: Any) -> Any:
        return propagation_test.with_defaults(keys)

    @abstractmethod
    def build(
        self,
        cell: Cell,
        interior: Interior | None,
        volumes: int,
        heated: int | None,
        rig: Rig | None = None,
    ) -> Built:
        """The network, with the heater and its rig on the cell of that index."""

    @abstractmethod
    def ejecta_paths(self, cell: Cell) -> Paths: ...

    @abstractmethod
    def walls(self, cell: Cell) -> Walls | None:
        """Of the casing, if there is one."""

    @abstractmethod
    def ladder(self, case: Specimen) -> Sequence[int]:
        """Volumes a cell for refinement to try, from the coarsest."""

    @abstractmethod
    def places(self) -> Sequence[int]:
        """The cells among which the worst to trigger is."""

    @abstractmethod
    def in_words(self, case: Specimen) -> list[str]: ...

    def faults_in(self, case: Specimen) -> Iterator[Fault]:
        count = self.cell_count()
        if self.trigger:
            yield from self.trigger.faults_in(case)
            if isinstance(self.trigger.cell, int) and self.trigger.cell > count:
                yield Fault(
                    "scenario.trigger.cell", f"is beyond the last cell, which is number {count:,}"
                )
        if (self.volumes_per_cell or 1) > 1 and case.cell.conductivity is None:
            yield Fault("scenario.volumes_per_cell", "needs a cell with a conductivity")
        if (self.volumes_per_cell or 1) * count > MAX_NODES:
            message = f"makes more than the limit of {MAX_NODES:,} volumes in all"
            yield Fault("scenario.volumes_per_cell", message)
        if case.resolution == LUMPED:
            yield Fault("resolution", "is for a single cell; use scenario.volumes_per_cell")
        if self.wiring and not self.load:
            yield Fault("scenario.wiring", "needs a load")
        if self.standard:
            yield from propagation_test.faults(self.trigger, case)
        yield from super().faults_in(case)

    def load_plan(self) -> LoadPlan | None:
        return LoadPlan(self.load, self.duration, self.wiring) if self.load else None

    def setup(self) -> Setup:
        heating, place = None, self.trigger and self.trigger.cell
        if isinstance(self.trigger, HeaterTrigger):
            heating = Heating(self.trigger.power, or_infinity(self.trigger.duration))
        return replace(
            super().setup(),
            heating=heating,
            assembly=True,
            assembly_air=self.ambient,
            triggered=self.is_triggered(),
            trigger_cell=place if isinstance(place, int) else None,
            trigger_energy=getattr(self.trigger, "energy", None) or 0.0,
            cased=getattr(self, "casing", None) is not None,
            filled=getattr(self, "filler", None) is not None,
            in_service=self.is_in_service(),
            nail="scenario.trigger" if isinstance(self.trigger, NailTrigger) else None,
            full_charge_for=self.standard,
            full_charge=propagation_test.FULL_CHARGE,
            in_still_air=self.standard is not None,
            cooled_to=propagation_test.COOLED_TO if self.standard else None,
        )

    def rig_path(self) -> str | None:
        return "trigger.rig" if isinstance(self.trigger, HeaterTrigger) else None

    def scatters(self, case: Specimen) -> Iterator[Scatter]:
        yield from super().scatters(case)
        if isinstance(self.trigger, NailTrigger) and self.trigger.scatters_in(case):
            yield Scatter(penetration.SUBJECT, 2, _with_drawn_nail)
        among = self._ejecta_scatter and self.cell_count() > 1
        if among and ejects(case) and self._expects_a_runaway(case):
            bounds = partial(self._with_harsh_ejecta, case)
            yield Scatter("where the ejecta go", ejecta.COLUMNS, _with_drawn_ejecta, bounds)

    def _with_harsh_ejecta(self, case: Specimen) -> Bounds:
        paths, number = self.ejecta_paths(case.physical_cell()), case.setup.trigger_cell
        harsh = self.model_copy()
        harsh._ejecta_alike = True
        is_pouch, aimed = _is_pouch(case), self.vents == "at-neighbours"
        source = None if number is None else number - 1
        normals = ejecta.bounding_normals(paths, source, is_pouch=is_pouch, aimed=aimed)
        drawn = [_with_drawn_ejecta(harsh, each) for each in normals]
        return Bounds(drawn, "a plume as strong as in 1 test of 200" if is_pouch else None)

    def casing_area(self, case: Specimen) -> float | None:
        housing = self._housing(case)
        return housing.walls.area if housing else None

    def _housing(self, case: Specimen) -> ejecta.Housing | None:
        casing = getattr(self, "casing", None)
        walls = self.walls(case.physical_cell()) if casing else None
        return (
            ejecta.Housing(casing.clearance, casing.vent_area, walls) if casing and walls else None
        )

    def _expects_a_runaway(self, case: Specimen) -> bool:
        return self.is_triggered() or any(isinstance(c, AmongCells) for c in case.all_checks())

    def _route(self, case: Specimen, place: int) -> ejecta.Route:
        return ejecta.Route(
            self.vents,
            self._housing(case),
            _is_pouch(case),
            self.ejecta_share,
            self._ejecta_normals,
            place,
            self.settling_time(),
            self._ejecta_alike,
        )

    def with_its_contact(self, case: Specimen) -> "Assembly":
        """With any default of the contact between cells that depends on the case's cell."""
        return self

    def settling_time(self) -> float | None:
        """With which a deposit of ejecta passes its heat to a cell, s. None if none forms."""
        return None

    def is_triggered(self) -> bool:
        return self.trigger is not None

    def is_in_service(self) -> bool:
        return self.load is not None and not self.is_triggered()

    def takes_arrays(self, case: Specimen) -> bool:
        return False

    def required_checks(self) -> list[Check]:
        return [NoPropagation()] if self.standard else []

    def default_checks(self) -> list[Check]:
        spreads = self.cell_count() > 1 and self.is_triggered()
        return [NoPropagation()] if spreads else super().default_checks()

    def simulate(self, case: Specimen, settings: Settings) -> Solution:
        interior = interior_of(case.cell)
        searching = settings.stop_at_runaway and not settings.look_ahead
        settings = replace(settings, look_ahead=True)
        ladder = [each for each in self.ladder(case) if each * self.cell_count() <= MAX_NODES]
        trial = case.trial or Trial()
        if trial.long_steps:
            settings = replace(settings, **_LONG_STEPS)
        place = trial.trigger_cell
        place = self._place(case, ladder[0], settings) if place is None else place
        solver = partial(self.solve, case, interior, place)
        quietly = replace(settings, trace=False)
        if interior is None:
            solution = replace(solver(1, settings), meshing=Meshing("lumped", 1))
        elif trial.volumes or searching:  # at the edge of a search, no two meshes agree
            volumes = trial.volumes or max(self.volumes_per_cell or 0, *ladder[:2])
            solution = replace(solver(volumes, settings), meshing=Meshing(self.geometry, volumes))
        elif self.volumes_per_cell:
            solution = refinement.check(
                case,
                solver(self.volumes_per_cell, settings),
                Meshing(self.geometry, self.volumes_per_cell),
                lambda: refinement.refine(case, solver, ladder, quietly, self.geometry),
            )
        else:
            solution = refinement.refine(case, solver, ladder, settings, self.geometry)
        return replace(solution, meshing=replace(solution.meshing, trigger_cell=place))

    def solve(
        self,
        case: Specimen,
        interior: Interior | None,
        place: int,
        volumes: int,
        settings: Settings,
    ) -> Solution:
        """On one mesh, with the trigger in one cell."""
        solver = partial(self._solve, case, interior, place, volumes, settings)
        route = self._route(case, place) if ejects(case) else None
        if not (route and (route.housing or route.settling)) or self._expects_a_runaway(case):
            return solver(route)
        # There is no hot gas and no deposit until a cell ejects. Neither may cool a runaway away.
        still = solver(replace(route, housing=None, settling=None))
        if still.totals["heat_in_ejecta"][0] <= 0:
            return still
        stirred = solver(route)
        return stirred if stirred.totals["heat_in_ejecta"][0] > 0 else still

    def _solve(
        self,
        case: Specimen,
        interior: Interior | None,
        place: int,
        volumes: int,
        settings: Settings,
        route: ejecta.Route | None,
    ) -> Solution:
        from kinetics.network_solver import Observation, simulate

        trigger, test = self.trigger, propagation_test
        cell = trigger.arm(case) if trigger else case.physical_cell()
        heater = trigger.heater(cell) if trigger else None
        if heater and self.standard:
            heater = replace(heater, until_temperature=test.HEATER_OFF)
        trial = case.trial or Trial()
        built = self.with_its_contact(case).model_copy()
        built._edge_share = trial.edge_share
        built._barrier_loss = trial.barrier_loss
        heated, rig = (place, heater.rig) if heater else (None, None)
        network, line, cans = built.build(cell, interior, volumes, heated, rig)
        gas = route.lay(network, cell, self.ejecta_paths(cell), cans) if route else None
        start = self.ambient if self.initial_temperature is None else self.initial_temperature
        exposure = Exposure(
            start, self.duration, Ambient.steady(self.ambient), coefficient(self.convection), heater
        )
        exposure = replace(trial.prolong(exposure), duty=self.duty(case))
        shorted = [place] if isinstance(trigger, ShortTrigger) else []
        nail = trigger.nail(case, exposure, place) if trigger else None
        watch = Observation(test.OBSERVED, test.COOLED_TO, test.LONGEST) if self.standard else None
        solution = simulate(
            network, cell, exposure, settings, shorted=shorted, nail=nail, observation=watch
        )
        if solution.trace is None:
            return solution
        return load_summary.with_electrical_trace(fates.with_traces(solution, network, line, gas))

    def _place(self, case: Specimen, volumes: int, settings: Settings) -> int:
        """The trigger cell's index."""
        if self.trigger is None or self.trigger.cell != WORST:
            return int(self.trigger.cell) - 1 if self.trigger else 0
        interior = interior_of(case.cell)
        for_gas = case.follows_gas and bool(only_about_gas(case))
        search = replace(settings, trace=False, stop_at_runaway=not for_gas)

        def harm(place: int) -> tuple[int, float]:
            solution = self.solve(case, interior, place, volumes if interior else 1, search)
            return fates.harm(solution, place, for_gas=for_gas)

        return max(self.places(), key=harm)

    def summarise(self, case: Specimen, solution: Solution) -> ScenarioSummary:
        start = words.degrees(self.initial_temperature or self.ambient)
        conditions = [
            *self.with_its_contact(case).in_words(case),
            f"It starts at {start} in air at {words.degrees(self.ambient)}, "
            f"for {words.time_span(solution.end_time[0] if self.standard else self.duration)}.",
        ]
        summary, mesh = ScenarioSummary(conditions, self.ambient), solution.meshing
        if self.standard:
            conditions.append(propagation_test.CONDITIONS)
            summary.warnings.append(propagation_test.MEANING)
        if self.trigger:
            conditions.append(self.trigger.in_words(case, mesh.trigger_cell + 1))
            if self.trigger.cell == WORST:
                conditions[-1] += (
                    f" This trigger cell is the worst of the {len(self.places())} positions "
                    "that were tried."
                )
            conditions += self.rig_in_words(case)
        if (ejected := solution.totals["heat_in_ejecta"][0] > 0) and self.cell_count() > 1:
            conditions.append(self._route(case, 0).in_words(case.physical_cell()))
        if solution.events["runaway"].occurred[0] and (housing := self._housing(case)):
            conditions.append(housing.in_words())
        if case.cell.conductivity:
            conditions.append(mesh.in_words())
        conditions.append(
            "Each event is reported for the first cell in which it occurs. The peak temperature "
            "is that of the hottest point."
        )
        summary.details = {
            "propagation": fates.propagation(solution, has_trigger=self.trigger is not None),
            "cells": fates.cell_rows(solution),
            "mesh": mesh.details(solution),
        }
        if isinstance(self.trigger, NailTrigger):
            summary.details["nail"] = self.trigger.figures(case)
        if ejected:
            summary.details["ejecta"] = ejecta.destinations(solution, cased=case.setup.cased)
        if not self.is_triggered() and not solution.events["runaway"].occurred[0]:
            del summary.details["propagation"]
        return self.with_load(summary, case, solution)


def _is_pouch(case: Specimen) -> bool:
    return case.cell.shape.kind == "box" and not case.cell.shell


def ejects(case: Specimen) -> bool:
    return bool(case.venting and case.cell.vent and case.cell.vent.ejecta)


def _with_drawn_ejecta(scenario: Scenario, normals: np.ndarray | None) -> Scenario:
    assert isinstance(scenario, Assembly)
    drawn = scenario.model_copy()
    drawn._ejecta_scatter, drawn._ejecta_normals = False, normals
    return drawn


def _with_drawn_nail(scenario: Scenario, normals: np.ndarray | None) -> Scenario:
    assert isinstance(scenario, Assembly)
    assert isinstance(scenario.trigger, NailTrigger)
    return scenario.model_copy(update={"trigger": scenario.trigger.drawn(normals)})
