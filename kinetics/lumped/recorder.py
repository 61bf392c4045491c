"""Writes a lane's trace, densely enough that straight lines between its rows follow the spike."""

import numpy as np

from kinetics.jit import compiled
from kinetics.lumped import layout as at
from kinetics.lumped.balance import mass_left
from kinetics.lumped.stepper import probe
from kinetics.lumped.workspace import Work, entry_of
from kinetics.simd.views import View, narrow

_BEND = 0.02  # K between a straight line and the curve
_LEAST_ROWS = 400
_MOST_QUIET_ROWS = 4000


@compiled
def write_row(work: Work, lane: int, point: View, trace: np.ndarray) -> None:
    """Append a point, unless it is the last row again. Rows past the buffer are only counted."""
    run, time = narrow(work.run, lane), point.time
    if run.rows and time <= run.last_row_time:
        moved = abs(point.temperature - run.last_row_temperature) > 1e-6
        if not moved and abs(point.net_rate - run.last_row_rate) <= 1e-6 * (
            1 + abs(point.net_rate)
        ):
            return
        # A spike can pass within the last digit of the clock; the trace's times still rise.
        time = np.nextafter(run.last_row_time, np.inf)
    run.last_row_time, run.last_row_temperature = time, point.temperature
    run.last_row_rate = point.net_rate
    run.rows += 1
    if run.rows > len(trace):
        return
    row = trace[int(run.rows) - 1]
    fixed = (  # in the order of layout.TRACE
        time,
        point.temperature,
        point.net_rate,
        point.self_heating,
        point.ambient,
        point.heater_power,
        point.pressure,
        mass_left(narrow(work.case, lane), run, point),
        entry_of(point, work.rig).value if work.batch.has_rig else 0.0,
    )
    for column in range(at.TRACE_SIZE):
        row[column] = fixed[column]
    for index in range(work.sources):
        own = entry_of(point, at.FIRST_REACTION + index)
        row[at.TRACE_SIZE + 2 * index], row[at.TRACE_SIZE + 2 * index + 1] = own.amount, own.heat


@compiled
def write_step(work: Work, lane: int, done: float, until: float, trace: np.ndarray) -> None:
    """Append rows from one fraction of the step to another."""
    case, run = narrow(work.case, lane), narrow(work.run, lane)
    before = probe(work, lane, done).temperature
    longest = case.duration / _LEAST_ROWS / run.step
    stride = until
    while done < until:
        stride = min(2 * stride, longest, until - done)
        widest = 0.5 if case.imposed else max(2.0, 0.02 * (before - 400.0))
        while True:
            middle = probe(work, lane, done + stride / 2).temperature
            reached = until if stride >= until - done else done + stride
            point = probe(work, lane, reached)
            after = point.temperature
            straight = abs(middle - (before + after) / 2) <= _BEND and abs(after - before) <= widest
            if straight or stride <= 1e-12 * done or stride < 1e-200:
                break
            stride /= 2
        done, before = reached, after
        moved = abs(after - run.last_row_temperature) > _BEND
        moved = moved or after == run.peak_temperature > run.last_row_temperature
        if moved or point.time - run.last_row_time >= case.duration / _MOST_QUIET_ROWS:
            write_row(work, lane, point, trace)
