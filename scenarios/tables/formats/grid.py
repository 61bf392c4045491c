"""A file's cells, before it is known which rows are titles, headers or data."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Grid:
    rows: list[list[str]]
    lines: list[int]  # where each row starts in the file, from 1
    notes: list[str]
    separator: str = ""  # empty for a workbook
