"""What the instruments' modules share: a page to search, and the table that they cut from it."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import compress

from scenarios.tables.cells import SPACES, is_value
from scenarios.tables.formats import delimited
from scenarios.tables.formats.grid import Grid
from scenarios.tables.formats.layout import tabulate
from scenarios.tables.headers import known_unit, split_headers, tidy
from scenarios.tables.notes import skipped
from scenarios.tables.series import Table
from scenarios.tables.table import Declared, headed

Row = list[str]

# In the patterns of settings: what parts a key from its value, and a number in any locale.
GAP = r"[ \t;,:\"]+"
NUMBER = r"(\d{1,9}(?:[.,]\d+)?(?:e[-+]?\d{1,3})?)"
# In the patterns of headers: a unit in brackets, if there is one.
UNIT = r" ?(?:[(\[].*[)\]])?"

_HEAD_LINES = 1_000
_LONGEST_LINE = 4_000
_IN_KILOGRAMS = {"mg": 1e-6, "g": 1e-3}


@dataclass(frozen=True)
class Export:
    """An instrument's table: its rows under the header, with their lines in the file."""

    declared: Declared
    header: Row
    rows: list[Row]
    lines: list[int]
    separator: str
    notes: list[str]
    units: Row = field(default_factory=list)

    def column(self, pattern: str) -> int | None:
        return next(iter(headed(self.header, pattern)), None)

    def noting(self, note: str) -> "Export":
        return replace(self, notes=[*self.notes, note])

    def keeping(self, wanted: Iterable[object], why: str) -> "Export":
        """Only the rows that are wanted. `why` describes the others."""
        kept = list(map(bool, wanted))
        others = [line for line, keep in zip(self.lines, kept, strict=True) if not keep]
        return replace(
            self,
            rows=list(compress(self.rows, kept)),
            lines=list(compress(self.lines, kept)),
            notes=[*self.notes, *skipped(others, why)],
        )

    def without(self, unwanted: Callable[[Row], object], why: str) -> "Export":
        return self.keeping((not unwanted(row) for row in self.rows), why)

    def with_unit_row(self) -> "Export":
        """The first row is one of units."""
        if not self.rows:
            return self
        below = replace(self, units=self.rows[0], rows=self.rows[1:], lines=self.lines[1:])
        return below.noting(f"The units are on line {self.lines[0]}.")

    def with_units(self, by_header: Mapping[str, str]) -> "Export":
        """The units that the format fixes, for the columns whose headers give none."""
        units = [*self.units, *[""] * (len(self.header) - len(self.units))]
        headings = split_headers(self.header, units[: len(self.header)])
        for pattern, unit in by_header.items():
            for at in headed(self.header, pattern):
                units[at] = units[at] if known_unit(headings[at].unit) else unit
        return replace(self, units=units)

    def with_column(self, header: str, cells: Iterable[str]) -> "Export":
        """With a further column, after the file's own."""
        width = len(self.header)
        rows = [
            [*row[:width], *[""] * (width - len(row)), cell]
            for row, cell in zip(self.rows, cells, strict=True)
        ]
        return replace(self, header=[*self.header, header], rows=rows)

    def table(self, notes: Sequence[str], decimal: str, name: str) -> Table:
        own = self.without(is_text, "of text among or below the data")
        rows, width = own.rows, len(self.header)
        if self.separator == SPACES:
            own = own.without(lambda row: len(row) < width, "with too few cells between spaces")
        elif self.separator and len(rows) > 2 and len(rows[-1]) < min(len(rows[-2]), width - 1):
            own = own.keeping([*[True] * (len(rows) - 1), False], "that is cut short")
        said = [f"The file is {self.declared.instrument}.", *notes, *own.notes]
        data = Grid(own.rows, own.lines, said, self.separator)
        return tabulate(data, self.header, self.units, decimal, name, declared=self.declared)


@dataclass(frozen=True)
class Page:
    """The lines of a text file; or the `cells` of a sheet, with its rows joined into lines."""

    lines: list[str]
    cells: list[Row] | None = None

    @classmethod
    def of_sheet(cls, grid: Grid) -> "Page":
        return cls(["\t".join(row).replace("\n", " ") for row in grid.rows], grid.rows)

    @cached_property
    def _head(self) -> str:
        return "\n".join(line[:_LONGEST_LINE] for line in self.lines[:_HEAD_LINES])

    def find(self, pattern: str) -> int | None:
        """The first line near the top that starts so, in any case and after any quotation mark."""
        found = re.search(rf'^"?(?:{pattern})', self._head, re.I | re.M)
        return self._head.count("\n", 0, found.start()) if found else None

    def every(self, pattern: str, start: int = 0) -> list[int]:
        """All the lines of the file that start so."""
        starts = re.compile(pattern, re.I).match
        return [at for at in range(start, len(self.lines)) if starts(self.lines[at][:500])]

    def setting(self, pattern: str) -> tuple[str, ...]:
        """The groups of the first line near the top that starts so, or nothing."""
        found = re.search(rf'^"?(?:{pattern})', self._head, re.I | re.M)
        return found.groups() if found else ()

    def header(self, *patterns: str) -> int | None:
        """The first line that has a cell for each of these patterns."""
        for at, cells in self._worded:
            if all(any(re.fullmatch(each, cell, re.I) for cell in cells) for each in patterns):
                return at
        return None

    @cached_property
    def _worded(self) -> list[tuple[int, Row]]:
        """The lines near the top that may be a header, in cells."""
        lines = enumerate(self._head.split("\n"))
        split = ((at, re.split(r"[\t;,|]", line)) for at, line in lines if _may_be_header(line))
        return [(at, [tidy(cell[:200]).strip('" ') for cell in cells]) for at, cells in split]

    def separator(self, at: int) -> str:
        if self.cells is not None:
            return ""
        # A tab after a comma keeps a spreadsheet from reformatting the cell, and parts nothing.
        line = re.sub(r'(?<=,)"?\t', "", self.lines[at].strip())
        if "\t" in line:
            return "\t"
        # Between semicolons, commas are decimal marks.
        return next((separator for separator in ";|," if separator in line), SPACES)

    def row(self, at: int, separator: str) -> Row:
        cells = self.cells[at] if self.cells else delimited.split_line(self.lines[at], separator)
        return [cell.strip() for cell in cells]

    def export(
        self, at: int, declared: Declared, end: int | None = None, separator: str = ""
    ) -> Export:
        """The table whose header is on the line with the index `at`, up to that with `end`."""
        separator = (self.cells is None and separator) or self.separator(at)
        if self.cells is None:
            grid = delimited.split(self.lines[at + 1 : end], separator, at + 2)
        else:
            rows = self.cells[at + 1 : end]
            grid = Grid(rows, list(range(at + 2, at + 2 + len(rows))), [])
        filled = ["".join(row).strip() for row in grid.rows]
        header = self.row(at, separator)
        while header and not header[-1]:
            header.pop()
        below = range(len(self.lines) if end is None else end, len(self.lines))
        notes = [
            *grid.notes,
            *skipped(range(1, at + 1), "above the table"),
            f"The header is on line {at + 1}.",
            *skipped(
                [index + 1 for index in below if self.lines[index].strip()], "below the table"
            ),
        ]
        rows, lines = list(compress(grid.rows, filled)), list(compress(grid.lines, filled))
        return Export(declared, header, rows, lines, separator, notes)


def _may_be_header(line: str) -> bool:
    return not re.search(r"[\t;,|][ \"]*[-+]?\d[\d.:]*\"?[\t;,|]", line) and bool(
        re.search(r"[^\W\d].*[\t;,|]", line[:500])
    )


def is_text(row: Row) -> bool:
    """Whether a row holds no number, time or date."""
    return not any(map(is_value, row))


def cell_of(row: Row, at: int | None) -> str:
    return row[at].strip() if at is not None and at < len(row) else ""


def number(text: str) -> float:
    return float(text.replace(",", "."))


def mass(setting: Sequence[str]) -> float | None:
    """In kg, from a number and its unit. Instruments write zero for one that was not entered."""
    kilograms = number(setting[0]) * _IN_KILOGRAMS[setting[1].lower()] if setting else 0.0
    return kilograms if 1e-9 <= kilograms <= 1 else None


def only_ramp(rates: Iterable[str]) -> float | None:
    """In K/s, if all of a method's heating steps have one rate in K/min."""
    distinct = {number(rate) for rate in rates} - {0.0}
    return distinct.pop() / 60 if len(distinct) == 1 else None
