"""The usual range of each key whose slip of unit, sign or per cent leans towards a pass."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from kinetics.constants import ZERO_CELSIUS
from kinetics.solution import Solution
from scenarios.cells.cell import Cell
from scenarios.cells.electrical.circuit import Circuit
from scenarios.cells.electrical.circuit_tables import on_grid
from scenarios.inputs.units import celsius
from scenarios.verdict import assumptions
from scenarios.verdict.codes import Code
from scenarios.verdict.doubts.base import Doubt
from scenarios.verdict.subject import Subject
from scenarios.words import time_span


class Usual(NamedTuple):
    """In SI units. Zero is never a slip."""

    low: float = 0.0
    high: float = math.inf
    unit: str = ""

    def doubt(self, code: Code, what: str, value: Any) -> Doubt:
        def explain() -> str:
            side, limit = ("above", self.high) if value > self.high else ("below", self.low)
            return f"{what} is {self._show(value)}, and is seldom {side} {self._show(limit)}."

        return Doubt(code, (value != 0) & ((value < self.low) | (value > self.high)), explain)

    def _show(self, value: float) -> str:
        scaled = {"°C": celsius(value), "%": 100 * value, "mV/K": 1e3 * value, "bar": value / 1e5}
        return f"{scaled.get(self.unit, value):.4g} {self.unit}".strip()


def _up_to(hottest: float) -> Usual:
    return Usual(ZERO_CELSIUS - 70, ZERO_CELSIUS + hottest, "°C")


# By the end of a path in a scenario.
_SCENARIO = {
    r"(scenario|heater)\.efficiency": Usual(0.1, unit="%"),
    r"depth_of_discharge": Usual(0.0101, unit="%"),
    r"melting\.latent_heat": Usual(high=5e5, unit="J/kg"),  # above that of ice or aluminium
    r"dehydration\.latent_heat": Usual(high=2.6e6, unit="J/kg"),  # above that of water alone
    r"(melting|dehydration)\.start": _up_to(1200),
    r"\.failure_temperature": Usual(high=ZERO_CELSIUS + 1800, unit="°C"),  # above silica's
    r"short_resistance": Usual(high=20.0, unit="Ω"),
    r"^scenario\.conductivity": Usual(high=200.0, unit="W/m/K"),  # along a sheet's layers
    r"vehicle\.mass": Usual(20.0, unit="kg"),
}
# Of a heater's rig: over the area that it covers, and over the cell's heat capacity.
_RIG = {"contact": Usual(15.0, unit="W/m²/K"), "losses": Usual(high=150.0, unit="W/m²/K")}
_RIG_CAPACITY = Usual(high=10.0, unit="times the cell's")
_CHAMBER = Usual(high=200.0, unit="W/m²/K")  # moving air gives up to about 100
_VENT = Usual(high=0.2, unit="%")  # of a casing's walls
_CELL = {
    "thresholds.separator_melt": _up_to(350),
    "vent.solvent.latent_heat": Usual(high=1e6, unit="J/kg"),
}
_CELL_IN_A_STACK = {"contact_resistance": Usual(high=0.03, unit="m²·K/W")}
_CELL_UNDER_LOAD = {
    "thresholds.voltage_loss": _up_to(350),
    "thresholds.max_operating_temperature": _up_to(200),
    "valid_range.min_charge_temperature": _up_to(200),
    "valid_range.max_charge_rate": Usual(high=30.0, unit="C"),
}
_CIRCUIT = {
    "circuit.reference_temperature": _up_to(200),
    "circuit.min_temperature": _up_to(200),
    "circuit.max_temperature": _up_to(200),
    "circuit.resistance_factor": Usual(0.1, unit="%"),
}
_ELECTRODES = {
    f"electrochemistry.{side}.{key}_factor": Usual(high=10.0)
    for side in ("negative", "positive")
    for key in ("rate", "diffusivity")
}
_DEVICES = {
    "protection.ptc.trip_temperature": Usual(ZERO_CELSIUS + 65, unit="°C"),
    "protection.ptc.tripped_resistance": Usual(high=200.0, unit="Ω"),
    "protection.cid.pressure": Usual(3e5, unit="bar"),
}
# A fuse's rated current over the capacity, and its I²t over the square of that current.
_FUSE_RATE, _FUSE_TIME = Usual(0.3, unit="C"), Usual(1e-3, unit="s")
_ACROSS, _ALONG = Usual(high=10.0, unit="W/m/K"), Usual(high=200.0, unit="W/m/K")
_RATED, _MAX_CURRENT = Usual(0.7, 1.7, "%"), Usual(high=200.0, unit="C")
_ENTROPIC, _MEAN_ENTROPIC = Usual(high=2e-3, unit="mV/K"), Usual(high=0.8e-3, unit="mV/K")
_REACTANT = Usual(1e-3, unit="%")
_AMOUNT = Usual(0.01, unit="%")
_TRIGGER = Usual(high=ZERO_CELSIUS + 370, unit="°C")
_STORED = Usual(5.0, unit="Wh/kg")
_NEAR_A_SHORT = 30.0  # K
_SLOWEST_FRONT = 0.1e-3  # across a cell, a third slower than in the class of LFP cells, m/s
_CHECK_THE_SHORT = (
    "Check short.time_constant and its unit. If a soft short is meant, acknowledge this doubt."
)


def of_scenario(case: Subject, solution: Solution) -> Iterator[Doubt]:
    code = Code.IMPLAUSIBLE_SCENARIO
    for path, value in case.stated_values().items():
        for ending, usual in _SCENARIO.items():
            if re.search(f"{ending}$", path):
                yield usual.doubt(code, f"The key {path}", value)
        if (key := path.rpartition("rig.")[2]) != path:
            yield from _of_rig(case, key, value)
        if path.endswith(".first_temperature"):
            yield _kelvin_as_celsius(code, path.removesuffix(".first_temperature"), value)
        if path.endswith("casing.vent_area") and solution.events["runaway"].occurred.any():
            what = "The casing's vent_area over the area of its walls"
            yield _VENT.doubt(code, what, value / case.casing_area())
    if case.setup.kind == "standard" and case.setup.convection is not None:
        yield _CHAMBER.doubt(code, "The convection in a standard's oven", case.setup.convection)
    if case.setup.load and (delivery := solution.delivery):  # only a charge starts from a flat cell
        may_be_a_slip = delivery.demand.values.max() > 0 or delivery.demand.values.min() == 0
    else:
        may_be_a_slip = case.cell.valid_range.min_soc < 1
    if may_be_a_slip:
        yield _share_as_percent(code, "state of charge", case.soc)


def _of_rig(case: Subject, key: str, value: Any) -> Iterator[Doubt]:
    code, cell, covered = Code.IMPLAUSIBLE_SCENARIO, case.cell, case.setup.covered_area
    if key in _RIG:
        area = covered + (covered == 0) * cell.shape.physics().heated_area
        yield _RIG[key].doubt(code, f"The rig's {key} over the area that it covers", value / area)
    elif key == "heat_capacity":
        share = value / (cell.mass * cell.specific_heat)
        yield _RIG_CAPACITY.doubt(code, "The rig's heat capacity", share)


def of_cell(case: Subject, solution: Solution) -> Iterator[Doubt]:
    """Only those of the values that this case uses."""
    cell, setup, code = case.cell, case.setup, Code.IMPLAUSIBLE_BODY
    ranges = _CELL | (_CELL_UNDER_LOAD if setup.load else {})
    ranges |= _CELL_IN_A_STACK if setup.triggered else {}
    if setup.porous:
        ranges |= _ELECTRODES
        yield from _of_pores(cell)
    if setup.load and cell.circuit and not setup.porous:
        ranges |= _CIRCUIT
        yield from _of_circuit(cell.circuit)
    for path, usual in ranges.items():
        yield from _at(cell, path, usual)
    is_shown = code in (case.acknowledge or ())  # only so that the result shows it
    if is_shown:
        yield from of_conductivity(case)
    for device, doubt in of_devices(case):
        if is_shown or solution.events[device].occurred[0]:
            yield doubt
    if setup.set_point is not None or setup.cell_count > 1:
        yield _share_as_percent(code, "emissivity", cell.emissivity)
    full, volume = cell.at_charge(1.0), cell.shape.physics().volume
    for reaction in full.reactions:
        name, share = reaction.name, reaction.reactant_mass(volume) / cell.mass
        what = f"The share of the cell's mass that is the reactant of {name}"
        yield _REACTANT.doubt(Code.IMPLAUSIBLE_HEAT, what, share)
        what = f"The initial_amount of {name}"
        yield _AMOUNT.doubt(Code.IMPLAUSIBLE_HEAT, what, reaction.initial_amount)
    if full.short and setup.cell_count == 1:  # among several cells, harsher ones are tried
        yield _TRIGGER.doubt(code, "The cell's short temperature", full.short.trigger_temperature)


def of_short(case: Subject, solution: Solution, asks_margin: bool) -> Iterator[Doubt]:
    """A token of a short, where it sets in, or may do so in a sampled cell or a hotter oven."""
    cell, events = case.cell, solution.events
    full, own = cell.at_charge(1.0).short, cell.at_charge(case.highest_soc()).short
    if not (full and own):
        return
    is_near = events["peak"].temperature > own.trigger_temperature - _NEAR_A_SHORT
    matters = events["short"].occurred | is_near | asks_margin
    if case.setup.cell_count > 1:  # once one of them runs away, harsher shorts are tried
        matters = matters & ~events["runaway"].occurred
    stored = full.energy / 3600 / cell.mass
    doubt = _STORED.doubt(Code.IMPLAUSIBLE_HEAT, "The energy of the cell's short", stored)
    yield replace(doubt, applies=doubt.applies & matters & (cell.valid_range.max_soc > 0.3))
    slowest = np.maximum(assumptions.SLOWEST_SHORT, assumptions.thickness(cell) / _SLOWEST_FRONT)
    yield Doubt(
        Code.IMPLAUSIBLE_KINETICS,
        matters & (own.time_constant > slowest) & (own.energy > 0),
        lambda: (
            f"The cell's short has a time constant of {time_span(own.time_constant)}, but in a "
            f"cell of this thickness it seldom has more than {time_span(slowest)}."
        ),
        _CHECK_THE_SHORT,
    )


def _at(cell: Cell, path: str, usual: Usual) -> Iterator[Doubt]:
    value: Any = cell
    for key in path.split("."):
        value = getattr(value, key, None)
    if value is not None:
        yield usual.doubt(Code.IMPLAUSIBLE_BODY, f"The cell's {path}", value)


def of_devices(case: Subject) -> Iterator[tuple[str, Doubt]]:
    """By the device's key. One that does not act is doubted only if the pass needs it."""
    cell, code = case.cell, Code.IMPLAUSIBLE_BODY
    if not (case.setup.load and cell.protection) or case.setup.porous:
        return
    if fuse := cell.protection.fuse:
        rate = fuse.rated_current * 3600 / cell.as_source().capacity
        yield "fuse", _FUSE_RATE.doubt(code, "The fuse's rated_current over the capacity", rate)
        what = "The fuse's i2t over the square of its rated_current"
        yield "fuse", _FUSE_TIME.doubt(code, what, fuse.i2t / fuse.rated_current**2)
    for path, usual in _DEVICES.items():
        yield from ((path.split(".")[1], doubt) for doubt in _at(cell, path, usual))


def of_conductivity(case: Subject) -> Iterator[Doubt]:
    """These stand only if the case would not pass with its conductivity left unknown."""
    code, setup = Code.IMPLAUSIBLE_BODY, case.setup
    if case.cell.conductivity and (setup.resolvable or setup.assembly or setup.nail):
        across, along = case.cell.conductivity.values()
        yield _ACROSS.doubt(code, "The cell's conductivity across its layers", across)
        if np.all(along != across):
            yield _ALONG.doubt(code, "The cell's conductivity along its layers", along)


def _of_pores(cell: Cell) -> Iterator[Doubt]:
    for layer in ("negative", "separator", "positive"):
        exponent = getattr(cell.electrochemistry, layer).bruggeman
        if exponent is not None and exponent < 1:
            said = f"The cell's electrochemistry.{layer}.bruggeman is {exponent:g}"
            yield Doubt.certain(Code.IMPLAUSIBLE_BODY, f"{said}, but even straight pores have 1.")


def _of_circuit(circuit: Circuit) -> Iterator[Doubt]:
    code, rated = Code.IMPLAUSIBLE_BODY, circuit.rated
    yield _RATED.doubt(code, "The rated capacity over the capacity", rated / circuit.capacity)
    yield _MAX_CURRENT.doubt(code, "The max_current", (circuit.max_current or 0.0) * 3600 / rated)
    entropic = circuit.entropic_coefficient
    temperatures = np.array(getattr(entropic, "temperatures", [ZERO_CELSIUS]))
    sizes = np.abs(on_grid(entropic, temperatures, np.linspace(0, 1, 101)))
    mean = _MEAN_ENTROPIC.doubt(code, "The entropic coefficient's mean size", sizes.mean())
    peak = _ENTROPIC.doubt(code, "The entropic coefficient's greatest size", sizes.max())
    yield mean if mean.applies else peak


def _kelvin_as_celsius(code: Code, table: str, first: float) -> Doubt:
    """A table that starts near room temperature in kelvin, written with °C."""
    return Doubt(
        code,
        273 <= celsius(first) <= 323,
        lambda: (
            f"The table {table} starts at {celsius(first):g} °C. Was {celsius(first):g} K meant?"
        ),
    )


def _share_as_percent(code: Code, what: str, value: Any) -> Doubt:
    """Only in the case itself, since a search or a sweep from zero passes through these."""
    return Doubt(
        code,
        type(value) is float and 0 < value < 0.01,
        lambda: f"The {what} is {100 * value:g} %. Was {1e4 * value:g} % meant?",
    )
