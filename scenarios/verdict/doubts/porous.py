"""Doubts about a run of a porous-electrode model."""

from collections.abc import Iterator

import numpy as np

from kinetics.electrochemistry.handover import LoadedSolution
from kinetics.electrochemistry.run import PorousRun
from kinetics.load import Delivery
from kinetics.solution import Solution
from scenarios import words
from scenarios.verdict.codes import Code
from scenarios.verdict.doubts.base import Doubt
from scenarios.verdict.doubts.load_ending import Finding
from scenarios.verdict.subject import Subject

# A cell that falls below its range with under this share of its first charge left was drained.
DRAINED = 0.2
UNEVEN = 0.5  # cells in series that differ by more than this do not run empty together, V
END_THE_SHORT = "End the current before a cell is empty, with the load's min_voltage or stop_after."


def doubts(case: Subject, solution: Solution) -> Iterator[Doubt]:
    if not isinstance(solution, LoadedSolution):
        return
    for name, level in case.cell.thresholds.given().items():
        yield _past_threshold(name, level, solution)
    yield Doubt(
        Code.ISOTHERMAL,
        case.setup.isothermal,
        lambda: "An isothermal cell cannot warm up, so the run says nothing of its safety.",
    )
    if case.cell.electrochemistry and case.cell.electrochemistry.is_aged:
        yield Doubt.certain(
            Code.DEGRADATION_NOT_MODELLED,
            "The BPX document's State.Degradation has lost lithium or active material, but the "
            "run is of a new cell.",
        )


def _past_threshold(name: str, level: float, solution: Solution) -> Doubt:
    peak = solution.events["peak"].temperature
    label = name.replace("max_", "maximum ").replace("_", " ")
    return Doubt(
        Code.ABOVE_THRESHOLD,
        ~solution.events["runaway"].occurred & (peak >= level * (1 - 1e-9)),
        lambda: (
            f"The hottest spot reaches {words.degrees(peak[0])}, "
            f"past the cell's {label} ({words.degrees(level)})."
        ),
    )


def of_a_short(delivery: Delivery, run: PorousRun, series: int, margin: float) -> Iterator[Finding]:
    """A resistor takes any cell to 0 V in the end. Only other cells can take it further."""
    voltages, low = run["unit_voltage"], run.cut_offs[0]
    if not len(below := np.flatnonzero(voltages.min(axis=0) < low - margin)):
        return
    apart = np.ptp(voltages[:, below], axis=0).max() if series > 1 else 0.0
    if apart > UNEVEN or delivery.lowest_voltage < -margin:
        yield Finding(
            Code.VOLTAGE_OUT_OF_RANGE,
            f"The other cells in series drive a cell below its limit of {low:g} V, and may reverse "
            "it. Over-discharge and reversal are not modelled.",
            END_THE_SHORT,
        )
        return
    drawn = run["drawn"].mean(axis=0)
    # Electrodes may hold more or less than their nominal capacity.
    held = drawn[-1] if run["open_circuit"][:, -1].max() < low else delivery.first_soc
    if (left := held - drawn[below[0]]) > DRAINED * held:
        yield Finding(
            Code.VOLTAGE_OUT_OF_RANGE,
            f"The short pulls a cell below its limit of {low:g} V while it still holds "
            f"{100 * left / held:.0f} % of its charge. The electrodes' parameters do not describe "
            "so hard a short, and a real cell may give more current and get hotter.",
            "Confirm the result in a real test, or screen the short as kind: load, with an "
            "equivalent circuit that was fitted to such a current.",
        )
    else:
        yield Finding(
            None,
            f"The resistor drains a cell below its limit of {low:g} V. That damages it, and the "
            "result does not cover charging it again.",
        )
