"""A current, a power or a speed against time, as a case holds it."""

import base64
import binascii
import math
import re
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import ValidationInfo
from pydantic_core import CoreSchema, core_schema

from scenarios import tables
from scenarios.inputs.errors import InputError, quoted, unknown
from scenarios.inputs.schema import MAX_DURATION, Measure, folder_of
from scenarios.loads.cycles import CYCLES
from scenarios.tables.table_file import TableFile

MAX_ROWS = 500_000
# So that the resolved case stays within what a case file and a request may hold.
MAX_PACKED = 800_000
_MOST_AS_TEXT = 2000
_PACKED = "packed:"
_FILE_NAME = re.compile(r".*\.[A-Za-z]\w{1,4}", re.DOTALL)
_COLUMNS = {
    "current": (tables.CURRENT, "A"),
    "power": (tables.POWER, "W"),
    "speed": (tables.SPEED, "m/s"),
}


@dataclass(frozen=True, eq=False)
class Signal:
    """Straight lines between rows from time zero, in SI. `text` is read back as the same rows."""

    times: np.ndarray
    values: np.ndarray
    text: str

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Signal) and self.text == other.text

    def __hash__(self) -> int:
        return hash(self.text)


@dataclass(frozen=True)
class OrSignal(Measure):
    """A `Measure` that may also be a table over time: its text, or the path of its file."""

    role: str = "current"

    def read(self, value: object, folder: Path | None = None) -> Any:
        if isinstance(value, Signal):
            return value
        if isinstance(value, str) and value.lstrip().startswith(_PACKED):
            return self._checked(*_unpack(value), "".join(value.split()))
        if isinstance(value, str) and "\n" in value.strip():
            return self.from_table(tables.read_table(value.encode(), "the table"))
        if isinstance(value, Mapping) or _FILE_NAME.fullmatch(str(value).strip()):
            file = TableFile.named_by(value)
            if file is None:
                raise ValueError("expected a number, a table as text, or the path of one")
            return self.from_table(file.read(folder), file.columns)
        if self.role != "speed":
            return self.parse(value)
        name = str(value).strip().lower()
        if name not in CYCLES:
            raise ValueError(f"{unknown('cycle', value, CYCLES)} Any other is read from a table.")
        times, speeds = np.transpose(CYCLES[name])
        return Signal(times, speeds / 3.6, name)

    def from_table(self, table: tables.Table, choices: Mapping[str, str] | None = None) -> Signal:
        column, unit = _COLUMNS[self.role]
        if len(table) > MAX_ROWS:
            raise InputError(f"has {len(table):,} rows, over the limit of {MAX_ROWS:,}")
        series = table.series([tables.TIME, column], choices)
        times, values = series["time"] - series["time"][0], series[self.role]
        if len(backwards := np.flatnonzero(np.diff(times) < 0)):
            raise InputError(f"time runs backwards at line {series.lines[backwards[0] + 1]}")
        self._checked(times, values, "")
        if len(times) > _MOST_AS_TEXT:
            text = _pack(times, values)
            return self._checked(*_unpack(text), text)
        rows = [f"{time:.12g},{value:.9g}" for time, value in zip(times, values, strict=True)]
        times, values = np.array([row.split(",") for row in rows], float).T
        return Signal(times, values, "\n".join([f"time (s),{self.role} ({unit})", *rows]))

    def _checked(self, times: np.ndarray, values: np.ndarray, text: str) -> Signal:
        if len(times) < 2 or times[0] or not times[-1] >= 1e-3 or (np.diff(times) < 0).any():
            raise InputError("needs at least two rows, the last later than the first")
        if times[-1] > MAX_DURATION:
            raise InputError("lasts longer than the limit of 366 days")
        for extreme in (values.min(), values.max()):
            self.within_range(float(extreme))
        return Signal(times, values, text)

    def write(self, value: Any) -> Any:
        return value.text if isinstance(value, Signal) else super().write(value)

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> CoreSchema:
        def validate(value: object, info: ValidationInfo) -> Any:
            return self.read(value, folder_of(info))

        return core_schema.with_info_plain_validator_function(
            validate, serialization=core_schema.plain_serializer_function_ser_schema(self.write)
        )

    def __get_pydantic_json_schema__(self, schema: Any, handler: Any) -> dict[str, Any]:
        table = {"type": "string", "title": "A table over time", "x-signal": self.role}
        if self.role == "speed":
            return {"anyOf": [{"enum": list(CYCLES)}, table]}
        steady = super().__get_pydantic_json_schema__(schema, handler) | {"title": "Constant"}
        return {"anyOf": [steady, table]}


def _pack(times: np.ndarray, values: np.ndarray) -> str:
    """Every row, with its value rounded to a ten-thousandth of the greatest or finer."""
    gaps = np.diff(times)
    of_time = -3 if np.median(gaps[gaps > 0]) >= 0.02 else -6
    of_value = max(math.floor(math.log10(np.abs(values).max() or 1.0)) - 4, -12)
    counts = np.rint([times / 10.0**of_time, values / 10.0**of_value]).astype("<i8")
    steps = np.diff(counts, prepend=0)
    # Folding the sign in, and putting like bytes together, leaves long runs of zeros.
    planes = ((steps << 1) ^ (steps >> 63)).view(np.uint8).reshape(-1, 8).T
    body = base64.b64encode(zlib.compress(planes.tobytes())).decode()
    if len(body) > MAX_PACKED:
        raise InputError(
            f"these {len(times):,} rows vary too much to fit the limit of {MAX_PACKED // 1000} kB "
            "for a trace; shorten it, or give one cycle and repeat it"
        )
    return f"{_PACKED}{of_time}:{of_value}:{body}"


def _unpack(text: str) -> tuple[np.ndarray, np.ndarray]:
    match = re.fullmatch(rf"{_PACKED}(-?\d{{1,2}}):(-?\d{{1,2}}):(.+)", "".join(text.split()))
    try:
        if not match or len(match[3]) > MAX_PACKED:
            raise ValueError
        stream = zlib.decompressobj()
        raw = stream.decompress(base64.b64decode(match[3], validate=True), 16 * MAX_ROWS + 1)
        if not stream.eof:
            raise ValueError
        folded = np.frombuffer(raw, np.uint8).reshape(8, -1).T.copy().view("<i8").reshape(2, -1)
    except (ValueError, binascii.Error, zlib.error):
        raise InputError(f"{quoted(text)} is a damaged trace; give its table again") from None
    times, values = ((folded >> 1) ^ -(folded & 1)).cumsum(axis=1)
    return times / 10.0 ** -int(match[1]), values / 10.0 ** -int(match[2])
