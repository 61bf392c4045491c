"""What is assumed where a cell's file says nothing. A pass must hold for all of it."""

import numpy as np

from kinetics.cell import Values
from kinetics.constants import ZERO_CELSIUS
from scenarios.cells.cell import Cell
from scenarios.cells.electrical import estimate
from scenarios.cells.electrical.circuit_tables import Curve

CONDUCTIVITIES = (0.3, 0.8, 2.0)  # across the layers, W/m/K
CONDUCTIVITY_ALONG = 20.0
NATURAL_CONVECTION = 15.0  # the most on a cell of any usual size, W/m²/K
MOST_SPECIFIC_ENERGY = estimate.MOST_SPECIFIC_ENERGY
# A short that holds less than this at full charge is a token, not the cell's stored energy, J/kg.
TOKEN_SPECIFIC_ENERGY = 90 * 3600.0
SLOWEST_SHORT = 60.0  # s
SHORT_TIME_CONSTANTS: tuple[float, ...] = (2.0, 10.0, 30.0, SLOWEST_SHORT)
_SLOWEST_FRONT = 0.15e-3  # of a runaway across the layers, as in large LFP cells, m/s
DENSEST_GAS = 5.0  # a lighter "solid" is a gas, and absorbs no radiation, kg/m³
CEILING = ZERO_CELSIUS + 160
SEPARATOR_FAILURE = ZERO_CELSIUS + 120
FIRST_VENTING = ZERO_CELSIUS + 90
# What a cell that states no ejecta may throw into a casing: shares of its mass and of its heat.
EJECTED_MASS, EJECTED_HEAT = 0.6, 0.75
# Of a cell with no vent block: the share of its mass that boils off, and the time that takes, s.
FREE_SOLVENT, EVAPORATION_TIME = 0.02, 10.0
HIGHEST_LFP = 3.85  # V at full charge, which the oxides all pass
HALF_CHARGED_OXIDE = 3.5  # the least voltage, where LFP has 3.3 V
MEASURED_C_RATE = 4.0  # up to which a circuit holds
# Resistances may be this many times higher at a current or an SOC beyond those measured.
CURRENT_FACTOR, SOC_FACTOR = 2.0, 3.0
COLD_ACTIVATION_ENERGIES = (40e3, 60e3)  # of the resistances below their measured range, J/mol
# The range of ∂U/∂T over the SOC, V/K. Over any quarter of the SOC, it encloses the mean of each
# table of the library's circuits, and of PyBaMM's Ai2020 (LCO) and ORegan2022 (NMC 811).
_LEAST_ENTROPIC = Curve((0.0, 0.4, 0.6, 1.0), (-0.7e-3, -0.55e-3, -0.3e-3, -0.1e-3))
_LEAST_WITH_NICKEL = Curve((0.0, 0.3, 0.5, 1.0), (-0.45e-3, -0.3e-3, -0.1e-3, -0.1e-3))
MOST_ENTROPIC = Curve((0.0, 0.6, 1.0), (0.1e-3, 0.35e-3, 0.4e-3))
CHARGE_RATE = 1.0  # the highest C-rate that plates no lithium
COLDEST_CHARGE = ZERO_CELSIUS + 10  # down to which that rate holds
HOTTEST_CHARGE = ZERO_CELSIUS + 60
# The least conductivities across and along the layers, which give a nail its hottest spot.
AROUND_A_NAIL = (min(CONDUCTIVITIES), CONDUCTIVITY_ALONG / 2)
# A nail's resistance times its length in the cell, Ω·m: it shorts each layer in parallel. These,
# for an empty and a full cell, are not assumed but fitted to indentation tests.
NAIL_CONTACT = (2.9e-3, 2.1e-3)
# Assumed: a cell of an 18650's mass gives its gas in this time, and an LFP cell more slowly.
_BURST_TIME, _BURST_MASS, _SLOWER_IF_LFP = 2.0, 0.046, 3.0


def thickness(cell: Cell) -> float:
    """Across the layers, from one side of the cell to the other."""
    return cell.shape.thickness if cell.shape.kind == "box" else cell.shape.diameter


def screened_soc(cell: Cell, soc: float) -> float:
    return float(min(max(soc, cell.valid_range.min_soc), cell.valid_range.max_soc))


def nail_resistance(cell: Cell, soc: float) -> float:
    """Of a nail right through the cell. No test shows that a shallow one is a softer short."""
    contact = float(np.interp(screened_soc(cell, soc), (0, 1), NAIL_CONTACT))
    return contact / thickness(cell)


def ceiling(cell: Cell) -> Values:
    """The highest temperature at which the cell's values hold."""
    stated = cell.valid_range.max_temperature
    return CEILING if stated is None else stated


def slowest_short(cell: Cell) -> float:
    """A class's short takes as long as a runaway needs to cross its cell, s."""
    if cell.shape.kind == "box" and cell.is_estimated("short"):
        return max(SLOWEST_SHORT, cell.shape.thickness / _SLOWEST_FRONT)
    return SLOWEST_SHORT


def least_conductivity(cell: Cell) -> float:
    """Across the layers, W/m/K."""
    return cell.conductivity.values()[0] if cell.conductivity else min(CONDUCTIVITIES)


def conductivity_along(cell: Cell) -> float:
    return cell.conductivity.values()[1] if cell.conductivity else CONDUCTIVITY_ALONG


def least_entropic(cell: Cell) -> Curve:
    """The strongest coefficients are those of LCO and LFP cells."""
    has_nickel = cell.chemistry() in ("nmc", "nmc-high-nickel", "nca")
    return _LEAST_WITH_NICKEL if has_nickel else _LEAST_ENTROPIC


def coldest_charge(cell: Cell) -> float:
    return cell.valid_range.min_charge_temperature or COLDEST_CHARGE


def hottest_charge(cell: Cell) -> float:
    return cell.thresholds.max_operating_temperature or HOTTEST_CHARGE


def separator_failure(cell: Cell) -> Values:
    """The temperature above which a cell cannot be taken to carry current."""
    stated = (cell.thresholds.voltage_loss, cell.thresholds.separator_melt)
    given = [each for each in stated if each is not None]
    return np.min(given) if given else SEPARATOR_FAILURE


def assumed_burst_time(cell: Cell) -> float:
    """It grows with the cell's size, as the time for a front to cross the cell does."""
    slower = _SLOWER_IF_LFP if cell.chemistry() == "lfp" else 1.0
    return slower * _BURST_TIME * float(cell.mass / _BURST_MASS) ** (1 / 3)


def stated_burst_time(cell: Cell) -> float | None:
    return cell.gas.release_time if cell.gas else None
