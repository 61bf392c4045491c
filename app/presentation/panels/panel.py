"""A table as data, for a page, a report or a terminal."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Status:
    """A table cell with a sign beside its words. `tone` is a verdict, flag or neutral."""

    tone: str
    text: str


@dataclass(frozen=True)
class Panel:
    """A table of text, and sentences below it. The first cell of a row is its heading."""

    title: str
    rows: Sequence[Sequence[str | Status]] = ()
    headings: Sequence[str] = ()
    notes: Sequence[str] = ()
    wide: bool = False

    @property
    def texts(self) -> list[list[str]]:
        """The rows without their signs."""
        return [[each if isinstance(each, str) else each.text for each in row] for row in self.rows]
