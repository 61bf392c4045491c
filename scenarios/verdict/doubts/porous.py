"""Doubts about a run of a porous-electrode model."""

from collections.abc import Iterator

from kinetics.electrochemistry.handover import LoadedSolution
from kinetics.solution import Solution
from scenarios import words
from scenarios.inputs import units
from scenarios.verdict.doubts.base import Doubt
from scenarios.verdict.subject import Subject

# Ah/kg. High-power cells have about 25, and high-energy cells about 75.
LEAST_SPECIFIC_CAPACITY = 18.0


def doubts(case: Subject, solution: Solution) -> Iterator[Doubt]:
    if not isinstance(solution, LoadedSolution):
        return
    run, cell = solution.run, solution.system.cell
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
