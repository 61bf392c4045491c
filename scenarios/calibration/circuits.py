"""Fits the circuits of ncr18650pf and a123-26650, and writes their library files.

Run `python -m scenarios.calibration.circuits [DATA FOLDER]`.
"""

import sys
from pathlib import Path
from typing import Any

import numpy as np

from scenarios import tables
from scenarios.calibration import oxford
from scenarios.cells import library
from scenarios.fitting.report import FitResult
from scenarios.fitting.request import FitRequest
from scenarios.inputs.data_folder import data_folder
from scenarios.inputs.documents import dump_document
from scenarios.inputs.schema import parse

PULSES, SLOW = "ncr18650pf/25degC_5Pulse_HPPC.mat", "ncr18650pf/25degC_C20_OCV.csv"
ONE_C = "ncr18650pf/25degC_Dis1C_1.csv"

_HEADER = "# Written by `python -m scenarios.calibration.circuits`. Change that, not this.\n"
_KOLLMEYER = "Kollmeyer, University of Wisconsin-Madison, Mendeley Data wykht8y7tg"


def fit_ncr18650pf(data: Path, pairs: int | str = "auto") -> FitResult:
    """As `tcrit fit pulse` does it. The 1C discharge has no part in this."""
    request = parse(FitRequest, {"fit": {"kind": "pulse", "pairs": pairs}, "base": "ncr18650b"})
    return request.run([(name, (data / name).read_bytes()) for name in (PULSES, SLOW)])


def read_one_c(data: Path) -> dict[str, np.ndarray]:
    """The 1C discharge in SI, with discharge positive."""
    columns = [tables.TIME, tables.CURRENT, tables.VOLTAGE, tables.TEMPERATURE]
    table = tables.read_table((data / ONE_C).read_bytes(), ONE_C)
    series = table.series(columns, assume={"time": ":s", "current": ":A", "voltage": ":V"})
    return {**series.values, "current": -series["current"]}


def ncr18650pf(data: Path) -> dict[str, Any]:
    return {
        "base": "ncr18650b",
        "name": "ncr18650pf",
        "description": "Panasonic's NCR18650PF (NCA/graphite, 2.9 Ah), with a circuit fitted to "
        "pulse tests at 25 °C. Its body and its abuse reactions are ncr18650b's.",
        "source": f"The circuit: {_KOLLMEYER}. The rest: ncr18650b.",
        "evidence": {
            "measured": "These values are fitted to Kollmeyer's five-pulse test (0.5C to 6C, "
            "discharge only) and C/20 discharge at 25 °C: capacity, open-circuit voltage, "
            "resistances and, roughly, the entropic coefficient. No abuse test of this cell was "
            "used.",
            "assumed": "The size, mass, specific heat, reactions, vent, short and uncertainty are "
            "those of ncr18650b, the same maker's NCA cell with 12 % more capacity. The "
            "resistances' activation energy is assumed, and they are taken to be the same in "
            "charge as in discharge.",
            "second_hand": "The rated capacity is second-hand, as is all that is second-hand in "
            "ncr18650b.",
        },
        "circuit": {"rated_capacity": "2.9 Ah"} | fit_ncr18650pf(data).cell["circuit"],
    }


def main(data: Path) -> None:
    for cell in (ncr18650pf(data), oxford.fit_cell(data)):
        path = library.FOLDER / f"{cell['name']}.yaml"
        path.write_text(_HEADER + dump_document(cell), encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else data_folder())
