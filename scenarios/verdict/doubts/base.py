"""A reason for which a case that fails no check is still not a pass."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from scenarios.verdict.codes import Code


@dataclass(frozen=True)
class Doubt:
    """`applies` is true, or an array over the batch; `explain` words it for a single case."""

    code: Code
    applies: Any
    explain: Callable[[], str]

    @classmethod
    def certain(cls, code: Code, message: str) -> "Doubt":
        return cls(code, True, lambda: message)
