"""One material's reactions from scanning calorimetry at several heating rates."""

from collections.abc import Sequence
from typing import Annotated, Literal

import numpy as np

from scenarios import tables, words
from scenarios.cells.cell import Cell
from scenarios.fitting.base import Fit, Progress, Reading, Upload
from scenarios.fitting.dsc.log import (
    LEAST_RISE,
    first_heating,
    ramp_of,
    read_columns,
    stated_exotherm,
)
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
_LAST_MELT = 473.15  # K, below which separators, binders and lithium melt
_CEILING_IN_DOUBT = 333.15  # K, up to which no material of a cell reacts
SampleMass = Annotated[float, Measure(units.MASS, 1e-9, 1)]


class DscFit(Fit):
    label = "DSC"
    summary = (
        "Fit one reaction of the base cell to differential scanning calorimetry (DSC) scans of "
        "its material at several heating rates. Each file needs temperature and heat flow. "
        "Files with no header are read as °C and W/g."
    )

    kind: Literal["dsc"] = "dsc"
    ramp: Annotated[list[HeatingRate], ONE_OR_MORE] | None = entry(
        "Heating rate",
        "For example, 10 K/min. By default it is read from the file, or else from the end of "
        "the file's name.",
        default=None,
    )
    reaction: Name = entry(
        "Reaction", "The reaction of the base cell whose material was scanned.", default="cathode"
    )
    reactant_mass: Mass | None = entry(
        "Reactant mass",
        "The mass of that material in one cell. The default is the base cell's.",
        default=None,
    )
    sample_mass: Annotated[list[SampleMass], ONE_OR_MORE] | None = entry(
        "Sample mass",
        "It is needed if the heat flow is in mW or W. For example, 3.2 mg. By default it is "
        "read from the file.",
        default=None,
    )
    exotherm: Literal["up", "down"] | None = entry(
        "Exotherm",
        "Whether exothermic peaks point up or down in the files. By default it is read from the "
        "files, and Tcrit asks if it is unclear.",
        default=None,
    )
    soc: Charges | None = charge_option()

    def read(self, upload: Upload) -> Reading:
        given = upload.own(self.ramp, "ramp")
        series, mass = read_columns(upload, upload.own(self.sample_mass, "sample_mass"), not given)
        reading = Reading(upload, series, None)
        rising = first_heating(series["temperature"])
        temperatures, flows = series["temperature"][rising], series["heat_flow"][rising] / mass
        if len(temperatures) < MIN_POINTS or np.ptp(temperatures) < LEAST_RISE:
            raise InputError(f"a scan needs {MIN_POINTS} rows of rising temperature, over 20 K")
        if len(temperatures) < len(series):
            first, last = series.lines[rising][[0, -1]]
            reading.notes.append(f"Only the heating from line {first} to {last} is fitted.")
        if given:
            reading.notes.append(f"The heating rate is {words.ramp(given)}, as given.")
        ramp = given or ramp_of(reading, rising)
        temperatures, flows = _evened(temperatures, flows)
        flows = self._released(flows, reading)
        heat = np.trapezoid(flows.clip(0), temperatures) / ramp
        if heat > _MOST_HEAT or temperatures[-1] > _HOTTEST:
            raise InputError(
                f"no material gives {heat / 1e3:.3g} J/g up to {words.degrees(temperatures[-1])}; "
                "check the columns, their units and the heating rate"
            )
        in_doubt = not self.exotherm and _may_be_inverted(temperatures, flows)
        if in_doubt:
            reading.warnings.append(
                "Read this way, the scan absorbs much heat, as it would if the curve were "
                f"inverted. The cell cannot pass above {words.degrees(_CEILING_IN_DOUBT)} unless "
                "you confirm the direction, with --exotherm up or --exotherm down."
            )
        ceiling = _CEILING_IN_DOUBT if in_doubt else np.inf
        reading.content = Scan(charge_of(reading, self.soc), ramp, temperatures, flows, ceiling)
        return reading

    def _released(self, flows: np.ndarray, reading: Reading) -> np.ndarray:
        """Without a level baseline, and positive."""
        start = flows[: max(len(flows) // 12, 3)]
        baseline, height = float(np.median(start)), np.ptp(flows)
        if np.ptp(start) < 0.1 * height and abs(baseline) > 0.03 * height:
            flows = flows - baseline
            reading.notes.append(
                f"A constant baseline of {baseline / 1000.0:.3g} W/g is subtracted."
            )
        flows = -flows if self._direction(flows, reading) == "down" else flows
        if flows.max() <= 0:
            raise InputError("the scan shows no released heat")
        return flows

    def _direction(self, flows: np.ndarray, reading: Reading) -> str:
        """Which way released heat points. A melt may be a scan's largest peak, so shape is last."""
        declared = reading.upload.table.declared
        tallest = "down" if -flows.min() > flows.max() else "up"
        widest = "down" if flows.sum() < 0 else "up"
        stated = stated_exotherm(reading)
        if known := self.exotherm or stated:
            origin = "as given" if self.exotherm else "as the file says"
            reading.notes.append(f"Released heat points {known}, {origin}.")
            if stated not in (None, known):
                reading.warnings.append(f"The file says that exotherms point {stated}.")
            return known
        if tallest == widest == (declared.usual_exotherm or "up"):
            reading.notes.append(
                f"Released heat is taken to point {tallest}, as is usual for such a file, and as "
                "the largest peak does."
            )
            return tallest
        if tallest == "up" and (widest == "up" or declared.usual_exotherm != "down"):
            against = (
                "this instrument usually shows it" if widest == "up" else "most of the area is"
            )
            reading.warnings.append(
                f"Released heat is taken to point up, as the tallest peak does, but {against} "
                "downwards. If that peak is a melt, set the exotherm to down."
            )
            return "up"
        message = f"the largest peak points {tallest}, but may be a melt"
        message += "; say which way released heat points, with --exotherm up or --exotherm down"
        raise tables.Ambiguity(message, "exotherm", options=("up", "down"))

    def fit(self, readings: Sequence[Reading], base: Cell, progress: Progress) -> Findings:
        from scenarios.fitting.dsc.cell import fit_cell  # SciPy's optimiser is slow to import

        return fit_cell(readings, base, self.reaction, self.reactant_mass, progress)


def _may_be_inverted(temperatures: np.ndarray, flows: np.ndarray) -> bool:
    """Whether more heat is absorbed than melts explain.

    Exports of one instrument state the same direction over curves of either sign.
    """
    absorbed, released = -flows.clip(max=0), flows.clip(0).sum()
    is_hot = temperatures > _LAST_MELT
    return bool(absorbed.sum() > 2 * released or absorbed[is_hot].sum() > 0.5 * released)


def _evened(temperatures: np.ndarray, flows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """In order of temperature, and averaged where the rows are denser than a fit needs."""
    share = (temperatures - temperatures.min()) / np.ptp(temperatures)
    _, bins, counts = np.unique(
        np.round(share * MAX_POINTS), return_inverse=True, return_counts=True
    )
    return np.bincount(bins, temperatures) / counts, np.bincount(bins, flows) / counts
