"""A `gas.chemistry` that the cell's other values contradict. No datasheet vouches for it."""

import numpy as np

from kinetics.constants import ROOM_TEMPERATURE
from kinetics.electrochemistry.handover import LoadedSolution
from kinetics.solution import Solution
from scenarios.cells.cell import Cell
from scenarios.cells.classes.datasheet import CHEMISTRIES
from scenarios.cells.classes.gas import family_of
from scenarios.cells.electrical.circuit_tables import numbers_of, on_grid
from scenarios.cells.library import library_cell
from scenarios.verdict.assumptions import HALF_CHARGED_OXIDE, HIGHEST_LFP

# A class's gas is that of its typical capacity, so a cell may hold no more than this times that.
_MOST_OVER_TYPICAL = 4 / 3
_UNSUITED = "which does not suit that chemistry"
_SHARED = ("sei", "anode", "electrolyte")  # reactions that cells of every chemistry have
# The library's cells whose cathodes are those of all its others.
_CATHODES = {
    "kim-2007": "lco",
    "ncr18650b": "nca",
    "peng-2016-nmc111": "nmc",
    "peng-2016-lfp": "lfp",
    "lfp-21700": "lfp",
    "nca-21700": "nca",
    "nmc-21700": "nmc-high-nickel",
    "lfp-prismatic-280ah": "lfp",
    "nmc-prismatic-156ah": "nmc",
}


def contradiction(cell: Cell, solution: Solution) -> str | None:
    """A sentence, for a single cell."""
    if cell.datasheet or not (chemistry := cell.chemistry()):
        return None
    why = _of_the_energy(cell, chemistry) or _of_the_cathode(cell, chemistry, solution)
    return f"The cell's gas.chemistry is {chemistry}, but {why}." if why else None


def _of_the_energy(cell: Cell, chemistry: str) -> str | None:
    kind, short = CHEMISTRIES[chemistry], cell.at_charge(1.0).short
    joules = max(
        short.energy if short else 0.0,
        cell.circuit.capacity * kind.voltage if cell.circuit else 0.0,
    )
    if (specific := joules / 3600 / cell.mass) <= _MOST_OVER_TYPICAL * kind.specific_energy:
        return None
    return (
        f"it stores {specific:.0f} Wh/kg, and that class's gas is for {kind.label} cells of "
        f"about {kind.specific_energy:g} Wh/kg"
    )


def _of_the_cathode(cell: Cell, chemistry: str, solution: Solution) -> str | None:
    """A voltage says more than kinetics, which are often borrowed from another cell."""
    if isinstance(solution, LoadedSolution):
        return _of_a_full_cell(chemistry, solution.run.cut_offs[1])
    if circuit := cell.circuit:
        volts = circuit.open_circuit_voltage
        if (full := max(numbers_of(volts))) > HIGHEST_LFP:
            return _of_a_full_cell(chemistry, full)
        # One number, or a table that ends early, does not show the voltage of a full cell.
        half = on_grid(volts, np.array([ROOM_TEMPERATURE]), np.array([0.5]))[0, 0]
        suits = (chemistry == "lfp") == (half < HALF_CHARGED_OXIDE)
        return None if suits else f"it has {half:.3g} V at half charge, {_UNSUITED}"
    for name, own in _CATHODES.items():
        if family_of(own) != family_of(chemistry) and _cathode(cell) & _cathode(library_cell(name)):
            return f"its cathode reacts as that of {name} does, which is {CHEMISTRIES[own].label}"
    return None


def _of_a_full_cell(chemistry: str, full: float) -> str | None:
    suits = (chemistry == "lfp") == (full <= HIGHEST_LFP)
    return None if suits else f"it is full at {full:.3g} V, {_UNSUITED}"


def _cathode(cell: Cell) -> set[str]:
    """The rate laws that may hold it, whatever their names, to the figures that survive storage."""
    laws = (each for each in cell.at_charge(1.0).reactions if each.name not in _SHARED)
    return {f"{each.frequency_factor:.3g} {each.activation_energy:.4g}" for each in laws}
