"""Values that are valid but look like a slip of unit, sign or convention, towards a pass."""

import math
from collections.abc import Iterator

import numpy as np

from kinetics.constants import GAS_CONSTANT, ZERO_CELSIUS
from scenarios.cells.cell import Cell
from scenarios.cells.reaction import Reaction
from scenarios.inputs.units import celsius
from scenarios.tables import Series
from scenarios.words import degrees

_COLDEST = ZERO_CELSIUS - 70  # the usual limit of a climate chamber
_HOT = ZERO_CELSIUS + 600
_NEVER = 1e-6  # 1/s
_LEAST_HEAT = 5e3  # J/kg, where a battery's materials give hundreds of J/g
_NEARLY_SPENT = 0.2
_ROOM_IN_KELVIN = ZERO_CELSIUS + 270  # a room's kelvins, taken for °C
_LONGEST_TEST = 14  # days


def of_ambient(hottest: float | None) -> Iterator[str]:
    if hottest is not None and hottest < _COLDEST:
        yield f"The surroundings are at only {degrees(hottest)}: was {hottest:g} °C meant, not K?"


def of_cell(cell: Cell) -> Iterator[str]:
    """At the cell's highest charge, since an empty one may rightly have little left to give."""
    volume, reactions = cell.shape.physics().volume, cell.at_charge(1.0).reactions
    if sum(r.heat * r.reactant_mass(volume) * r.initial_amount for r in reactions) < 0:
        yield "The reactions absorb more heat than they release. Released heat is positive here."
    for reaction in reactions:
        yield from _of_reaction(reaction)


def _of_reaction(reaction: Reaction) -> Iterator[str]:
    name, written = reaction.name, getattr(reaction.heat, "text", "")
    if written.endswith(" J/kg") and 0 < reaction.heat < _LEAST_HEAT:
        yield f"The heat of {name}, {written}, is next to none: was J/g meant?"
    if reaction.autocatalytic_order > 0 and 0 < reaction.initial_amount < _NEARLY_SPENT:
        yield (
            f"{name} starts nearly spent, since initial_amount is what is left. For a conversion "
            f"of {reaction.initial_amount:g}, give {1 - reaction.initial_amount:g}."
        )
    rate = reaction.frequency_factor * math.exp(-reaction.activation_energy / GAS_CONSTANT / _HOT)
    if reaction.frequency_factor > 0 and rate < _NEVER:
        yield (
            f"{name} hardly reacts even at {celsius(_HOT):g} °C: check the units of its "
            "activation energy and its frequency factor."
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
