"""One material's reactions from scanning calorimetry at several heating rates."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated, Literal

import numpy as np

from scenarios import tables, words
from scenarios.cells.cell import Cell
from scenarios.fitting.base import Fit, Progress, Reading, Upload
from scenarios.fitting.dsc.scan import Scan
from scenarios.fitting.report import Findings
from scenarios.fitting.soc import ONE_OR_MORE, Charges, charge_of, charge_option
from scenarios.inputs import units
from scenarios.inputs.errors import InputError
from scenarios.inputs.schema import HeatingRate, Mass, Measure, Name, entry

MIN_POINTS = 12
MAX_POINTS = 200
_MOST_HEAT = 2e7  # J/kg
_HOTTEST = 2000.0  # K
_RAMPS = (0.01, 500.0)  # K/min
_NUMBER = r"(\d+(?:[.,p]\d+)?)"
# `10Kmin` anywhere in a file's name, or else `_10` at its end.
_IN_NAME = (rf"{_NUMBER}[ _-]?(?:°?C|K)[ _-]?(?:per|p)?[ _-]?min", rf"[ _-]{_NUMBER}(?:\.\w+)?$")
SampleMass = Annotated[float, Measure(units.MASS, 1e-9, 1)]


class DscFit(Fit):
    label = "DSC"
    summary = (
        "Fit one reaction of the base cell to scans of its material at several heating rates: "
        "temperature and heat flow. Files with no header are read as °C and W/g."
    )

    kind: Literal["dsc"] = "dsc"
    ramp: Annotated[list[HeatingRate], ONE_OR_MORE] | None = entry(
        "Heating rate",
        "Such as 10 K/min. By default from a time column, or else the end of the file's name.",
        default=None,
    )
    reaction: Name = entry(
        "Reaction", "The base's reaction whose material was scanned.", default="cathode"
    )
    reactant_mass: Mass | None = entry(
        "Reactant mass", "Of that material in a cell. By default, the base's.", default=None
    )
    sample_mass: Annotated[list[SampleMass], ONE_OR_MORE] | None = entry(
        "Sample mass", "Only for a heat flow in mW or W, such as 3.2 mg.", default=None
    )
    exotherm: Literal["up", "down"] | None = entry(
        "Exotherm", "Which way the files show released heat. Asked if not plainly up.", default=None
    )
    soc: Charges | None = charge_option()

    def read(self, upload: Upload) -> Reading:
        mass = upload.own(self.sample_mass, "sample_mass")
        flow = replace(tables.HEAT_FLOW, dimension=units.POWER) if mass else tables.HEAT_FLOW
        given = upload.own(self.ramp, "ramp")
        series = upload.table.series(
            [tables.TEMPERATURE, flow, *(() if given else [tables.TIME.optional()])],
            upload.choices,
            assume={"temperature": "1:degC", "heat_flow": "2:mW" if mass else "2:W/g"},
        )
        reading = Reading(upload, series, None)
        rising = slice(int(np.argmax(series["temperature"])) + 1)
        temperatures, flows = (
            series["temperature"][rising],
            series["heat_flow"][rising] / (mass or 1),
        )
        if len(temperatures) < MIN_POINTS or np.ptp(temperatures) < 20:
            raise InputError(f"a scan needs {MIN_POINTS} rows of rising temperature, over 20 K")
        if rising.stop < len(series):
            reading.notes.append("The rows after the hottest are left out.")
        if given:
            reading.notes.append(f"The heating rate is {words.ramp(given)}, as given.")
        ramp = given or _ramp_of(reading, rising)
        temperatures, flows = _evened(temperatures, flows)
        flows = self._released(flows, reading)
        heat = np.trapezoid(flows.clip(0), temperatures) / ramp
        if heat > _MOST_HEAT or temperatures[-1] > _HOTTEST:
            raise InputError(
                f"no material gives {heat / 1e3:.3g} J/g up to {words.degrees(temperatures[-1])}; "
                "check the columns, their units and the heating rate"
            )
        reading.content = Scan(charge_of(reading, self.soc), ramp, temperatures, flows)
        return reading

    def _released(self, flows: np.ndarray, reading: Reading) -> np.ndarray:
        """Without a level baseline, and positive."""
        start = flows[: max(len(flows) // 12, 3)]
        baseline, height = float(np.median(start)), np.ptp(flows)
        if np.ptp(start) < 0.1 * height and abs(baseline) > 0.03 * height:
            flows = flows - baseline
            reading.notes.append(f"A level baseline of {baseline / 1e3:.3g} W/g is taken off.")
        if self.exotherm is None and -flows.min() > flows.max():
            message = "the largest peak points down; say which way released heat points"
            message += ", with --exotherm up or --exotherm down"
            raise tables.Ambiguity(message, "exotherm", options=("up", "down"))
        flows = -flows if self.exotherm == "down" else flows
        if flows.max() <= 0:
            raise InputError("the scan shows no released heat")
        return flows

    def fit(self, readings: Sequence[Reading], base: Cell, progress: Progress) -> Findings:
        from scenarios.fitting.dsc.cell import fit_cell  # SciPy's optimiser is slow to import

        return fit_cell(readings, base, self.reaction, self.reactant_mass, progress)


def _ramp_of(reading: Reading, rising: slice) -> float:
    series, ramp, origin = reading.series, 0.0, "the time column"
    if "time" in series:
        times, temperatures = series["time"][rising], series["temperature"][rising]
        # The middle of the scan, without any hold at its ends.
        low, high = temperatures.min() + np.ptp(temperatures) * np.array([0.1, 0.9])
        rows = np.isfinite(times) & (temperatures > low) & (temperatures < high)
        if rows.sum() > 2 and np.ptp(times[rows]) > 0:
            ramp = 60 * np.polyfit(times[rows], temperatures[rows], 1)[0]
    else:
        found = (re.search(form, reading.upload.name, re.I) for form in _IN_NAME)
        if match := next(filter(None, found), None):
            ramp, origin = float(re.sub("[,pP]", ".", match[1])), "the file's name"
    if not _RAMPS[0] <= ramp <= _RAMPS[1]:
        raise InputError("nothing gives the heating rate; give it, as in --ramp '10 K/min'")
    reading.notes.append(f"The heating rate is {ramp:.4g} K/min, by {origin}; --ramp overrules it.")
    return ramp / 60


def _evened(temperatures: np.ndarray, flows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """In order of temperature, and averaged where the rows are denser than a fit needs."""
    share = (temperatures - temperatures.min()) / np.ptp(temperatures)
    _, bins, counts = np.unique(
        np.round(share * MAX_POINTS), return_inverse=True, return_counts=True
    )
    return np.bincount(bins, temperatures) / counts, np.bincount(bins, flows) / counts
