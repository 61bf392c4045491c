"""One Radau IIA step of order 5, for lanes whose temperature settles far faster than it drifts.

Whatever is stiff in this model acts through the temperature: cooling, a steered heater, boiling and
endothermic reactions. So here the temperature takes the place of the heat received among the
states, and that heat follows from the energy balance. Newton's method then needs only each slope's
response to the temperature, and solves a 3 × 3 system for it and one for the inert cell's.
A heater's rig adds a second temperature to each of these systems.

Coefficients: Hairer and Wanner, Solving Ordinary Differential Equations II, IV.5 and IV.8.
"""

import math

import numpy as np

from kinetics.jit import compiled
from kinetics.lumped import layout as at
from kinetics.lumped.accuracy import weigh_errors
from kinetics.lumped.balance import HELD, evaluate
from kinetics.lumped.workspace import (
    Work,
    copy_point,
    entry_of,
    error_of,
    node_of,
    point_of,
    row_of,
)
from kinetics.simd.lanes import Lanes, Mask, bits, where
from kinetics.simd.views import View

_TIMES = np.array([(4 - math.sqrt(6)) / 10, (4 + math.sqrt(6)) / 10, 1.0])  # of the nodes
_POWERS = np.arange(1, 4)
# By node: the factors of θ, θ² and θ³ in the cubic that is 1 there, and 0 at the others and at 0.
_CUBICS = np.ascontiguousarray(np.linalg.inv(_TIMES[:, None] ** _POWERS).T)
_SLOPES = (_POWERS * _TIMES[:, None] ** (_POWERS - 1)) @ _CUBICS.T  # theirs, at each node
_WEIGHTS = np.linalg.inv(_SLOPES)  # Butcher's matrix
_GAMMA = 1 / (3 + 3 ** (2 / 3) - 3 ** (1 / 3))  # its real eigenvalue

_NODES = len(_TIMES)
# Where the cubic is checked, as fractions of the step, and the point that each becomes.
_CHECKS = np.array([0.0, 0.3, 0.8, 1.0])
_CHECKED = np.array([at.PROBE, at.EARLY, at.LATE, at.END])

_NUDGE = 1e-6  # K, for the responses
_ON_RAMP = 0.01  # K
_ITERATIONS = 10
_CONVERGED = 0.01  # of the error that a step may have


@compiled
def _cubic(work: Work, state: int, fraction: float) -> tuple[Lanes, Lanes]:
    """A state's change up to `fraction` of the step, and the derivative of that by the fraction."""
    change = slope = 0.0
    for node in range(_NODES):
        first, second, third = _CUBICS[node, 0], _CUBICS[node, 1], _CUBICS[node, 2]
        known = node_of(work, node, state).change
        change += known * (fraction * (first + fraction * (second + fraction * third)))
        slope += known * (first + fraction * (2 * second + 3 * fraction * third))
    return change, slope


@compiled
def _visit(work: Work, fraction: float, nudge: float, rig_nudge: float) -> View:
    """Evaluate the probe on the cubic, with the cell and its inert twin or their rigs warmer."""
    start, point = point_of(work, at.START), point_of(work, at.PROBE)
    for state in range(work.states):
        value = entry_of(start, state).value + _cubic(work, state, fraction)[0]
        entry_of(point, state).value = value + (rig_nudge if state >= work.rig else 0.0)
    entry_of(point, at.INERT).value += nudge
    point.time = work.run.time + fraction * work.run.step
    point.temperature = start.temperature + _cubic(work, at.RECEIVED, fraction)[0] + nudge
    evaluate(work, point, HELD)
    return point


@compiled
def _take_rate_from_cubic(work: Work, fraction: float) -> None:
    """The probe's own net rate is a small difference of large flows, which magnifies any error."""
    point = point_of(work, at.PROBE)
    point.net_rate = _cubic(work, at.RECEIVED, fraction)[1] / work.run.step
    point.runaway_rate = min(point.net_rate, point.self_heating)


@compiled
def interpolate(work: Work, fraction: float) -> None:
    """Evaluate the probe at `fraction` of the step."""
    _visit(work, fraction, 0.0, 0.0)
    _take_rate_from_cubic(work, fraction)


@compiled
def _slope(point: View, state: int) -> Lanes:
    return point.net_rate if state == at.RECEIVED else entry_of(point, state).slope


@compiled
def _linearise(work: Work, node: int, fraction: float) -> None:
    """Note the slopes and their responses at `fraction` of the step, where the probe is left."""
    point = _visit(work, fraction, _NUDGE, 0.0)
    for state in range(work.states):
        node_of(work, node, state).response = _slope(point, state)
    if work.batch.has_rig:
        _visit(work, fraction, 0.0, _NUDGE)
        for state in range(work.states):
            node_of(work, node, state).rig_response = _slope(point, state)
    _visit(work, fraction, 0.0, 0.0)
    for state in range(work.states):
        own = node_of(work, node, state)
        own.slope = _slope(point, state)
        own.response = (own.response - own.slope) / _NUDGE
        if work.batch.has_rig:
            own.rig_response = (own.rig_response - own.slope) / _NUDGE


@compiled
def _equation(work: Work, state: int, node: int) -> tuple[Lanes, Lanes]:
    """The diagonal and the right-hand side of one node's row in Newton's system."""
    own, step = node_of(work, node, state), work.run.step
    defect = step * own.slope - _cubic(work, state, _TIMES[node])[1]
    return _SLOPES[node, node] - step * own.response, defect


@compiled
def _correct_temperature(work: Work, state: int) -> None:
    """Newton's corrections at the three nodes, by Cramer's rule."""
    a, first = _equation(work, state, 0)
    e, second = _equation(work, state, 1)
    i, third = _equation(work, state, 2)
    b, c, d = _SLOPES[0, 1], _SLOPES[0, 2], _SLOPES[1, 0]
    f, g, h = _SLOPES[1, 2], _SLOPES[2, 0], _SLOPES[2, 1]
    x = (e * i - f * h) * first + (c * h - b * i) * second + (b * f - c * e) * third
    y = (f * g - d * i) * first + (a * i - c * g) * second + (c * d - a * f) * third
    z = (d * h - e * g) * first + (b * g - a * h) * second + (a * e - b * d) * third
    determinant = a * (e * i - f * h) + b * (f * g - d * i) + c * (d * h - e * g)
    node_of(work, 0, state).correction = x / determinant
    node_of(work, 1, state).correction = y / determinant
    node_of(work, 2, state).correction = z / determinant


@compiled
def _correct_with_rig(work: Work, state: int) -> None:
    """Newton's corrections of a temperature and of its rig's, by Gauss's elimination.

    The rig's three rows come first. Its own response is negative, so they need no pivoting.
    """
    step, rig, size = work.run.step, work.rig + state, 2 * _NODES
    for node in range(_NODES):
        upper, lower = row_of(work, node), row_of(work, _NODES + node)
        for other in range(_NODES):
            upper[other] = lower[_NODES + other] = _SLOPES[node, other]
            upper[_NODES + other] = lower[other] = 0.0
        of_rig, own = node_of(work, node, rig), node_of(work, node, state)
        upper[node] -= step * of_rig.rig_response
        upper[_NODES + node], lower[node] = -step * of_rig.response, -step * own.rig_response
        upper[size] = _equation(work, rig, node)[1]
        lower[_NODES + node], lower[size] = _equation(work, state, node)
    for pivot in range(size):
        chosen = row_of(work, pivot)
        for row in range(size):
            if row != pivot:
                each = row_of(work, row)
                factor = each[pivot] / chosen[pivot]
                for column in range(pivot, size + 1):
                    each[column] -= factor * chosen[column]
    for row in range(size):
        solved = row_of(work, row)
        own = node_of(work, row % _NODES, rig if row < _NODES else state)
        own.correction = solved[size] / solved[row]


@compiled
def _correct_progress(work: Work, state: int) -> None:
    """Integrate a state that is not stiff, along the corrected temperatures."""
    for node in range(_NODES):
        total = 0.0
        for other in range(_NODES):
            known, warmer = node_of(work, other, state), node_of(work, other, at.RECEIVED)
            total += _WEIGHTS[node, other] * (known.slope + known.response * warmer.correction)
        own = node_of(work, node, state)
        own.correction = work.run.step * total - own.change


@compiled
def _weigh(work: Work) -> Lanes:
    """As `weigh_errors`, where the first error is the temperature's."""
    error_of(work, at.RECEIVED).size *= point_of(work, at.START).capacity
    return weigh_errors(work)


@compiled
def _guess(work: Work) -> None:
    """Nothing changes, except under a steered heater, whose limits Newton's method leaps between.

    There a temperature that is on the ramp stays on it, and any other follows the ambient.
    """
    case, run, start = work.case, work.run, point_of(work, at.START)
    for node in range(_NODES):
        for state in range(work.states):
            node_of(work, node, state).change = 0.0
    for state in range(at.FIRST_REACTION if work.batch.heater == at.STEERED else 0):
        now = start.temperature if state == at.RECEIVED else entry_of(start, state).value
        lag = case.initial_temperature + case.ramp * run.time - now
        steered = (run.heater_on > 0.0) & (abs(lag) < _ON_RAMP)
        lag, rate = where(steered, lag, 0.0), where(steered, case.ramp, run.ambient_slope)
        for node in range(_NODES):
            node_of(work, node, state).change = lag + rate * _TIMES[node] * run.step
            if work.batch.has_rig:  # the controller leaves a lag, and the rig keeps its lead
                change = _slope(start, state) * _TIMES[node] * run.step
                node_of(work, node, state).change = change
                node_of(work, node, work.rig + state).change = change


@compiled
def _collocate(work: Work, lanes: Mask) -> Mask:
    """Find the cubic that obeys the equations at the nodes. Returns the lanes in which it did.

    A lane is left alone once it has converged, so that its numbers owe nothing to its neighbours.
    """
    _guess(work)
    solved = lanes & ~lanes
    for _ in range(_ITERATIONS):
        for node in range(_NODES):
            _linearise(work, node, _TIMES[node])
        for state in range(work.rig):
            if state >= at.FIRST_REACTION:
                _correct_progress(work, state)
            elif work.batch.has_rig:
                _correct_with_rig(work, state)
            else:
                _correct_temperature(work, state)
        for state in range(work.states):
            moved = 0.0
            for node in range(_NODES):
                own = node_of(work, node, state)
                own.change += where(lanes, own.correction, 0.0)
                moved += abs(own.correction)
            error_of(work, state).size = moved
        distance = _weigh(work)
        solved |= lanes & (distance <= _CONVERGED)
        lanes &= ~solved & (distance < math.inf)
        if not bits(lanes):
            break
    return solved


@compiled
def _miss(work: Work, state: int, fraction: float) -> Lanes:
    slope = node_of(work, at.CHECK, state).slope
    return _GAMMA * (work.run.step * slope - _cubic(work, state, fraction)[1])


@compiled
def _growth(work: Work) -> Lanes:
    """How fast a disturbance of the temperature grows at the last check, 1/s."""
    own = node_of(work, at.CHECK, at.RECEIVED)
    if not work.batch.has_rig:
        return own.response
    rig = node_of(work, at.CHECK, work.rig)
    mean, half = (own.response + rig.rig_response) / 2, (own.response - rig.rig_response) / 2
    return mean + math.sqrt(max(half * half + own.rig_response * rig.response, 0.0))


@compiled
def _error_at(work: Work, fraction: float) -> Lanes:
    """From how far the cubic misses the equations there, damped as the cell damps a disturbance."""
    _linearise(work, at.CHECK, fraction)
    step, warmer = work.run.step, 0.0
    for state in range(work.rig):
        own, miss = node_of(work, at.CHECK, state), _miss(work, state, fraction)
        if state >= at.FIRST_REACTION:
            miss += _GAMMA * step * own.response * warmer
        elif work.batch.has_rig:
            rig, theirs = (
                node_of(work, at.CHECK, work.rig + state),
                _miss(work, work.rig + state, fraction),
            )
            a, b = 1.0 - _GAMMA * step * min(own.response, 0.0), _GAMMA * step * own.rig_response
            c, d = _GAMMA * step * rig.response, 1.0 - _GAMMA * step * rig.rig_response
            determinant = max(a * d - b * c, 1.0)
            error_of(work, work.rig + state).size = abs(c * miss + a * theirs) / determinant
            miss = (d * miss + b * theirs) / determinant
        else:
            miss /= 1.0 - _GAMMA * step * min(own.response, 0.0)
        if state == at.RECEIVED:
            warmer = miss
        error_of(work, state).size = abs(miss)
    return _weigh(work)


@compiled
def take_implicit_step(work: Work, lanes: Mask) -> Lanes:
    """Fill these lanes' early, late and end points. Returns the error over what is allowed.

    At the start the estimate is Hairer and Wanner's. That bounds only the error of the step's end,
    so it is also taken inside the step, where events are looked for.
    """
    run, point = work.run, point_of(work, at.PROBE)
    sound, error = _collocate(work, lanes), 0.0
    for check in range(len(_CHECKS)):
        found = _error_at(work, _CHECKS[check])
        error = max(error, found)
        # An implicit step that is longer than a runaway takes to grow would damp it instead.
        sound &= (found < math.inf) & (run.step * _growth(work) < 1)
        _take_rate_from_cubic(work, _CHECKS[check])
        copy_point(work, point, point_of(work, _CHECKED[check]), lanes)
    return where(sound, error, math.inf)


@compiled
def settling_rate(work: Work) -> Lanes:
    """After a step: how fast the cell or its inert twin, whichever is quicker, settles, 1/s."""
    cell, inert = node_of(work, at.CHECK, at.RECEIVED), node_of(work, at.CHECK, at.INERT)
    if not work.batch.has_rig:
        return -min(cell.response, inert.response)
    rig, twin = node_of(work, at.CHECK, work.rig), node_of(work, at.CHECK, work.rig + at.INERT)
    return -min(cell.response + rig.rig_response, inert.response + twin.rig_response)
