"""A cycler's log of current and voltage: its sign, its charge, its gaps and its slow discharge."""

from dataclasses import dataclass, replace

import numpy as np

from scenarios import tables
from scenarios.fitting.base import Reading, Upload
from scenarios.fitting.pulse.columns import read_columns
from scenarios.inputs.errors import InputError
from scenarios.tables.logs import exposure_faults, sign

# A steady discharge of at least this long is near enough to the open-circuit voltage, s.
SLOW = 3 * 3600.0
# A pause in the log of at least this long may hide a discharge, s.
GAP = 300.0


@dataclass(frozen=True)
class Record:
    """One test in SI, with discharge positive. A voltage of NaN is not fitted."""

    time: np.ndarray
    current: np.ndarray
    voltage: np.ndarray
    temperature: np.ndarray | None = None
    drawn: np.ndarray | None = None  # A·s since the first row; by default, from the current
    soc: float = 1.0  # at the first row
    ambient: np.ndarray | None = None
    unplaced: tuple[int, ...] = ()  # rows that follow a gap in which an unknown charge was drawn

    @property
    def charge(self) -> np.ndarray:
        return integral(self.time, self.current) if self.drawn is None else self.drawn

    @property
    def resting(self) -> np.ndarray:
        return np.abs(self.current) <= 0.005 * np.abs(self.current).max()

    def slow_discharge(self) -> slice | None:
        """The rows of a slow and steady discharge, if that is what the test is."""
        starts, ends = runs(~self.resting & (self.current > 0))
        if not len(starts):
            return None
        longest = (self.time[ends - 1] - self.time[starts]).argmax()
        rows = slice(starts[longest], ends[longest])
        amperes = self.current[rows]
        steady = np.percentile(np.abs(amperes / np.median(amperes) - 1), 95) < 0.1
        return rows if steady and np.ptp(self.time[rows]) >= SLOW else None

    def rests(self) -> np.ndarray:
        """The last row of each long rest, and of one that opens the test."""
        starts, ends = runs(self.resting & np.isfinite(self.voltage))
        return ends[(self.time[ends - 1] - self.time[starts] >= GAP) | (starts == 0)] - 1


def runs(mask: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Where each run of true values starts, and one past where it ends."""
    edges = np.flatnonzero(np.diff(np.r_[False, mask, False]))
    return edges[::2], edges[1::2]


def integral(time: np.ndarray, values: np.ndarray) -> np.ndarray:
    return np.r_[0.0, np.cumsum(np.diff(time) * (values[1:] + values[:-1]) / 2)]


def read_log(upload: Upload, soc: float, discharge: sign.Discharge | None = None) -> Reading:
    """A reading whose content is a `Record`."""
    series = read_columns(upload)
    tables.require_forward_time(series)
    reading = Reading(upload, series, None)
    time, current, voltage = (
        series["time"] - series["time"][0],
        series["current"],
        series["voltage"],
    )
    if len(time) < 20 or not current.any() or not time[-1] > 0:
        raise InputError("needs at least 20 rows, with a current in some")
    if not (voltage.min() > 0.1 and voltage.max() < 6):
        span = f"{voltage.min():.4g} to {voltage.max():.4g} V"
        raise InputError(f"the voltage goes from {span}, which is not that of one cell")

    def filled(role: str) -> np.ndarray | None:
        known = np.isfinite(series[role]) if role in series else None
        return None if known is None else np.interp(time, time[known], series[role][known])

    current, note, is_shown = sign.signed(upload.table, series, "current", voltage, discharge)
    if not is_shown:
        raise sign.unknown_sign(series, "current")
    reading.notes.append(note)
    if not upload.table.declared.charge_is_positive:
        reading.warnings += exposure_faults.clipped(series, "current")
    record = Record(
        time,
        current,
        voltage,
        filled("temperature"),
        soc=soc,
        ambient=filled("ambient_temperature"),
    )
    reading.content = _with_charge(with_sharp_steps(record), time, filled("charge"), reading)
    return reading


def with_sharp_steps(record: Record) -> Record:
    """A cycler logs a rest slowly, so a step lies close to the row on its quickly logged side."""
    time, current = record.time, record.current
    spans = np.diff(time)
    at = np.flatnonzero(np.abs(np.diff(current)) > 0.05 * np.abs(current).max())
    voltage = record.voltage.copy()
    voltage[at[spans[at] < 0.01 * np.median(spans)] + 1] = np.nan  # read before it could move
    before, after = spans[np.maximum(at - 1, 0)], spans[np.minimum(at + 1, len(spans) - 1)]
    rising = np.abs(current[at + 1]) > np.abs(current[at])
    quick = np.where(rising, after, before)
    at, rising, quick = (each[spans[at] > 3 * quick] for each in (at, rising, quick))
    times = np.where(rising, time[at + 1] - quick, time[at] + quick)
    nearest = np.where(rising, at, at + 1)

    def widened(values: np.ndarray | None) -> np.ndarray | None:
        return None if values is None else np.insert(values, at + 1, values[nearest])

    return replace(
        record,
        time=np.insert(time, at + 1, times),
        current=np.insert(current, at + 1, current[nearest]),
        voltage=np.insert(voltage, at + 1, np.nan),
        temperature=widened(record.temperature),
        ambient=widened(record.ambient),
    )


def _with_charge(
    record: Record, times: np.ndarray, counter: np.ndarray | None, reading: Reading
) -> Record:
    """What was drawn while the log paused comes from the cycler's counter, if that is a net one."""
    steps, resting = np.diff(record.charge), record.resting
    gaps = (np.diff(record.time) >= GAP) & resting[1:] & resting[:-1]
    # A trickle that is logged seldom is no pause, however small it is beside the pulses.
    before, after = record.current[:-1], record.current[1:]
    is_trickle = np.abs(before) > 0.001 * np.abs(record.current).max()
    gaps &= ~(is_trickle & (np.abs(after - before) < 0.02 * np.abs(before)))
    if counter is not None:
        counted = np.diff(np.interp(record.time, times, counter))
        counted *= np.sign(counted[~gaps] @ steps[~gaps])
        drift = np.abs(np.cumsum((counted - steps)[~gaps])).max()
        if drift <= 0.05 * np.abs(steps).sum():
            if hidden := int((np.abs(counted[gaps]) > 1.0).sum()):
                reading.notes.append(f"The counter gives the charge drawn in {hidden} pauses.")
            return replace(record, drawn=np.r_[0.0, np.where(gaps, counted, steps).cumsum()])
        reading.notes.append("The charge counter does not follow the current, and is not used.")
    moved = gaps & (np.abs(np.diff(record.voltage)) > 0.004)
    return replace(record, unplaced=tuple(np.flatnonzero(moved) + 1))
