"""What the errors of a step's states amount to, as their effect on the temperature."""

import math

from kinetics.jit import inlined, power
from kinetics.lumped import layout as at
from kinetics.lumped.workspace import Work, entry_of, error_of, point_of, reaction_of
from kinetics.simd.lanes import Lanes, where
from kinetics.simd.views import View

# Before a runaway an error shifts its time; after it, only the peak, and by no more than itself.
_SLACK_AFTER_RUNAWAY = 20.0


@inlined
def kelvin_per_amount(work: Work, reaction: View, per_capacity: Lanes) -> Lanes:
    """Amounts and gas matter even where the heat is small. A kelvin is worth about 20 kPa."""
    kelvin = max(abs(reaction.energy) * per_capacity, 10.0)
    if work.batch.has_vent:
        kelvin += (1.0 - work.run.vent_open) * min(0.15 * reaction.gas / work.case.headspace, 1e4)
    return kelvin


@inlined
def weigh_errors(work: Work) -> Lanes:
    """The sum of every state's `error_of`, over what a step may have. NaN after an overflow."""
    case, start = work.case, point_of(work, at.START)
    per_capacity = 1.0 / start.capacity
    error = error_of(work, at.RECEIVED).size * per_capacity + 0.1 * error_of(work, at.INERT).size
    for index in range(work.sources):
        reaction, state = reaction_of(work, index), at.FIRST_REACTION + index
        amount = entry_of(start, state).amount
        worth = kelvin_per_amount(work, reaction, per_capacity) / reaction.scale
        worth *= power(amount, reaction.order)
        # Autocatalysis magnifies an early error, until half of the reactant is gone.
        early = (amount > 0.5) & (reaction.constant_fuel == 0.0)
        worth *= power(where(early, 0.5 / (1.0 - amount), 1.0), reaction.autocatalytic_order)
        error += where(reaction.state == at.LIVE, worth * error_of(work, state).size, 0.0)
    if work.batch.has_vent:
        first = at.FIRST_REACTION + work.sources
        latent = max(case.electrolyte_mass * case.latent_heat * per_capacity, 10.0)
        left = math.exp(-entry_of(start, first + at.EVAPORATION).value)
        error += error_of(work, first + at.EVAPORATION).size * latent * left
        error += error_of(work, first + at.CARRIED).size * per_capacity
        error += error_of(work, first + at.REACTED_VAPOUR).size * 100.0
    if work.batch.has_rig:  # a light rig forgets its error, but a trace shows its temperature
        share = max(case.rig_heat_capacity * per_capacity, 0.01)
        error += share * (error_of(work, work.rig).size + 0.1 * error_of(work, work.rig + 1).size)
    return error / (case.tolerance * where(work.run.ran_away > 0.0, _SLACK_AFTER_RUNAWAY, 1.0))
