"""A well-mixed room of volume V, with vent gas q and fresh air Q: V·dc/dt = q·(1 − c) − Q·c.

The gas flows evenly between two times of a release, where the equation is solved exactly.
"""

import math
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Room:
    volume: float  # m³
    ventilation: float = 0.0  # m³/s
    # With a detector, the ventilation is `standby` until `delay` after the gas reaches `level`.
    level: float | None = None  # the gas's share of the room's volume
    delay: float = 0.0
    standby: float = 0.0
    fan_start: float | None = None  # if another gas than the one that is followed starts it


@dataclass(frozen=True)
class Air:
    """The vent gas's share of a room's volume. It is monotonic between two of these times."""

    time: np.ndarray
    share: np.ndarray
    fan_start: float = 0.0  # infinite if the detector never starts it

    @property
    def peak(self) -> float:
        return float(self.share.max())

    @property
    def peak_time(self) -> float:
        """In a sealed room the last of the gas may trickle for hours, so within 0.1 %."""
        return float(self.time[np.argmax(self.share >= 0.999 * self.peak)])

    def reaches(self, level: float) -> float:
        """When the share first gets to this level, or NaN."""
        if not (above := np.flatnonzero(self.share >= level)).size:
            return math.nan
        rows = slice(max(above[0] - 1, 0), above[0] + 1)
        return float(np.interp(level, self.share[rows], self.time[rows]))


def ventilate(room: Room, time: np.ndarray, released: np.ndarray) -> Air:
    """`released` is the gas so far at each time, m³. Two equal times make a puff."""
    if room.level is None:
        return Air(time, _shares(room.volume, time, released, room.ventilation))
    if (start := room.fan_start) is None:
        waiting = _shares(room.volume, time, released, room.standby)
        if not (above := np.flatnonzero(waiting >= room.level)).size:
            return Air(time, waiting, math.inf)
        start = _detection(room, time, released, waiting, above[0]) + room.delay
    if 0 < (row := int(np.searchsorted(time, start, "right"))) < len(time):
        between = np.interp(start, time[row - 1 : row + 1], released[row - 1 : row + 1])
        time, released = np.insert(time, row, start), np.insert(released, row, between)
    flow = np.where(time[:-1] >= start, room.ventilation, room.standby)
    return Air(time, _shares(room.volume, time, released, flow), start)


def after_puff(share: float, gas: float | np.ndarray, volume: float) -> np.ndarray:
    """The share once this much more gas has come at once. No slower release gives more."""
    return 1 - (1 - share) * np.exp(-gas / volume)


def _shares(
    volume: float, time: np.ndarray, released: np.ndarray, flow: float | np.ndarray
) -> np.ndarray:
    gas = np.diff(released)
    changes = (gas + flow * np.diff(time)) / volume
    gains = gas / np.maximum(changes * volume, 1e-300) * -np.expm1(-changes)
    shares = [float(after_puff(0.0, released[0], volume))]
    for kept, gain in zip(np.exp(-changes).tolist(), gains.tolist(), strict=True):
        shares.append(shares[-1] * kept + gain)
    return np.array(shares)


def _detection(
    room: Room, time: np.ndarray, released: np.ndarray, shares: np.ndarray, row: int
) -> float:
    """When the detector's level is reached, between this row and the one before."""
    assert room.level is not None
    if not row:
        return float(time[0])
    span, gas = time[row] - time[row - 1], released[row] - released[row - 1]
    through = gas + room.standby * span
    steady = gas / through
    left = max((steady - room.level) / (steady - shares[row - 1]), 1e-300)
    return float(time[row - 1] + span * min(-math.log(left) * room.volume / through, 1.0))
