"""A cell's reactions from accelerating-rate calorimetry, at one state of charge or several."""

from collections.abc import Sequence
from typing import Literal

from scenarios import tables
from scenarios.cells.cell import Cell
from scenarios.fitting.arc.log import arc_log
from scenarios.fitting.arc.steps import SparseRows
from scenarios.fitting.base import Fit, Progress, Reading, Upload
from scenarios.fitting.report import Findings
from scenarios.fitting.soc import Charges, charge_of, charge_option
from scenarios.inputs.schema import entry
from scenarios.kinds.calorimetry.arc import Phi


class ArcFit(Fit):
    label = "ARC"
    summary = (
        "Fit all of a cell's reactions to accelerating rate calorimetry (ARC) logs of time, "
        "temperature and, optionally, the self-heating rate. The files may be repeats, or tests "
        "at several states of charge."
    )

    kind: Literal["arc"] = "arc"
    soc: Charges | None = charge_option()
    phi: Phi = entry(
        "Phi factor",
        "The heat capacity of the cell and its holder together, divided by that of the cell.",
        default=1,
    )
    sparse_rows: SparseRows | None = entry(
        "Rows far apart",
        "Whether self-heating or the calorimeter's heat steps raised the temperature between "
        "rows that are far apart and have no rate. Tcrit asks if the log does not show which.",
        default=None,
    )

    def read(self, upload: Upload) -> Reading:
        columns = [tables.TIME, tables.TEMPERATURE, tables.HEATING_RATE.optional()]
        series = tables.read_measurement(upload.table, columns, upload.choices, course="adiabatic")
        reading = Reading(upload, series, None)
        reading.content = (charge_of(reading, self.soc), arc_log(reading, self.sparse_rows))
        return reading

    def fit(self, readings: Sequence[Reading], base: Cell, progress: Progress) -> Findings:
        from scenarios.fitting.arc.cell import fit_cell  # SciPy's optimiser is slow to import

        return fit_cell(readings, base, self.phi, progress)
