"""From an ARC's log to the samples of the cell's own heating, up to 1 K/s."""

from dataclasses import dataclass

import numpy as np

from scenarios import tables
from scenarios.fitting.base import Reading, require_forward_time
from scenarios.inputs.errors import InputError
from scenarios.kinds.calorimetry.arc import LANDMARKS
from scenarios.words import degrees

RUNAWAY = LANDMARKS["1 K/s"]
MIN_SAMPLES = 8
MAX_SAMPLES = 400
_LEAST_RATE = 0.004 / 60  # K/s, below any calorimeter's sensitivity
_STEP_RATE = 0.25 / 60  # K/s, below any calorimeter's heating between steps
_SETTLING = 900.0  # s after a step, in which the cell still follows the calorimeter


@dataclass(frozen=True)
class ArcLog:
    """The cell's course up to 1 K/s, and its self-heating `rates` at the rows `sampled` of it."""

    times: np.ndarray
    temperatures: np.ndarray
    sampled: np.ndarray
    rates: np.ndarray
    runaway: float | None  # the temperature at 1 K/s
    hottest: float
    spike_time: float  # from the last sample to halfway between it and the hottest row
    has_hole: bool  # after the last sample, in which the cell may have run away

    @property
    def sampled_temperatures(self) -> np.ndarray:
        return self.temperatures[self.sampled]

    def landmark(self, rate: float) -> float | None:
        """The temperature at which self-heating first reaches `rate`, if the log shows it."""
        row = _first_sustained(self.rates, rate)
        if rate >= RUNAWAY or row is None:
            return self.runaway
        return float(self.sampled_temperatures[row]) if row else None


def arc_log(reading: Reading) -> ArcLog:
    series = reading.series
    rows = int(np.argmax(series["temperature"])) + 1
    require_forward_time(series, rows)
    times, temperatures = series["time"][:rows], series["temperature"][:rows]
    if len(np.unique(times)) < MIN_SAMPLES:
        raise InputError(
            f"an exotherm needs rows at {MIN_SAMPLES} times before its hottest, oldest first"
        )
    _refuse_glitches(series, rows)
    hottest = float(temperatures[-1])
    driven = _driven_by_calorimeter(times, temperatures, reading)
    rises = np.diff(temperatures)
    if "heating_rate" in series:
        _check_rates(series["heating_rate"][:rows], times, temperatures)
    if "heating_rate" in series and np.sum(rises < 0.2) < max(rows / 2, 100):
        rates = np.where(driven, np.nan, series["heating_rate"][:rows])
        # Over a leap, the rate at its end says nothing of how fast it was.
        leaps = np.flatnonzero(rises > np.maximum(10.0, RUNAWAY * np.diff(times))) + 1
        rates[leaps] = np.fmax(
            rates[leaps], rises[leaps - 1] / np.diff(times)[leaps - 1].clip(1e-3)
        )
    else:
        reading.notes.append("Rates are taken from the time that each kelvin of rise takes.")
        times, temperatures, rates = _by_differences(times, temperatures, driven)

    sampled = np.flatnonzero(rates >= _LEAST_RATE)
    spike, runaway = _first_sustained(rates[sampled], RUNAWAY), None
    if spike:
        pair = sampled[spike - 1 : spike + 1]
        runaway = _crossing(temperatures[pair], rates[pair], reading)
    sampled = sampled[:spike]
    sampled = sampled[rates[sampled] < 2 * RUNAWAY]
    if hole := _first_hole(times[sampled], temperatures[sampled]):
        below, above = map(degrees, temperatures[sampled[hole - 1 : hole + 1]])
        reading.warnings.append(
            f"The log shows nothing from {below} to {above}, where the cell rose faster than heat "
            "steps would take it. It may have run away unseen, so the log is used only up to there."
        )
        sampled, runaway = sampled[:hole], None
    if len(sampled) < MIN_SAMPLES or np.ptp(temperatures[sampled]) < 5:
        raise InputError(
            f"a fit needs {MIN_SAMPLES} samples of self-heating below 1 K/s, over at least 5 K, "
            f"and this has {len(sampled)}; check the units of time and rate"
        )
    sampled = sampled[np.unique(np.linspace(0, len(sampled) - 1, MAX_SAMPLES).astype(int))]
    kept = np.union1d(sampled, np.linspace(0, sampled[-1], MAX_SAMPLES).astype(int))
    halfway = np.argmax(series["temperature"] >= (temperatures[kept[-1]] + hottest) / 2)
    log = ArcLog(
        times[kept],
        temperatures[kept],
        np.searchsorted(kept, sampled),
        rates[sampled],
        runaway,
        hottest,
        float(series["time"][halfway] - times[kept[-1]]),
        bool(hole),
    )
    first, *_, last = log.sampled_temperatures
    reading.notes.append(
        f"{len(sampled)} samples of self-heating are fitted, from {degrees(first)} to "
        f"{degrees(last)}. The hottest row is at {degrees(log.hottest)}."
    )
    return log


def _first_sustained(rates: np.ndarray, level: float) -> int | None:
    """The first rate that reaches the level and is no lone outlier."""
    for row in np.flatnonzero(rates >= level):
        if np.median(rates[row : row + 3]) >= 0.7 * level:
            return int(row)
    return None


def _first_hole(times: np.ndarray, temperatures: np.ndarray) -> int:
    """The sample after a long, quick rise that was not logged; 0 if there is none."""
    rises, spans = np.diff(temperatures), np.diff(times)
    holes = np.flatnonzero((rises > 40) & (spans > 300) & (rises > 2 * _STEP_RATE * spans))
    return int(holes[0]) + 1 if len(holes) else 0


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


def _check_rates(rates: np.ndarray, times: np.ndarray, temperatures: np.ndarray) -> None:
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


def _driven_by_calorimeter(
    times: np.ndarray, temperatures: np.ndarray, reading: Reading
) -> np.ndarray:
    """The rows in and just after a heat step, which is a brisk rise that stops abruptly."""

    def rate(start: np.ndarray | float, span: float) -> np.ndarray:
        ends = (np.interp(time, times, temperatures) for time in (start, start + span))
        return -np.subtract(*ends) / span

    brisk = rate(times - 30, 60) > _STEP_RATE
    edges = np.flatnonzero(np.diff(brisk, prepend=False, append=False))
    firsts, lasts = edges[::2], edges[1::2] - 1
    rises, ends = temperatures[lasts] - temperatures[firsts], times[lasts]
    own = rises / np.maximum(ends - times[firsts], 1.0)
    stops = (rate(ends + 120, 300) < own / 5) & (ends + 420 <= times[-1])
    steps = np.flatnonzero(stops & (rises > 1) & (own < RUNAWAY / 2))
    driven = np.zeros(len(times), bool)
    for step in steps:
        driven[firsts[step] : np.searchsorted(times, ends[step] + _SETTLING)] = True
    if len(steps):
        reading.notes.append(f"{len(steps)} heat steps of the calorimeter are left out.")
    return driven


def _each_kelvin(temperatures: np.ndarray) -> np.ndarray:
    """The rows at which the temperature has first risen by about another kelvin."""
    highest, rows = np.maximum.accumulate(temperatures), [0]
    while (row := int(np.searchsorted(highest, highest[rows[-1]] + 0.9))) < len(highest):
        rows.append(row)
        if len(rows) > 5000:
            raise InputError("the temperature rises by thousands of kelvin; check its column")
    return np.array(rows)


def _by_differences(
    times: np.ndarray, temperatures: np.ndarray, driven: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """A course with a point at each kelvin and one between, where the rate is the mean one."""
    rows = _each_kelvin(temperatures)
    rises, spans = np.diff(temperatures[rows]), np.diff(times[rows]).clip(1e-3)
    means = rises / spans
    steps = np.diff(np.cumsum(driven)[rows]) + driven[rows[:-1]] > 0
    # A slow leap stands for heat steps that the log leaves out.
    gaps = (rises > 2.5 * np.median(rises)) & (spans > 300) if len(rises) else steps
    places = np.arange(2 * len(rows) - 1) / 2
    rates = np.full(len(places), np.nan)
    rates[1::2] = np.where(steps | gaps, np.nan, means)
    course = (np.interp(places, np.arange(len(rows)), c[rows]) for c in (times, temperatures))
    return next(course), next(course), rates


def _crossing(temperatures: np.ndarray, rates: np.ndarray, reading: Reading) -> float:
    """Where the rate reaches 1 K/s, from the samples on either side."""
    below, above = map(float, temperatures)
    if above - below <= 3:
        return max(above, below)
    reading.warnings.append(
        f"The log leaps from {degrees(below)} to {degrees(above)} as it passes 1 K/s, so that "
        "landmark is put at most 3 K above the lower."
    )
    return min(float(np.interp(np.log(RUNAWAY), np.log(rates), temperatures)), below + 3)
