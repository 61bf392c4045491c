"""What every check does."""

from abc import abstractmethod
from enum import IntEnum
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from kinetics.solution import Solution
from scenarios.inputs.schema import Schema

if TYPE_CHECKING:
    from scenarios.case import Case

UNFINISHED = "The solve did not reach the end of the exposure."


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
    solves_again: ClassVar[bool] = False  # judging it takes another simulation

    @classmethod
    def takes_limit(cls) -> bool:
        return "limit" in cls.model_fields

    def resolved(self) -> Any:
        return {self.name: super().resolved()["limit"]} if self.takes_limit() else self.name

    def unsuited_to(self, case: "Case") -> str | None:
        """Why this check makes no sense for the case, if so."""
        return None

    @abstractmethod
    def judge(self, case: "Case", solution: Solution) -> np.ndarray:
        """An `Outcome` for each case of the batch."""

    @abstractmethod
    def explain(self, case: "Case", solution: Solution, outcome: Outcome) -> str:
        """The sentence behind a single case's outcome."""
