"""What every check does."""

from abc import abstractmethod
from collections.abc import Iterator
from enum import IntEnum
from functools import partial
from typing import Any, ClassVar, Protocol

import numpy as np

from kinetics.solution import Solution
from scenarios.inputs.schema import Schema
from scenarios.verdict.codes import Code
from scenarios.verdict.doubts.base import Doubt
from scenarios.verdict.subject import Setup, Subject

UNFINISHED = "The simulation did not reach the end of the exposure."


class Outcome(IntEnum):
    FAILED = 0
    UNJUDGED = 1
    PASSED = 2


def outcomes(*, failed: np.ndarray, passed: np.ndarray) -> np.ndarray:
    """A failure stands whatever else holds, and a pass has to be shown."""
    return np.where(failed, Outcome.FAILED, np.where(passed, Outcome.PASSED, Outcome.UNJUDGED))


class Check(Schema):
    """A requirement. One that takes a value holds it in a field named `limit`."""

    name: ClassVar[str]
    label: ClassVar[str]
    undecided: ClassVar[Code] = Code.RUN_TOO_SHORT  # the doubt, where it cannot be judged
    solves_again: ClassVar[bool] = False  # judging it takes another simulation
    follows_gas: ClassVar[bool] = False  # judging it takes a room, and the whole run's trace

    @classmethod
    def takes_limit(cls) -> bool:
        return "limit" in cls.model_fields

    def resolved(self) -> Any:
        return {self.name: super().resolved()["limit"]} if self.takes_limit() else self.name

    def unsuited_to(self, setup: Setup) -> str | None:
        """Why this check makes no sense for the scenario, if so."""
        return None

    def deadline(self, solution: Solution) -> np.ndarray | None:
        """The time after which nothing matters to this check, if there is one."""
        return None

    def why_undecided(self, case: Subject, solution: Solution) -> Code:
        return self.undecided

    def undecided_doubt(self, case: Subject, solution: Solution, applies: np.ndarray) -> Doubt:
        explain = partial(self.explain, case, solution, Outcome.UNJUDGED)
        return Doubt(self.why_undecided(case, solution), applies, explain)

    def doubts(self, case: Subject, solution: Solution) -> Iterator[Doubt]:
        """Those that matter only to a case with this check."""
        yield from ()

    @abstractmethod
    def judge(self, case: Subject, solution: Solution) -> np.ndarray:
        """An `Outcome` for each case of the batch."""

    @abstractmethod
    def explain(self, case: Subject, solution: Solution, outcome: Outcome) -> str:
        """The sentence behind a single case's outcome."""


class Checked(Subject, Protocol):
    """A subject with its checks."""

    def all_checks(self) -> list[Check]: ...
