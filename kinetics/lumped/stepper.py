"""One step of four cases, and the points inside it: Dormand-Prince 5(4), or implicit where stiff.

Coefficients: Hairer, Nørsett and Wanner, Solving Ordinary Differential Equations I, II.5 and II.6.
The test for stiffness: Hairer and Wanner, volume II, IV.2.
"""

import numpy as np

from kinetics.jit import compiled, inlined
from kinetics.lumped import layout as at
from kinetics.lumped.accuracy import kelvin_per_amount, weigh_errors
from kinetics.lumped.balance import FREE, evaluate
from kinetics.lumped.implicit import interpolate, settling_rate, take_implicit_step
from kinetics.lumped.workspace import Work, copy_point, entry_of, error_of, point_of, reaction_of
from kinetics.simd.lanes import Lanes, Mask, bits, where
from kinetics.simd.views import View, narrow

# In units of the time in which the temperature settles: an explicit step counts as stiff above the
# first, and is stable up to the second.
_STIFF, _STABLE = 1.5, 3.3
# An implicit step costs about five explicit ones. A lane turns to it after so many stiff steps,
# each with so many more of its length to go before the next switch.
_PATIENCE, _WORTHWHILE = 10.0, 50.0
# A heater's limits can hide stiffness from the test, so every other step counts for this much.
_SUSPICION = 1 / 64
# Steps at the limit of stability leave a wobble that an implicit step would take for a transient.
# So many of half their length come first, and damp it.
_CALMING = 3.0

_NODES = np.array([0, 1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1])
_WEIGHTS = np.array(
    [
        [0, 0, 0, 0, 0, 0],
        [1 / 5, 0, 0, 0, 0, 0],
        [3 / 40, 9 / 40, 0, 0, 0, 0],
        [44 / 45, -56 / 15, 32 / 9, 0, 0, 0],
        [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729, 0, 0],
        [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656, 0],
        [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
    ]
)
_ERROR = np.array([71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40])
_DENSE = np.array(
    [
        -12715105075 / 11282082432,
        0,
        87487479700 / 32700410799,
        -10690763975 / 1880347072,
        701980252875 / 199316789632,
        -1453857185 / 822651844,
        69997945 / 29380423,
    ]
)


@compiled
def _weighted_slope(work: Work, state: int, weights: np.ndarray, stages: int) -> Lanes:
    total = 0.0
    for stage in range(stages):
        total += weights[stage] * entry_of(point_of(work, stage), state).slope
    return total


@inlined
def _take_explicit_step(work: Work) -> Lanes:
    run, start = work.run, point_of(work, at.START)
    for stage in range(1, at.END + 1):
        point = point_of(work, stage)
        point.time = run.time + _NODES[stage] * run.step
        for state in range(work.states):
            slope = _weighted_slope(work, state, _WEIGHTS[stage], stage)
            entry_of(point, state).value = entry_of(start, state).value + run.step * slope
        evaluate(work, point, FREE)
    for state in range(work.states):
        error_of(work, state).size = abs(_weighted_slope(work, state, _ERROR, at.END + 1))
    return weigh_errors(work) * run.step


@inlined
def take_step(work: Work) -> Lanes:
    """Fill the points of a step of length `run.step`. Returns its error over what is allowed."""
    active, error = work.run.active > 0.0, 0.0
    implicit = active & (work.run.implicit > 0.0)
    if bits(active & ~implicit):
        error = _take_explicit_step(work)
    if bits(implicit):
        error = where(implicit, take_implicit_step(work, implicit), error)
    return error


@compiled
def _is_stiff(step: Lanes, apart: Lanes, slopes_apart: Lanes) -> Mask:
    """Of two temperatures at one time, whose slopes show how fast the one settles to the other."""
    return -step * slopes_apart * apart > _STIFF * apart * apart


@inlined
def choose_method(work: Work, accepted: Mask, step: Lanes) -> Lanes:
    """Choose each lane's method for its next step. Returns that step, given the error's choice."""
    run, last, end = work.run, point_of(work, at.END - 1), point_of(work, at.END)
    implicit = run.implicit > 0.0
    if bits(implicit):
        # A rejection mostly means a transient, whose error does not fall until it is resolved.
        step = where(implicit & ~accepted, min(step, 0.25 * run.step), step)
        run.implicit = where(implicit & (step * settling_rate(work) > _STABLE), 1.0, 0.0)
    far = accepted & ~implicit & (run.stop - run.time > _WORTHWHILE * run.step)
    if bits(far):
        before, after = entry_of(last, at.INERT), entry_of(end, at.INERT)
        cell = _is_stiff(run.step, end.temperature - last.temperature, end.net_rate - last.net_rate)
        inert = _is_stiff(run.step, after.value - before.value, after.slope - before.slope)
        for state in range(work.rig, work.states):
            before, after = entry_of(last, state), entry_of(end, state)
            inert |= _is_stiff(run.step, after.value - before.value, after.slope - before.slope)
        calm = run.stiff_steps >= _PATIENCE
        run.stiff_steps += where(far, where(cell | inert | calm, 1.0, _SUSPICION), 0.0)
        calming = far & (run.stiff_steps >= _PATIENCE)
        shorter = run.step * where(calm, 1.0, 0.5)
        due = run.stiff_steps >= _PATIENCE + _CALMING
        step = where(due, 8.0 * run.step, where(calming, min(step, shorter), step))
        run.implicit = where(due, 1.0, run.implicit)
        run.stiff_steps = where(due, 0.0, run.stiff_steps)
    return step


@compiled
def commit(work: Work, lanes: Mask) -> None:
    """Make the end of the step the start of the next, and retire the reactions that are spent."""
    start, end = point_of(work, at.START), point_of(work, at.END)
    per_capacity = 1.0 / end.capacity
    for index in range(work.sources):
        reaction, state = reaction_of(work, index), at.FIRST_REACTION + index
        own = entry_of(end, state)
        own.value = max(own.value, entry_of(start, state).value)  # nothing unreacts
        spent = own.amount * kelvin_per_amount(work, reaction, per_capacity) < 1e-9
        spent &= lanes & (reaction.state == at.LIVE) & (reaction.constant_fuel == 0.0)
        reaction.state = where(spent, at.SPENT, reaction.state)
    copy_point(work, end, start, lanes)


@compiled
def probe(work: Work, lane: int, fraction: float) -> View:
    """Evaluate the point at `fraction` of the step, and return one lane of it."""
    start, end, point = point_of(work, at.START), point_of(work, at.END), point_of(work, at.PROBE)
    if narrow(work.run, lane).implicit:
        interpolate(work, fraction)
        return narrow(point, lane)
    step, rest = work.run.step, 1.0 - fraction
    for state in range(work.states):
        first, last = entry_of(start, state), entry_of(end, state)
        change = last.value - first.value
        bow = step * first.slope - change
        skew = change - step * last.slope - bow
        ripple = step * _weighted_slope(work, state, _DENSE, at.END + 1)
        inner = bow + fraction * (skew + rest * ripple)
        entry_of(point, state).value = first.value + fraction * (change + rest * inner)
    point.time = work.run.time + fraction * step
    evaluate(work, point, FREE)
    return narrow(point, lane)


@compiled
def refresh(work: Work, lane: int) -> None:
    """Evaluate one lane's start point again, after a switch. The other lanes' stay as they are."""
    start, point = point_of(work, at.START), point_of(work, at.PROBE)
    for state in range(work.states):
        entry_of(point, state).value = entry_of(start, state).value
    point.time = work.run.time
    evaluate(work, point, FREE)
    copy_point(work, point, start, work.run.lane == lane)
