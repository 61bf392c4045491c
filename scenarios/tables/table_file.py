"""A table that a case names by its path."""

from collections.abc import Mapping
from pathlib import Path
from typing import Literal

from scenarios.inputs.schema import Name, Schema, named_file, parse
from scenarios.inputs.text import read_file
from scenarios.tables.limits import MAX_BYTES
from scenarios.tables.reader import read_table
from scenarios.tables.series import Table


class TableFile(Schema):
    """The path, and the answers to whatever the reader would have to ask about the file."""

    file: str
    columns: dict[str, Name] = {}  # noqa: RUF012 - Pydantic copies defaults
    sheet: Name | None = None
    decimal: Literal["point", "comma"] | None = None

    @classmethod
    def named_by(cls, value: object) -> "TableFile | None":
        """From a path or a block with one; None if the value is neither."""
        if isinstance(value, str):
            value = {"file": value}
        return parse(cls, value) if isinstance(value, Mapping) else None

    def read(self, folder: Path | None) -> Table:
        path = named_file(self.file, folder)
        raw = read_file(path, MAX_BYTES)
        return read_table(raw, path.name, sheet=self.sheet, decimal=self.decimal)
