"""The backup file: a zip with a manifest, and for each table one line of JSON a row."""

import base64
import json
import lzma
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import date, datetime
from pathlib import Path
from typing import Any

from pydantic import BaseModel
from sqlalchemy import JSON, Column, Date, DateTime, LargeBinary, Table, Text, cast

from app.storage.database import revisions
from app.storage.database.outages import StorageError

_MANIFEST = "manifest.json"
_MAX_MANIFEST_BYTES = 2**20
_FORMAT = 1
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    KeyError,
    ValueError,
    TypeError,
    RuntimeError,
)


class Contents(BaseModel):
    columns: list[str]
    rows: int
    last_id: int | None
    """The highest key that was ever given out, where the database generates them."""


class Manifest(BaseModel):
    format: int = _FORMAT
    version: str
    revision: str
    created_at: datetime
    tables: dict[str, Contents]

    @property
    def summary(self) -> str:
        cases, rows = self.tables["cases"].rows, sum(t.rows for t in self.tables.values())
        return f"{cases:,} case{'s' * (cases != 1)} ({rows:,} rows in {len(self.tables)} tables)"


def selected(column: Column[Any]) -> Any:
    """JSON is copied as its text, which also tells JSON's null from SQL's."""
    return cast(column, Text) if isinstance(column.type, JSON) else column


def write_rows(file: zipfile.ZipFile, table: Table, rows: Iterable[Sequence[Any]]) -> int:
    count = 0
    with file.open(f"{table.name}.jsonl", "w", force_zip64=True) as member:
        for row in rows:
            member.write(json.dumps(list(row), default=_as_text).encode() + b"\n")
            count += 1
    return count


def write_manifest(file: zipfile.ZipFile, manifest: Manifest) -> None:
    file.writestr(_MANIFEST, manifest.model_dump_json(indent=2))


@contextmanager
def opened(path: Path) -> Iterator[tuple[zipfile.ZipFile, Manifest]]:
    """An archive that this version can read, and whose checksums all hold."""
    with _reading():
        file = zipfile.ZipFile(path)
    with file:
        with _reading():
            with file.open(_MANIFEST) as member:
                stated = json.loads(member.read(_MAX_MANIFEST_BYTES))
            if stated["format"] != _FORMAT or stated["revision"] not in revisions.known():
                raise StorageError(revisions.NEWER)
            manifest = Manifest.model_validate(stated)
            if set(manifest.tables) != revisions.tables_at(manifest.revision) or file.testzip():
                raise ValueError
        yield file, manifest


def read_rows(
    file: zipfile.ZipFile, table: Table, contents: Contents
) -> Iterator[tuple[dict[str, Any], int]]:
    """Each row, with its size in bytes."""
    count = 0
    with _reading(), file.open(f"{table.name}.jsonl") as member:
        if sorted(contents.columns) != sorted(table.columns.keys()):
            raise ValueError
        for line in member:
            yield parse_row(table, zip(contents.columns, json.loads(line), strict=True)), len(line)
            count += 1
        if count != contents.rows:
            raise ValueError


def parse_row(table: Table, values: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    return {name: _parse(table.columns[name].type, value) for name, value in values}


def _parse(kind: object, value: Any) -> Any:
    if value is None:
        return None
    if isinstance(kind, JSON):
        return JSON.NULL if value == "null" else json.loads(value)
    if isinstance(kind, LargeBinary):
        return base64.b64decode(value, validate=True)
    if isinstance(kind, DateTime):
        return datetime.fromisoformat(value)
    return date.fromisoformat(value) if isinstance(kind, Date) else value


def _as_text(value: bytes | date) -> str:
    return value.isoformat() if isinstance(value, date) else base64.b64encode(value).decode()


@contextmanager
def _reading() -> Iterator[None]:
    try:
        yield
    except _DAMAGE as error:
        raise StorageError("it is damaged, or not a file that tcrit backup wrote") from error
