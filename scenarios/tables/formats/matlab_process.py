"""A program that turns a MATLAB file on standard input into an npz archive on standard output.

SciPy's reader can crash the interpreter on a damaged file, so it runs apart from the service. Each
array of the archive is named `struct/field`, and is empty where the field is no vector.
A struct within another is named by its path, such as `tests(2).data`.
"""

import io
import sys
from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np

_MAX_TEXT_LENGTH = 100
_MAX_DEPTH = 8
_MAX_FIELDS = 20_000


def _vector(value: Any) -> np.ndarray:
    if isinstance(value, np.ndarray) and value.ndim == 1:
        if value.dtype.kind in "fiub":
            return value
        if all(isinstance(item, str) and len(item) <= _MAX_TEXT_LENGTH for item in value):
            return np.array(value.tolist(), dtype=str)
    return np.empty(0)


def _fields(path: str, members: dict[str, Any], depth: int) -> Iterator[tuple[str, np.ndarray]]:
    for key, value in members.items():
        name = f"{path}.{key}" if path else key
        structs = {name: value}
        if isinstance(value, np.ndarray) and value.dtype == object:
            structs = {f"{name}({number})": item for number, item in enumerate(value.flat, 1)}
        structs = {name: item for name, item in structs.items() if hasattr(item, "_fieldnames")}
        if not structs:
            yield f"{path or 'variables'}/{key}", _vector(value)
        for name, struct in structs.items() if depth else ():
            inner = {field: getattr(struct, field) for field in struct._fieldnames}
            yield from _fields(name, inner, depth - 1)


def main() -> None:
    from scipy.io import loadmat

    variables = loadmat(
        io.BytesIO(sys.stdin.buffer.read()), squeeze_me=True, struct_as_record=False
    )
    loose = {name: value for name, value in variables.items() if not name.startswith("__")}
    vectors: dict[str, Any] = dict(islice(_fields("", loose, _MAX_DEPTH), _MAX_FIELDS))
    np.savez(archive := io.BytesIO(), **vectors)
    sys.stdout.buffer.write(archive.getvalue())


if __name__ == "__main__":
    main()
