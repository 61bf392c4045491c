"""What a cell looks like it holds, before anything is converted."""

import re

SPACES = " "  # as a separator, any run of them

_DIGITS = r"[-+−–]?(?:\d[\d.,'’\u00a0\u202f\u2009]*(?<![,'’])|[.,]\d+)(?:[eEdD][-+−]?\d+)?"
CLOCK = r"\d{1,6}(?::\d\d?){1,3}(?:[.,]\d+|:\d{3})?(?:\s*[AaPp]\.?[Mm]\.?)?"
# Before a clock: `2d `, `2 days, `, `2.` or, where the days are a field of the clock, `:`.
DAYS = r"(?:(\d{1,4})(?: ?d(?:ays?)?,? *|\.(?=\d\d:\d\d:))|:(?=\d+(?::\d\d){3}))"
_DATE = r"\d{1,4}[-/. ](?:\d\d?|[A-Za-z]{3,9})[-/. ]\d{1,4}"
_VALUE = re.compile(
    rf"{_DIGITS}|{DAYS}?{CLOCK}|{_DATE}(?:[T,_ ]\s*{CLOCK}\s*(?:Z|UTC|[-+][\d:]+)?)?"
)
QUANTITY = re.compile(rf"((?>{_DIGITS}))\s*((?:[^\W\d]|[°%℃℉])[^,;\t|]{{0,15}})")

# What instruments and spreadsheets write in place of a reading.
_FAULT = re.compile(r"\d|^\W*(inf|over|under|ovf|open|err|fault|burn)|^#[A-Z/]+[!?]|^[#*?]+$", re.I)
# What a logger writes for a sensor that is open or out of its range.
_SENSOR_CODE = re.compile(
    r"[-+*#]{4,}|[-+ ]*(inf(inity)?|over|under|over ?(load|range|flow)|under ?(range|flow)|"
    r"ovl?[df]|o\.?l\.?|open( ?t/?c)?|burn ?out|err(or)?|fault|1\.#(inf|ind|qnan)\d*)",
    re.I,
)

MISSING = frozenset(
    ["", "-", "--", "---", "–", "—", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none"]
)


class StoredNumber(str):
    """The text of a cell that a workbook holds as a number, so its decimal mark is no question."""

    __slots__ = ()


def is_value(cell: str) -> bool:
    """A number, a time or a date."""
    return len(cell) < 100 and _VALUE.fullmatch(cell.strip()) is not None


def is_clock(cell: str) -> bool:
    """A clock time or a date, rather than a number."""
    return is_value(cell) and (":" in cell or re.fullmatch(_DATE, cell.strip()) is not None)


def is_datum(cell: str) -> bool:
    """A value, or a number with a unit after it."""
    return is_value(cell) or (len(cell) < 100 and QUANTITY.fullmatch(cell.strip()) is not None)


def is_missing(cell: str) -> bool:
    return cell.strip().lower() in MISSING


def is_spoilt(cell: str) -> bool:
    """Whether a cell that is no number was meant for one, as `12O.5`, `OVER` and `#REF!` were."""
    return _FAULT.search(cell[:100]) is not None


def is_sensor_code(cell: str) -> bool:
    return len(cell) < 30 and _SENSOR_CODE.fullmatch(cell.strip()) is not None


def holds_a_row(cell: str, width: int) -> bool:
    """Whether a cell is a whole row that was not split, such as one with another separator."""
    splits = (cell.split(separator, width) for separator in ",;\t|")
    return any(len(parts) >= max(width, 2) and any(map(is_datum, parts)) for parts in splits)
