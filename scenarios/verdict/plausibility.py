"""Values that are valid but look like a slip of unit, sign or convention, towards a pass."""

from collections.abc import Iterator
from functools import reduce

import numpy as np

from kinetics.cell import Values
from kinetics.constants import GAS_CONSTANT, ZERO_CELSIUS
from kinetics.electrochemistry.handover import LoadedSolution
from kinetics.solution import Solution
from scenarios.cells.cell import Cell
from scenarios.cells.contents import NOT_SCALED
from scenarios.cells.electrical.circuit import Circuit
from scenarios.cells.electrical.circuit_tables import numbers_of
from scenarios.cells.reaction import DiffusionLimit, Reaction
from scenarios.inputs.units import MASS, celsius
from scenarios.tables import Series
from scenarios.verdict.assumptions import HALF_CHARGED_OXIDE, HIGHEST_LFP
from scenarios.verdict.checks.base import Checked
from scenarios.verdict.codes import Code
from scenarios.verdict.doubts import layers, slips, surroundings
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
SPECIFIC_CAPACITIES = (18.0, 150.0)
RATED = (0.9, 1.25)  # the capacity that carries a load, over the datasheet's
LEAST_RESISTANCE = 2e-3  # Ω·Ah, where cells for high power have about 15 mΩ·Ah
MOST_GROWTH = 1.1  # of a cell's mass, with the same circuit or electrodes
MOST_BURST_PRESSURE = 6e6  # Pa
_HOT = ZERO_CELSIUS + 600
# In calorimeters the SEI decomposes by 150 °C, and charged electrodes react by 350 °C.
_DONE_BY = {"sei": ZERO_CELSIUS + 180} | dict.fromkeys(("anode", "cathode"), ZERO_CELSIUS + 350)
_NEVER = 1e-6  # 1/s
# A diffusion limit under these, in 1/s, spreads a cell's heat over many minutes. In calorimeters
# cells pass 1 K/s by about 250 °C, and then burn out within a minute or two.
_IGNITING = ZERO_CELSIUS + 250
_LEAST_LIMITS = {_IGNITING: 2e-3, _HOT: 5e-3}
_LEAST_HEAT = 5e3  # J/kg, where a battery's materials give hundreds of J/g
_EXOTHERMIC = ("sei", "anode", "cathode", "electrodes")
_NEARLY_SPENT = 0.2
_ROOM_IN_KELVIN = ZERO_CELSIUS + 270  # a room's kelvins, taken for °C
_LONGEST_TEST = 14  # days


def doubts(case: Checked, solution: Solution) -> Iterator[Doubt]:
    yield from _of_temperatures(case)
    yield from of_cell(case.cell)
    yield from slips.of_cell(case, solution)
    yield from slips.of_short(case, solution, any(each.solves_again for each in case.all_checks()))
    yield from slips.of_scenario(case, solution)
    yield from layers.slips(case, solution)
    if Code.IMPLAUSIBLE_SCENARIO in (case.acknowledge or ()):  # only so that the result shows it
        yield from (doubt for _, doubt in surroundings.air_slips(case))
    if isinstance(solution, LoadedSolution):
        yield from _of_capacity(case.cell, solution.run.capacity, "electrochemistry")
    elif case.setup.load and case.cell.circuit:
        yield from _of_capacity(case.cell, case.cell.circuit.capacity, "circuit")
        yield _of_resistance(case.cell.circuit)
    yield from _of_chemistry(case.cell, solution)
    if (vent := case.cell.vent) and case.venting:
        yield Doubt(
            Code.IMPLAUSIBLE_BODY,
            vent.burst_pressure > MOST_BURST_PRESSURE,
            lambda: (
                f"The vent opens at {vent.burst_pressure / 100000.0:g} bar, but real vents "
                "open by 40 bar."
            ),
        )


def _of_temperatures(case: Subject) -> Iterator[Doubt]:
    inner = (value for path, value in case.stated_values().items() if path.endswith("temperature"))
    stated, set_point = [*case.stated_temperatures(), *inner], case.setup.set_point
    coldest = reduce(np.minimum, stated, np.inf)
    slipped = coldest < _COLDEST
    if set_point is not None:
        slipped = slipped | (set_point < _COLDEST_OVEN)
    # Whoever means kelvins below freezing converts them from °C, and so gets no round number.
    in_kelvin = (each for each in stated if getattr(each, "text", "").endswith(" K"))
    slipped = slipped | any(each < ZERO_CELSIUS and each % 5 == 0 for each in in_kelvin)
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
        lambda: (
            f"The cell's density is {density:,.0f} kg/m³, but real cells have 1,500 to 3,000 kg/m³."
        ),
    )
    if cell.conductivity:
        across, along = cell.conductivity.values()
        yield Doubt(
            Code.IMPLAUSIBLE_BODY,
            across > 2 * along,
            lambda: "The cell conducts better across its layers than along them. Are they swapped?",
        )
    yield Doubt(
        Code.IMPLAUSIBLE_BODY,
        cell.specific_heat > MOST_SPECIFIC_HEAT,
        lambda: (
            f"The cell's specific heat is {cell.specific_heat:,.0f} J/kg/K, but real cells have "
            "700 to 1,300 J/kg/K."
        ),
    )


def _of_reaction(reaction: Reaction) -> Iterator[Doubt]:
    name, heat, left = reaction.name, reaction.heat, reaction.initial_amount
    written = getattr(heat, "text", "")
    yield Doubt(
        Code.IMPLAUSIBLE_HEAT,
        written.endswith(" J/kg") and 0 < heat < _LEAST_HEAT,
        lambda: f"The heat of {name}, {written}, is almost zero. Was J/g meant?",
    )
    yield Doubt(
        Code.IMPLAUSIBLE_HEAT,
        (name.lower() in _EXOTHERMIC) & (heat < 0),
        lambda: f"The heat of {name} is negative. Released heat is positive, unlike an enthalpy.",
    )
    yield Doubt(
        Code.IMPLAUSIBLE_KINETICS,
        (reaction.autocatalytic_order > 0) & (left > 0) & (left < _NEARLY_SPENT),
        lambda: (
            f"{name} starts nearly spent, since initial_amount is what is left. For a conversion "
            f"of {left:g}, give {1 - left:g}."
        ),
    )
    hot = _DONE_BY.get(name.lower(), _HOT)
    rate = _constant(reaction, hot)
    if layer := reaction.passivation:
        rate = rate * np.exp(-layer.initial / layer.reference)
    yield Doubt(
        Code.IMPLAUSIBLE_KINETICS,
        (reaction.frequency_factor > 0) & (rate < _NEVER),
        lambda: (
            f"{name} hardly reacts even at {celsius(hot):g} °C: check the units of its "
            "activation energy and its frequency factor."
        ),
    )
    if limit := reaction.diffusion_limit:
        held_back = (
            _constant(limit, each) < np.minimum(_constant(reaction, each), least)
            for each, least in _LEAST_LIMITS.items()
        )
        yield Doubt(
            Code.IMPLAUSIBLE_KINETICS,
            reduce(np.logical_or, held_back),
            lambda: (
                f"The diffusion limit of {name} allows only {_constant(limit, _HOT):.2g} 1/s at "
                f"{celsius(_HOT):g} °C and {_constant(limit, _IGNITING):.2g} 1/s at "
                f"{celsius(_IGNITING):g} °C, which is too slow for a runaway: check the units of "
                "its activation energy and its frequency factor."
            ),
        )


def _constant(law: Reaction | DiffusionLimit, temperature: float) -> Values:
    return law.frequency_factor * np.exp(-law.activation_energy / GAS_CONSTANT / temperature)


def _of_capacity(cell: Cell, capacity: float, block: str) -> Iterator[Doubt]:
    specific, (least, most) = capacity / 3600 / cell.mass, SPECIFIC_CAPACITIES
    holds = (
        f"The cell holds {capacity / 3600:.3g} Ah, too {{}} for a cell of {MASS.show(cell.mass, 4)}"
    )
    if specific < least:
        text = f"{holds.format('little')}: its body would hide the load's heat."
        yield Doubt.certain(Code.IMPLAUSIBLE_BODY, text)
    elif specific > most:
        yield Doubt.certain(Code.IMPLAUSIBLE_BODY, f"{holds.format('much')}.")
    if (sheet := cell.datasheet) and not RATED[0] <= capacity / sheet.capacity <= RATED[1]:
        yield Doubt.certain(
            Code.IMPLAUSIBLE_BODY,
            f"The cell's {block} holds {capacity / 3600:.3g} Ah, but its datasheet states "
            f"{sheet.capacity / 3600:.3g} Ah. Is it another cell's?",
        )
    for scaling in cell.scaling or ():
        if block in map(NOT_SCALED.get, scaling.values) and scaling.factor > MOST_GROWTH:
            yield Doubt.certain(
                Code.IMPLAUSIBLE_BODY,
                f"The cell has {scaling.factor:.3g} times the mass of {scaling.base}, but still "
                f"its {block}: its body would hide the load's heat.",
            )


def _of_chemistry(cell: Cell, solution: Solution) -> Iterator[Doubt]:
    """A voltage that contradicts the datasheet puts its reactions in doubt, even with no load."""
    if isinstance(solution, LoadedSolution):
        block, volts = "electrochemistry", [*solution.run.cut_offs]
    elif cell.circuit:
        block, volts = "circuit", [*numbers_of(cell.circuit.open_circuit_voltage)]
    else:
        return
    highest = max(volts)
    if min(volts) < highest:
        said, is_lfp = "is full at", highest <= HIGHEST_LFP
    else:  # one number is taken for the nominal voltage
        said, is_lfp = "has", highest < HALF_CHARGED_OXIDE
    if (sheet := cell.datasheet) and (sheet.chemistry == "lfp") != is_lfp:
        yield Doubt.certain(
            Code.IMPLAUSIBLE_BODY,
            f"The cell's {block} {said} {highest:.3g} V, which does not suit its datasheet "
            f"({sheet.in_words()}). Is it another cell's?",
        )


def _of_resistance(circuit: Circuit) -> Doubt:
    parts = (circuit.resistance, *(pair.resistance for pair in circuit.pairs))
    ohms = sum(max(numbers_of(part)) for part in parts) * circuit.resistance_factor
    return Doubt(
        Code.IMPLAUSIBLE_BODY,
        ohms * circuit.capacity / 3600 < LEAST_RESISTANCE and not circuit.exchange_current,
        lambda: f"A resistance of {1e3 * ohms:.3g} mΩ is too little for a cell of this capacity.",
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
