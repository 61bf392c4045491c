"""The rows in which a thermometer gave no measurement. Temperatures are in kelvin."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from kinetics.constants import ZERO_CELSIUS

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]

# A table with fewer rows is a plan or an excerpt, in which any row may stand alone.
MIN_ROWS = 12
# Where the scales of thermocouples and of common converters end, °C.
_ENDS = np.array(
    [-270, -200, -199.9, -127, -99.9, 999, 999.9, 1023.75, 1370, 1371, 1372, 1760, 1768, 1820]
)
_LEAP = 50.0  # K from one row to the next
_DROP = 20.0  # K from one row to the next, to a value that then holds to the last digit
_NO_CHAMBER = -80.0  # °C, below the range of climatic chambers
_CLIPPING_FROM = ZERO_CELSIUS + 200  # below it, a rise that turns flat is as likely a set point


def runs(mask: Mask) -> list[tuple[int, int]]:
    """Where each run of true values starts, and one past where it ends."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def at_end_of_scale(temperatures: Floats) -> Mask:
    """Rows that stay at the end of a usual scale, or leap to it. A runaway may pass through one."""
    at_end = np.isin(np.round(temperatures - ZERO_CELSIUS, 2), _ENDS)
    steps = np.abs(np.diff(temperatures))
    stays = np.r_[steps == 0, False] | np.r_[False, steps == 0]
    leaps = np.r_[steps[:1], steps] > 2 * _LEAP if len(steps) else stays
    return at_end & (stays | leaps)


def saturated(temperatures: Floats) -> Mask:
    """Rows of one value that a cell could not have held: after a leap, or cutting off a rise."""
    found = np.zeros(len(temperatures), dtype=bool)
    steps = np.diff(temperatures)
    resolution = np.abs(steps[steps != 0]).min(initial=np.inf)
    hottest = temperatures.max()
    for start, last in runs(steps == 0):
        if start < 3 or last - start < 2:
            continue
        earlier, before, into = steps[start - 3 : start]
        # A cell nears a steady temperature ever more slowly.
        still_rising = before >= max(0.5, 0.8 * earlier) and into > 0
        is_top = temperatures[start] == hottest
        clipped = still_rising and (
            (hottest >= _CLIPPING_FROM and last - start >= 4)
            or before > max(1.5 * earlier, 5 * resolution)
        )
        # The return from a fault is a leap too, but to where the readings were before it.
        returns = (
            np.abs(temperatures[max(start - 4, 0) : start - 1] - temperatures[start]).min() < 5
        )
        leapt = abs(into) >= _LEAP and not returns and not found[start - 1]
        found[start : last + 1] = leapt or (is_top and clipped)
    return found


def flat_top(values: Floats, noise: float) -> Mask:
    """Rows at exactly the highest value of a log that has over so much noise everywhere else."""
    top = values == values.max()
    held = top & np.r_[False, top[:-1]] & np.r_[top[1:], False]
    bends = np.round(np.diff(values, 2), 9)[~(top[:-2] | top[1:-1] | top[2:])]
    if held.sum() < MIN_ROWS / 2 or np.count_nonzero(bends) < MIN_ROWS:
        return np.zeros_like(top)
    # Rounding alone bends a smooth curve to and fro by up to two digits.
    is_noisy = np.median(np.abs(bends)) > max(2.5 * np.abs(bends[bends != 0]).min(), noise)
    is_noisy &= np.mean(bends[1:] * bends[:-1] < 0) > 0.5
    return top & is_noisy


def dead(temperatures: Floats, is_export: bool) -> Mask:
    """Rows at the one value, 0 °C or a very low one, to which a channel drops when it opens."""
    found = np.zeros(len(temperatures), dtype=bool)
    steps = np.diff(temperatures)
    for start, last in runs(steps == 0):
        value = temperatures[start] - ZERO_CELSIUS
        if last - start < MIN_ROWS / 2 or (abs(value) > 1e-9 and value > _NO_CHAMBER):
            continue
        # A plan may leap too, but from one level to another.
        is_logged = is_export or np.count_nonzero(steps[max(start - 6, 0) : start]) > 2
        drops = steps[start - 1] < -_DROP if start else last == len(steps)
        found[start : last + 1] = is_logged and drops
    return found


def spikes(temperatures: Floats, least: float, width: int) -> NDArray[np.intp]:
    """The first rows of excursions of `width` rows, after which the readings go on as before."""
    if len(temperatures) < MIN_ROWS:
        return np.empty(0, dtype=np.intp)
    steps = np.abs(np.diff(temperatures))
    windows = sliding_window_view(temperatures, width + 2)
    before, inner, after = windows[:, 0], windows[:, 1:-1], windows[:, -1]
    height = np.maximum(
        inner.min(axis=1) - np.maximum(before, after), np.minimum(before, after) - inner.max(axis=1)
    )
    outer = np.r_[np.inf, steps, np.inf]
    calm = np.minimum(outer[: len(windows)], outer[width + 2 :])
    usual = np.maximum(5 * np.maximum(calm, np.abs(after - before)), 10 * np.median(steps))
    return np.flatnonzero(height > np.maximum(least, usual)) + 1
