"""A reason for which a case that fails no check is still not a pass."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from scenarios.verdict.codes import REMEDIES_BY_KIND, Code


@dataclass(frozen=True)
class Doubt:
    """`applies` is true, or an array over the batch; `explain` words it for a single case."""

    code: Code
    applies: Any
    explain: Callable[[], str]
    advice: str | None = None  # where it fits better than the code's remedy

    @property
    def remedy(self) -> str:
        return self.advice or self.code.remedy

    def remedy_in(self, kind: str) -> str:
        """In a kind of scenario, whose exposure may not be the user's to change."""
        return self.advice or REMEDIES_BY_KIND.get(kind, {}).get(self.code, self.code.remedy)

    @classmethod
    def certain(cls, code: Code, message: str, advice: str | None = None) -> "Doubt":
        return cls(code, True, lambda: message, advice)
