"""Doubts about a run of a porous-electrode model."""

import math
from collections.abc import Iterator

from kinetics.electrochemistry.coupling import Stop
from kinetics.electrochemistry.handover import LoadedSolution
from kinetics.electrochemistry.loading import MAX_POINTS
from kinetics.solution import Solution
from scenarios import words
from scenarios.inputs import units
from scenarios.verdict.doubts.base import Doubt
from scenarios.verdict.subject import Subject

# Ah/kg. High-power cells have about 25, and high-energy cells about 75.
LEAST_SPECIFIC_CAPACITY = 18.0
OVERVOLTAGE = 0.1  # how far a cell may pass the range of its parameters, V
# The stops that show nothing about how the cell would have borne the rest of its load.
_CUT_SHORT = {
    Stop.TEMPERATURE: "a hot spot reached {hot}, beyond which the electrodes' model does not hold",
    Stop.VENT: "the vent's pressure was reached",
    Stop.SELF_HEATING: "the abuse reactions took over at {hot}",
}


def doubts(case: Subject, solution: Solution) -> Iterator[Doubt]:
    if not isinstance(solution, LoadedSolution):
        return
    run, cell, calm = solution.run, solution.system.cell, ~solution.events["runaway"].occurred
    when, hot = words.time_span(run.time[-1]), solution.hottest[len(run.time) - 1]
    yield Doubt(
        not any(source.energy > 0 for source in cell.heat_sources),
        lambda: "The cell has no abuse reactions, so nothing here could show a runaway.",
    )
    yield Doubt(
        run.stop == Stop.NEVER_BEGAN,
        lambda: (
            "The load was never applied: the cell is past its cut-off or too hot from the "
            "start, or the electrodes' model has no solution at this load."
        ),
    )
    yield Doubt(
        calm & (run.stop in _CUT_SHORT),
        lambda: (
            f"The current was stopped after {when}, because "
            f"{_CUT_SHORT[run.stop].format(hot=words.degrees(hot))}."
        ),
    )
    yield from _load_doubts(case, solution)
    for name, level in case.cell.thresholds.given().items():
        yield _past_threshold(name, level, solution)
    yield Doubt(
        case.setup.isothermal,
        lambda: "An isothermal cell is not let warm, so the run says nothing of its safety.",
    )
    specific = run.capacity / 3600 / cell.mass
    yield Doubt(
        specific < LEAST_SPECIFIC_CAPACITY,
        lambda: (
            f"The electrodes hold {run.capacity / 3600:.3g} Ah, too little for a cell of "
            f"{units.MASS.show(cell.mass, 4)}: its body would hide their heat. "
            "Give the mass and shape that go with these parameters."
        ),
    )


def _load_doubts(case: Subject, solution: LoadedSolution) -> Iterator[Doubt]:
    run, calm = solution.run, ~solution.events["runaway"].occurred
    assert case.setup.load
    asked = case.setup.load.demand(
        run.capacity * solution.system.assembly.wiring.parallel, run.cut_offs
    )
    unfinished = {
        Stop.END: run.time[-1] < min(asked.end, case.setup.duration or math.inf) * (1 - 1e-6),
        Stop.LOW_VOLTAGE: math.isinf(asked.min_voltage),
        Stop.HIGH_VOLTAGE: math.isinf(asked.max_voltage),
    }
    yield Doubt(
        calm & unfinished.get(run.stop, False),
        lambda: (
            f"The load is followed for only {words.time_span(run.time[-1])}: it has no cut-off "
            f"where the cell leaves its range of voltage, or has over {MAX_POINTS:,} points."
        ),
    )
    (lowest, highest), volts = run.cut_offs, run["unit_voltage"]
    fullest = case.soc - run["drawn"].min()
    yield Doubt(
        calm & (fullest > case.soc) & (run["open_circuit"].max() > highest + OVERVOLTAGE / 5)
        | calm & (volts.max() > highest + OVERVOLTAGE)
        | calm & (volts.min() < lowest - OVERVOLTAGE),
        lambda: (
            f"A cell goes from {volts.min():.2f} to {volts.max():.2f} V, but its parameters "
            f"hold from {lowest:g} to {highest:g} V. Electrical abuse is not modelled."
        ),
    )
    valid = case.cell.valid_range.max_soc
    yield Doubt(
        (case.soc <= valid < 1) and fullest > valid + 1e-3,
        lambda: f"The load charges the cell past the {valid:.0%} up to which its values hold.",
    )


def _past_threshold(name: str, level: float, solution: Solution) -> Doubt:
    peak = solution.events["peak"].temperature
    label = name.replace("max_", "maximum ").replace("_", " ")
    return Doubt(
        ~solution.events["runaway"].occurred & (peak >= level * (1 - 1e-9)),
        lambda: (
            f"The hottest spot reaches {words.degrees(peak[0])}, "
            f"past the cell's {label} ({words.degrees(level)})."
        ),
    )
