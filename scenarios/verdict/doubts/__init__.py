"""Every doubt with its threshold, in one module for each subject.

The rules also run on a batch: they may branch on whether a value is given, but not on what it is.
"""

from collections.abc import Iterator

import numpy as np

from kinetics.solution import Solution
from scenarios.verdict.doubts import cell, exposure, load, mesh, nail, porous, thermal
from scenarios.verdict.doubts.base import Doubt
from scenarios.verdict.doubts.short_remedies import advised
from scenarios.verdict.subject import Subject


def doubts(case: Subject, solution: Solution) -> Iterator[Doubt]:
    for subject in (thermal, exposure, cell, load, nail, porous, mesh):
        yield from (advised(case, doubt) for doubt in subject.doubts(case, solution))


def any_doubt(case: Subject, solution: Solution) -> np.ndarray:
    found = np.zeros(solution.status.shape, bool)
    for doubt in doubts(case, solution):
        found = found | doubt.applies
    return found
