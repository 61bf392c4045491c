"""A case with an unknown at a harsh value, and which of several such is the harshest."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Generic, TypeVar

import numpy as np

from kinetics.electrochemistry.handover import LoadedSolution
from kinetics.load import CircuitDelivery
from kinetics.solution import Solution
from scenarios.verdict.checks.base import Checked
from scenarios.verdict.checks.propagation import order_of_runaway
from scenarios.verdict.codes import Code
from scenarios.verdict.doubts.base import Doubt
from scenarios.verdict.judging import solve_for_verdict
from scenarios.words import continued

_Case = TypeVar("_Case", bound=Checked)


@dataclass(frozen=True)
class Variant(Generic[_Case]):
    """The case with an unknown at a harsh value."""

    code: Code
    unknown: str  # a sentence
    assumed: str  # the start of the next, such as "With 0.3 W/m/K"
    case: _Case
    # No point of the variant is more than this above the case's own peak, where that is known, K.
    at_most_hotter: float | None = None
    estimate: Solution | None = None  # stands in for a solve
    advice: str | None = None
    has_own_scatter: bool = False  # then it is sampled, even if another variant is harsher

    @cached_property
    def solution(self) -> Solution:
        return self.estimate or solve_for_verdict(self.case)

    def doubt(self, reason: str) -> Doubt:
        """`reason` is the sentence that says why the variant does not pass."""
        said = f"{self.unknown} {self.assumed}, {continued(reason)}"
        return Doubt.certain(self.code, said, self.advice)


def harshest(tried: Iterable[Variant[_Case]]) -> Variant[_Case]:
    return max(tried, key=lambda variant: severity(variant.solution))


def severity(solution: Solution) -> tuple[float, float]:
    """Orders solutions that pass: by how soon a runaway spreads, and then by the calm peak."""
    if not solution.cells:
        return -np.inf, solution.events["peak"].temperature[0]
    events = solution.cells.events
    delays = np.diff(events["runaway"].time[order_of_runaway(solution)])
    calm = events["peak"].temperature[~events["runaway"].occurred]
    return -(delays[0] if len(delays) else np.inf), calm.max(initial=0.0)


def with_cell(case: _Case, **changes: Any) -> _Case:
    return case.model_copy(update={"cell": case.cell.model_copy(update=changes)})


def lead_over(other: Solution, own: Solution) -> float:
    """By how much the other's peak is the higher, K."""
    return max(float((other.events["peak"].temperature - own.events["peak"].temperature)[0]), 0.0)


def rise_of(solution: Solution) -> float:
    """From the start of a single case under load to its peak, K."""
    if isinstance(solution, LoadedSolution):
        start = min(solution.system.initial_temperature, solution.system.ambient)
    else:
        assert isinstance(solution.delivery, CircuitDelivery)
        assert solution.cells
        start = min(solution.cells.coldest, solution.delivery.pack["coldest"])
    return float(solution.events["peak"].temperature[0] - start)
