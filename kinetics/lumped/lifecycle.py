"""One lane's way through its cases: taking one up, restarting at switches, and summing it up."""

import math
from typing import NamedTuple

import numpy as np

from kinetics import formulas
from kinetics.constants import ROOM_TEMPERATURE
from kinetics.jit import compiled, power
from kinetics.lumped import layout as at
from kinetics.lumped.balance import mass_left
from kinetics.lumped.recorder import write_row
from kinetics.lumped.stepper import refresh
from kinetics.lumped.switches import event_due, fire, follow_ambient, follow_heater
from kinetics.lumped.workspace import Work, entry_of, event_of, point_of, reaction_of
from kinetics.progress import heat_growth, look_ahead_span
from kinetics.simd.views import narrow
from kinetics.solution import Status

_OUT_OF_BUDGET = int(Status.OUT_OF_BUDGET)
_BROKE_DOWN = int(Status.BROKE_DOWN)
_FIRST_STEP = 30.0  # s; a guess, which the error control soon corrects


class Batch(NamedTuple):
    """Inputs have a row for each case, or a single row for all.

    A row of `results` is the summary, each event's time and temperature, and each reaction's heat.
    """

    cases: np.ndarray
    reactions: np.ndarray
    times: np.ndarray
    temperatures: np.ndarray
    levels: np.ndarray
    results: np.ndarray
    trace: np.ndarray


@compiled
def _row(rows: np.ndarray, index: int) -> int:
    return index if len(rows) > 1 else 0


@compiled
def take_up(work: Work, lane: int, batch: Batch, index: int) -> None:
    """Put a case into the lane, at time zero."""
    case, run = narrow(work.case, lane), narrow(work.run, lane)
    for field, value in enumerate(batch.cases[_row(batch.cases, index)]):
        case[field] = value
    case.area = max(case.area, 0.0)
    for field in range(at.RUN_SIZE):
        run[field] = 0.0
    run.lane, run.index, run.active, run.event = lane, index, True, at.NO_EVENT
    run.step, run.kept, run.heat_kept = _FIRST_STEP, 1.0, 1.0
    run.end, run.peak_temperature = case.duration, case.initial_temperature
    run.heater_on, run.tracing = case.heater != at.NO_HEATER, len(batch.trace) > 0
    for temperature in batch.temperatures[_row(batch.temperatures, index)]:
        run.hottest_ambient = max(run.hottest_ambient, temperature)
    if case.heater == at.HEAT_WAIT_SEEK:
        run.phase_end = (case.search_start - case.initial_temperature) / case.ramp

    start = narrow(point_of(work, at.START), lane)
    start.time, start.temperature = 0.0, case.initial_temperature
    for state in range(work.states):
        is_temperature = state == at.INERT or state >= work.rig
        entry_of(start, state).value = case.initial_temperature if is_temperature else 0.0
    packed = batch.reactions[_row(batch.reactions, index)]
    for source in range(work.sources):
        reaction = narrow(reaction_of(work, source), lane)
        for field in range(at.PACKED_SIZE):
            reaction[field] = packed[source * at.PACKED_SIZE + field]
        reaction.scale = power(reaction.initial_amount, reaction.order - 1.0)
        reaction.state = at.WAITING if source == case.short else at.LIVE
        if reaction.initial_amount < 1e-15:
            reaction.state = at.SPENT
    for slot, level in enumerate(batch.levels[_row(batch.levels, index)]):
        event = narrow(event_of(work, slot), lane)
        event.level, event.armed_level = level, math.inf if slot == at.EJECTION else level
        event.time = event.temperature = math.nan
        is_flag = slot >= len(at.SIGNAL_OF)
        event.signal = at.TEMPERATURE if is_flag else at.SIGNAL_OF[slot]
        event.passive = is_flag or slot in at.PASSIVE


@compiled
def resume(work: Work, lane: int, batch: Batch) -> bool:
    """Deal with what has stopped the lane. True if it can step on, false if its case is done."""
    case, run = narrow(work.case, lane), narrow(work.run, lane)
    start, index = narrow(point_of(work, at.START), lane), int(run.index)
    while True:
        fired = run.event != at.NO_EVENT
        if run.tracing and (run.rows or fired):
            write_row(work, lane, start, batch.trace)
        if fired:
            fire(work, lane, int(run.event))
            run.event = at.NO_EVENT
        going = not run.finished and run.time < run.end
        if going:
            ambient_ends = follow_ambient(
                run,
                batch.times[_row(batch.times, index)],
                batch.temperatures[_row(batch.temperatures, index)],
            )
            run.stop = min(ambient_ends, follow_heater(work, lane), run.end)
        if going or fired:
            refresh(work, lane)
        if going and not run.finished:
            run.event, run.last_step = event_due(work, lane), 0.0
            if run.event != at.NO_EVENT:
                continue
            if run.tracing:  # a second row at this time, if the switch made something jump
                write_row(work, lane, start, batch.trace)
            return True
        if run.looking_ahead:
            break
        if run.tracing:
            write_row(work, lane, start, batch.trace)
        _sum_up(work, lane, batch.results[index])
        span = look_ahead_span(run.end, narrow(work.summary, lane).self_heating, 1)
        if run.ran_away or run.finished or not span or not case.look_ahead:
            break
        run.looking_ahead, run.tracing = True, False
        run.end += span
    _hand_in(work, lane, batch.results[index])
    return False


@compiled
def _sum_up(work: Work, lane: int, result: np.ndarray) -> None:
    """Note how the exposure ended."""
    case, run = narrow(work.case, lane), narrow(work.run, lane)
    summary, last = narrow(work.summary, lane), narrow(point_of(work, at.START), lane)
    summary.status, summary.rows, summary.end_time = run.status, run.rows, run.time
    summary.peak_time, summary.peak_temperature = run.peak_time, run.peak_temperature
    if not math.isfinite(last.temperature + last.net_rate):
        summary.status = _BROKE_DOWN

    carried = at.FIRST_REACTION + work.sources + at.CARRIED
    burnt_outside = (1.0 - run.heat_kept) * (last.released - run.released_before)
    summary.heat_received = entry_of(last, at.RECEIVED).value
    summary.heat_stored = last.capacity * (last.temperature - case.initial_temperature)
    summary.heat_in_vapour = entry_of(last, carried).value if case.has_vent else 0.0
    summary.heat_in_ejecta = run.ejected_heat + burnt_outside
    summary.gas_made = last.moles
    summary.mass_left, summary.mass_ejected = mass_left(case, run, last), run.ejected_mass
    gas = run.vent_open * last.moles * case.gas_molar_mass
    summary.mass_evaporated = formulas.mass_vented(last.evaporated, run.evaporated_before, run.kept)
    summary.mass_of_gas = formulas.mass_vented(gas, run.gas_before, run.kept)

    for slot in range(work.slots):
        event = narrow(event_of(work, slot), lane)
        result[at.SUMMARY_SIZE + 2 * slot] = event.time
        result[at.SUMMARY_SIZE + 2 * slot + 1] = event.temperature
    growth = 0.0
    for source in range(work.sources):
        reaction = narrow(reaction_of(work, source), lane)
        own = entry_of(last, at.FIRST_REACTION + source)
        result[at.SUMMARY_SIZE + 2 * work.slots + source] = own.released
        growth += heat_growth(reaction, last.temperature, own.amount, own.heat, last.net_rate)

    # A sample that is held at a temperature does not heat itself.
    summary.self_heating = 0.0 if case.imposed else last.self_heating
    summary.net_rate, summary.growth = last.net_rate, run.heat_kept * growth / last.capacity
    area, surface = case.area / last.capacity, (last.coefficient, case.emissivity)
    summary.cooling = area * formulas.surface_flux_by_temperature(last.temperature, *surface)
    summary.room_loss = area * formulas.surface_flux(last.temperature, ROOM_TEMPERATURE, *surface)
    if case.has_rig:  # the balance is of cell and rig together, as a network's is
        held = case.rig_heat_capacity * (entry_of(last, work.rig).value - case.initial_temperature)
        summary.heat_received += held
        summary.heat_stored += held
        through = formulas.rig_cooling(case.rig_contact, case.rig_losses) / last.capacity
        summary.cooling += through
        summary.room_loss += through * (last.temperature - ROOM_TEMPERATURE)


@compiled
def _hand_in(work: Work, lane: int, result: np.ndarray) -> None:
    run, summary = narrow(work.run, lane), narrow(work.summary, lane)
    summary.steps, summary.later_runaway = run.steps, math.nan
    if run.looking_ahead:
        summary.later_runaway = narrow(event_of(work, at.RUNAWAY), lane).time
        if int(run.status) in (_OUT_OF_BUDGET, _BROKE_DOWN):
            summary.status = run.status
    for field in range(at.SUMMARY_SIZE):
        result[field] = summary[field]
