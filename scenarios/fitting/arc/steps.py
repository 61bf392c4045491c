"""Which parts of an ARC's log are the calorimeter's heat steps, whether logged or left out.

Self-heating gathers pace gradually, by a few per cent a kelvin. A heat step starts abruptly from
rest, and is over after a few kelvin. In doubt a rise is taken as the cell's own, which errs on the
safe side.
"""

from typing import Literal

import numpy as np

from scenarios import tables
from scenarios.tables.logs.sensors import runs
from scenarios.words import degrees

SparseRows = Literal["self-heating", "heat-steps"]

_BRISK = 0.1 / 60  # K/s, which every calorimeter passes as it heats
_FASTEST_STEP = 0.5  # K/s
_LARGEST_STEP = 30.0  # K, but for the ramp to the first step
_WINDOW, _TICK = 240.0, 30.0  # s, over which and at which the rate is taken
_MOST_TICKS = 200_000
# The cell still follows the calorimeter for so long after a step, or for so much more of a rise.
_SETTLING_TIME, _SETTLING_RISE = 1500.0, 4.0
# Two rows this far apart in both temperature and time have room for a heat step between them.
_WIDE_RISE, _WIDE_SPAN = 2.5, 300.0
HOLE = 40.0  # K between two such rows, over which their mean rate says nothing
_STEPPING = (0.04 / 60, 0.7 / 60)  # K/s, the mean pace of heating, waiting and seeking
_BREAK = 1.4  # the ratio to the rates on either side at which a rise is not of their curve


def logged_steps(times: np.ndarray, temperatures: np.ndarray) -> list[tuple[float, float]]:
    """When each heat step starts, and when the cell has settled after it."""
    tick = max(_TICK, np.ptp(times) / _MOST_TICKS)
    clock = np.arange(times[0], times[-1], tick)

    def at(time: np.ndarray | float) -> np.ndarray:
        return np.interp(time, times, temperatures)

    def rate(start: np.ndarray | float, span: float) -> np.ndarray:
        return (at(start + span) - at(start)) / span

    rates, highest = rate(clock - _WINDOW / 2, _WINDOW), np.maximum.accumulate(at(clock))
    steps, paces = [], [0.0]
    for first, stop in runs(rates > _BRISK):
        own = rates[first : stop + int(_WINDOW / tick) + 1]
        slowed = np.flatnonzero(own < 0.4 * np.maximum.accumulate(own))
        last = min(first + slowed[0] if len(slowed) else stop, len(clock) - 1)
        if last == first:
            continue
        own, start, end = rates[first:last], clock[first], clock[last]
        pace, rise = own.max(), at(end + tick) - at(start)
        opens = at(start) < temperatures[0] + 2 and pace < 2 * np.median(own)
        abrupt = rate(start - 660, 600) < 0.3 * rate(start, 1.5 * _WINDOW)
        if end + 420 <= times[-1]:
            over = rate(end + 120, 600) < pace / 3
        else:  # the log ends in it, so it is a step only if it is like those before
            over = pace < 1.3 * max(paces)
        small = rise > 1 and (rise <= _LARGEST_STEP or opens)
        row = max(int(np.searchsorted(times, clock[first + np.argmax(own)])), 1)
        span, climb = (np.ptp(column[row - 1 : row + 1]) for column in (times, temperatures))
        logged = span < _SETTLING_TIME or pace * span > 1.5 * climb  # not one long, straight gap
        if abrupt and over and small and logged and pace < _FASTEST_STEP:
            risen = np.searchsorted(highest, at(end) + _SETTLING_RISE)
            steps.append((start, min(end + _SETTLING_TIME, max(times[0] + tick * risen, end))))
            paces.append(pace)
    return steps


def are_wide(rises: np.ndarray, spans: np.ndarray) -> np.ndarray:
    return (rises >= _WIDE_RISE) & (spans > _WIDE_SPAN)


def unlogged_steps(
    times: np.ndarray, temperatures: np.ndarray, driven: np.ndarray, answer: SparseRows | None
) -> np.ndarray:
    """For each pair of rows, whether its rise is no self-heating, judged by the rates around it.

    The temperatures rise from row to row, and `driven` marks the pairs with a logged step. An
    `answer` of heat steps is for the rises in doubt or, where none is, for all between wide rows.
    """
    rises, spans = np.diff(temperatures), np.diff(times).clip(1e-3)
    rates, wide = rises / spans, are_wide(rises, spans)
    holes = wide & (rises > HOLE)
    left_out, doubtful = holes.copy(), np.zeros_like(wide)
    stepping = wide & (rates > _STEPPING[0]) & (rates < _STEPPING[1])
    stepping &= np.maximum.accumulate(np.minimum(rates, np.r_[rates[1:], 0])) < 1  # before runaway
    for first, stop in runs(stepping | driven):  # sparse rows show only some of a series of steps
        for low, high in runs(~driven[first:stop]):
            between = slice(first + low, first + high)
            left_out[between] |= between.stop < stop and rises[between].sum() <= _LARGEST_STEP
    for at in np.flatnonzero(wide & ~driven):
        beside = [i for i in (at - 1, at + 1) if 0 <= i < len(rates)]
        if beside and rises[at] > 1.5 * rises[beside].max():  # a break in the logging
            too_slow = len(beside) == 2 and _BREAK * rates[at] < rates[beside].min()
            left_out[at] |= too_slow or rates[at] > _BREAK * rates[beside].max()
    for first, stop in runs(stepping & ~driven & ~left_out):
        own, opens = rates[first:stop], first == 0 or left_out[first - 1] or driven[first - 1]
        # A calorimeter stops stepping when the cell first heats itself, which it does slowly.
        slows = stop < len(rates) and own[-1] > _BREAK * rates[stop]
        from_rest = opens or _BREAK * rates[first - 1] < own[0]
        if slows and from_rest and own.max() < 2.5 * own.min():
            (doubtful if own.max() > _BREAK * own.min() else left_out)[first:stop] = True
            continue
        # Self-heating is level too at the top of a hump, but briefly, and it gets there gradually.
        for low, high in runs(np.abs(np.diff(np.log(own))) < 0.08):
            lowest, highest = temperatures[first + low], temperatures[first + high + 1]
            if high - low >= 2 and ((from_rest and low <= 1) or highest - lowest > _LARGEST_STEP):
                doubtful[first + (low if low > 1 else 0) : first + high + 1] = True
    if not doubtful.any():
        return {None: left_out, "heat-steps": wide, "self-heating": holes}[answer]
    if answer is None:
        raise _question(*temperatures[list(runs(doubtful)[0])])
    return left_out | doubtful if answer == "heat-steps" else holes


def _question(lowest: float, highest: float) -> tables.Ambiguity:
    return tables.Ambiguity(
        f"from {degrees(lowest)} to {degrees(highest)} the rows are far apart and rise at the pace "
        "of heat steps, so they could be self-heating or steps that the log leaves out; "
        "say which, with --sparse-rows self-heating or --sparse-rows heat-steps",
        "sparse_rows",
        options=("self-heating", "heat-steps"),
    )
