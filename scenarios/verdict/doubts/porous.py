"""Doubts about a run of a porous-electrode model."""

from collections.abc import Iterator

from kinetics.electrochemistry.handover import LoadedSolution
from kinetics.solution import Solution
from scenarios import words
from scenarios.verdict.codes import Code
from scenarios.verdict.doubts.base import Doubt
from scenarios.verdict.subject import Subject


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
