"""A table as the file gave it: headers, units and text cells."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from scenarios.inputs.errors import quoted
from scenarios.tables.headers import split_headers

Cells = Sequence[str] | NDArray[np.float64]


class Row(NamedTuple):
    line: int
    cells: tuple[str, ...]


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
        """A column, as messages name it."""
        header = self.headers[index]
        return f"column {index + 1} ({quoted(header)})" if header else f"column {index + 1}"
