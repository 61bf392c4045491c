"""A finished study, as its job's chunks hold it.

`summary` is JSON. The table of results is UTF-8 text, in pieces that are each compressed with zlib.
"""

import json
import zlib
from collections.abc import Iterable, Iterator, MutableMapping
from typing import Any

from sqlalchemy import Engine
from sqlalchemy.orm import Session

from app.jobs import chunks

_SUMMARY = "summary"
_PIECE = "csv-{:06}"
_PIECE_BYTES = 2**21


def save(saved: MutableMapping[str, bytes], summary: dict[str, Any], table: Iterable[str]) -> None:
    saved[_SUMMARY] = json.dumps(summary, allow_nan=False).encode()
    for number, piece in enumerate(_pieces(table)):
        saved[_PIECE.format(number)] = zlib.compress(piece, level=1)


def summary(session: Session, job_id: int) -> dict[str, Any]:
    return json.loads(chunks.read(session, job_id, _SUMMARY) or "{}")


def table(engine: Engine, job_id: int) -> Iterator[bytes]:
    """Holds no connection between pieces, however slow the download."""
    with Session(engine) as session:
        keys = [key for key in chunks.keys(session, job_id) if key.startswith("csv-")]
    for key in keys:
        with Session(engine) as session:
            piece = chunks.read(session, job_id, key)
        assert piece
        yield zlib.decompress(piece)


def _pieces(lines: Iterable[str]) -> Iterator[bytes]:
    piece = bytearray()
    for line in lines:
        piece += line.encode()
        if len(piece) >= _PIECE_BYTES:
            yield bytes(piece)
            piece.clear()
    yield bytes(piece)
