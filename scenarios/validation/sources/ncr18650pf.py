"""The circuit of ncr18650pf against a discharge that had no part in its fit."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from scenarios.case import parse_case
from scenarios.validation import Comparison, Row

TITLE = "ncr18650pf against Kollmeyer's 1C discharge"
METHOD = """`tcrit fit pulse` is given the five-pulse test and the C/20 discharge, and nothing else.
The chamber's cooling also comes from the pulse test. The library's cell then carries the measured
current of the 1C discharge. The same fit with two RC pairs and with none repeats Biswas and Yao's
comparison on measured data. No drive-cycle test of this cell was at hand, so none is shown."""
DATA = (
    "ncr18650pf/25degC_5Pulse_HPPC.mat",
    "ncr18650pf/25degC_C20_OCV.csv",
    "ncr18650pf/25degC_Dis1C_1.csv",
)
SLOW = True


def rows(data: Path) -> Iterator[Row]:
    from scenarios.calibration import circuits

    measured, fit = circuits.read_one_c(data), circuits.fit_ncr18650pf(data)
    lines = (f"{t},{i}" for t, i in zip(measured["time"], measured["current"], strict=True))
    scenario = {key: value for key, value in fit.scenario.items() if key != "c_rate"}
    scenario["current"] = "\n".join(["time_s,current_a", *lines])

    def errors(cell: Any) -> tuple[float, float]:
        trace = parse_case({"cell": cell, "scenario": scenario}).simulate(trace=True).trace
        assert trace
        volts, kelvin, soc = (
            np.interp(measured["time"], trace["time"], trace[name])
            for name in ("voltage", "temperature", "soc_percent")
        )
        rms = np.sqrt(np.mean((volts - measured["voltage"])[soc > 15] ** 2))
        return 1e3 * rms, np.abs(kelvin - measured["temperature"]).max()

    millivolts, kelvin = errors("ncr18650pf")
    held_out = Comparison("ncr18650pf, 1C discharge", "predicted", "ncr18650pf")
    yield held_out.between("Voltage above 15 % charge: RMS error", None, 30, millivolts, "mV")
    yield held_out.between("Temperature: greatest error", None, 2, kelvin, "K")
    yield Comparison("ncr18650pf, pulse test", "fitted", "ncr18650pf").between(
        "Voltage: RMS error", None, 30, 1e3 * fit.figures["voltage_error_v"], "mV"
    )
    none, two = (errors(circuits.fit_ncr18650pf(data, pairs).cell)[0] for pairs in (0, 2))
    yield Comparison("biswas-yao-2016, section 5.3.1", "predicted").between(
        "RMS error on that discharge with two RC pairs, against that with none",
        None,
        round(none, 1),
        two,
        "mV",
    )
