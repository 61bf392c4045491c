"""How near one case is to another, and the keys by which an index finds near ones.

`distance` is the measure. A `sketch` is a short vector whose distances are roughly the same (the
random Fourier features of Rahimi and Recht, 2007), and `places` orders sketches along Z-curves, so
that near cases tend to lie side by side in an ordinary index. Sketches and places are stored:
changing them needs a migration that makes them again.
"""

import hashlib
import math
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any

import numpy as np

from app.case_data.listing import digest, in_si, is_prose, listed, unlabelled
from kinetics.cell import Values

Features = Mapping[str, Values]
"""Each input in steps: 10 K, a factor of 1.5, or 0.2 of a pure number. A word is a name at 0."""

SKETCH_LENGTH = 32
CURVES = 3
_SATURATION = 4.0  # steps, beyond which values are simply different
_CELL_WEIGHT = 0.5
_CHECK_WEIGHT = 0.1
_CONDITIONS = 24  # the rest of a sketch is the cell's
_LONG_LIST = 8
_AXES, _BITS = 6, 8
_PLACE_BITS = _AXES * _BITS
_NOT_BEHAVIOUR = ("name", "uncertainty", "tested_range", "valid_range", "thresholds")


def features(case: Mapping[str, Any]) -> dict[str, float]:
    cell = {key: item for key, item in case.get("cell", {}).items() if key not in _NOT_BEHAVIOUR}
    found: dict[str, float] = {}
    for path, value in listed(_shortened(unlabelled(case) | {"cell": cell})):
        if not is_prose(path):
            found.update(_steps(path, value))
    return found


def distance(first: Features, second: Features) -> Values:
    """Zero for equal inputs. One small difference counts its steps, and none counts over 4."""
    total: Values = 0.0
    for name in first.keys() | second.keys():
        apart: Values = 0.5
        if name in first and name in second:
            apart = 1 - np.exp(-(((first[name] - second[name]) / _SATURATION) ** 2))
        total = total + _weight(name) ** 2 * apart
    return _SATURATION * np.sqrt(total)


def sketch(inputs: Features) -> np.ndarray:
    """Along the last axis, if the features are arrays."""
    total = np.zeros(SKETCH_LENGTH)
    for name, steps in inputs.items():
        amplitudes, frequencies, phases = _waves(name)
        total = total + amplitudes * np.cos(np.multiply.outer(steps, frequencies) + phases)
    return total.astype("<f4")


def places(kind: str, sketches: np.ndarray) -> np.ndarray:
    """A whole number on each curve. The last heeds only the conditions, to find other cells."""
    cell = sketches[..., _CONDITIONS : _CONDITIONS + _AXES]
    axes = [sketches[..., curve * _AXES : (curve + 1) * _AXES] for curve in range(CURVES)]
    points = np.stack([*(part + cell for part in axes[:-1]), axes[-1]], axis=-2)
    grid = np.floor(points * 32).astype(np.int64)
    keys = np.array([span(kind, curve)[0] for curve in range(CURVES)])
    for bit in range(_BITS):
        keys = keys + (((grid >> bit) & 1) << (bit * _AXES + np.arange(_AXES))).sum(axis=-1)
    return keys


def span(kind: str, curve: int) -> tuple[int, int]:
    """The first and last place that a kind of scenario has on a curve."""
    stretch = int.from_bytes(_noise(kind, 2)) >> 3 << 2 | curve
    return stretch << _PLACE_BITS, ((stretch + 1) << _PLACE_BITS) - 1


def _shortened(value: Any) -> Any:
    """A long trace or table counts by a few of its rows, and by its greatest values."""
    if isinstance(value, dict):
        return {key: _shortened(item) for key, item in value.items()}
    if not isinstance(value, list) or len(value) <= _LONG_LIST:
        return value
    if isinstance(value[0], dict) and "name" in value[0]:
        return value
    summary = {str(part): value[part * (len(value) - 1) // 4] for part in range(5)}
    summary["length"] = f"{len(value)} entries"
    if all(isinstance(row, dict) for row in value):
        summary["greatest"] = {
            key: max((row.get(key) for row in value), key=lambda item: in_si(item) or (0.0, ""))
            for key in value[0]
        }
    return summary


def _steps(path: str, value: Any) -> Iterator[tuple[str, float]]:
    number, unit = in_si(value) or (None, "")
    if number is None:
        yield f"{path}={value if len(str(value)) <= 200 else digest(value)}", 0.0
    elif unit == "K":
        yield path, number / 10
    elif not unit:
        yield path, math.asinh(number) / 0.2
    elif number:
        yield path if number > 0 else f"{path}<0", math.log(abs(number), 1.5)
    else:
        yield f"{path}=0", 0.0


def _weight(name: str) -> float:
    return {"cell": _CELL_WEIGHT, "checks": _CHECK_WEIGHT}.get(name.partition(".")[0], 1.0)


@lru_cache(maxsize=4096)
def _waves(name: str) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    uniform = (np.frombuffer(_noise(name, 6 * SKETCH_LENGTH), "<u2").reshape(3, -1) + 0.5) / 2**16
    normal = np.sqrt(-2 * np.log(uniform[0])) * np.cos(2 * np.pi * uniform[1])
    own = (np.arange(SKETCH_LENGTH) >= _CONDITIONS) == name.startswith("cell.")
    amplitudes = own * _weight(name) * math.sqrt(_CONDITIONS / own.sum())
    return amplitudes, normal * math.sqrt(2) / _SATURATION, 2 * np.pi * uniform[2]


def _noise(name: str, length: int) -> bytes:
    """Random bytes that no library's upgrade changes."""
    return hashlib.shake_128(name.encode()).digest(length)
