"""First-order stages that heat a cell as an ARC saw it heat itself. Their heats are in kelvin."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from kinetics.constants import ZERO_CELSIUS
from scenarios.fitting.arc.course import RUNAWAY
from scenarios.fitting.arc.log import CLOSE, ArcLog
from scenarios.fitting.base import Progress
from scenarios.fitting.stages import USUAL_ENERGY, Histories, Problem, Stages
from scenarios.kinds.calorimetry.arc import LANDMARKS

MAX_STAGES = 6
# What a log that breaks off on its way up is taken to have had left, K. Charged cells rise by
# 150 to 500 K from 1 K/s.
UNSEEN_RISE = 300.0
LEAST_SPIKE = 30.0  # K past 1 K/s, of a log that shows anything of the peak

_PRICE = 0.002  # of a stage, in the RMS error that it must save
_NOISE = 0.1  # of ln(rate)
_SEARCH_RATE = 5 / (42.5 * 60)  # K/s, of the usual heat-wait-seek
_SENSITIVITY = 0.02 / 60
_QUICKEST_SPIKE = 5.0  # s; a thermocouple on the can shows no more of it
_FIRST_STEP = ZERO_CELSIUS + 50


def first_step(log: ArcLog) -> float:
    """Where the calorimeter is taken to have started."""
    return min(_FIRST_STEP, 5 * np.floor((log.temperatures[0] - ZERO_CELSIUS) / 5) + ZERO_CELSIUS)


def breaks_off(log: ArcLog) -> bool:
    """Whether the log ends on the cell's way up, before it shows the runaway's heat."""
    if log.runaway is not None:
        return log.hottest < log.runaway + LEAST_SPIKE
    return log.has_hole or bool(np.median(log.rates[-3:]) > 0.5 * np.quantile(log.rates, 0.9))


@dataclass(frozen=True)
class _Wish:
    """A value that the stages should give at a row; `side` 1 is at least, and −1 at most."""

    row: int
    value: float
    deviation: float
    side: int = 0


def _course(log: ArcLog) -> tuple[np.ndarray, np.ndarray]:
    """The log's course from the calorimeter's start, to 1 K/s and on to halfway up the spike."""
    first, last = log.temperatures[0], log.temperatures[-1]
    before = np.array([min(first_step(log), first - 5), first - 5])
    end = last if log.runaway is None else log.runaway
    # A log that starts in full flight has lost the exotherm before it, not only heat steps.
    approach = max(_SEARCH_RATE, 0.2 * log.rates[0]) if log.sampled[0] == 0 else np.inf
    times = log.times[0] - (first - before) / approach
    arrival = log.times[-1] + (end - last) / np.sqrt(log.rates[-1] * RUNAWAY)
    rest, spike = log.hottest - end, log.times[-1] + log.spike_time - arrival
    if breaks_off(log):  # the heat is taken to come at least as fast as it last did
        rest, spike = UNSEEN_RISE, UNSEEN_RISE / 2 / log.rates[-1]
    return (
        np.r_[times, log.times, arrival, arrival + max(spike, _QUICKEST_SPIKE)],
        np.r_[before, log.temperatures, end, end + rest / 2],
    )


def _wishes(log: ArcLog, temperatures: np.ndarray) -> tuple[list[_Wish], list[_Wish]]:
    """What is known of the rates besides the samples, and of the heat that is left at the end."""
    end, rates = len(temperatures) - 2, []
    if log.rates[0] < 3 * _SENSITIVITY:  # the step before found nothing
        row = int(np.argmin(np.abs(temperatures - (log.sampled_temperatures[0] - 5))))
        rates.append(_Wish(row, max(_SENSITIVITY, log.rates[0] / 1.5), 2 * _NOISE, -1))
    for rate in LANDMARKS.values():
        if (landmark := log.landmark(rate)) is not None and landmark != log.runaway:
            row = int(np.argmin(np.abs(temperatures - landmark)))
            if abs(temperatures[row] - landmark) < CLOSE / 2:
                rates.append(_Wish(row, rate, _NOISE / 2))
    if log.runaway is not None:
        rates.append(_Wish(end, RUNAWAY, _NOISE / 2))
    if log.runaway is None and not breaks_off(log):
        return rates, [_Wish(end, 3.0, 1.0, -1)]
    rest = 2 * (temperatures[-1] - temperatures[end])
    # The rest must come as quickly as it did, or a cell that barely reaches 1 K/s would fit too.
    return rates, [_Wish(end, rest, 0.2 if breaks_off(log) else 0.03), _Wish(-1, rest / 2, 0.1, -1)]


def problem_of(logs: Sequence[ArcLog]) -> Problem:
    courses = [_course(log) for log in logs]
    histories = Histories(courses)
    samples, rates, left = [], [], []
    for index, (log, (_, temperatures)) in enumerate(zip(logs, courses, strict=True)):
        pairs = zip(log.sampled + 2, log.rates, strict=True)
        samples += [(index, _Wish(row, rate, _NOISE)) for row, rate in pairs]
        further, heats = _wishes(log, temperatures)
        rates += [(index, wish) for wish in further]
        left += [(index, wish) for wish in heats]
    everything = [*samples, *rates, *left]
    points = np.array([histories.points(index, wish.row) for index, wish in everything])
    values, deviations, sides = np.array([(w.value, w.deviation, w.side) for _, w in everything]).T

    def misfit(found: np.ndarray) -> np.ndarray:
        residuals = np.log(found / values + 1e-6) / deviations
        residuals[residuals * sides > 0] = 0.0
        own = residuals[: len(samples)]
        own /= (1 + (own / 4) ** 2) ** 0.25  # so that an outlier counts by its size, not its square
        return residuals

    return Problem(histories, points[: -len(left)], points[-len(left) :], misfit, len(samples), 40)


def search(
    problem: Problem,
    logs: Sequence[ArcLog],
    most: int,
    miss: Callable[[Stages], float],
    progress: Progress,
) -> Stages:
    """Add stages one at a time, and keep the sum whose forward run has the least `miss`."""
    log = max(logs, key=lambda log: len(log.rates))
    temperatures, rates = log.sampled_temperatures, log.rates
    last, rest = temperatures[-1], max(log.hottest - temperatures[-1], 5.0)
    rest = UNSEEN_RISE if breaks_off(log) else rest
    empty = Stages.none(float(np.mean(temperatures[[0, -1]])))

    def one_more(stages: Stages, share: float, heat: float, energy: float) -> Stages:
        row = round(share * (len(rates) - 1))
        return stages.plus(temperatures[row], 0.5 * rates[row] / heat, energy, heat)

    def spread_evenly(count: int) -> Stages:
        stages = empty.plus(last, rates[-1] / rest, USUAL_ENERGY, rest)
        for share in np.arange(count - 1) / max(count - 1, 1):
            stages = one_more(stages, share + 0.3 / count, np.ptp(temperatures) / count, 1.2)
        return stages

    best, least = empty, np.inf
    kept: list[Stages] = []
    most = max(min(most, len(rates) // 4), 1)
    for count in range(1, most + 1):
        starts = [spread_evenly(count)]
        for stages in kept[:1]:
            starts += [one_more(stages, share, 8.0, 1.5) for share in (0.03, 0.2, 0.4, 0.6, 0.8)]
            starts.append(one_more(stages, 1.0, rest / 2, 4.0))
        kept = problem.best_of(starts)
        for stages in kept:
            if (score := miss(stages) + _PRICE * count) < least:
                best, least = stages, score
        progress(count / most)
        if least < _PRICE * (count + 1) + 0.005:
            break
    return best.in_order()
