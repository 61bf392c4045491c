"""Which of the usual doubts still count in a case whose only checks are on gas."""

from collections.abc import Iterable, Iterator

import numpy as np

from kinetics.load import CircuitDelivery
from kinetics.solution import Solution
from scenarios.verdict.checks.base import Checked
from scenarios.verdict.checks.gas import only_about_gas, passes_regardless
from scenarios.verdict.codes import Code
from scenarios.verdict.doubts.base import Doubt
from scenarios.verdict.subject import Subject

# Doubts about a runaway that might yet come. A gas check counts that runaway's gas instead.
_OF_A_FURTHER_RUNAWAY = (Code.ABOVE_CEILING, Code.STILL_HEATING, Code.SLOW_EXCURSION)
# Doubts about whether a cell runs away at all, which a room that holds all the gas need not know.
_OF_ANY_RUNAWAY = (
    *(Code.SEPARATOR_FAILURE, Code.CIRCUIT_OUT_OF_RANGE, Code.EXPOSURE_INCOMPLETE),
    *(Code.RUN_TOO_SHORT, Code.ABOVE_THRESHOLD, Code.LOAD_CUT_SHORT, Code.VOLTAGE_OUT_OF_RANGE),
    Code.PARALLEL_CELL_LOST,
)


def bearing_on_gas(raised: Iterable[Doubt], case: Checked, solution: Solution) -> Iterator[Doubt]:
    """Of the usual doubts, those that could change the verdict on this case."""
    checks = only_about_gas(case)
    for doubt in raised:
        if checks and doubt.code == Code.MESH_TOO_COARSE and np.any(doubt.applies):
            if not all(check.holds_on_any_mesh(case, solution) for check in checks):
                yield doubt
        elif checks and doubt.code in _OF_ANY_RUNAWAY and np.any(doubt.applies):
            if (
                _is_charged(case)
                or _overcharges_a_string(doubt, solution)
                or not passes_regardless(case)
            ):
                yield doubt
        elif not (checks and doubt.code in _OF_A_FURTHER_RUNAWAY):
            yield doubt


def _overcharges_a_string(doubt: Doubt, solution: Solution) -> bool:
    """If a cell of a string shorts, the strings in parallel charge the rest of it."""
    delivery = solution.delivery
    in_strings = isinstance(delivery, CircuitDelivery) and delivery.duty.wiring.string > 1
    return in_strings and doubt.code == Code.PARALLEL_CELL_LOST


def _is_charged(case: Subject) -> bool:
    """Then a load that went on might overcharge a cell, whose gas is no longer the stated one."""
    return bool(case.setup.load and case.setup.load.charges())
