"""A table that is uploaded into a form, with the answers that were typed beside it."""

from collections.abc import Iterator
from contextlib import contextmanager

from scenarios import tables
from scenarios.inputs.schema import parse
from scenarios.loads.signal import LoadFile
from scenarios.tables.ambiguity import SETTINGS, answered


@contextmanager
def uploaded(raw: bytes, filename: str, answers: str) -> Iterator[tuple[tables.Table, LoadFile]]:
    """`answers` are such as `time=2:s; sheet=Data`."""
    given = tables.parse_choices(filter(str.strip, answers.split(";")))
    settings = {key: given.pop(key) for key in SETTINGS if key in given}
    file = parse(LoadFile, {"file": filename, "columns": given} | settings)
    with answered(lambda role, answer: f"as in {role}={answer} under “How to read the file”"):
        yield file.of(raw), file
