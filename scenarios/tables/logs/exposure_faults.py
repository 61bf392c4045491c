"""A broken sensor in the log of an exposure.

Its rows could have been the worst of the exposure. So each function gives the rows that stay, and
sentences on what is unknown, which keep the case from passing.
"""

import numpy as np

from scenarios import words
from scenarios.inputs.errors import InputError
from scenarios.tables.logs import sensors
from scenarios.tables.logs.measurement import CODE, END_OF_SCALE, SPIKE, with_notes
from scenarios.tables.logs.sensors import Floats, Mask
from scenarios.tables.notes import lines_in_words
from scenarios.tables.series import Series

_LEAST_SPIKE = 30.0  # K
_SPIKE_RATE = 1.0  # K/s, both ways, which is more than a chamber can do
# A spike within both of these warms a small cell by about a kelvin, so it does no harm to keep it.
_SLIGHT_SPIKE, _SLIGHT_TOP = 500.0, 433.15  # K·s and K
_BRIEF_CODE = 4.0  # s between the rows on either side
_LOAD_SPIKE = 10  # times every other row
_TEMPERATURE_NOISE, _LOAD_NOISE = 0.05, 0.002  # K, and a share of the greatest load


def sound_temperatures(series: Series, is_export: bool) -> tuple[Series, list[str]]:
    series = _without_lone_codes(series)
    if len(series) < sensors.MIN_ROWS:
        return series, []
    series, unknown = _left_out(
        series, "temperature", sensors.at_end_of_scale(series["temperature"]), END_OF_SCALE
    )
    series, spiked = _without_spikes(series)
    values = series["temperature"]
    if (flat := sensors.flat_top(values, _TEMPERATURE_NOISE)).any():
        unknown.append(_held(series, flat, words.degrees(values.max()), "saturated"))
    elif (dead := sensors.dead(values, is_export)).any():
        unknown.append(_held(series, dead, words.degrees(values[dead][0]), "disconnected"))
    return series, [*unknown, *spiked]


def without_codes(series: Series, role: str) -> tuple[Series, list[str]]:
    """Of a load, in which even one row beyond the range may have been a real pulse."""
    return _left_out(series, role, np.isinf(series[role]), CODE)


def clipped(series: Series, role: str) -> list[str]:
    """Of a load that a logger measured. A cycler holds its own limit exactly."""
    values = series[role]
    noise = _LOAD_NOISE * np.abs(values).max()
    tops = (sensors.flat_top(side, noise) & (side > 50 * noise) for side in (values, -values))
    return [_held(series, top, f"one {role}", "clipped") for top in tops if top.any()]


def without_surge(
    series: Series, role: str, voltage: Floats | None
) -> tuple[Series, Floats | None]:
    """One row far above all the others is a pulse, unless the voltage shows that none flowed."""
    sizes = np.abs(series[role])
    if len(series) < sensors.MIN_ROWS or not 0 < (row := int(sizes.argmax())) < len(series) - 1:
        return series, voltage
    if not 0 < _LOAD_SPIKE * np.delete(sizes, row).max() < sizes[row]:
        return series, voltage
    if voltage is None or np.ptp(voltage[row - 1 : row + 2]) > 0.01 * np.abs(voltage[row]):
        note = f"The {role} at line {series.lines[row]} is over {_LOAD_SPIKE} times any other. "
        return with_notes(series, note + "It is kept; remove it if it is a glitch."), voltage
    surge = np.arange(len(series)) == row
    series, said = _left_out(series, role, surge, "a spike that does not show in the voltage")
    return with_notes(series, *said), voltage[~surge]


def refusal(
    series: Series, role: str, rows: Mask, what: str, advice: str = "correct or remove such rows"
) -> InputError:
    where = lines_in_words(series.lines[rows].tolist())
    return InputError(f"{series.label(role)} has {what}, at {where}; {advice}")


def _without_lone_codes(series: Series) -> Series:
    """No thermometer leaves its range and is back within a few seconds."""
    coded = np.isinf(series["temperature"])
    if not coded.any():
        return series
    lone = coded & np.r_[False, ~coded[:-1]] & np.r_[~coded[1:], False]
    rows, times = np.flatnonzero(lone), series["time"]
    is_brief = (times[rows + 1] - times[rows - 1] <= _BRIEF_CODE).all()
    if len(series) < sensors.MIN_ROWS or (coded != lone).any() or not is_brief:
        raise refusal(series, "temperature", coded, CODE)
    series, said = _left_out(series, "temperature", lone, CODE)
    return with_notes(series, *said)


def _without_spikes(series: Series) -> tuple[Series, list[str]]:
    times, values = series["time"], series["temperature"]
    rows = sensors.spikes(values, _LEAST_SPIKE, 1)
    if not len(rows):
        return series, []
    heights = values[rows] - (values[rows - 1] + values[rows + 1]) / 2
    spans = np.maximum(times[rows] - times[rows - 1], times[rows + 1] - times[rows])
    # A planned flash has its rows closer together than those around it.
    quick = (np.abs(heights) > _SPIKE_RATE * spans) & (spans > 0.5 * np.median(np.diff(times)))
    slight = (heights > 0) & (heights * spans <= _SLIGHT_SPIKE) & (values[rows] <= _SLIGHT_TOP)
    dropped = quick & ~slight
    if len(kept := series.lines[rows[~dropped]]):
        where = lines_in_words(kept.tolist())
        series = with_notes(
            series, f"The isolated excursion at {where} could be real, so it is kept."
        )
    up, down = (series.lines[rows[dropped & side]] for side in (heights > 0, heights < 0))
    series, said = _left_out(series, "temperature", np.isin(series.lines, down), SPIKE)
    what = f"{SPIKE}, of up to {words.degrees(values[rows].max())}"
    return _left_out(with_notes(series, *said), "temperature", np.isin(series.lines, up), what)


def _left_out(series: Series, role: str, rows: Mask, what: str) -> tuple[Series, list[str]]:
    if not rows.any():
        return series, []
    if (~rows).sum() < 2:
        raise refusal(series, role, rows, what)
    where = f"{lines_in_words(series.lines[rows].tolist())} of {series.label(role)}"
    return series.rows(~rows), [f"Left out as invalid readings: {where}, with {what}."]


def _held(series: Series, rows: Mask, value: str, fault: str) -> str:
    where = lines_in_words(series.lines[rows].tolist())
    return f"The log holds exactly {value} at {where}, as a {fault} channel does."
