"""A cell under load against the `thevenin` package, and the 13-cell pack on WLTC.

python -m benchmarks.loads [WLTC.csv]
"""

import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import thevenin

from scenarios import Case, parse_case, screen
from scenarios.calibration import packs
from scenarios.inputs.data_folder import data_folder

ROUNDS = 3
WLTC = data_folder() / "drive-cycles/wltc_3b.csv"
AIR, FILM = 298.15, 15.0
# Both solve this circuit with a lumped temperature. Tcrit also has its abuse reactions live.
CELL = {
    "base": "kim-2007",
    "emissivity": 0,
    "circuit": {
        "capacity": "3 Ah",
        "open_circuit_voltage": "0 %: 3.2 V; 100 %: 4.2 V",
        "resistance": "20 mohm",
        "pairs": [
            {"resistance": "10 mohm", "capacitance": "1 kF"},
            {"resistance": "20 mohm", "capacitance": "5 kF"},
        ],
    },
}
LOADS = {
    "1C for 50 min": {"c_rate": 1, "duration": "50 min"},
    "Japanese 10-15": {"speed": "japan-10-15", "mean_c_rate": 0.5, "duration": "660 s"},
}


def best_time(run: Callable[[], Any]) -> tuple[float, Any]:
    """In CPU seconds, after a run that compiles or loads what is needed."""
    found, best = run(), float("inf")
    for _ in range(ROUNDS):
        start = time.process_time()
        run()
        best = min(best, time.process_time() - start)
    return best, found


def peer(case: Case) -> Callable[[], Any]:
    """At its own default tolerances. A changing current needs a step of at most one row."""
    cell, demand = case.physical_cell(), case.scenario.applied_load(case).demand()
    model = thevenin.Simulation(
        {
            "num_RC_pairs": 2,
            "soc0": 1.0,
            "capacity": 3.0,
            "ce": 1.0,
            "gamma": 0.0,
            "mass": cell.mass,
            "isothermal": False,
            "Cp": cell.specific_heat,
            "T_inf": AIR,
            "h_therm": FILM,
            "A_therm": cell.shape.area,
            "ocv": lambda soc: 3.2 + soc,
            "M_hyst": lambda soc: 0.0,
            "R0": lambda soc, kelvin: 0.02,
            "R1": lambda soc, kelvin: 0.01,
            "C1": lambda soc, kelvin: 1000.0,
            "R2": lambda soc, kelvin: 0.02,
            "C2": lambda soc, kelvin: 5000.0,
        }
    )
    steady = len(demand.times) == 2
    test = thevenin.Experiment(**({} if steady else {"max_step": 1.0}))
    current = demand.values[0] if steady else lambda t: np.interp(t, demand.times, demand.values)
    test.add_step("current_A", current, (case.simulate().end_time[0], 10.0))
    return lambda: model.run(test)


def main(wltc: Path) -> None:
    for name, load in LOADS.items():
        air = {"kind": "load", "ambient": f"{AIR} K", "convection": f"{FILM} W/m^2/K"}
        case = parse_case({"cell": CELL, "scenario": air | load})
        ours, solution = best_time(lambda case=case: case.simulate(trace=True))  # type: ignore[misc]
        theirs, other = best_time(peer(case))
        times, trace = other.vars["time_s"], solution.trace
        volts = np.interp(times, trace["time"], trace["voltage"]) - other.vars["voltage_V"]
        kelvin = np.interp(times, trace["time"], trace["temperature"]) - other.vars["temperature_K"]
        print(
            f"{name:16} Tcrit {1e3 * ours:6.1f} ms, thevenin {1e3 * theirs:7.1f} ms: "
            f"{theirs / ours:5.1f} ×. They differ by up to {1e3 * np.abs(volts).max():.2f} mV "
            f"and {np.abs(kelvin).max():.3f} K."
        )
    if not wltc.is_file():
        print(f"The 13-cell pack needs WLTC's speeds, and there is no {wltc}.")
        return
    load = {"speed": wltc.read_text(encoding="utf-8"), "scale": "2 %"}
    case = parse_case(packs.biswas_yao(load, 0.9))
    seconds, result = best_time(lambda: screen(case))
    print(
        f"13 cells on WLTC: {seconds:.3f} s for a whole screening on two meshes ({result.verdict}; "
        f"the load is {result.details['load']['ended_by']})."
    )


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else WLTC)
