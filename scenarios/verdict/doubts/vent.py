"""Whether a cell's values say when its vent opens."""

import numpy as np

from kinetics.cell import Values
from kinetics.constants import GAS_CONSTANT, ZERO_CELSIUS
from scenarios.cells.reaction import Reaction
from scenarios.verdict.subject import Subject

# Real cells give about 1.5 mol of gas for each kg, into a head space of 0.07 of their volume.
TOKEN_GAS, MOST_HEAD_SPACE = 0.005, 0.3
# They also swell in an hour at 130 °C, where the fitted 18650 makes over 3 mmol/kg.
LEAST_EARLY_GAS, _WARM, _HOUR = 0.0005, ZERO_CELSIUS + 130, 3600.0


def models_venting(case: Subject) -> Values:
    """The solvent's vapour with too little gas, or gas that comes late, opens a vent far too late.

    The gas of a class is set to open the vent where the class's cells do.
    """
    if not (case.cell.vent and case.venting):
        return np.False_
    cell, volume = case.cell, case.cell.shape.physics().volume
    assert cell.vent
    reactions = cell.at_charge(case.highest_soc()).reactions
    gas = [each.gas * each.reactant_mass(volume) * each.initial_amount for each in reactions]
    early = sum(moles * _early_share(each) for moles, each in zip(gas, reactions, strict=True))
    in_time = (early >= LEAST_EARLY_GAS * cell.mass) | cell.is_estimated("reactions")
    is_tight = cell.vent.headspace <= MOST_HEAD_SPACE * volume
    return np.logical_and(sum(gas) >= TOKEN_GAS * cell.mass, is_tight & in_time)


def _early_share(reaction: Reaction) -> Values:
    """As if it were of the first order."""
    rate = reaction.frequency_factor * np.exp(-reaction.activation_energy / GAS_CONSTANT / _WARM)
    return -np.expm1(-rate * _HOUR)
