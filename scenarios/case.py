"""A case: a cell, what is done to it, and what it must withstand."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import BeforeValidator

from kinetics import cell as physics
from kinetics.solution import Settings, Solution
from scenarios.cells.cell import Cell
from scenarios.cells.library import DEFAULT_CELL, resolve_cell
from scenarios.inputs.documents import load_document
from scenarios.inputs.errors import Fault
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
from scenarios.kinds.base import Scenario
from scenarios.simulation.resolution import resolution_faults
from scenarios.simulation.specimen import AUTO, Resolution
from scenarios.verdict.checks import AnyCheck
from scenarios.verdict.checks.base import Check
from scenarios.verdict.subject import Setup

MAX_CHECKS = 20


def _as_list(value: object) -> object:
    return [value] if isinstance(value, str | dict) else value


class Case(Schema):
    """One screening. Make one with `parse_case` or `load_case`."""

    name: Name = entry("Name", default="")
    project: Name | None = entry("Project", default=None)
    tags: Annotated[list[Name], BeforeValidator(_as_list)] | None = entry(
        "Tags", "Separated by commas.", default=None, max_length=20
    )
    notes: Note | None = entry("Notes", default=None, advanced=True)
    cell: Annotated[
        Cell, BeforeValidator(resolve_cell, json_schema_input_type=str | Cell | dict[str, Any])
    ] = entry(
        "Cell",
        "A library name, an inline cell, or {base: NAME} with the keys that differ.",
        default=DEFAULT_CELL,
    )
    soc: Fraction = entry("State of charge", default="100 %")
    scenario: Annotated[Scenario, by_kind(KINDS), AS_WRITTEN] = entry("Scenario")
    checks: Annotated[list[AnyCheck], BeforeValidator(_as_list)] | None = entry(
        "Checks", "By default, no_runaway.", default=None, max_length=MAX_CHECKS
    )
    resolution: Resolution = entry(
        "Resolution",
        "Auto resolves conduction inside a cell that has a conductivity, where it matters.",
        default=AUTO,
        advanced=True,
    )
    venting: bool = entry(
        "Venting", "Turn off to keep a cell that has a vent sealed.", default=True, advanced=True
    )
    constant_fuel: bool = entry(
        "Constant fuel", "Reactants are never used up.", default=False, advanced=True
    )
    runaway_rate: HeatingRate = entry(
        "Runaway rate",
        "Runaway is when the net and the self-heating rate have both reached this.",
        default="1 K/s",
        advanced=True,
    )

    def faults(self) -> Iterator[Fault]:
        if self.checks == []:
            yield Fault(
                "checks", "a case with no check would always pass; name one, or leave it out"
            )
        yield from self.scenario.faults_in(self)
        yield from resolution_faults(self)
        for index, check in enumerate(self.checks or ()):
            if reason := check.unsuited_to(self.setup):
                yield Fault(f"checks.{index}", reason)

    def resolved(self) -> dict[str, Any]:
        return super().resolved() | {"checks": [check.resolved() for check in self.all_checks()]}

    def all_checks(self) -> list[Check]:
        """The checks that the scenario insists on, and the case's own or else the usual ones."""
        required = self.scenario.required_checks()
        chosen = self.checks or self.scenario.default_checks()
        names = {check.name for check in required}
        return required + [check for check in chosen if check.name not in names]

    @property
    def setup(self) -> Setup:
        return self.scenario.setup()

    def hotter_by(self, shift: physics.Values) -> Self:
        return self.model_copy(update={"scenario": self.scenario.hotter_by(shift)})

    def highest_soc(self) -> physics.Values:
        """The state of charge whose reactions are screened: a load may raise it."""
        return self.scenario.highest_soc(self)

    def physical_cell(self) -> physics.Cell:
        cell = self.cell.at_charge(self.highest_soc())
        return cell.physics(venting=self.venting, constant_fuel=self.constant_fuel)

    def is_long(self) -> bool:
        """Whether screening takes so long that a server should do it in the background."""
        return self.scenario.is_long(self)

    def takes_arrays(self) -> bool:
        """Whether a batch can go through one `simulate`. If not, solve one case at a time."""
        return self.scenario.takes_arrays(self)

    def simulate(
        self, *, trace: bool = False, search: bool = False, brief: bool = False
    ) -> Solution:
        """Solve the case, or the batch that `paths.replace` has made of it.

        For a `search`, only whether and when the cell runs away is found. With `brief`, only
        what the verdict needs, the runaway and the peak.
        """
        flags = self.cell.thresholds.given()
        if (hottest := self.cell.valid_range.max_temperature) is not None:
            flags["out_of_range"] = hottest
        settings = Settings(
            runaway_rate=self.runaway_rate,
            flags={} if search or brief else flags,
            trace=trace,
            stop_at_runaway=search,
            brief=brief,
            look_ahead=not search,
        )
        return self.scenario.simulate(self, settings)


def parse_case(data: object, folder: Path | None = None) -> Case:
    """A case from the keys of a case file. Files that it names are opened only given a `folder`."""
    return parse(Case, data, folder)


def load_case(path: str | Path) -> Case:
    """A case from a YAML or JSON file."""
    path = Path(path)
    return parse_case(load_document(path), path.parent)
