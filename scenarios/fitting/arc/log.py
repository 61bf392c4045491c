"""From an ARC's log to the samples of the cell's own heating, up to 1 K/s."""

from dataclasses import dataclass

import numpy as np

from scenarios import tables
from scenarios.fitting.arc.course import (
    RUNAWAY,
    Course,
    by_differences,
    by_rate_column,
    check_rates,
)
from scenarios.fitting.arc.steps import HOLE, SparseRows, are_wide, logged_steps
from scenarios.fitting.base import Reading
from scenarios.inputs.errors import InputError
from scenarios.words import counted, degrees

MIN_SAMPLES = 8
MAX_SAMPLES = 400
CLOSE = 1.5  # K between samples, within which a landmark is put at the later one
_LEAST_RATE = 0.004 / 60  # K/s, below any calorimeter's sensitivity
_HOLE_RATE = 0.5 / 60  # K/s, above the mean pace of heat steps
_RANGES_NAMED = 4


@dataclass(frozen=True)
class ArcLog:
    """The cell's course up to 1 K/s, and its self-heating `rates` at the rows `sampled` of it."""

    times: np.ndarray
    temperatures: np.ndarray
    sampled: np.ndarray
    rates: np.ndarray
    runaway: float | None  # the temperature at 1 K/s
    hottest: float  # less what heat steps after the last sample added
    spike_time: float  # from the last sample to halfway up the rise that follows it
    has_hole: bool  # after the last sample, in which the cell may have run away
    # A row for each rise that the cell made alone: from and to which temperature, and its time.
    rises: np.ndarray
    left_out: np.ndarray  # a row of temperature and rate for each point that is not fitted

    @property
    def sampled_temperatures(self) -> np.ndarray:
        return self.temperatures[self.sampled]

    def landmark(self, rate: float) -> float | None:
        """The temperature at which self-heating first reaches `rate`, if the log shows it."""
        row = _first_sustained(self.rates, rate)
        if rate >= RUNAWAY or row is None:
            return self.runaway
        if not row:
            return None
        pair = self.sampled_temperatures[row - 1 : row + 1]
        if pair[1] - pair[0] <= CLOSE:
            return float(pair[1])
        return float(np.interp(np.log(rate), np.log(self.rates[row - 1 : row + 1]), pair))


def arc_log(reading: Reading, sparse_rows: SparseRows | None = None) -> ArcLog:
    series = reading.series
    rows = int(np.argmax(series["temperature"])) + 1
    tables.require_forward_time(series, rows)
    times, temperatures = series["time"][:rows], series["temperature"][:rows]
    if len(np.unique(times)) < MIN_SAMPLES:
        raise InputError(
            f"an exotherm needs rows at {MIN_SAMPLES} times before its hottest, oldest first"
        )
    _refuse_glitches(series, rows)
    steps = np.reshape(logged_steps(times, temperatures), (-1, 2))
    course = _course(reading, rows, steps, sparse_rows)
    sampled, runaway, has_hole = _samples(course, times, temperatures, reading)
    if len(sampled) < MIN_SAMPLES or np.ptp(course.temperatures[sampled]) < 5:
        raise InputError(
            f"a fit needs {MIN_SAMPLES} samples of self-heating below 1 K/s, over at least 5 K, "
            f"and this has {len(sampled)}; check the units of time and rate"
        )
    left_out = _left_out(course, sampled)
    _tell_of_wide_rows(course, sampled, reading)
    pairs = np.flatnonzero(course.own_pairs[sampled[0] : sampled[-1]]) + sampled[0]
    ends = course.temperatures[pairs], course.temperatures[pairs + 1]
    sampled = sampled[np.unique(np.linspace(0, len(sampled) - 1, MAX_SAMPLES).astype(int))]
    kept = np.union1d(sampled, np.linspace(0, sampled[-1], MAX_SAMPLES).astype(int))
    end = course.times[kept[-1]]
    added = float(np.diff(np.interp(steps[steps[:, 0] > end], times, temperatures)).sum())
    log = ArcLog(
        course.times[kept],
        course.temperatures[kept],
        np.searchsorted(kept, sampled),
        course.rates[sampled],
        runaway,
        max(float(temperatures[-1]) - added, runaway or course.temperatures[kept[-1]]),
        _spike_time(times, temperatures, end, runaway),
        has_hole,
        np.column_stack([*ends, np.diff(course.times)[pairs]]),
        left_out,
    )
    first, *_, last = log.sampled_temperatures
    reading.notes.append(
        f"{len(sampled)} samples of self-heating are fitted, from {degrees(first)} to "
        f"{degrees(last)}. The highest logged temperature is {degrees(temperatures[-1])}"
        + (f", of which later heat steps gave {added:.0f} K." if added >= 1 else ".")
    )
    return log


def _course(reading: Reading, rows: int, steps: np.ndarray, answer: SparseRows | None) -> Course:
    series = reading.series
    times, temperatures = series["time"][:rows], series["temperature"][:rows]
    driven = np.zeros(rows, bool)
    for first, stop in np.searchsorted(times, steps):
        driven[first : max(stop, first + 1)] = True
    if count := len(steps):
        told = "1 heat step of the calorimeter is" if count == 1 else f"{count} heat steps are"
        reading.notes.append(f"{told} left out.")
    if "heating_rate" in series:
        rates = series["heating_rate"][:rows]
        check_rates(rates, times, temperatures)
        if np.sum(np.diff(temperatures) < 0.2) < max(rows / 2, 100):
            return by_rate_column(times, temperatures, rates, driven)
    reading.notes.append(
        "The self-heating rates are calculated from the temperature rise and the time between rows."
    )
    return by_differences(times, temperatures, driven, answer)


def _samples(
    course: Course, times: np.ndarray, temperatures: np.ndarray, reading: Reading
) -> tuple[np.ndarray, float | None, bool]:
    """The points to fit, the temperature at 1 K/s, and whether a hole in the rows ends them."""
    sampled = np.flatnonzero(course.own & (course.rates >= _LEAST_RATE))
    spike = _first_sustained(course.rates[sampled], RUNAWAY)
    before = sampled[:spike]
    before = before[course.rates[before] < 2 * RUNAWAY]
    if not len(before):
        return before, None, False
    rises, spans = np.diff(temperatures), np.diff(times)
    holes = are_wide(rises, spans) & (rises > HOLE) & (rises > _HOLE_RATE * spans)
    holes &= times[:-1] >= course.times[before[0]]
    if spike:
        holes &= times[1:] < course.times[sampled[spike]]
    if holes.any():
        row = int(np.argmax(holes))
        below, above = map(degrees, temperatures[row : row + 2])
        reading.warnings.append(
            f"The log has no row from {below} to {above}, where the cell rose faster than heat "
            "steps would take it. It may have run away unseen, so the log is used only up to there."
        )
        return before[course.times[before] <= times[row]], None, True
    if not spike:
        return before, None, False
    pair = sampled[spike - 1 : spike + 1]
    return before, _crossing(course.temperatures[pair], course.rates[pair], reading), False


def _spike_time(
    times: np.ndarray, temperatures: np.ndarray, end: float, runaway: float | None
) -> float:
    """A runaway's own top counts, and not that of an exotherm which follows hours later."""
    last = np.interp(end, times, temperatures)
    times, temperatures = times[times >= end], temperatures[times >= end]
    if runaway is not None:
        soon = times <= times[np.argmax(temperatures >= runaway)] + 600
        times, temperatures = times[soon], temperatures[soon]
    return float(times[np.argmax(temperatures >= (last + temperatures.max()) / 2)] - end)


def _left_out(course: Course, sampled: np.ndarray) -> np.ndarray:
    unused = np.setdiff1d(np.flatnonzero(course.rates > 0), sampled)
    points = np.column_stack([course.temperatures[unused], course.rates[unused]])
    return points[
        np.unique(np.linspace(0, len(points) - 1, MAX_SAMPLES).astype(int))[: len(points)]
    ]


def _tell_of_wide_rows(course: Course, sampled: np.ndarray, reading: Reading) -> None:
    """Say how the rises between distant rows were taken, since that rests on a judgement."""
    wide = course.wide_pairs & (np.arange(len(course.wide_pairs)) < sampled[-1])
    by_column = np.isfinite(course.rates[::2]).any()
    if ranges := _ranges(course.temperatures, wide & ~course.own_pairs):
        told = (
            f"The rows are far apart {ranges}, and the rise between them is taken as heat steps or "
            "a pause that the log leaves out."
        )
        if by_column:  # the rate of each row is still fitted
            reading.notes.append(told)
        else:
            reading.warnings.append(
                f"{told} If the cell heated itself there, give --sparse-rows self-heating."
            )
    if not by_column and (ranges := _ranges(course.temperatures, wide & course.own_pairs)):
        reading.warnings.append(
            f"The rows are far apart {ranges}, and the rise between them is fitted as "
            "self-heating. If the calorimeter heated there, give --sparse-rows heat-steps."
        )


def _ranges(temperatures: np.ndarray, pairs: np.ndarray) -> str:
    ends = temperatures[np.flatnonzero(np.diff(pairs, prepend=False, append=False))].reshape(-1, 2)
    named = [f"from {degrees(low)} to {degrees(high)}" for low, high in ends[:_RANGES_NAMED]]
    more = [f"in {counted(len(ends) - _RANGES_NAMED, 'more place')}"] * (len(ends) > _RANGES_NAMED)
    *firsts, last = [*named, *more] or [""]
    return f"{', '.join(firsts)} and {last}" if firsts else last


def _first_sustained(rates: np.ndarray, level: float) -> int | None:
    """The first rate that reaches the level and is no lone outlier."""
    for row in np.flatnonzero(rates >= level):
        if np.median(rates[row : row + 3]) >= 0.7 * level:
            return int(row)
    return None


def _refuse_glitches(series: tables.Series, rows: int) -> None:
    """A slipped digit in one temperature would pass for the runaway, or for its peak."""
    around = series["temperature"][: rows + 1]
    before, own, after = around[:-2], around[1:-1], around[2:]
    calm = np.abs(after - before) < 10
    if len(odd := np.flatnonzero(calm & (np.abs(own - (before + after) / 2) > 50))):
        spans = series["time"][odd + 2] - series["time"][odd]
        if len(slow := odd[np.abs(after - before)[odd] < RUNAWAY * spans / 2]):
            raise InputError(
                f"line {series.lines[slow[0] + 1]}: {degrees(own[slow[0]])} is far from the "
                "temperatures before and after it; correct or remove that row"
            )


def _crossing(temperatures: np.ndarray, rates: np.ndarray, reading: Reading) -> float:
    """Where the rate reaches 1 K/s, from the samples on either side."""
    below, above = map(float, temperatures)
    if above - below <= 3:
        return max(above, below)
    reading.warnings.append(
        f"The log jumps from {degrees(below)} to {degrees(above)} as it passes 1 K/s, so the "
        "runaway temperature (T2) is put at most 3 K above the lower of the two."
    )
    return min(float(np.interp(np.log(RUNAWAY), np.log(rates), temperatures)), below + 3)
