"""The compiled driver. Four cases step together, each at its own time and step length.

A lane is handled alone only where something happens in it, and takes up the next case when its
own is done.
"""

import math

import numpy as np

from kinetics.jit import compiled, kernel, power
from kinetics.lumped import layout as at
from kinetics.lumped.lifecycle import Batch, resume, take_up
from kinetics.lumped.locate import first_event, may_peak, may_reach, track_peak
from kinetics.lumped.recorder import write_step
from kinetics.lumped.stepper import choose_method, commit, probe, take_step
from kinetics.lumped.workspace import (
    Work,
    copy_point,
    entry_of,
    event_of,
    lay_out,
    point_of,
    reaction_of,
)
from kinetics.simd.lanes import WIDTH, Lanes, Mask, bits, where
from kinetics.simd.views import narrow
from kinetics.solution import Status

_OUT_OF_BUDGET = int(Status.OUT_OF_BUDGET)
_BROKE_DOWN = int(Status.BROKE_DOWN)
_HAS_VENT, _HAS_RIG = at.CASE.names.index("has_vent"), at.CASE.names.index("has_rig")


@compiled
def _inspect(work: Work, lane: int, trace: np.ndarray) -> None:
    """Look into one lane's accepted step, and cut it short at its first event."""
    run = narrow(work.run, lane)
    slot, fraction = first_event(work, lane)
    summit = track_peak(work, lane, fraction)
    if run.tracing:
        write_step(work, lane, 0.0, summit, trace)
        write_step(work, lane, summit, fraction, trace)
    if slot != at.NO_EVENT:
        run.event = slot
        probe(work, lane, fraction)
        copy_point(work, point_of(work, at.PROBE), point_of(work, at.END), work.run.lane == lane)


@compiled
def _next_step(work: Work, error: Lanes, accepted: Mask) -> Lanes:
    """Gustafsson's predictive control: steps shorten into a runaway, and lengthen after it."""
    run, start, end = work.run, point_of(work, at.START), point_of(work, at.END)
    factor = power(max(error, 1e-4), -0.2)
    trend = run.step * factor / (run.last_step * run.last_factor)
    steady = min(trend, where(run.ran_away > 0.0, 1.4, 1.0))
    growth = 0.9 * factor * where(run.last_step > 0.0, steady, 1.0)
    # Close to a blow-up the error grows far faster than the step's fifth power.
    exploding = (end.runaway_rate > 1.5 * start.runaway_rate) & (start.runaway_rate > 0.1)
    growth = where(exploding, min(growth, start.runaway_rate / end.runaway_rate * 1.4), growth)
    retreat = where(error < math.inf, max(0.8 * factor, 0.1), 0.1)
    run.last_step = where(accepted, run.step, run.last_step)
    run.last_factor = where(accepted, factor, run.last_factor)
    return run.step * where(accepted, min(max(growth, 0.2), 6.0), retreat)


@compiled
def _settled(work: Work) -> Mask:
    """Where a runaway is over, and all the heat left could not lift the cell to its peak again."""
    run, start = work.run, point_of(work, at.START)
    left = 0.0
    for index in range(work.sources):
        reaction = reaction_of(work, index)
        amount = entry_of(start, at.FIRST_REACTION + index).amount
        left += where(reaction.constant_fuel > 0.0, math.inf, max(reaction.energy, 0.0) * amount)
    # Evaporation may yet take some of the heat capacity, and ejection more.
    least = start.capacity - run.kept * work.case.specific_heat * work.case.electrolyte_mass
    highest = max(start.temperature, run.hottest_ambient)
    if work.batch.has_rig:
        highest = max(highest, entry_of(start, work.rig).value)
    highest += run.heat_kept * left / least
    quiet = event_of(work, at.EJECTION).armed_level == math.inf
    quiet &= (event_of(work, at.VENT).armed_level == math.inf) & (run.heater_on == 0.0)
    return quiet & (run.ran_away > 0.0) & (least > 0.0) & (highest < run.peak_temperature)


@compiled
def _step(work: Work, trace: np.ndarray) -> int:
    """Try one step in every lane. Returns the lanes that have come to a stop, as bits."""
    case, run, end = work.case, work.run, point_of(work, at.END)
    active, wanted = run.active > 0.0, run.step
    arrives = wanted >= run.stop - run.time
    run.step = where(active, min(wanted, run.stop - run.time), 0.0)
    run.steps += 1.0
    error = take_step(work)
    accepted = active & (error <= 1.0)

    eventful = may_peak(work) | (run.tracing > 0.0)
    for slot in range(work.slots):
        if bits(event_of(work, slot).armed_level < math.inf):
            eventful |= may_reach(work, slot)
    lanes = bits(eventful & accepted)
    for lane in range(WIDTH if lanes else 0):
        if lanes >> lane & 1:
            _inspect(work, lane, trace)

    cut_short = run.event > at.NO_EVENT
    arrived = accepted & arrives & ~cut_short
    end.time = where(arrived, run.stop, min(end.time, run.stop))
    run.time = where(accepted, end.time, run.time)
    hotter = accepted & (end.temperature > run.peak_temperature)
    run.peak_time = where(hotter, end.time, run.peak_time)
    run.peak_temperature = where(hotter, end.temperature, run.peak_temperature)
    step = choose_method(work, accepted, _next_step(work, error, accepted))
    commit(work, accepted)
    run.step = where(accepted & arrives, max(step, wanted), step)

    spent, stuck = run.steps > case.budget, ~(run.step > 1e-290)
    run.status = where(spent, _OUT_OF_BUDGET, where(stuck, _BROKE_DOWN, run.status))
    over = spent | stuck
    if work.batch.brief and work.batch.heater != at.HEAT_WAIT_SEEK:
        over |= _settled(work)
    run.finished = where(over, 1.0, run.finished)
    return bits(active & (arrived | cut_short | over))


@kernel
def solve_batch(
    cases: np.ndarray,
    reactions: np.ndarray,
    times: np.ndarray,
    temperatures: np.ndarray,
    levels: np.ndarray,
    results: np.ndarray,
    trace: np.ndarray,
    memory: np.ndarray,
) -> None:
    """Solve every case of the `Batch` that the arrays make up, in memory from `allocate`."""
    batch = Batch(cases, reactions, times, temperatures, levels, results, trace)
    sources = reactions.shape[1] // at.PACKED_SIZE
    has_vent, has_rig = cases[0, _HAS_VENT] != 0.0, cases[0, _HAS_RIG] != 0.0
    work = lay_out(memory, sources, levels.shape[1], has_vent, has_rig)
    for lane in range(WIDTH):
        narrow(work.run, lane).lane = lane
    taken, stopped = 0, 2**WIDTH - 1
    while True:
        for lane in range(WIDTH if stopped else 0):
            run = narrow(work.run, lane)
            while stopped >> lane & 1 and not (run.active and resume(work, lane, batch)):
                run.active = False
                if taken == len(results):
                    break
                take_up(work, lane, batch, taken)
                taken += 1
        if not bits(work.run.active > 0.0):
            return
        stopped = _step(work, trace)
