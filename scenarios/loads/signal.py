"""A current, a power or a speed against time, as a case holds it."""

import base64
import binascii
import math
import re
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import ValidationInfo
from pydantic_core import CoreSchema, core_schema

from scenarios import tables
from scenarios.inputs.errors import InputError, quoted, unknown
from scenarios.inputs.schema import MAX_DURATION, Measure, folder_of
from scenarios.loads.cycles import CYCLES
from scenarios.tables.ambiguity import answered, in_text
from scenarios.tables.logs.exposure import read_as_written, read_load
from scenarios.tables.logs.provenance import Provenance
from scenarios.tables.logs.sign import Discharge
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
    provenance: Provenance | None = None  # which the remarks on top of the text repeat

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Signal) and self.text == other.text

    def __hash__(self) -> int:
        return hash(self.text)


class LoadFile(TableFile):
    discharge: Discharge | None = None  # its sign in the file


@dataclass(frozen=True)
class OrSignal(Measure):
    """A `Measure` that may also be a table over time: its text, or the path of its file."""

    role: str = "current"

    def read(self, value: object, folder: Path | None = None) -> Any:
        if isinstance(value, Signal):
            return value
        if isinstance(value, str) and (value.lstrip().startswith(_PACKED) or "\n" in value.strip()):
            with answered(in_text):
                return self._from_text(value)
        if isinstance(value, Mapping) or _FILE_NAME.fullmatch(str(value).strip()):
            file = LoadFile.named_by(value)
            if file is None:
                raise ValueError("expected a number, a table as text, or the path of one")
            with file.opened(folder, self.role) as table:
                return self.from_table(table, file.columns, file.discharge)
        if self.role != "speed":
            return self.parse(value)
        name = str(value).strip().lower()
        if name not in CYCLES:
            raise ValueError(
                f"{unknown('cycle', value, CYCLES)} Any other drive cycle can be given as a table."
            )
        times, speeds = np.transpose(CYCLES[name])
        return Signal(times, speeds / 3.6, name)

    def from_table(
        self,
        table: tables.Table,
        choices: Mapping[str, str] | None = None,
        discharge: Discharge | None = None,
    ) -> Signal:
        _check_length(table)
        trace = read_load(table, _COLUMNS[self.role][0], choices or {}, self, discharge)
        return _noted(self._written(trace.times, trace.values), trace.provenance)

    def _from_text(self, text: str) -> Signal:
        """A table that Tcrit wrote is read back as it stands, with what its remarks say."""
        provenance, text = Provenance.split(text.replace("\r\n", "\n"))
        if text.lstrip().startswith(_PACKED):
            return _noted(self._checked(*_unpack(text), "".join(text.split())), provenance)
        table = tables.read_table(text.encode(), "the table")
        if provenance and text.lstrip().startswith(self._header + "\n"):
            _check_length(table)
            rows = read_as_written(table, _COLUMNS[self.role][0], self)
            return _noted(self._written(*rows), provenance)
        signal = self.from_table(table)
        # Reading such a text again gives the same notes, so it needs no remarks.
        return replace(signal, text=text) if signal.text.endswith("\n" + text) else signal

    @property
    def _header(self) -> str:
        return f"time (s),{self.role} ({_COLUMNS[self.role][1]})"

    def _written(self, times: np.ndarray, values: np.ndarray) -> Signal:
        self._checked(times, values, "")
        if len(times) > _MOST_AS_TEXT:
            text = _pack(times, values)
            return self._checked(*_unpack(text), text)
        rows = [f"{time:.12g},{value + 0.0:.9g}" for time, value in zip(times, values, strict=True)]
        times, values = np.array([row.split(",") for row in rows], float).T
        return Signal(times, values, "\n".join([self._header, *rows]))

    def _checked(self, times: np.ndarray, values: np.ndarray, text: str) -> Signal:
        if len(times) < 2 or times[0] or not times[-1] >= 1e-3 or (np.diff(times) < 0).any():
            raise InputError("needs at least two rows, and the last must be later than the first")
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


def _check_length(table: tables.Table) -> None:
    if len(table) > MAX_ROWS:
        raise InputError(f"has {len(table):,} rows, over the limit of {MAX_ROWS:,}")


def _noted(signal: Signal, provenance: Provenance | None) -> Signal:
    if provenance is None:
        return signal
    return replace(signal, text=provenance.remarks() + signal.text, provenance=provenance)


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
