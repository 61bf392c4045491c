"""An ARC's rows as a course of temperature, with the rate wherever the cell heats itself."""

from dataclasses import dataclass

import numpy as np

from scenarios.fitting.arc.steps import SparseRows, are_wide, unlogged_steps
from scenarios.inputs.errors import InputError
from scenarios.kinds.calorimetry.arc import LANDMARKS

RUNAWAY = LANDMARKS["1 K/s"]


@dataclass(frozen=True)
class Course:
    """Rates are NaN where there is none. Pairs are of each point and the next."""

    times: np.ndarray
    temperatures: np.ndarray
    rates: np.ndarray
    own: np.ndarray  # the points whose rate is the cell's own
    own_pairs: np.ndarray  # over which the cell alone did the heating
    wide_pairs: np.ndarray  # with room for a heat step that was not logged


def by_rate_column(
    times: np.ndarray, temperatures: np.ndarray, rates: np.ndarray, driven: np.ndarray
) -> Course:
    rises, spans, rates = np.diff(temperatures), np.diff(times).clip(1e-3), rates.copy()
    means = rises / spans
    # Over a leap, the rate at its end says nothing of how fast it was.
    leaps = np.flatnonzero(rises > np.maximum(10.0, RUNAWAY * spans))
    rates[leaps + 1] = np.fmax(rates[leaps + 1], means[leaps])
    lower, higher = np.fmin(rates[:-1], rates[1:]), np.fmax(rates[:-1], rates[1:])
    wide = are_wide(rises, spans)
    unlogged = wide & ~((means > lower / 1.25) & (means < 1.25 * higher))
    return Course(times, temperatures, rates, ~driven, ~(unlogged | driven[:-1] | driven[1:]), wide)


def by_differences(
    times: np.ndarray, temperatures: np.ndarray, driven: np.ndarray, answer: SparseRows | None
) -> Course:
    """A course with a point at each kelvin and one between, where the rate is the mean one."""
    rows = _each_kelvin(temperatures)
    times, temperatures = times[rows], temperatures[rows]
    rises, spans = np.diff(temperatures), np.diff(times).clip(1e-3)
    steps = np.diff(np.cumsum(driven)[rows]) + driven[rows[:-1]] > 0
    own = ~(steps | unlogged_steps(times, temperatures, steps, answer))
    places = np.arange(2 * len(rows) - 1) / 2
    rates = np.full(len(places), np.nan)
    rates[1::2] = rises / spans
    return Course(
        np.interp(places, np.arange(len(rows)), times),
        np.interp(places, np.arange(len(rows)), temperatures),
        rates,
        np.r_[False, own.repeat(2)],
        own.repeat(2),
        (are_wide(rises, spans) & ~steps).repeat(2),
    )


def check_rates(rates: np.ndarray, times: np.ndarray, temperatures: np.ndarray) -> None:
    """The rate column must be that of the other two, or one of the units is wrong."""
    rows = _each_kelvin(temperatures)
    spans = np.diff(times[rows])
    ratios = rates[rows[1:]] * spans / np.diff(temperatures[rows])
    ratios = ratios[ratios > 0]
    if len(ratios) and not 0.4 < (ratio := float(np.median(ratios))) < 2.5:
        raise InputError(
            f"the rate column is {ratio:.3g} times the rate at which the temperature rises; "
            "correct a unit, as in --column time=:min, or use --column heating_rate=none"
        )


def _each_kelvin(temperatures: np.ndarray) -> np.ndarray:
    """The rows at which the temperature has first risen by about another kelvin."""
    highest, rows = np.maximum.accumulate(temperatures), [0]
    while (row := int(np.searchsorted(highest, highest[rows[-1]] + 0.9))) < len(highest):
        rows.append(row)
        if len(rows) > 5000:
            raise InputError("the temperature rises by thousands of kelvin; check its column")
    return np.array(rows)
