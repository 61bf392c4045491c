"""A table as the file gave it: headers, units and text cells."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from scenarios.inputs.errors import quoted
from scenarios.tables.headers import split_headers, tidy

Cells = Sequence[str] | NDArray[np.float64]


class Row(NamedTuple):
    line: int
    cells: tuple[str, ...]


@dataclass(frozen=True)
class Declared:
    """What an instrument's export says of itself, or what its format fixes.

    `columns` has, for a role, the patterns of its headers from the most to the least apt.
    """

    instrument: str = ""
    columns: Mapping[str, Sequence[str]] = field(default_factory=dict)
    housekeeping: str = ""  # the pattern of the headers that are about the instrument itself
    charge_is_positive: bool = False
    may_be_unsigned: bool = False  # whether the current may also be exported as a magnitude
    exotherm: Literal["up", "down"] | None = None
    usual_exotherm: Literal["up", "down"] | None = None  # a default that users can change
    sample_mass: float | None = None  # kg
    ramp: float | None = None  # K/s


UNDECLARED = Declared()


def headed(headers: Sequence[str], pattern: str) -> list[int]:
    """The columns whose whole header matches, in any case."""
    return [at for at, text in enumerate(headers) if re.fullmatch(pattern, tidy(text[:200]), re.I)]


class TextTable:
    """The data of a file, with one entry of `headers` and `units` a column; either may be empty.

    `notes` are sentences on how the file was read and what was skipped.
    """

    def __init__(
        self,
        headers: list[str],
        columns: Sequence[Cells],
        lines: Sequence[int],
        notes: Sequence[str],
        *,
        unit_row: list[str] | None = None,
        separator: str = "",
        decimal: str = "",
        overlong_lines: Sequence[int] = (),
        headerless: bool = False,
        declared: Declared = UNDECLARED,
    ) -> None:
        self.headers = tuple(headers)
        self.headings = split_headers(headers, unit_row or [])
        self.names = tuple(heading.name for heading in self.headings)
        self.units = tuple(heading.unit for heading in self.headings)
        self.columns = columns
        self.lines = lines
        self.notes = tuple(notes)
        self.separator = separator
        self.decimal = decimal
        self.overlong_lines = overlong_lines
        self.headerless = headerless
        self.declared = declared

    def __len__(self) -> int:
        return len(self.lines)

    def row(self, index: int) -> Row:
        return Row(self.lines[index], tuple(str(cells[index]).strip() for cells in self.columns))

    @cached_property
    def rows(self) -> list[Row]:
        """Every row as text, with its line in the file and one cell a column."""
        stripped = ([str(cell).strip() for cell in cells] for cells in self.columns)
        return list(map(Row, self.lines, zip(*stripped, strict=True)))

    def label(self, index: int) -> str:
        return column_label(index, self.headers[index])


def column_label(index: int, header: str) -> str:
    """A column, as messages name it."""
    return f"column {index + 1} ({quoted(header)})" if header else f"column {index + 1}"
