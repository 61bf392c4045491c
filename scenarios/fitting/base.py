"""What every kind of fit does: read its files, and then fit a cell to them."""

import hashlib
from abc import abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar, TypeVar

from scenarios import tables
from scenarios.cells.cell import Cell
from scenarios.fitting.report import Findings
from scenarios.inputs.errors import InputError
from scenarios.inputs.schema import Schema

# Told the share of the work that is done. It may raise, to cancel the fit.
Progress = Callable[[float], None]
_Value = TypeVar("_Value")


@dataclass(frozen=True)
class Upload:
    """A file, its place among those of one fit, and the user's choices of columns."""

    name: str
    raw: bytes
    table: tables.Table
    choices: Mapping[str, str]
    position: int
    count: int

    @property
    def citation(self) -> str:
        return f"{self.name} (SHA-256 {hashlib.sha256(self.raw).hexdigest()[:12]})"

    def own(self, values: Sequence[_Value] | None, option: str) -> _Value | None:
        """This file's value of an option that has one for all files, or one for each."""
        if values and len(values) not in (1, self.count):
            each = f", or one for each of {self.count} files" if self.count > 1 else ""
            raise InputError(f"has {len(values)} values; give one{each}", option)
        return values[self.position % len(values)] if values else None


@dataclass
class Reading:
    """How a file was understood. A kind of fit keeps what it will need in `content`."""

    upload: Upload
    series: tables.Series
    content: Any
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


class Fit(Schema):
    """A field is an option. One that is a list may be given once, or once for each file."""

    label: ClassVar[str]
    summary: ClassVar[str]
    max_files: ClassVar[int] = 20

    kind: str

    @abstractmethod
    def read(self, upload: Upload) -> Reading:
        """Understand one file, quickly. Raises `InputError`, or `Ambiguity` to ask."""

    @abstractmethod
    def fit(self, readings: Sequence[Reading], base: Cell, progress: Progress) -> Findings: ...
