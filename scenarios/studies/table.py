"""A study's findings as CSV, written piece by piece."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from scenarios.screening.batch import Columns
from scenarios.screening.gas.figures import GAS_FIGURES
from scenarios.screening.propagation.chance import ROW_FIGURES
from scenarios.studies import remedies
from scenarios.verdict.checks.base import Outcome
from scenarios.verdict.codes import CODES
from scenarios.verdict.judging import VERDICTS
from scenarios.verdict.warnings import MARKS

_ROWS_A_PIECE = 10_000
# A row that could not be read has the outcome -1.
_WORDS = np.array([*(VERDICTS[outcome] for outcome in Outcome), "bad input"])
_CODES = np.array([*map(str, CODES), ""])


def stream(size: int, piece: Callable[[slice], Mapping[str, Any]]) -> Iterator[str]:
    """The header and the rows, from a function that gives the columns of some of them."""
    for start in range(0, size, _ROWS_A_PIECE):
        columns = piece(slice(start, min(start + _ROWS_A_PIECE, size)))
        if start == 0:
            yield ",".join(map(_text, columns)) + "\n"
        cells = map(_cells, columns.values())
        yield "\n".join(map(",".join, zip(*cells, strict=True))) + "\n"


def verdict_columns(found: Columns, rows: slice) -> Columns:
    columns = {"verdict": verdicts(found["outcome"][rows])}
    for name in ("runaway_time_s", "peak_temperature_c", "failure_probability", "solved"):
        if name in found:
            columns[name] = found[name][rows]
    return columns


def doubt_columns(found: Columns, rows: slice) -> Columns:
    """They follow the figures in every table."""
    return {"doubt": _CODES[found["doubt"][rows]], "remedy": remedies.of_rows(found, rows)}


def chance_columns(found: Columns, rows: slice) -> Columns:
    """They follow the doubts, in a table that has a chance of spreading in any row."""
    if np.isnan(found.get("propagation_samples", np.nan)).all():
        return {}
    return {name: found[name][rows] for name in ROW_FIGURES}


def gas_columns(found: Columns, rows: slice) -> Columns:
    """They come after those, in a table that follows the gas in any row."""
    if np.isnan(found.get(GAS_FIGURES[0], np.nan)).all():
        return {}
    return {name: found[name][rows] for name in GAS_FIGURES}


def marks_of_passes(found: Columns) -> np.ndarray:
    """Chunks that an earlier release stored have none."""
    passed, marks = found["outcome"] == Outcome.PASSED, found.get("marks", ())
    return np.where(passed, marks, 0) if len(marks) == len(passed) else np.zeros(len(passed), int)


def in_words(marks: np.ndarray) -> np.ndarray:
    kinds, places = np.unique(marks, return_inverse=True)
    said = ("; ".join(m for at, m in enumerate(MARKS) if kind >> at & 1) for kind in kinds.tolist())
    return np.array([*said], object)[places]


def verdicts(outcome: np.ndarray) -> np.ndarray:
    return _WORDS[outcome]


def _cells(column: Any) -> Iterable[str]:
    column = np.asarray(column)
    if column.dtype.kind == "b":
        return np.where(column, "true", "false").tolist()
    if column.dtype.kind in "UO":
        texts = column.tolist()
        return map({text: _text(text) for text in set(texts)}.__getitem__, texts)
    return [f"{value:.10g}" if value == value else "" for value in column.tolist()]


def _text(text: str) -> str:
    """Quoted where needed, and never taken for a formula by a spreadsheet."""
    if text.startswith(("=", "+", "-", "@", "\t", "\r")):
        text = f"'{text}"
    return '"' + text.replace('"', '""') + '"' if any(c in text for c in ',;"\n\r') else text
