"""The vectors of a MATLAB file, as the columns of a table."""

import io
import math
import re
import struct
import subprocess
import sys
import zlib
from collections import Counter
from pathlib import Path

import numpy as np

from scenarios.inputs.errors import InputError, quoted, unknown
from scenarios.tables.ambiguity import Ambiguity
from scenarios.tables.limits import MAX_UNPACKED_BYTES, check_shape, check_unpacked
from scenarios.tables.notes import listed
from scenarios.tables.series import Table
from scenarios.tables.table import Cells

_HEADER_BYTES = 128
_COMPRESSED = 15
# The flags of a cell array, struct or object, then the tag that gives the size of its dimensions.
_CONTAINER = re.compile(rb"\x06\0\0\0\x08\0\0\0[\x01-\x03].{7}\x05\0\0\0([\x08-\x80])\0\0\0", re.S)
_SECONDS_TO_READ = 60

Vectors = dict[str, np.ndarray]


def read_matlab(raw: bytes, sheet: str | int | None) -> Table:
    if raw.startswith(b"MATLAB 7.3"):
        raise InputError("MATLAB 7.3 files cannot be read; in MATLAB, save it again with '-v7'")
    try:
        _inspect(raw)
        groups = _load(raw)
    except (struct.error, zlib.error, subprocess.SubprocessError) as error:
        raise InputError("the file is not a readable MATLAB file; it may be cut short") from error
    name, fields = _choose(groups, sheet)
    lengths = Counter(vector.size for vector in fields.values() if vector.size)
    length = max(lengths, key=lambda size: (lengths[size], size))
    check_shape(rows=length, columns=lengths[length])
    columns: dict[str, Cells] = {
        key: vector.tolist() if vector.dtype.kind == "U" else vector.astype(float)
        for key, vector in fields.items()
        if vector.size == length
    }
    notes = [f"Read {quoted(name)} of a MATLAB file; line numbers count the vectors' elements."]
    if others := [quoted(key) for key in fields if key not in columns]:
        notes.append(
            f"These variables were not read, because they are not vectors of {length:,} "
            f"values: {listed(others)}."
        )
    return Table(list(columns), list(columns.values()), range(1, length + 1), notes)


def _inspect(raw: bytes) -> None:
    """Refuse a file that unpacks to too much, or declares more cells than the limit."""
    order = "<" if raw[_HEADER_BYTES - 2 : _HEADER_BYTES] == b"IM" else ">"
    position, unpacked = _HEADER_BYTES, 0
    while position + 8 <= len(raw):
        kind, size = struct.unpack_from(order + "II", raw, position)
        content = raw[position + 8 : position + 8 + size]
        if kind == _COMPRESSED:
            content = zlib.decompressobj().decompress(content, MAX_UNPACKED_BYTES - unpacked + 1)
        elif not size:
            raise struct.error("a variable of no size")
        unpacked += len(content)
        check_unpacked(unpacked)
        for container in _CONTAINER.finditer(content):
            shape = struct.unpack_from(f"<{container[1][0] // 4}I", content, container.end())
            check_shape(cells=math.prod(shape))
        position += 8 + size


def _load(raw: bytes) -> dict[str, Vectors]:
    """The fields of each struct that holds numbers. Loose variables count as one more struct."""
    program = Path(__file__).with_name("matlab_process.py")
    output = subprocess.run(
        [sys.executable, "-P", program],
        input=raw,
        capture_output=True,
        check=True,
        timeout=_SECONDS_TO_READ,
    ).stdout
    groups: dict[str, Vectors] = {}
    with np.load(io.BytesIO(output), allow_pickle=False) as archive:
        for path in archive.files:
            name, _, field = path.partition("/")
            groups.setdefault(name, {})[field] = archive[path]
    return {
        name: fields
        for name, fields in groups.items()
        if any(vector.size and vector.dtype.kind != "U" for vector in fields.values())
    }


def _choose(groups: dict[str, Vectors], sheet: str | int | None) -> tuple[str, Vectors]:
    names = list(groups)
    if not names:
        raise InputError(
            "the MATLAB file holds no vectors, alone or as the fields of a struct; a MATLAB table "
            "or timetable is not read, so save it with writetable or writetimetable"
        )
    if sheet is not None and sheet != "":
        if sheet not in groups:
            raise Ambiguity(unknown("struct", sheet, names), "sheet", options=names)
        return str(sheet), groups[str(sheet)]
    if len(names) > 1:
        raise Ambiguity(
            f"{listed([quoted(name) for name in names])} each hold vectors; say which to read",
            "sheet",
            options=names,
            answers=names[:1],
        )
    return names[0], groups[names[0]]
