"""A scan's file: its columns, the sample's mass, the heating among its segments, and the rate."""

import re
from dataclasses import replace

import numpy as np

from scenarios import tables
from scenarios.fitting.base import Reading, Upload
from scenarios.inputs import units
from scenarios.inputs.errors import InputError
from scenarios.tables.headers import converts

LEAST_RISE = 20.0  # K
_MOST_SEGMENTS = 100
_RAMPS = (0.01, 500.0)  # K/min
_NUMBER = r"(\d+(?:[.,p]\d+)?)"
_DIRECTION = re.compile(r"(?<![a-z])(exo|endo)(?:therm(?:ic|al|s)?)?[ _=:-]*(up|down|↑|↓)")
# `10Kmin` anywhere in a file's name, or else `_10` at its end.
_IN_NAME = (rf"{_NUMBER}[ _-]?(?:°?C|K)[ _-]?(?:per|p)?[ _-]?min", rf"[ _-]{_NUMBER}(?:\.\w+)?$")


def read_columns(
    upload: Upload, given: float | None, is_timed: bool
) -> tuple[tables.Series, float]:
    """The series, and the mass by which its heat flow is still to be divided."""
    mass = given or upload.table.declared.sample_mass
    try:
        series = _series(upload, is_timed, "mW" if given else "W/g")
    except InputError as error:
        try:  # the heat flow may be of the other kind, if the file says so
            series = _series(upload, is_timed, "W/g" if given else "mW", is_assumed=False)
        except tables.Ambiguity:
            raise error from None
    unit = series.sources["heat_flow"].unit
    if converts(units.SPECIFIC_POWER, unit):
        unused = [f"The heat flow is in {unit}, so the sample's mass is not needed."] * bool(given)
        return replace(series, notes=(*series.notes, *unused)), 1.0
    if not mass:
        raise InputError(
            f"{series.label('heat_flow')} is in {unit}, and the file does not give the sample's "
            "mass; give it, as in --sample-mass '5 mg'"
        )
    note = f"The sample weighs {1e6 * mass:.5g} mg, as {'given' if given else 'the file says'}."
    return replace(series, notes=(*series.notes, note)), mass


def _series(upload: Upload, is_timed: bool, unit: str, is_assumed: bool = True) -> tables.Series:
    flow = replace(tables.HEAT_FLOW, dimension=units.POWER) if unit == "mW" else tables.HEAT_FLOW
    columns = [tables.TEMPERATURE, flow]
    if is_timed or "time" in upload.choices:
        columns.append(tables.TIME.optional())
    assume = {"temperature": "1:degC", "heat_flow": f"2:{unit * is_assumed}"}
    return tables.read_measurement(
        upload.table, columns, upload.choices, assume=assume, course="programmed"
    )


def stated_exotherm(reading: Reading) -> str | None:
    """Which way the export, or a header such as `Heat Flow Endo Up`, says that exotherms point."""
    found = _DIRECTION.search(reading.series.sources["heat_flow"].header.lower())
    if not found:
        return reading.upload.table.declared.exotherm
    return "up" if (found[1] == "exo") == (found[2] in ("up", "↑")) else "down"


def first_heating(temperatures: np.ndarray) -> slice:
    """The first rise that is nearly as wide as any, from its coolest row to its hottest."""
    rises: list[slice] = []
    start = 0
    while start < len(temperatures) - 1 and len(rises) < _MOST_SEGMENTS:
        rest = temperatures[start:]
        end = int(np.append(np.maximum.accumulate(rest) - rest > LEAST_RISE, True).argmax())
        top = int(rest[:end].argmax())
        rises.append(slice(start + int(rest[: top + 1].argmin()), start + top + 1))
        cooling = rest[end:]
        turn = int(np.append(cooling - np.minimum.accumulate(cooling) > LEAST_RISE, True).argmax())
        start += end + (int(cooling[:turn].argmin()) if turn else 0)
    widths = [np.ptp(temperatures[rise]) for rise in rises]
    wide = (rise for rise, width in zip(rises, widths, strict=True) if width >= 0.8 * max(widths))
    return next(wide, slice(None))


def ramp_of(reading: Reading, rising: slice) -> float:
    """In K/s. The method's rate is exact, while the sample's is bent by its own heat."""
    ramp, origin = _measured_ramp(reading, rising), "the time column"
    stated = 60 * (reading.upload.table.declared.ramp or 0.0)
    if stated and (not ramp or abs(ramp / stated - 1) < 0.05):
        ramp, origin = stated, "the file's method"
    elif "time" not in reading.series:
        found = (re.search(form, reading.upload.name, re.I) for form in _IN_NAME)
        if match := next(filter(None, found), None):
            ramp, origin = float(re.sub("[,pP]", ".", match[1])), "the file's name"
    if not _RAMPS[0] <= ramp <= _RAMPS[1]:
        raise InputError("nothing gives the heating rate; give it, as in --ramp '10 K/min'")
    reading.notes.append(
        f"The heating rate is {ramp:.4g} K/min, according to {origin}. Give --ramp to override it."
    )
    return ramp / 60


def _measured_ramp(reading: Reading, rising: slice) -> float:
    """In K/min over the middle of the scan, without any hold at its ends; 0 without times."""
    if "time" not in reading.series:
        return 0.0
    times, temperatures = reading.series["time"][rising], reading.series["temperature"][rising]
    low, high = temperatures.min() + np.ptp(temperatures) * np.array([0.1, 0.9])
    rows = np.isfinite(times) & (temperatures > low) & (temperatures < high)
    if rows.sum() <= 2 or not np.ptp(times[rows]) > 0:
        return 0.0
    line = np.polyfit(times[rows], temperatures[rows], 1)
    if (miss := np.std(np.polyval(line, times[rows]) - temperatures[rows])) > 0.02 * (high - low):
        reading.warnings.append(
            f"The temperature strays from one steady ramp by {miss:.0f} K RMS, but the fit "
            "assumes a steady ramp. Export only a segment with a single heating rate."
        )
    return 60 * float(line[0])
