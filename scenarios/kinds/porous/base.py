"""What the kinds that run a porous-electrode model share."""

import math
from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from kinetics import cell as physics
from kinetics.electrochemistry import engine
from kinetics.electrochemistry.chemistry import Chemistry
from kinetics.electrochemistry.coupling import Stop
from kinetics.electrochemistry.handover import LoadedSolution, carry_on
from kinetics.electrochemistry.loading import MAX_POINTS, greatest_gain, unrolled
from kinetics.electrochemistry.run import solve
from kinetics.electrochemistry.system import ElectrodeMesh, System, UnitAssembly, UnitWiring
from kinetics.exposure import Ambient, Exposure, Heater
from kinetics.load import Demand
from kinetics.solution import EXCURSION, Settings, Solution
from scenarios import words
from scenarios.inputs import units
from scenarios.inputs.errors import Fault, InputError
from scenarios.inputs.schema import (
    NATURAL,
    Convection,
    Duration,
    Fraction,
    Temperature,
    entry,
    or_infinity,
)
from scenarios.kinds.base import Scenario, ScenarioSummary, coefficient
from scenarios.kinds.porous import figures
from scenarios.loads.load import Load
from scenarios.verdict.doubts import Doubt

if TYPE_CHECKING:
    from scenarios.case import Case

# With no duration, the cell is followed for this long after its current stops, s.
REST = 1800.0
# No porous-electrode model holds above this, where a polyethylene separator melts, K.
HOTTEST = 403.15
# Ah/kg. High-power cells have about 25, and high-energy cells about 75.
LEAST_SPECIFIC_CAPACITY = 18.0
OVERVOLTAGE = 0.1  # how far a cell may pass the range of its parameters, V
MAX_UNKNOWNS = 60_000
MESHES = {
    "coarse": ElectrodeMesh(8, 4, 4),
    "standard": ElectrodeMesh(20, 10, 6),
    "fine": ElectrodeMesh(40, 20, 12),
}

# The stops that show nothing about how the cell would have borne the rest of its load.
_CUT_SHORT = {
    Stop.TEMPERATURE: "a hot spot reached {hot}, beyond which the electrodes' model does not hold",
    Stop.VENT: "the vent's pressure was reached",
    Stop.SELF_HEATING: "the abuse reactions took over at {hot}",
}


class PorousScenario(Scenario):
    load: Load = entry("Load")
    ambient: Temperature = entry("Ambient temperature", default="25 °C")
    convection: Convection = entry("Convection", "A coefficient, or natural.", default=NATURAL)
    radiation: bool = entry("Radiation", "The surface also radiates.", default=True)
    duration: Duration | None = entry(
        "Duration", "Left out, until 30 min after the current stops.", default=None
    )
    initial_temperature: Temperature | None = entry(
        "Initial temperature", "By default, the ambient's.", default=None, advanced=True
    )
    depth_of_discharge: Fraction | None = entry(
        "Depth of discharge",
        "The current also stops once this share of the nominal capacity is drawn.",
        default=None,
        advanced=True,
    )
    coupling: Literal["coupled", "decoupled", "isothermal"] = entry(
        "Coupling",
        "Decoupled: properties ignore the temperature. Isothermal: all heat is taken away.",
        default="coupled",
        advanced=True,
    )
    mesh: Literal["coarse", "standard", "fine"] = entry(
        "Mesh",
        "Through the electrodes and their particles.",
        default="standard",
        advanced=True,
    )

    @abstractmethod
    def assembly(self, case: "Case", cell: physics.Cell, chemistry: Chemistry) -> UnitAssembly: ...

    @abstractmethod
    def layout_in_words(self, case: "Case", solution: LoadedSolution) -> list[str]: ...

    def size_faults(self, field: str, count: int) -> Iterator[Fault]:
        if count > (most := MAX_UNKNOWNS // MESHES[self.mesh].unknowns):
            message = f"makes {count:,} porous-electrode models; on a {self.mesh} mesh"
            yield Fault(field, f"{message} the limit is {most}")

    def film_heater(self) -> Heater | None:
        return None

    def is_long(self, case: "Case") -> bool:
        return True

    def takes_arrays(self, case: "Case") -> bool:
        return False

    def critical_path(self) -> str:
        return "scenario.ambient"

    def faults_in(self, case: "Case") -> Iterator[Fault]:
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

    def _demand(self, chemistry: Chemistry, wiring: UnitWiring) -> Demand:
        """A load with no cut-off is still stopped where the electrodes' model ends."""
        capacity, (lowest, highest) = chemistry.capacity * wiring.parallel, chemistry.cut_offs
        asked = self.load.demand(capacity, (lowest, highest))
        if self.load.short_resistance is None and math.isinf(asked.min_voltage):
            asked = replace(asked, min_voltage=lowest)
        if math.isinf(asked.max_voltage):
            asked = replace(asked, max_voltage=highest + 5 * OVERVOLTAGE)
        return unrolled(asked, self.duration or math.inf, capacity, wiring.series)

    def simulate(self, case: "Case", settings: Settings) -> Solution:
        start = self.initial_temperature or self.ambient
        chemistry = chemistry_of(case).at_charge(float(case.soc))
        if self.coupling == "decoupled":
            chemistry = chemistry.frozen_at(start)
        assembly = self.assembly(case, self._cell_at(case, case.soc), chemistry)
        demand, heater = self._demand(chemistry, assembly.wiring), self.film_heater()
        capacity = chemistry.capacity * assembly.wiring.parallel
        fullest = min(case.soc + greatest_gain(demand, assembly.wiring.series) / capacity, 1.0)
        cell = self._cell_at(case, fullest)
        limits = case.cell.thresholds.given()
        limits.pop("max_operating_temperature", None)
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
            isothermal=self.coupling == "isothermal",
            mesh=MESHES[self.mesh],
        )
        run = solve(chemistry, system)
        # The reactions stay those of the fullest cell. The short's energy follows the charge.
        left = self._cell_at(case, case.soc - run["drawn"][:, -1].min())
        exposure = self.exposure(self.duration or run.time[-1] + REST)
        return carry_on(system, run, replace(cell, short=left.short), exposure, settings)

    def exposure(self, duration: float) -> Exposure:
        start, film = self.initial_temperature or self.ambient, coefficient(self.convection)
        return Exposure(start, duration, Ambient.steady(self.ambient), film, self.film_heater())

    def _cell_at(self, case: "Case", soc: float) -> physics.Cell:
        cell = case.model_copy(update={"soc": soc}).physical_cell()
        return cell if self.radiation else replace(cell, emissivity=0.0)

    def doubts(self, case: "Case", solution: Solution) -> Iterator[Doubt]:
        assert isinstance(solution, LoadedSolution)
        run, cell, calm = solution.run, solution.system.cell, ~solution.events["runaway"].occurred
        when, hot = words.time_span(run.time[-1]), solution.hottest[len(run.time) - 1]
        yield Doubt(
            not any(source.energy > 0 for source in cell.heat_sources),
            lambda: "The cell has no abuse reactions, so nothing here could show a runaway.",
        )
        yield Doubt(
            run.stop == Stop.NEVER_BEGAN,
            lambda: (
                "The load was never applied: the cell is past its cut-off or too hot from the "
                "start, or the electrodes' model has no solution at this load."
            ),
        )
        yield Doubt(
            calm & (run.stop in _CUT_SHORT),
            lambda: (
                f"The current was stopped after {when}, because "
                f"{_CUT_SHORT[run.stop].format(hot=words.degrees(hot))}."
            ),
        )
        yield from self._load_doubts(case, solution)
        for name, level in case.cell.thresholds.given().items():
            yield _past_threshold(name, level, solution)
        yield Doubt(
            self.coupling == "isothermal",
            lambda: "An isothermal cell is not let warm, so the run says nothing of its safety.",
        )
        specific = run.capacity / 3600 / cell.mass
        yield Doubt(
            specific < LEAST_SPECIFIC_CAPACITY,
            lambda: (
                f"The electrodes hold {run.capacity / 3600:.3g} Ah, too little for a cell of "
                f"{units.MASS.show(cell.mass, 4)}: its body would hide their heat. "
                "Give the mass and shape that go with these parameters."
            ),
        )
        # The compiled solver measures an excursion only from the hand-over.
        capacity = cell.mass * cell.specific_heat
        earlier = np.trapezoid(run["own_heat"].max(axis=0), run.time) / capacity
        later = sum(solution.heat_released.values()) / capacity
        yield Doubt(
            calm & (earlier >= 1) & (earlier + later >= EXCURSION),
            lambda: f"The abuse reactions release enough to lift a cell by {EXCURSION:g} K.",
        )

    def _load_doubts(self, case: "Case", solution: LoadedSolution) -> Iterator[Doubt]:
        run, calm = solution.run, ~solution.events["runaway"].occurred
        asked = self.load.demand(
            run.capacity * solution.system.assembly.wiring.parallel, run.cut_offs
        )
        unfinished = {
            Stop.END: run.time[-1] < min(asked.end, self.duration or math.inf) * (1 - 1e-6),
            Stop.LOW_VOLTAGE: math.isinf(asked.min_voltage),
            Stop.HIGH_VOLTAGE: math.isinf(asked.max_voltage),
        }
        yield Doubt(
            calm & unfinished.get(run.stop, False),
            lambda: (
                f"The load is followed for only {words.time_span(run.time[-1])}: it has no cut-off "
                f"where the cell leaves its range of voltage, or has over {MAX_POINTS:,} points."
            ),
        )
        (lowest, highest), volts = run.cut_offs, run["unit_voltage"]
        fullest = case.soc - run["drawn"].min()
        yield Doubt(
            calm & (fullest > case.soc) & (run["open_circuit"].max() > highest + OVERVOLTAGE / 5)
            | calm & (volts.max() > highest + OVERVOLTAGE)
            | calm & (volts.min() < lowest - OVERVOLTAGE),
            lambda: (
                f"A cell goes from {volts.min():.2f} to {volts.max():.2f} V, but its parameters "
                f"hold from {lowest:g} to {highest:g} V. Electrical abuse is not modelled."
            ),
        )
        valid = case.cell.valid_range.max_soc
        yield Doubt(
            (case.soc <= valid < 1) and fullest > valid + 1e-3,
            lambda: f"The load charges the cell past the {valid:.0%} up to which its values hold.",
        )

    def account(self, case: "Case", solution: Solution) -> ScenarioSummary:
        from scenarios.screening.published import beside_ours  # it parses cases

        assert isinstance(solution, LoadedSolution)
        assert case.cell.electrochemistry
        run, design = solution.run, case.cell.electrochemistry
        summary = figures.summary(solution, float(case.soc))
        details: dict[str, Any] = {"published": beside_ours(case, solution)}
        details |= {"load": summary, "resistance": figures.resistances(run)}
        details |= {"heat_by_layer": figures.heat_by_layer(solution)}
        if design.paper:
            details["parameters"] = design.paper.by_basis()
        surface = "natural convection"
        if not isinstance(self.convection, str):
            surface = f"convection at {self.convection:g} W/m²/K"
        conditions = [
            f"The load is {self.load.in_words()}, from {case.soc:.0%} charge and "
            f"{words.degrees(solution.system.initial_temperature)}, in air at "
            f"{words.degrees(self.ambient)}.",
            f"PyBaMM solves the porous electrodes ({self.coupling}, {self.mesh} mesh), "
            f"with {design.in_words()}.",
            *self.layout_in_words(case, solution),
            f"The surface exchanges heat by {'radiation and ' * self.radiation}{surface}.",
            f"The current stops after {words.time_span(run.time[-1])} ({summary['stopped_by']}), "
            "and the abuse reactions go on from that state.",
        ]
        return ScenarioSummary(
            conditions,
            self.ambient,
            list(self._warnings(case, solution, summary)),
            {name: section for name, section in details.items() if section},
            figures.trace(solution, float(case.soc)),
        )

    def _warnings(
        self, case: "Case", solution: LoadedSolution, summary: dict[str, Any]
    ) -> Iterator[str]:
        stop = solution.run.stop
        if solution.run["current"].min() < -1e-6:
            yield "The cell is charged, and lithium plating is not modelled."
        if stop == Stop.END and solution.run.time[-1] >= (self.duration or math.inf) * (1 - 1e-6):
            yield "The load is still on when the run ends, and a longer one may be hotter."
        if stop == Stop.LOW_VOLTAGE and summary["charge_left_percent"] > 50 * case.soc:
            yield "The cell reaches its cut-off voltage with over half of its charge left."


def chemistry_of(case: "Case") -> Chemistry:
    assert case.cell.electrochemistry
    try:
        return case.cell.electrochemistry.physics()
    except InputError as error:
        raise error.under("cell.electrochemistry") from None


def _past_threshold(name: str, level: float, solution: Solution) -> Doubt:
    peak = solution.events["peak"].temperature
    label = name.replace("max_", "maximum ").replace("_", " ")
    return Doubt(
        ~solution.events["runaway"].occurred & (peak >= level * (1 - 1e-9)),
        lambda: (
            f"The hottest spot reaches {words.degrees(peak[0])}, "
            f"past the cell's {label} ({words.degrees(level)})."
        ),
    )
