"""Circuit tables from a cell's porous-electrode model, and the error of using them in its place."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from kinetics.electrochemistry.handover import LoadedSolution
from kinetics.electrochemistry.run import PorousRun
from kinetics.load import Stop
from scenarios.case import parse_case
from scenarios.cells.cell import Cell
from scenarios.fitting.pulse.circuit import Guide, fit_circuit
from scenarios.fitting.pulse.log import Record
from scenarios.inputs.errors import InputError
from scenarios.inputs.units import celsius

TEMPERATURES = ("0 °C", "25 °C", "45 °C", "60 °C")
TRIALS: dict[str, dict[str, Any]] = {
    "1C": {"c_rate": 1},
    "2C": {"c_rate": 2},
    "ECE-15 at a mean of 0.5C": {"speed": "ece-15", "mean_c_rate": 0.5, "repeat": 10},
}

# Each round draws 5 % of the nominal capacity.
_PULSES = [
    {"duration": "10 s"},
    {"duration": "20 s", "c_rate": 2},
    {"duration": "60 s"},
    {"duration": "140 s", "c_rate": 1},
    {"duration": "600 s"},
]
_ENTROPY_ROWS = 41


@dataclass(frozen=True)
class Reduction:
    cell: dict[str, Any]  # the keys of a cell file
    errors: list[dict[str, Any]]  # the circuit's figures less the porous electrodes', by load
    warnings: list[str]


def reduce_cell(
    cell: Cell, mesh: str = "standard", progress: Callable[[str], None] = lambda _: None
) -> Reduction:
    """Run a slow discharge and pulse tests on the model, and fit them like measurements."""
    progress("A slow discharge")
    slow = _held_at(cell, "25 °C", {"c_rate": 0.02}, mesh)
    capacity = slow["charge"][0, -1]
    socs = 1 - slow["charge"][0, ::-1] / capacity
    records = []
    for temperature in TEMPERATURES:
        progress(f"Pulses at {temperature}")
        run = _held_at(cell, temperature, {"pulses": _PULSES, "repeat": "until_cut_off"}, mesh)
        own = {name: run[name][0] for name in ("current", "voltage", "charge", "unit_temperature")}
        records.append(
            Record(
                run.time,
                own["current"],
                own["voltage"],
                drawn=own["charge"],
                ambient=own["unit_temperature"],
            )
        )
    guide = Guide(socs, slow["open_circuit"][0, ::-1])
    circuit = fit_circuit(records, pairs=2, capacity=capacity, guide=guide).block
    circuit |= {
        "rated_capacity": f"{slow.capacity / 3600:.6g} Ah",
        "min_voltage": f"{slow.cut_offs[0]:g} V",
        "max_voltage": f"{slow.cut_offs[1]:g} V",
        "entropic_coefficient": _entropic(slow, socs),
    }
    keys = cell.resolved() | {"name": f"{cell.name[:180]} (reduced)", "circuit": circuit}
    errors: list[dict[str, Any]] = []
    for name, load in TRIALS.items():
        progress(f"Both models at {name}")
        errors.append({"load": name} | _error(keys, load, mesh))
    worst = max(error["voltage_rms_mv"] for error in errors)
    coolest = min(error["peak_temperature_error_k"] for error in errors)
    assert cell.electrochemistry
    circuit["source"] = (
        f"Reduced from {cell.electrochemistry.in_words()}. At {', '.join(TRIALS)} from 25 °C its "
        f"voltage is within {worst:.0f} mV RMS of the porous electrodes', and its peak at most "
        f"{max(-coolest, 0):.1f} K below theirs."
    )
    warnings = []
    if coolest < -0.5:
        warnings.append(
            f"The circuit peaks up to {-coolest:.1f} K cooler than the porous electrodes do. "
            "Leave that margin in a study's checks, or raise the circuit's resistance_factor."
        )
    return Reduction(keys, errors, warnings)


def _held_at(cell: Cell, temperature: str, load: dict[str, Any], mesh: str) -> PorousRun:
    scenario = {"kind": "electrochemical", "load": load, "ambient": temperature, "mesh": mesh}
    scenario |= {"coupling": "isothermal"}
    solution = parse_case({"cell": cell, "scenario": scenario, "resolution": "lumped"}).simulate()
    assert isinstance(solution, LoadedSolution)
    run = solution.run
    if run.stop != Stop.LOW_VOLTAGE or len(run.time) < 2:
        raise InputError(
            f"at {temperature} the model does not reach its cut-off, so it cannot be reduced",
            "electrochemistry",
        )
    return run


def _entropic(slow: PorousRun, socs: np.ndarray) -> dict[str, str]:
    """∂U/∂T from the reversible heat, which is −I·T·∂U/∂T."""
    slopes = -slow["reversible_heat"][0] / slow["current"][0] / slow["unit_temperature"][0]
    return {
        f"{100 * soc:g} %": f"{1e3 * np.interp(soc, socs, slopes[::-1]) + 0:.4g} mV/K"
        for soc in np.linspace(0, 1, _ENTROPY_ROWS)
    }


def _error(cell: dict[str, Any], load: dict[str, Any], mesh: str) -> dict[str, float]:
    """Both from 25 °C in still air. Voltages are compared until either nears its end."""
    porous = {"kind": "electrochemical", "load": load, "mesh": mesh}
    full, reduced = (
        parse_case({"cell": cell, "scenario": scenario, "resolution": "lumped"}).simulate(
            trace=True
        )
        for scenario in (porous, {"kind": "load", **load})
    )
    assert isinstance(full, LoadedSolution)
    assert reduced.trace
    run, trace = full.run, reduced.trace
    end = trace["time"][np.flatnonzero(trace["current"])[-1]] if trace["current"].any() else 0.0
    times = np.linspace(0, 0.98 * min(end, run.time[-1]), 1001)[1:]
    volts = np.interp(times, trace["time"], trace["voltage"])
    volts -= np.interp(times, run.time, run["voltage"][0])
    peaks = [found.events["peak"].temperature[0] for found in (reduced, full)]
    drawn = np.trapezoid(trace["current"], trace["time"])
    return {
        "voltage_rms_mv": float(1e3 * np.sqrt(np.mean(volts**2))),
        "peak_temperature_c": float(celsius(peaks[1])),
        "peak_temperature_error_k": float(peaks[0] - peaks[1]),
        "charge_error_ah": float(drawn - run["charge"][0, -1]) / 3600,
    }
