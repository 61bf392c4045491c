"""A reason for which a case that fails no check is still not a pass."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Doubt:
    """`applies` is true, or an array over the batch; `explain` words it for a single case."""

    applies: Any
    explain: Callable[[], str]
