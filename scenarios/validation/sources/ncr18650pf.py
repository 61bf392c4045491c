"""The circuit of ncr18650pf against a discharge that had no part in its fit."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from scenarios.case import parse_case
from scenarios.validation import Comparison, Row

TITLE = "ncr18650pf against Kollmeyer's 1C discharge"
METHOD = """`tcrit fit pulse` is given the five-pulse test and the C/20 discharge, and nothing else.
The chamber's cooling also comes from the pulse test. The library's cell then carries the measured
current of the 1C discharge. No drive-cycle test of this cell was at hand, so none is shown."""
DATA = (
    "ncr18650pf/25degC_5Pulse_HPPC.mat",
    "ncr18650pf/25degC_C20_OCV.csv",
    "ncr18650pf/25degC_Dis1C_1.csv",
)
SLOW = True


def errors(
    cell: Any, chamber: Mapping[str, Any], measured: Mapping[str, np.ndarray]
) -> tuple[float, float]:
    """Under the measured current: the voltage's RMS in mV, and the temperature's greatest in K."""
    lines = (f"{t},{i}" for t, i in zip(measured["time"], measured["current"], strict=True))
    scenario = {key: value for key, value in chamber.items() if key != "c_rate"}
    scenario["current"] = "\n".join(["time_s,current_a", *lines])
    trace = parse_case({"cell": cell, "scenario": scenario}).simulate(trace=True).trace
    assert trace
    volts, kelvin, soc = (
        np.interp(measured["time"], trace["time"], trace[name])
        for name in ("voltage", "temperature", "soc_percent")
    )
    rms = np.sqrt(np.mean((volts - measured["voltage"])[soc > 15] ** 2))
    return 1e3 * rms, np.abs(kelvin - measured["temperature"]).max()


def rows(data: Path) -> Iterator[Row]:
    from scenarios.calibration import circuits

    fit = circuits.fit_ncr18650pf(data)
    millivolts, kelvin = errors("ncr18650pf", fit.scenario, circuits.read_one_c(data))
    held_out = Comparison("ncr18650pf, 1C discharge", "predicted", "ncr18650pf")
    yield held_out.between("Voltage above 15 % charge: RMS error", None, 30, millivolts, "mV")
    yield held_out.between("Temperature: greatest error", None, 2, kelvin, "K")
    yield Comparison("ncr18650pf, pulse test", "fitted", "ncr18650pf").between(
        "Voltage: RMS error", None, 30, 1e3 * fit.figures["voltage_error_v"], "mV"
    )
