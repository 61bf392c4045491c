"""What the kinds that run a porous-electrode model share."""

import math
from abc import abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, ClassVar, Literal

import numpy as np

from kinetics import cell as physics
from kinetics.electrochemistry import endings, engine
from kinetics.electrochemistry.chemistry import Chemistry
from kinetics.electrochemistry.handover import LoadedSolution, carry_on
from kinetics.electrochemistry.loading import greatest_gain, unrolled
from kinetics.electrochemistry.run import PorousRun, solve
from kinetics.electrochemistry.system import ElectrodeMesh, Probe, System, UnitAssembly, UnitWiring
from kinetics.exposure import Ambient, Exposure, Heater
from kinetics.load import Demand, Stop
from kinetics.solution import Settings, Solution
from scenarios import words
from scenarios.cells.electrochemistry import bpx_warnings
from scenarios.inputs.errors import Fault, InputError
from scenarios.inputs.schema import (
    MAX_DURATION,
    Convection,
    Duration,
    Fraction,
    Temperature,
    entry,
    or_infinity,
)
from scenarios.kinds.base import Scenario, ScenarioSummary, coefficient, convection_entry
from scenarios.kinds.porous import figures
from scenarios.loads.applied import REST, time_to_settle
from scenarios.loads.load import Load
from scenarios.simulation.specimen import Specimen
from scenarios.verdict.doubts.mesh import AnyMeshing
from scenarios.verdict.subject import Setup

# No porous-electrode model holds above this, where a polyethylene separator melts, K.
HOTTEST = 403.15
_HEADROOM = 0.5  # V above its parameters' range, at which a load with no cut-off is stopped
_EMPTY = 0.2  # V below that range, at which a cell at rest is empty
MAX_UNKNOWNS = 60_000
MESHES = {
    "coarse": ElectrodeMesh(8, 4, 4),
    "standard": ElectrodeMesh(20, 10, 6),
    "fine": ElectrodeMesh(40, 20, 12),
}
NEEDS_A_SHEET = "is only for kind: electrode_sheet, since no other kind resolves a cell's plane"


class PorousScenario(Scenario):
    key_hints: ClassVar[Mapping[str, str]] = {
        "places": NEEDS_A_SHEET,
        "profiles": "is only for one cell, in kind: electrochemical or kind: electrode_sheet",
    }

    load: Load = entry("Load")
    ambient: Temperature = entry("Ambient temperature", default="25 °C")
    convection: Convection = convection_entry()
    radiation: bool = entry(
        "Radiation", "Whether the surface also exchanges heat by radiation.", default=True
    )
    duration: Duration | None = entry(
        "Duration",
        "By default, the simulation runs until 30 min after the current stops.",
        default=None,
    )
    initial_temperature: Temperature | None = entry(
        "Initial temperature",
        "The default is the ambient temperature.",
        default=None,
        advanced=True,
    )
    depth_of_discharge: Fraction | None = entry(
        "Depth of discharge",
        "The current also stops once this share of the nominal capacity has been drawn.",
        default=None,
        advanced=True,
    )
    coupling: Literal["coupled", "decoupled", "isothermal"] = entry(
        "Coupling",
        "In a decoupled model, the electrochemical properties do not depend on the temperature. "
        "In an isothermal one, all heat is removed.",
        default="coupled",
        advanced=True,
    )
    mesh: Literal["coarse", "standard", "fine"] = entry(
        "Mesh",
        "How finely the electrodes and their particles are resolved.",
        default="standard",
        advanced=True,
    )

    @abstractmethod
    def assembly(
        self, case: Specimen, cell: physics.Cell, chemistry: Chemistry
    ) -> UnitAssembly: ...

    @abstractmethod
    def layout_in_words(self, case: Specimen, solution: LoadedSolution) -> list[str]: ...

    def size_faults(self, field: str, count: int) -> Iterator[Fault]:
        if count > (most := MAX_UNKNOWNS // MESHES[self.mesh].unknowns):
            message = f"makes {count:,} porous-electrode models; on a {self.mesh} mesh"
            yield Fault(field, f"{message} the limit is {most}")

    def setup(self) -> Setup:
        return replace(
            super().setup(),
            load=self.load,
            in_service=True,
            porous=True,
            open_end="scenario.duration" if self.duration is None else None,
            radiates=self.radiation,
            isothermal=self.coupling == "isothermal",
            decoupled=self.coupling == "decoupled",
        )

    def to_the_end_of_the_load(self, case: Specimen) -> Scenario | None:
        chemistry = chemistry_of(case)
        demand = self.load.demand(chemistry.capacity * self.wiring().parallel, chemistry.cut_offs)
        net, gross = (
            np.trapezoid(each, demand.times) for each in (demand.values, abs(demand.values))
        )
        if gross and (abs(net) > 1e-6 * gross or demand.end < MAX_DURATION):
            return self.model_copy(update={"duration": None})
        settled = time_to_settle(demand, case.cell, self.cell_count()) or 0.0
        is_longer = settled > (self.duration or math.inf)
        return self.model_copy(update={"duration": settled}) if is_longer else None

    def wiring(self) -> UnitWiring:
        """Of the whole cells."""
        return UnitWiring.pack()

    def film_heater(self, case: Specimen) -> Heater | None:
        return None

    def probe(self, assembly: UnitAssembly, chemistry: Chemistry) -> Probe | None:
        return None

    def is_long(self, case: Specimen) -> bool:
        return True

    def takes_arrays(self, case: Specimen) -> bool:
        return False

    def critical_path(self) -> str:
        return "scenario.ambient"

    def faults_in(self, case: Specimen) -> Iterator[Fault]:
        if not engine.is_installed():
            yield Fault("scenario.kind", engine.HOW_TO_INSTALL)
        elif case.cell.electrochemistry is None:
            yield Fault(
                "cell.electrochemistry",
                f"is required by kind: {self.kind}; name a parameter set, such as Chen2020, "
                f"or take a cell that has one, such as {self.example_cell}",
            )
        elif not case.cell.electrochemistry.paper:
            try:
                chemistry_of(case)
            except InputError as error:
                yield from error.faults

    def _demand(self, chemistry: Chemistry) -> Demand:
        """A load with no cut-off is still stopped where the electrodes' model ends."""
        wiring, (lowest, highest) = self.wiring(), chemistry.cut_offs
        capacity = chemistry.capacity * wiring.parallel
        asked = self.load.demand(capacity, (lowest, highest))
        if self.load.short_resistance is None and math.isinf(asked.min_voltage):
            asked = replace(asked, min_voltage=lowest)
        if math.isinf(asked.max_voltage):
            asked = replace(asked, max_voltage=highest + _HEADROOM)
        return unrolled(asked, self.duration or math.inf, capacity, wiring.series)

    def highest_soc(self, case: Specimen) -> float:
        chemistry, wiring = chemistry_of(case), self.wiring()
        gain = greatest_gain(self._demand(chemistry), wiring.series)
        return min(case.soc + gain / (chemistry.capacity * wiring.parallel), 1.0)

    def simulate(self, case: Specimen, settings: Settings) -> Solution:
        start = self.initial_temperature or self.ambient
        chemistry = chemistry_of(case).at_charge(float(case.soc))
        if self.coupling == "decoupled":
            chemistry = chemistry.frozen_at(start)
        assembly = self.assembly(case, self._cell_at(case, case.soc), chemistry)
        demand, heater = self._demand(chemistry), self.film_heater(case)
        capacity = chemistry.capacity * assembly.wiring.parallel
        cell = self._cell_at(case, self.highest_soc(case))
        limits = case.cell.thresholds.given()
        limits.pop("max_operating_temperature", None)
        # Nothing settles how cells in series share the voltage once they are empty.
        may_empty = self.load.short_resistance is not None and self.wiring().series > 1
        system = System(
            cell,
            assembly,
            demand,
            self.ambient,
            start,
            heater=heater.power if heater else 0.0,
            last_temperature=min(
                *limits.values(), cell.short.trigger if cell.short else HOTTEST, HOTTEST
            ),
            last_self_heating=min(settings.runaway_rate, 1.0) / 2,
            most_charge=or_infinity(self.depth_of_discharge) * capacity,
            empty_voltage=chemistry.cut_offs[0] - _EMPTY if may_empty else -math.inf,
            isothermal=self.coupling == "isothermal",
            mesh=MESHES[self.mesh],
            probe=self.probe(assembly, chemistry) if settings.trace else None,
        )
        system, run = _solved(chemistry, system)
        asked, end = self.load.demand(capacity, chemistry.cut_offs), run.time[-1]
        if not (self.duration or math.inf) < asked.until < math.inf:  # or the load is cut short
            run, end = endings.until_empty(run, system)
        # The reactions stay those of the highest SOC. The short's energy follows the SOC.
        left = self._cell_at(case, case.soc - run["drawn"][:, -1].min())
        exposure = self.exposure(case, self.duration or end + REST)
        exposure = case.trial.prolong(exposure) if case.trial else exposure
        solution = carry_on(system, run, replace(cell, short=left.short), exposure, settings)
        delivery = run.delivery(asked, float(case.soc), self.duration or math.inf)
        return replace(solution, meshing=self.meshing(case), delivery=delivery)

    def meshing(self, case: Specimen) -> AnyMeshing | None:
        return None

    def exposure(self, case: Specimen, duration: float) -> Exposure:
        start, film = self.initial_temperature or self.ambient, coefficient(self.convection)
        return Exposure(start, duration, Ambient.steady(self.ambient), film, self.film_heater(case))

    def _cell_at(self, case: Specimen, soc: float) -> physics.Cell:
        cell = case.cell.at_charge(soc).physics(
            venting=case.venting, constant_fuel=case.constant_fuel
        )
        return cell if self.radiation else replace(cell, emissivity=0.0)

    def input_warnings(self, case: Specimen) -> list[str]:
        cell = case.cell
        if not (cell.electrochemistry and cell.electrochemistry.bpx):
            return []
        shape = cell.shape.physics()
        conditions = bpx_warnings.Conditions(
            soc=float(case.soc),
            initial_temperature=self.initial_temperature or self.ambient,
            ambient=self.ambient,
            convection=None if isinstance(self.convection, str) else self.convection,
            volume=float(shape.volume),
            area=float(shape.area),
            mass=cell.mass,
            specific_heat=cell.specific_heat,
        )
        return list(bpx_warnings.warnings_of(cell.electrochemistry.bpx, conditions))

    def summarise(self, case: Specimen, solution: Solution) -> ScenarioSummary:
        assert isinstance(solution, LoadedSolution)
        assert case.cell.electrochemistry
        run, design = solution.run, case.cell.electrochemistry
        load = figures.summary(solution, float(case.soc))
        details: dict[str, Any] = {"load": load, "resistance": figures.resistances(run)}
        details |= {"heat_by_layer": figures.heat_by_layer(solution)}
        if design.paper:
            details["parameters"] = design.paper.by_basis()
        surface = "natural convection"
        if not isinstance(self.convection, str):
            surface = f"convection at {self.convection:g} W/m²/K"
        mesh, warnings = self.mesh, self.input_warnings(case)
        if solution.system.mesh != MESHES[mesh]:
            mesh = "standard"
            warnings.append(
                "The solve failed on the coarse mesh, so the electrodes are on the standard one."
            )
        conditions = [
            f"The load is {self.load.in_words()}, from {100 * case.soc:.0f} % SOC and "
            f"{words.degrees(solution.system.initial_temperature)}, in air at "
            f"{words.degrees(self.ambient)}.",
            f"PyBaMM solves the porous electrodes ({self.coupling}, {mesh} mesh), "
            f"with {design.in_words()}.",
            *self.layout_in_words(case, solution),
            f"The surface exchanges heat by {'radiation and ' * self.radiation}{surface}.",
            f"The current stops after {words.time_span(run.time[-1])} ({load['stopped_by']}), "
            "and the abuse reactions go on from that state.",
        ]
        return ScenarioSummary(
            conditions,
            self.ambient,
            warnings,
            {name: section for name, section in details.items() if section},
            figures.trace(solution, float(case.soc)),
        )


def _solved(chemistry: Chemistry, system: System) -> tuple[System, PorousRun]:
    """Where the coarse mesh fails, the standard one is tried if it is within the limit on size."""
    run = endings.while_balanced(solve(chemistry, system), system)
    finer = MESHES["standard"]
    fits = len(system.assembly.shares) * finer.unknowns <= MAX_UNKNOWNS
    if run.stop == Stop.UNSOLVED and system.mesh == MESHES["coarse"] and fits:
        return _solved(chemistry, replace(system, mesh=finer))
    return system, run


def chemistry_of(case: Specimen) -> Chemistry:
    assert case.cell.electrochemistry
    try:
        return case.cell.electrochemistry.physics()
    except InputError as error:
        raise error.under("cell.electrochemistry") from None
