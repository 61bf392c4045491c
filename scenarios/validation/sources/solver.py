"""The lumped solver against an independent solution of the same equations."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from scenarios.case import Case, parse_case
from scenarios.inputs.units import celsius
from scenarios.screening.limits.search import critical_oven_temperature
from scenarios.validation import Comparison, Row

TITLE = "The lumped solver"
METHOD = """An 18 × 65 mm cylinder from 28 °C, with convection at 7.17 W/m²/K, an emissivity of 0.8
and no vent, for 2 h unless stated. The reference is SciPy's LSODA at a relative tolerance of 1e-9.
These rows show that the equations are solved right, not that they describe a real cell."""

_SOURCE = "LSODA"


def _oven(temperature: int, **more: str) -> dict[str, Any]:
    return {"kind": "oven", "temperature": f"{temperature} °C", "duration": "2 h"} | more


def _heater(power: int, duration: str) -> dict[str, Any]:
    return {"kind": "heater", "power": f"{power} W", "ambient": "28 °C", "duration": duration}


# The time (s) and temperature (°C) of runaway, and the peak (°C).
_SOLUTIONS: dict[str, list[tuple[str, dict[str, Any], tuple[float, float] | None, float]]] = {
    "kim-2007": [
        ("130 °C oven", _oven(130), None, 134.57),
        ("140 °C oven", _oven(140), None, 147.73),
        ("150 °C oven", _oven(150), (2148.6, 199.58), 482.24),
        ("175 °C oven", _oven(175), (845.28, 204.38), 563.67),
        ("155 °C oven at 5 K/min", _oven(155, ramp="5 K/min"), (2465.1, 201.92), 523.23),
        ("5 W heater", _heater(5, "2 h"), None, 112.32),
        ("30 W heater for 600 s", _heater(30, "600 s"), (194.54, 191.55), 615.21),
    ],
    "ozdemir-2022": [
        ("115 °C oven", _oven(115), None, 127.63),
        ("155 °C oven", _oven(155), (725.90, 172.57), 1242.15),
        ("20 W heater for 600 s", _heater(20, "600 s"), (235.30, 155.58), 1264.02),
    ],
}
_CRITICAL = {"kim-2007": 145.52, "ozdemir-2022": 119.42}


def rows(data: Path) -> Iterator[Row]:
    for cell, solutions in _SOLUTIONS.items():
        solver = Comparison(_SOURCE, "solver", cell)
        for exposure, scenario, runaway, peak in solutions:
            events, name = _case(cell, scenario).simulate().events, f"{cell}, {exposure}"
            onset = events["runaway"]
            if runaway:
                time, temperature = onset.time[0], celsius(onset.temperature[0])
                yield solver.near(f"{name}: runaway time", runaway[0], time, "s", relative=1e-3)
                yield solver.near(
                    f"{name}: runaway temperature", runaway[1], temperature, "°C", tolerance=0.5
                )
            else:
                yield solver.fact(f"{name}: runs away", False, onset.occurred[0])
            hottest = celsius(events["peak"].temperature[0])
            yield solver.near(f"{name}: peak", peak, hottest, "°C", tolerance=0.5)
        edge = critical_oven_temperature(_case(cell, _oven(150))).value
        found = None if edge is None else celsius(edge)
        yield solver.near(
            f"{cell}: critical oven temperature", _CRITICAL[cell], found, "°C", tolerance=0.1
        )


def _case(cell: str, scenario: dict[str, Any]) -> Case:
    bench = {"initial_temperature": "28 °C", "convection": "7.17 W/m^2/K"}
    return parse_case({"cell": cell, "scenario": scenario | bench})
