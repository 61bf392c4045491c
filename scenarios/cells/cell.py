"""The cell of a case, and of a cell file."""

from collections.abc import Iterable, Iterator
from typing import Annotated

import numpy as np

from kinetics import cell as physics
from scenarios.cells import contents
from scenarios.cells.classes.datasheet import CHEMISTRIES, Datasheet, Estimate
from scenarios.cells.classes.vent_gas import VentGas, vent_gas
from scenarios.cells.contents import Amount, Scaling
from scenarios.cells.electrical.circuit import Circuit
from scenarios.cells.electrical.estimate import Source, estimated_circuit, source_of
from scenarios.cells.electrical.protection import Protection
from scenarios.cells.electrochemistry.design import Electrochemistry
from scenarios.cells.evidence import Evidence, TestedRange
from scenarios.cells.interior import Conductivity, Mandrel, Shell, interior_faults
from scenarios.cells.reaction import Reaction
from scenarios.cells.shape import Box, Cylinder
from scenarios.cells.soc_tables import ByCharge, at_charge, knots, tables_in
from scenarios.cells.tests import MAX_TESTS, CellTest, Finding
from scenarios.cells.uncertainty import Uncertainty
from scenarios.cells.vent import Vent
from scenarios.cells.vent.gas import Gas
from scenarios.inputs import paths, units
from scenarios.inputs.errors import Fault, quoted, unknown
from scenarios.inputs.schema import (
    AS_WRITTEN,
    Fraction,
    Mass,
    Measure,
    Name,
    Note,
    Schema,
    Temperature,
    by_kind,
    entry,
)

MAX_REACTIONS = 64


class Short(Schema):
    """An internal short, which turns the stored electrical energy into heat."""

    trigger_temperature: Annotated[float, ByCharge(units.TEMPERATURE, 23.15, 2273.15)] = entry(
        "Trigger temperature"
    )
    energy: Annotated[float, ByCharge(units.ENERGY, 0, 1e8)] = entry("Stored energy")
    time_constant: Annotated[float, ByCharge(units.TIME, 1e-3, 1e7)] = entry(
        "Time constant", default="10 s"
    )
    hot_share: Annotated[float, Measure(None, 0, 0.5, percent=True)] | None = entry(
        "Share that must be hot",
        "The short sets in once the mean of this hottest share of the cell reaches the trigger "
        "temperature. By default, it sets in once any point does.",
        default=None,
        advanced=True,
    )
    source: Note | None = entry("Source", default=None, advanced=True)

    def physics(self) -> physics.Short:
        share = 0.0 if self.hot_share is None else self.hot_share
        return physics.Short(self.energy, self.trigger_temperature, self.time_constant, share)


class Thresholds(Schema):
    """Temperatures that a result flags. They change nothing in the physics."""

    max_operating_temperature: Temperature | None = entry(
        "Maximum operating temperature", default=None
    )
    voltage_loss: Temperature | None = entry("Voltage loss", default=None)
    separator_melt: Temperature | None = entry("Separator melt", default=None)

    def given(self) -> dict[str, float]:
        return {name: value for name, value in self if value is not None}


class ValidRange(Schema):
    """What the cell's values are known to describe."""

    min_soc: Fraction = entry(
        "Lowest state of charge",
        "A case at a lower state of charge is screened at this one.",
        default="100 %",
    )
    max_soc: Fraction = entry(
        "Highest state of charge",
        "A case at a higher state of charge cannot pass.",
        default="100 %",
    )
    max_temperature: Temperature | None = entry(
        "Highest temperature",
        "The highest temperature at which the cell's values hold. A case in which the cell gets "
        "hotter cannot pass. The default is 160 °C.",
        default=None,
    )
    max_charge_rate: Annotated[float, Measure(None, 1e-3, 1000)] | None = entry(
        "Highest charge rate",
        "The highest charging C-rate that the maker allows. The default is 1C.",
        default=None,
    )
    min_charge_temperature: Temperature | None = entry(
        "Lowest charging temperature",
        "The lowest temperature at which the maker allows that charge rate. The default is 10 °C.",
        default=None,
    )

    def faults(self) -> Iterator[Fault]:
        if self.min_soc > self.max_soc:
            yield Fault("min_soc", "is above max_soc")


class Cell(Schema):
    """A cell: its body, its reactions, and what it may also have."""

    name: Name = entry("Cell name", default="custom")
    description: Note | None = entry("Description", default=None, advanced=True)
    source: Note | None = entry("Source", default=None, advanced=True)
    datasheet: Datasheet | None = entry(
        "Datasheet",
        "The cell's class (its chemistry and format) supplies every value that you leave out.",
        default=None,
    )
    shape: Annotated[Cylinder | Box, by_kind({"cylinder": Cylinder, "box": Box}), AS_WRITTEN] = (
        entry("Shape")
    )
    mass: Mass = entry("Mass")
    specific_heat: Annotated[float, Measure(units.SPECIFIC_HEAT, 100, 1e4)] = entry("Specific heat")
    emissivity: Fraction = entry("Emissivity", default=0.8)
    conductivity: Conductivity | None = entry("Conductivity", default=None)
    mandrel: Mandrel | None = entry("Mandrel", default=None, advanced=True)
    shell: Shell | None = entry("Shell", default=None, advanced=True)
    contact_resistance: Annotated[float, Measure(units.THERMAL_RESISTANCE, 0, 0.1)] | None = entry(
        "Contact between cells",
        "The thermal resistance between two such cells that touch in a stack, during a runaway. "
        "By default there is none.",
        default=None,
        advanced=True,
    )
    reactions: list[Reaction] = entry(
        "Reactions",
        "The abuse reactions, such as the decomposition of the solid electrolyte interphase (SEI).",
        max_length=MAX_REACTIONS,
    )
    vent: Vent | None = entry("Vent", default=None)
    gas: Gas | None = entry(
        "Vent gas",
        "The gas of a full runaway, as a UL 9540A cell report gives it. The cell's class supplies "
        "what you leave out.",
        default=None,
    )
    short: Short | None = entry("Internal short", default=None)
    circuit: Circuit | None = entry(
        "Circuit",
        "The equivalent circuit, which is required under an electrical load.",
        default=None,
        advanced=True,
    )
    protection: Protection | None = entry(
        "Protective devices",
        "A fuse, a PTC or a current interrupter. A cell that states none is taken to have none.",
        default=None,
    )
    electrochemistry: Electrochemistry | None = entry(
        "Electrochemistry",
        "The parameters for the porous-electrode (DFN) scenarios.",
        default=None,
        advanced=True,
    )
    thresholds: Thresholds = entry("Temperatures to flag", default={}, advanced=True)
    valid_range: ValidRange = entry("Valid range", default={}, advanced=True)
    tested_range: TestedRange | None = entry("Tested range", default=None, advanced=True)
    evidence: Evidence | None = entry("Evidence", default=None, advanced=True)
    uncertainty: Uncertainty | None = entry("Uncertainty", default=None, advanced=True)
    tests: list[CellTest] | None = entry(
        "Tests",
        "Abuse tests of this make of cell. Each test narrows the uncertainty.",
        default=None,
        max_length=MAX_TESTS,
    )
    estimated: Estimate | None = entry(
        "Estimate",
        "Tcrit writes this block to record which values came from the cell's class.",
        default=None,
        advanced=True,
    )
    scaling: list[Scaling] | None = entry(
        "Scaling",
        "Tcrit writes this block to record which values were scaled with the mass. It is only a "
        "record, and scales nothing.",
        default=None,
        max_length=contents.MAX_CONTENTS,
        advanced=True,
    )

    _findings: tuple[Finding, ...] = ()

    @property
    def findings(self) -> tuple[Finding, ...]:
        """What became of the tests of a cell that they have narrowed."""
        return self._findings

    def with_findings(self, findings: Iterable[Finding]) -> "Cell":
        copy = self.model_copy()
        copy._findings = tuple(findings)
        return copy

    def is_estimated(self, key: str) -> bool:
        """Whether the cell has this key from its datasheet's class."""
        return self.estimated is not None and key in self.estimated.keys

    def as_source(self) -> Source:
        return source_of(self.circuit, self.datasheet, float(self.mass))

    def circuit_or_estimate(self) -> Circuit:
        """The estimate is good enough only for an external short."""
        return self.circuit or estimated_circuit(self.as_source())

    def notes(self) -> list[str]:
        """What was estimated from a datasheet or scaled from a base, in plain sentences."""
        names = [reaction.name for reaction in self.reactions]
        scaled = [note for each in self.scaling or () if (note := contents.in_words(each, names))]
        if not self.estimated:
            return scaled
        sizes = " × ".join(f"{1e3 * size:.4g}" for key, size in self.shape if key != "kind")
        body = {"shape": f"{sizes} mm", "mass": units.MASS.show(self.mass, 4)}
        return [*self.estimated.notes(body), *scaled]

    def amounts(self) -> dict[str, Amount]:
        """The contents, which follow the mass, by path."""
        found = {
            f"reactions.{reaction.name}.{key}": getattr(reaction, key)
            for reaction in self.reactions
            for key in contents.REACTANT_KEYS
        }
        for path in contents.OTHER_CONTENTS:
            block, key = path.split(".")
            found[path] = getattr(getattr(self, block), key, None)
        return {path: amount for path, amount in found.items() if amount is not None}

    def faults(self) -> Iterator[Fault]:
        for path, amount in self.amounts().items() if self.scaling else ():
            yield from contents.limit_faults(path, amount, paths.measure_at(self, path))
        names = ["short"] if self.short else []
        for index, reaction in enumerate(self.reactions):
            if reaction.name in names:
                yield Fault(f"reactions.{index}.name", f"{quoted(reaction.name)} is already in use")
            names.append(reaction.name)
        yield from interior_faults(self)
        if self.vent:
            yield from at_charge(self, knots(self))._vent_faults(self.vent)
        elif self.protection and self.protection.cid:
            yield Fault(
                "protection.cid", "needs a cell with a vent block, which gives its pressure"
            )
        if self.uncertainty:
            yield from self.uncertainty.faults_in(self)
        if self.tests and not (self.uncertainty and self.uncertainty.spreads):
            message = (
                "can only narrow a cell's uncertainty, and this cell has none; give its datasheet, "
                "and leave out any uncertainty: null"
            )
            yield Fault("tests", message)
        valid = self.valid_range
        if short := [t.socs[-1] for t in tables_in(self.gas) if t.socs[-1] < valid.max_soc]:
            yield Fault(
                "gas",
                f"has a table that ends at {100 * short[0]:.0f} % SOC, but a fuller cell gives "
                "more gas; add a row for the highest state of charge, or lower valid_range.max_soc",
            )
        for table in tables_in([self.reactions, self.vent, self.short]):
            if table.socs[0] > valid.min_soc or table.socs[-1] < valid.max_soc:
                covered = f"from {100 * table.socs[0]:.0f} % to {100 * table.socs[-1]:.0f} %"
                yield Fault(
                    "valid_range",
                    f"is wider than one of the cell's tables, which only goes {covered} SOC",
                )
                break

    def at_charge(self, soc: physics.Values) -> "Cell":
        """This cell with numbers for its tables, at the nearest charge in its valid range."""
        lowest, highest = self.valid_range.min_soc, self.valid_range.max_soc
        return at_charge(self, np.minimum(np.maximum(soc, lowest), highest))

    def sampled(self, normals: np.ndarray, soc: physics.Values) -> "Cell":
        """Cells from its uncertainty, one for each row of normals, at this state of charge."""
        assert self.uncertainty
        screened = np.maximum(soc, self.valid_range.min_soc)
        cells = self.uncertainty.vary(self.at_charge(soc), normals, screened)
        return cells.model_copy(update={"uncertainty": None, "tests": None})

    def chemistry(self) -> str | None:
        """That of the class which fills in its gas."""
        if self.datasheet:
            return self.datasheet.chemistry
        return self.gas.chemistry if self.gas else None

    def capacity(self) -> float | None:
        """In Ah: the datasheet's, scaled like the reactants, or else typical of the mass."""
        if self.datasheet:
            scaled = (s for s in self.scaling or () if any("reactions." in p for p in s.values))
            return self.datasheet.capacity / 3600 * max((s.factor for s in scaled), default=1.0)
        kind = CHEMISTRIES.get(self.chemistry() or "")
        return self.mass * kind.specific_energy / kind.voltage if kind else None

    def vent_gas(self, soc: float) -> VentGas | None:
        """That of a full runaway, unless neither the cell nor its class gives all of it."""
        soc = float(np.clip(soc, self.valid_range.min_soc, self.valid_range.max_soc))
        own = at_charge(self.gas, soc) if self.gas else Gas.model_construct()
        return vent_gas(own, self.chemistry(), self.capacity(), soc)

    def _vent_faults(self, vent: Vent) -> Iterator[Fault]:
        names = [reaction.name for reaction in self.reactions]
        if vent.electrolyte_reaction not in (None, *names):
            message = unknown("reaction", vent.electrolyte_reaction, names)
            yield Fault("vent.electrolyte_reaction", message)
        volume = self.shape.physics().volume
        if vent.headspace >= volume:
            message = f"must be below the cell's {units.VOLUME.show(volume, 4)}"
            if any("vent.headspace" in each.values for each in self.scaling or ()):
                message = (
                    f"is scaled with the mass to {units.VOLUME.show(vent.headspace, 4)}, but "
                    f"{message}; check the mass and the shape, or give the head space"
                )
            yield Fault("vent.headspace", message)
        moles = sum(r.gas * r.reactant_mass(volume) * r.initial_amount for r in self.reactions)
        if np.any(vent.electrolyte_mass + moles * vent.gas_molar_mass > 0.8 * self.mass):
            yield Fault(
                "vent.electrolyte_mass",
                "with the reactions' gas, this is more than 80 % of the cell's mass",
            )

    def physics(self, *, venting: bool = True, constant_fuel: bool = False) -> physics.Cell:
        """For the solvers. Any tables must have been evaluated by `at_charge`."""
        shape = self.shape.physics()
        return physics.Cell(
            shape=shape,
            mass=self.mass,
            specific_heat=self.specific_heat,
            emissivity=self.emissivity,
            reactions=tuple(reaction.physics(shape.volume) for reaction in self.reactions),
            vent=self.vent.physics(sealed=not venting) if self.vent else None,
            short=self.short.physics() if self.short else None,
            constant_fuel=constant_fuel,
        )
