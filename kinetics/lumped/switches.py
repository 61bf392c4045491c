"""What changes one lane's equations: events, the ambient's points, and the heater's programme."""

import math

import numpy as np

from kinetics.jit import compiled
from kinetics.lumped import layout as at
from kinetics.lumped.balance import mass_left
from kinetics.lumped.locate import note_event
from kinetics.lumped.workspace import Work, event_of, point_of, reaction_of
from kinetics.simd.views import View, narrow
from kinetics.solution import Status

_TOO_HOT = int(Status.TOO_HOT)


@compiled
def _note(work: Work, lane: int, slot: int) -> None:
    note_event(narrow(event_of(work, slot), lane), narrow(point_of(work, at.START), lane))


@compiled
def _cut_off(work: Work, lane: int) -> None:
    run = narrow(work.run, lane)
    if run.heater_on and work.batch.heater != at.HEAT_WAIT_SEEK:
        run.heater_on = False
        _note(work, lane, at.CUT_OFF)


@compiled
def _eject(case: View, run: View, point: View) -> None:
    """Throw out part of the cell at its temperature, which therefore does not jump."""
    warmth = point.temperature - case.initial_temperature
    run.ejected_mass = case.ejected_mass_fraction * mass_left(case, run, point)
    run.ejected_heat = case.ejected_mass_fraction * (point.capacity - case.holder_capacity) * warmth
    run.released_before = point.released
    run.evaporated_before, run.gas_before = point.evaporated, point.moles * case.gas_molar_mass
    run.kept = 1.0 - case.ejected_mass_fraction
    run.heat_kept = 1.0 - case.ejected_heat_fraction
    run.offset = case.ejected_heat_fraction * point.released - run.ejected_heat


@compiled
def fire(work: Work, lane: int, slot: int) -> None:
    """Record an event at the start point, and do what follows from it."""
    case, run = narrow(work.case, lane), narrow(work.run, lane)
    _note(work, lane, slot)
    if slot == at.RUNAWAY:
        run.ran_away = True
        run.finished = case.stop_at_runaway or run.looking_ahead
        narrow(event_of(work, at.EXCURSION), lane).armed_level = math.inf
    elif slot == at.VENT:
        run.vent_open = True
    elif slot == at.SHORT:
        short = narrow(reaction_of(work, int(case.short)), lane)
        short.state = at.LIVE
        # The error estimate cannot be trusted for a step that spans the whole discharge.
        run.step = min(run.step, 1.0 / short.frequency_factor)
    elif slot == at.EJECTION:
        _eject(case, run, narrow(point_of(work, at.START), lane))
    elif slot == at.CEILING:
        run.status, run.finished = _TOO_HOT, True

    if slot in (at.RUNAWAY, at.VENT) and run.ran_away and run.vent_open:
        ejection = narrow(event_of(work, at.EJECTION), lane)
        ejection.armed_level = ejection.level
    if (
        slot == at.CUT_OFF
        or (slot == at.VENT and case.until_vent)
        or (slot == at.RUNAWAY and case.until_runaway)
    ):
        _cut_off(work, lane)


@compiled
def event_due(work: Work, lane: int) -> int:
    """An event whose level the start point has already reached, or NO_EVENT."""
    start = narrow(point_of(work, at.START), lane)
    for slot in range(work.slots):
        event = narrow(event_of(work, slot), lane)
        if math.inf > event.armed_level <= start[int(event.signal)]:
            return slot
    return at.NO_EVENT


@compiled
def follow_ambient(run: View, times: np.ndarray, temperatures: np.ndarray) -> float:
    """Take up the ambient's line that holds from now on, and return the time at which it ends."""
    ahead = int(run.next_point)
    while ahead < len(times) and times[ahead] <= run.time:
        ahead += 1
    before = max(ahead - 1, 0)
    run.next_point, run.ambient_slope = ahead, 0.0
    run.ambient_time, run.ambient_start = times[before], temperatures[before]
    if ahead == len(times):
        return math.inf
    if ahead > 0:
        rise = temperatures[ahead] - temperatures[before]
        run.ambient_slope = rise / (times[ahead] - times[before])
    return times[ahead]


@compiled
def follow_heater(work: Work, lane: int) -> float:
    """Switch the heater as its programme says, and return the time of its next switch."""
    case, run = narrow(work.case, lane), narrow(work.run, lane)
    if case.heater == at.HEAT_WAIT_SEEK:
        if run.time >= run.phase_end:
            _next_phase(work, lane)
        return run.phase_end
    if run.time >= case.heater_until:
        _cut_off(work, lane)
    return case.heater_until if run.heater_on else math.inf


@compiled
def _next_phase(work: Work, lane: int) -> None:
    case, run = narrow(work.case, lane), narrow(work.run, lane)
    start = narrow(point_of(work, at.START), lane)
    if run.phase == at.HEATING:
        run.phase, run.heater_on = at.SEEKING, False
        run.phase_end = run.time + case.wait + case.seek
    elif start.self_heating >= case.sensitivity:
        _note(work, lane, at.EXOTHERM)
        run.phase_end = run.time + case.seek
    else:
        steps = math.floor((start.temperature - case.search_start) / case.search_step + 1.5)
        target = case.search_start + case.search_step * max(steps, 0)
        run.finished = target > case.search_end + 1e-9
        run.phase, run.heater_on = at.HEATING, not run.finished
        run.phase_end = run.time + (target - start.temperature) / case.ramp
