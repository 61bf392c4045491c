"""Values that are valid but look like a slip of unit, sign or convention, towards a pass."""

from collections.abc import Iterator
from functools import reduce

import numpy as np

from kinetics.constants import GAS_CONSTANT, ZERO_CELSIUS
from kinetics.electrochemistry.handover import LoadedSolution
from kinetics.solution import Solution
from scenarios.cells.cell import Cell
from scenarios.cells.reaction import Reaction
from scenarios.inputs.units import MASS, celsius
from scenarios.tables import Series
from scenarios.verdict.codes import Code
from scenarios.verdict.doubts.base import Doubt
from scenarios.verdict.subject import Subject
from scenarios.words import degrees

_COLDEST = ZERO_CELSIUS - 70  # the usual limit of a climate chamber
_COLDEST_OVEN = ZERO_CELSIUS - 60
# No charged lithium-ion cell holds less heat than would warm it by this, K.
LEAST_RISE = 150.0
DENSITIES = (1000.0, 5000.0)  # kg/m³
MOST_SPECIFIC_HEAT = 2000.0  # J/kg/K
# Ah/kg. High-power cells have about 25, and high-energy cells about 75.
LEAST_SPECIFIC_CAPACITY = 18.0
_HOT = ZERO_CELSIUS + 600
_NEVER = 1e-6  # 1/s
_LEAST_HEAT = 5e3  # J/kg, where a battery's materials give hundreds of J/g
_NEARLY_SPENT = 0.2
_ROOM_IN_KELVIN = ZERO_CELSIUS + 270  # a room's kelvins, taken for °C
_LONGEST_TEST = 14  # days


def doubts(case: Subject, solution: Solution) -> Iterator[Doubt]:
    yield from _of_temperatures(case)
    yield from of_cell(case.cell)
    if isinstance(solution, LoadedSolution):
        yield _of_capacity(case.cell, solution.run.capacity)
    elif case.setup.load and case.cell.circuit:
        yield _of_capacity(case.cell, case.cell.circuit.capacity)


def _of_temperatures(case: Subject) -> Iterator[Doubt]:
    stated, set_point = case.stated_temperatures(), case.setup.set_point
    coldest = reduce(np.minimum, stated, np.inf)
    slipped = coldest < _COLDEST
    if set_point is not None:  # an oven that only cools is rare, unless it is written in °C
        in_kelvin = any(getattr(each, "text", "").endswith(" K") for each in stated)
        slipped = slipped | (set_point < (ZERO_CELSIUS if in_kelvin else _COLDEST_OVEN))
    yield Doubt(
        Code.IMPLAUSIBLE_TEMPERATURE,
        slipped,
        lambda: (
            f"The scenario has a temperature of {degrees(coldest)}. "
            f"Was {coldest:g} °C meant, not {coldest:g} K?"
        ),
    )


def of_cell(cell: Cell) -> Iterator[Doubt]:
    """At the cell's highest charge, since an empty one may rightly have little left to give."""
    volume, full = cell.shape.physics().volume, cell.at_charge(1.0)
    heats = [r.heat * r.reactant_mass(volume) * r.initial_amount for r in full.reactions]
    rise = sum(heats) / (cell.mass * cell.specific_heat)

    def too_little_heat() -> str:
        if not heats:
            return "The cell has no reactions, so nothing could show a runaway."
        if rise < 0:
            return "The reactions absorb more heat than they release. Released heat is positive."
        return f"All the heat of the cell's reactions would warm it by only {rise:.3g} K."

    least = LEAST_RISE * np.maximum(cell.valid_range.max_soc, 0.3)
    yield Doubt(Code.IMPLAUSIBLE_HEAT, rise < least, too_little_heat)
    for reaction in full.reactions:
        yield from _of_reaction(reaction)
    density = cell.mass / volume
    yield Doubt(
        Code.IMPLAUSIBLE_BODY,
        (density < DENSITIES[0]) | (density > DENSITIES[1]),
        lambda: f"The cell's density is {density:,.0f} kg/m³, where cells have 1,500 to 3,000.",
    )
    yield Doubt(
        Code.IMPLAUSIBLE_BODY,
        cell.specific_heat > MOST_SPECIFIC_HEAT,
        lambda: (
            f"The cell's specific heat is {cell.specific_heat:,.0f} J/kg/K, "
            "where cells have 700 to 1,300."
        ),
    )


def _of_reaction(reaction: Reaction) -> Iterator[Doubt]:
    name, heat, left = reaction.name, reaction.heat, reaction.initial_amount
    written = getattr(heat, "text", "")
    yield Doubt(
        Code.IMPLAUSIBLE_HEAT,
        written.endswith(" J/kg") and 0 < heat < _LEAST_HEAT,
        lambda: f"The heat of {name}, {written}, is next to none. Was J/g meant?",
    )
    yield Doubt(
        Code.IMPLAUSIBLE_KINETICS,
        (reaction.autocatalytic_order > 0) & (left > 0) & (left < _NEARLY_SPENT),
        lambda: (
            f"{name} starts nearly spent, since initial_amount is what is left. For a conversion "
            f"of {left:g}, give {1 - left:g}."
        ),
    )
    rate = reaction.frequency_factor * np.exp(-reaction.activation_energy / GAS_CONSTANT / _HOT)
    yield Doubt(
        Code.IMPLAUSIBLE_KINETICS,
        (reaction.frequency_factor > 0) & (rate < _NEVER),
        lambda: (
            f"{name} hardly reacts even at {celsius(_HOT):g} °C: check the units of its "
            "activation energy and its frequency factor."
        ),
    )


def _of_capacity(cell: Cell, capacity: float) -> Doubt:
    return Doubt(
        Code.IMPLAUSIBLE_BODY,
        capacity / 3600 / cell.mass < LEAST_SPECIFIC_CAPACITY,
        lambda: (
            f"The cell holds {capacity / 3600:.3g} Ah, too little for a cell of "
            f"{MASS.show(cell.mass, 4)}: its body would hide the load's heat."
        ),
    )


def of_log(log: Series) -> Iterator[str]:
    """A header may name the wrong unit, and a cell that is fitted to it then seems inert."""
    if "temperature" in log:
        coolest = np.nanmin(log["temperature"])
        if not _COLDEST < coolest < _ROOM_IN_KELVIN:
            unit = "degC" if coolest <= _COLDEST else "K"
            yield (
                f"The coolest row is at {degrees(coolest)}. If the file's unit is wrong, so is the "
                f"whole fit: correct it, as in --column temperature=:{unit}."
            )
    if "time" in log:
        days = (np.nanmax(log["time"]) - np.nanmin(log["time"])) / 86400
        if days > _LONGEST_TEST:
            yield (
                f"The log lasts {days:,.0f} days. If the file's unit is wrong, the cell seems "
                "slower than it is: correct it, as in --column time=:s."
            )
