"""Numbers from text, with a decimal point or a decimal comma."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

from scenarios.inputs.errors import InputError, quoted
from scenarios.tables.ambiguity import Ambiguity
from scenarios.tables.cells import MISSING, SPACES, StoredNumber, is_missing
from scenarios.tables.table import Cells, TextTable

MARKS = {"point": ".", "comma": ","}
_OTHER = {".": ",", ",": "."}
_SIGNS = str.maketrans("−–dD'’\u00a0\u202f\u2009", "--ee     ")
_EITHER = re.compile(r"[-+−]?[1-9]\d{0,2}[.,]\d{3}")
_EITHER_IN_TEXT = re.compile(r"(?<![\w.,+-])[-+]?[1-9]\d{0,2}[.,]\d{3}(?![\d.,]|[eE][-+\d])")
_IN_TEXT = re.compile(r"(?<![\w.,])\d[\d.,]*\d(?:[eE][-+]?\d+)?")


class BadCell(Exception):
    """The cell at `index` cannot be read; `problem` completes a sentence about it."""

    def __init__(self, index: int, problem: str) -> None:
        self.index, self.problem = index, problem


def _number(mark: str) -> re.Pattern[str]:
    point, group = re.escape(mark), f"[{_OTHER[mark]} ]"
    whole = rf"(?:[1-9]\d{{0,2}}(?:{group}\d{{3}})+|\d+)"
    return re.compile(rf"[-+]?(?:{whole}(?:{point}\d*)?|{point}\d+)(?:[eE][-+]?\d+)?", re.ASCII)


def _proof(mark: str) -> re.Pattern[str]:
    """A line that holds a number which can only have this decimal mark."""
    point, group = re.escape(mark), re.escape(_OTHER[mark])
    return re.compile(
        rf"^ *[-+−]?(?![1-9]\d{{0,2}}{point}\d{{3}} *$)"
        rf"(?:(?:\d{{1,3}}(?:[{group} '’\u00a0\u202f]\d{{3}})+|\d*){point}\d+(?:[eE][-+]?\d+)?"
        rf"|\d{{1,3}}(?:{group}\d{{3}}){{2,}}) *$",
        re.MULTILINE,
    )


_NUMBERS = {mark: _number(mark) for mark in _OTHER}
_PROOFS = {mark: _proof(mark) for mark in _OTHER}


def read_numbers(cells: Sequence[str], table: TextTable, notes: list[str]) -> NDArray[np.float64]:
    """The numbers in a column of the table, with NaN for those that are missing."""
    text = "".join(cells)
    has_marks = "." in text or "," in text
    mark = table.decimal or (_find_mark(cells, table, notes) if has_marks else ".")
    if mark == "," and "," in text:
        notes.append("Numbers have a decimal comma.")
    if _OTHER[mark] not in text and "_" not in text and text.isascii():
        pointed = cells if mark == "." else [cell.replace(",", ".") for cell in cells]
        with suppress(ValueError):  # then they are read one by one, to find the cell at fault
            return np.array([np.nan if cell in MISSING else float(cell) for cell in pointed])
    return np.array([_read(cell, index, mark) for index, cell in enumerate(cells)])


def _read(cell: str, index: int, mark: str) -> float:
    if isinstance(cell, StoredNumber):
        return float(cell)
    if is_missing(cell):
        return np.nan
    text = cell.strip().lstrip("'").translate(_SIGNS)
    if _NUMBERS[mark].fullmatch(text):
        return float(text.replace(_OTHER[mark], "").replace(" ", "").replace(",", "."))
    if _NUMBERS[_OTHER[mark]].fullmatch(text):
        name = "point" if mark == "." else "comma"
        raise BadCell(index, f"is not a number with a decimal {name}, as the others are")
    raise BadCell(index, "is not a number")


def _proved(columns: Iterable[Cells], typed: bool) -> list[str]:
    """The decimal marks that some number in the columns proves to be in use."""
    text = "\n".join(
        "\n".join([c for c in cells if not isinstance(c, StoredNumber)] if typed else cells)
        for cells in columns
        if not isinstance(cells, np.ndarray)
    )
    return [mark for mark in _OTHER if mark in text and _PROOFS[mark].search(text)]


def _find_mark(cells: Sequence[str], table: TextTable, notes: list[str]) -> str:
    typed = not table.separator
    own = _proved([cells], typed)
    if len(own) == 2:  # the rarer is then reported, with its line
        return max(own, key="".join(cells).count)
    if own:
        return own[0]
    text = "".join(cells)
    used = [mark for mark in _OTHER if mark in text]
    in_file = _proved(table.columns, typed)
    if table.declared.instrument and len(used) == 1 and _OTHER[used[0]] not in in_file:
        return used[0]  # instruments do not group the thousands of a reading
    if (len(used) == 1 and used == in_file) or (
        table.separator == "," and used == ["."] and not in_file
    ):
        return used[0]
    filled = [c.strip() for c in cells if not isinstance(c, StoredNumber) and not is_missing(c)]
    doubtful = [cell for cell in filled if _EITHER.fullmatch(cell)]
    if not doubtful:
        return "."
    written = {cell[-4] for cell in doubtful}
    usual = {";": ",", "\t": ".", SPACES: "."}.get(table.separator, "")
    if len(doubtful) == len(filled):
        # Three decimals in every cell are a format, unless something speaks against that mark.
        if written == {usual} and _OTHER[usual] not in in_file:
            notes.append(f"Numbers such as {doubtful[0]} are read as having three decimals.")
            return usual
    elif len(in_file) == 1 and not (table.separator == ";" and "," in written):
        return in_file[0]  # so the mark in these cells groups thousands
    raise _which_mark(doubtful[0])


def _which_mark(cell: str) -> InputError:
    return Ambiguity(
        f"{_both_readings(cell)}; say which mark is the decimal one",
        "decimal",
        options=list(MARKS),
        answers=list(MARKS),
    )


def points_may_group(columns: Iterable[Cells], table: TextTable) -> bool:
    """Whether the `7.200 s` of these columns of text may be 7200 s, as it is in Germany."""
    texts = (cell for cells in columns for cell in cells if type(cell) is str)
    proved = _proved([[number for text in texts for number in _IN_TEXT.findall(text)]], False)
    return "," in proved or (table.separator == ";" and not proved)


def settled(text: str, decimal: str, may_group: bool) -> str:
    """The text with each `1.234` or `1,234` as the `decimal` mark reads it, if that is known."""

    def plain(found: re.Match[str]) -> str:
        if decimal:
            return found[0].replace(_OTHER[decimal], "").replace(",", ".")
        if may_group and "." in found[0]:
            raise InputError(f"{_both_readings(found[0])}; drop the mark, or add a decimal")
        return found[0]

    return _EITHER_IN_TEXT.sub(plain, text)


def _both_readings(cell: str) -> str:
    fraction = float(cell.translate(_SIGNS).replace(",", "."))
    return f"{quoted(cell)} could mean {fraction:g} or {re.sub('[.,]', '', cell)}"
