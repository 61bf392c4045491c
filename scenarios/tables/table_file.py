"""A table that a case names by its path."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Literal, Self

from scenarios.inputs.errors import quoted
from scenarios.inputs.schema import Name, Schema, named_file, parse
from scenarios.inputs.text import read_file
from scenarios.tables.ambiguity import answered, in_block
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
    def named_by(cls, value: object) -> Self | None:
        """From a path or a block with one; None if the value is neither."""
        if isinstance(value, str):
            value = {"file": value}
        return parse(cls, value) if isinstance(value, Mapping) else None

    @contextmanager
    def opened(
        self, folder: Path | None, key: str, most_rows: int | None = None
    ) -> Iterator[Table]:
        """The table. A question about it meanwhile says how to answer in the block under `key`."""
        path = named_file(self.file, folder)
        with answered(in_block(key, self.file)):
            yield self.of(read_file(path, MAX_BYTES), most_rows)

    def of(self, raw: bytes, most_rows: int | None = None) -> Table:
        name = re.split(r"[/\\]", self.file)[-1]
        table = read_table(raw, name, sheet=self.sheet, decimal=self.decimal, most_rows=most_rows)
        table.notes = (f"It is from {quoted(name, 120)}.", *table.notes)
        return table
