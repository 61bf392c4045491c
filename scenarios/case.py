"""A case: a cell, what is done to it, and what it must withstand."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated, Any, Self

import numpy as np
from pydantic import BeforeValidator, WithJsonSchema

from kinetics import cell as physics
from kinetics.exposure import Exposure
from kinetics.gas.release import FollowingGas
from kinetics.solution import Settings, Solution
from scenarios.cells.cell import Cell
from scenarios.cells.classes.vent_gas import DRAWS, VentGas
from scenarios.cells.library import DEFAULT_CELL, AnyCell
from scenarios.cells.tests import CellTest
from scenarios.cells.vent.room import Room
from scenarios.inputs import paths
from scenarios.inputs.documents import load_document
from scenarios.inputs.errors import Fault, InputError, unknown
from scenarios.inputs.schema import (
    AS_WRITTEN,
    Fraction,
    HeatingRate,
    Name,
    Note,
    Schema,
    by_kind,
    entry,
    parse,
)
from scenarios.kinds import KINDS
from scenarios.kinds.assemblies.propagation_test import as_assembly
from scenarios.kinds.base import CellScenario, Scatter, Scenario
from scenarios.kinds.cell_tests import faults_as_a_test
from scenarios.kinds.rig import Rig
from scenarios.simulation.memory import Memory
from scenarios.simulation.resolution import resolution_faults
from scenarios.simulation.specimen import AUTO, Resolution
from scenarios.verdict import assumptions
from scenarios.verdict.checks import AnyCheck
from scenarios.verdict.checks.base import Check
from scenarios.verdict.checks.gas import GasBelowLfl
from scenarios.verdict.codes import SLIPS, Code
from scenarios.verdict.subject import Setup, Trial

MAX_CHECKS = 20
# The paths of a cell that say how it conducts heat.
INTERIOR = ("conductivity.", "mandrel.", "shell.")


def _as_list(value: object) -> object:
    return [value] if isinstance(value, str | dict) else value


def _as_words(value: object) -> object:
    return value.replace(",", " ").replace(";", " ").split() if isinstance(value, str) else value


def _slip(value: object) -> Code:
    if (word := str(value).strip().lower()) in SLIPS:
        return Code[word.upper()]
    if word in list(Code):
        raise ValueError(f"{word} cannot be acknowledged; only {', '.join(SLIPS)} can be")
    raise ValueError(unknown("code", value, SLIPS))


Slip = Annotated[
    Code, BeforeValidator(_slip), WithJsonSchema({"type": "string", "enum": list(map(str, SLIPS))})
]
Slips = Annotated[list[Slip], BeforeValidator(_as_words)]
AnyScenario = Annotated[Scenario, by_kind(KINDS), BeforeValidator(as_assembly), AS_WRITTEN]


class Case(Schema):
    """One screening. Make one with `parse_case` or `load_case`."""

    name: Name = entry("Name", default="")
    project: Name | None = entry("Project", default=None)
    tags: Annotated[list[Name], BeforeValidator(_as_list)] | None = entry(
        "Tags", "Separate the tags with commas.", default=None, max_length=20
    )
    notes: Note | None = entry("Notes", default=None, advanced=True)
    cell: AnyCell = entry(
        "Cell",
        "The name of a library cell, {datasheet: …} with any tests, a whole cell written "
        "inline, or {base: NAME} with the keys that differ from that cell.",
        default=DEFAULT_CELL,
    )
    soc: Fraction = entry("State of charge", default="100 %")
    scenario: AnyScenario = entry("Scenario")
    room: Room | None = entry(
        "Room",
        "The room or container that takes the vent gas. A check on gas needs one.",
        default=None,
    )
    checks: Annotated[list[AnyCheck], BeforeValidator(_as_list)] | None = entry(
        "Checks",
        "The criteria that the case must meet to pass. The default is no_runaway.",
        default=None,
        max_length=MAX_CHECKS,
    )
    acknowledge: Slips | None = entry(
        "Acknowledged doubts",
        "If a value is doubted as a likely mistake of unit or sign but you mean it, list the "
        "doubt's code here. The result and the report show what was acknowledged.",
        default=None,
        max_length=len(SLIPS),
        advanced=True,
    )
    resolution: Resolution = entry(
        "Resolution",
        "Auto solves for the temperature inside the cell if the cell has a thermal conductivity "
        "and the gradient matters. Otherwise the cell is lumped at one temperature.",
        default=AUTO,
        advanced=True,
    )
    venting: bool = entry(
        "Venting",
        "Turn this off to simulate the cell as sealed, even if it has a vent.",
        default=True,
        advanced=True,
    )
    constant_fuel: bool = entry(
        "Constant fuel",
        "The reactants are never used up, as in the classical theory of thermal explosion.",
        default=False,
        advanced=True,
    )
    runaway_rate: HeatingRate = entry(
        "Runaway rate",
        "The cell is in thermal runaway once both its rate of temperature rise and its "
        "self-heating rate have reached this value.",
        default="1 K/s",
        advanced=True,
    )

    _trial: Trial | None = None
    _gas_draws: Any = None  # the standard normals of the class's gas, once they are drawn
    _memory: Memory | None = None

    def faults(self) -> Iterator[Fault]:
        if self.checks == []:
            yield Fault(
                "checks",
                "a case with no check would always pass; name at least one check, or "
                "leave this key out to get no_runaway",
            )
        yield from InputError(faults_of_tests(self.cell)).under("cell").faults
        yield from self.scenario.faults_in(self)
        yield from resolution_faults(self)
        for index, check in enumerate(self.checks or ()):
            if reason := check.unsuited_to(self.setup):
                yield Fault(f"checks.{index}", reason)
            elif check.follows_gas and self.room is None:
                message = f"{check.name} needs a room, such as room: {{volume: 30 m^3}}"
                yield Fault(f"checks.{index}", message)
        if self.room and (reason := GasBelowLfl().unsuited_to(self.setup)):
            yield Fault("room", reason)

    def resolved(self) -> dict[str, Any]:
        return super().resolved() | {"checks": [check.resolved() for check in self.all_checks()]}

    def table_notes(self) -> list[str]:
        """How each of the scenario's tables was read."""
        setup = self.setup
        ambient = filter(None, [setup.ambient_provenance])
        notes = [f"The table of ambient temperature: {each.in_words()}" for each in ambient]
        return notes + (setup.load.notes() if setup.load else [])

    def all_checks(self) -> list[Check]:
        """The checks that the scenario insists on, and the case's own or else the usual ones."""
        required = self.scenario.required_checks()
        chosen = self.checks or self.scenario.default_checks()
        of_gas = self.room and self.checks and all(check.follows_gas for check in chosen)
        if of_gas and self.scenario.ends_in_runaway():
            return list(chosen)
        if self.room and not self.checks:
            chosen = [*chosen, GasBelowLfl()]
        held = [(check.name, getattr(check, "limit", None)) for check in required]
        return required + [c for c in chosen if (c.name, getattr(c, "limit", None)) not in held]

    @property
    def setup(self) -> Setup:
        return self.scenario.setup()

    @property
    def follows_gas(self) -> bool:
        """Whether a check is about the gas in the room."""
        return self.room is not None and any(check.follows_gas for check in self.all_checks())

    def vent_gas(self) -> VentGas | None:
        """That of one cell of a single case, if it is known."""
        gas = self.cell.vent_gas(self.highest_soc())
        return gas if gas is None or self._gas_draws is None else gas.drawn(*self._gas_draws)

    @property
    def remembers(self) -> bool:
        return self._memory is not None

    def remembering(self) -> Self:
        """Its copies share their solves wherever they differ only in the room or the gas."""
        copy = self.model_copy()
        copy._memory = self._memory or Memory()
        return copy

    @property
    def trial(self) -> Trial | None:
        return self._trial

    def on_trial(self, **changes: Any) -> Self:
        """This case as one that is solved on behalf of the user's. The changes are `Trial`'s."""
        copy = self.model_copy()
        copy._trial = replace(self._trial or Trial(), **changes)
        return copy

    def stated_temperatures(self) -> list[physics.Values]:
        return self.scenario.stated_temperatures()

    def stated_values(self) -> dict[str, Any]:
        """Every number of the scenario, by its path."""
        return dict(paths.numbers_in(self.scenario, "scenario"))

    def exposure(self) -> Exposure:
        """Only of a kind that exposes a single cell."""
        assert isinstance(self.scenario, CellScenario)
        return self.scenario.exposure(self)

    def casing_area(self) -> float | None:
        return self.scenario.casing_area(self)

    def fan_speed(self) -> float | None:
        return self.scenario.fan_speed(self)

    def skipped_temperature(self) -> physics.Values:
        return self.scenario.skipped_temperature()

    def to_the_end_of_the_load(self) -> Self | None:
        whole = self.scenario.to_the_end_of_the_load(self)
        return self.model_copy(update={"scenario": whole}) if whole else None

    def oven_reaches(self) -> physics.Values:
        return self.scenario.oven_reaches()

    def hotter_by(self, shift: physics.Values) -> Self:
        return self.model_copy(update={"scenario": self.scenario.hotter_by(shift)})

    def highest_soc(self) -> physics.Values:
        """The state of charge whose reactions are screened: a load may raise it."""
        return self.scenario.highest_soc(self)

    def physical_cell(self) -> physics.Cell:
        stated = self.cell.at_charge(self.highest_soc())
        cell = stated.physics(venting=self.venting, constant_fuel=self.constant_fuel)
        if (trial := self._trial) is None or np.all(trial.heat_factor == 1):
            return cell
        reactions = (
            replace(each, energy=np.maximum(each.energy, each.energy * trial.heat_factor))
            for each in cell.reactions
        )
        return replace(cell, reactions=tuple(reactions))

    def is_long(self) -> bool:
        """Whether even one solve is costly, so that a study may hold fewer such cases."""
        return self.scenario.is_long(self)

    def is_uncertain(self) -> bool:
        return self.has_uncertain_cell() or bool(self.scatters())

    def scatters(self) -> list[Scatter]:
        """What differs from test to test, besides the cell."""
        found = list(self.scenario.scatters(self))
        if self._has_gas_to_draw():
            found.append(Scatter("the vent gas", DRAWS, lambda scenario, _: scenario))
        return found

    def _has_gas_to_draw(self) -> bool:
        gas = self.vent_gas() if self.follows_gas and self._gas_draws is None else None
        return gas is not None and gas.is_uncertain

    def scatter_in_words(self) -> str:
        return " and ".join(each.subject for each in self.scatters())

    def with_draws(self, normals: np.ndarray | None) -> Self:
        """With the scatters' columns of standard normals, or for None their nominal values."""
        scenario, start = self.scenario, 0
        for each in self.scatters():
            own = None if normals is None else normals[..., start : start + each.columns]
            scenario, start = each.draw(scenario, own), start + each.columns
        copy = self.model_copy(update={"scenario": scenario})
        if self._has_gas_to_draw():
            copy._gas_draws = np.zeros(DRAWS) if normals is None else normals[..., -DRAWS:]
        return copy

    def has_uncertain_cell(self) -> bool:
        return bool(self.cell.uncertainty and self.cell.uncertainty.spreads)

    def lumped(self) -> Self:
        """This case on a cell of one temperature, which raises no doubt about that."""
        cell = self.cell.model_copy(update={"conductivity": None, "mandrel": None, "shell": None})
        if block := cell.uncertainty:
            cell = cell.model_copy(update={"uncertainty": block.ignoring(INTERIOR)})
        return self.model_copy(update={"cell": cell, "resolution": AUTO})

    def uncertain_rig(self) -> Rig | None:
        rig = self.scenario.heater_rig()
        return rig if rig and rig.is_uncertain() else None

    def with_rig(self, rig: Rig) -> Self:
        return paths.replace(self, f"scenario.{self.scenario.rig_path()}", rig)

    def without_uncertainty(self) -> Self:
        return paths.replace(self, "cell.uncertainty", None).with_draws(None)

    def takes_arrays(self) -> bool:
        """Whether a batch can go through one `simulate`. If not, solve one case at a time."""
        return self.scenario.takes_arrays(self) and not self.follows_gas

    def simulate(
        self,
        *,
        trace: bool = False,
        search: bool = False,
        brief: bool = False,
        until_spread: bool = False,
    ) -> Solution:
        """Solve the case, or the batch that `paths.replace` has made of it.

        For a `search`, only whether and when the cell runs away is found. With `brief`, only
        what the verdict needs, the runaway and the peak. `until_spread` ends a stack or a module
        at its second runaway, and changes nothing before that.
        A check on gas needs the trace, and is never solved in brief.
        """
        whole = self.follows_gas and not search
        brief = brief and not whole
        flags = self.cell.thresholds.given() | {"out_of_range": assumptions.ceiling(self.cell)}
        settings = (FollowingGas if whole else Settings)(
            runaway_rate=self.runaway_rate,
            flags={} if search or brief else flags,
            trace=trace,
            stop_at_runaway=search or until_spread,
            brief=brief,
            look_ahead=not search,
        )
        if self._memory is None or not whole:
            return self.scenario.simulate(self, settings)
        solve = partial(self.scenario.simulate, self, settings)
        inputs = self._as_solved(), settings
        return self._memory.recall(inputs, solve, in_full=trace or not self._trial)

    def _as_solved(self) -> Self:
        """Without what has no bearing on a solve."""
        cell = self.cell.model_copy(update={"name": "", "gas": None, "uncertainty": None})
        copy = self.model_copy(update={"room": None, "cell": cell})
        copy._gas_draws = copy._memory = None
        return copy


def case_of_test(cell: Cell, test: CellTest) -> Case:
    """The test as a case on the cell, before any test has narrowed it."""
    scenario = test.scenario or {"kind": "standard", "name": test.passed}
    if test.lacks_its_rig():
        is_clamped = cell.shape.kind == "box" and cell.shell
        scenario = scenario | {"rig": "plate" if is_clamped else "film"}
    untested = cell.model_copy(update={"tests": None})
    return parse(Case, {"cell": untested, "soc": test.soc, "scenario": scenario})


def faults_of_tests(cell: Cell) -> Iterator[Fault]:
    """A cell cannot read its own tests' scenarios. The paths are from the cell's top."""
    for index, test in enumerate(cell.tests or ()):
        try:
            case = case_of_test(cell, test)
        except InputError as error:
            faults = [Fault("passed", f.message) if test.passed else f for f in error.faults]
        else:
            faults = list(faults_as_a_test(test, case))
        yield from InputError(faults).under(f"tests.{index}").faults


def parse_case(data: object, folder: Path | None = None) -> Case:
    """A case from the keys of a case file. Files that it names are opened only given a `folder`."""
    return parse(Case, data, folder)


def load_case(path: str | Path) -> Case:
    """A case from a YAML or JSON file."""
    path = Path(path)
    return parse_case(load_document(path), path.parent)
