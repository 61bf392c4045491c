"""A program that turns a MATLAB file on standard input into an npz archive on standard output.

SciPy's reader can crash the interpreter on a damaged file, so it runs apart from the service. Each
array of the archive is named `struct/field`, and is empty where the field is no vector.
"""

import io
import sys
from typing import Any

import numpy as np

_MAX_TEXT_LENGTH = 100


def _vector(value: Any) -> np.ndarray:
    if isinstance(value, np.ndarray) and value.ndim == 1:
        if value.dtype.kind in "fiub":
            return value
        if all(isinstance(item, str) and len(item) <= _MAX_TEXT_LENGTH for item in value):
            return np.array(value.tolist(), dtype=str)
    return np.empty(0)


def main() -> None:
    from scipy.io import loadmat

    variables = loadmat(
        io.BytesIO(sys.stdin.buffer.read()), squeeze_me=True, struct_as_record=False
    )
    vectors: dict[str, Any] = {}
    for name, value in variables.items():
        if hasattr(value, "_fieldnames"):
            vectors |= {f"{name}/{key}": _vector(getattr(value, key)) for key in value._fieldnames}
        elif not name.startswith("__"):
            vectors[f"variables/{name}"] = _vector(value)
    np.savez(archive := io.BytesIO(), **vectors)
    sys.stdout.buffer.write(archive.getvalue())


if __name__ == "__main__":
    main()
