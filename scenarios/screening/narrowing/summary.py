"""What a cell's tests did to its spread, for a result."""

from collections.abc import Iterator

import numpy as np

from scenarios.case import Case, parse_case
from scenarios.inputs.units import celsius
from scenarios.kinds.presets import STANDARDS
from scenarios.screening import monte_carlo, sampling
from scenarios.screening.batch import Batch, Columns
from scenarios.screening.narrowing.conditioning import narrowed
from scenarios.screening.result import Narrowing, Percentiles, TestResult
from scenarios.simulation.readings import reading

_EVENTS = {
    "onset_temperature_c": "self_heating",
    "vent_temperature_c": "vent",
    "runaway_temperature_c": "runaway",
    "peak_temperature_c": "peak",
}


def calorimetry(case: Case, normals: np.ndarray | None = None) -> Columns:
    """What sampled cells of the case's would show in heat-wait-seek, at its state of charge."""
    arc = parse_case({"scenario": {"kind": "arc"}})
    arc = arc.model_copy(update={"cell": case.cell, "soc": case.soc})
    normals = monte_carlo.sampled_cells(arc) if normals is None else normals
    solution = Batch(arc, normals=normals).as_case().simulate()
    return {
        key: np.broadcast_to(celsius(reading(solution, event)), len(normals))
        for key, event in _EVENTS.items()
    }


def narrowing(case: Case) -> Narrowing | None:
    """For a case as it was written, whose cell has a datasheet or tests."""
    if not (case.cell.uncertainty and (case.cell.tests or case.cell.datasheet)):
        return None
    tested = narrowed(case)
    untested = case.model_copy(update={"cell": case.cell.model_copy(update={"tests": None})})
    results = [
        TestResult(test=each.test, result=f"{each.said}.", used=each.used, share=each.share)
        for each in tested.cell.findings
    ]
    return Narrowing(
        tests=results, before=_spread(untested), after=_spread(tested) if results else None
    )


def _spread(case: Case) -> dict[str, Percentiles]:
    return {key: sampling.percentiles(column.round(1)) for key, column in calorimetry(case).items()}


def what_it_rests_on(case: Case) -> Iterator[str]:
    """Of a narrowed case that passes."""
    used = [each for each in case.cell.findings if each.used]
    own = case.scenario.resolved().get("name") if case.setup.kind == "standard" else None
    if own and any(each.certificate == own for each in used):
        yield (
            f"This pass rests on {STANDARDS[own].certificate} that is stated for this make, and "
            "is taken to hold for every cell of it."
        )
    if numbers := sorted({each.test for each in used if not own or each.certificate != own}):
        stated = len(case.cell.tests or ())
        which = "the test" if stated == 1 else f"the {stated} tests"
        if len(numbers) < stated:
            which = f"{len(numbers)} of {which}"
        yield (
            f"This pass rests on {which} stated for this cell: only cells that would give such "
            "results were sampled."
        )
