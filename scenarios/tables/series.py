"""The numbers of a table, by role and in SI."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from scenarios.inputs.errors import InputError, quoted
from scenarios.inputs.units import TIME
from scenarios.tables.ambiguity import Ambiguity
from scenarios.tables.cells import (
    QUANTITY,
    is_clock,
    is_datum,
    is_missing,
    is_sensor_code,
    is_value,
)
from scenarios.tables.clock import TwoReadings, read_times
from scenarios.tables.columns import Column
from scenarios.tables.headers import C_RATE, known_unit, words
from scenarios.tables.matching import Match, match_columns
from scenarios.tables.notes import listed, skipped
from scenarios.tables.numerals import BadCell, read_numbers
from scenarios.tables.span import span_of_data
from scenarios.tables.table import TextTable, column_label

Floats = NDArray[np.float64]

_CODES = (6999, 7999, 9999, 9999.9, 9999.99, 9999.999, 32767, 32768, 65535, 99999, 999999)
_HOTTEST = 2273.15  # K, above the range of any usual thermocouple
_COMMAS_TWICE = (
    "give each column a header or, if commas are also its decimal marks, "
    "save the file with semicolons or tabs between cells"
)


@dataclass(frozen=True)
class Source:
    """Where a role's values came from. `column` counts from 1."""

    column: int
    header: str
    unit: str


@dataclass(frozen=True)
class Series:
    """Arrays of one length in SI: `series["time"]`. An optional column has NaN where it is blank.

    `lines` gives each row's line in the file, and `notes` include the table's own.
    `warnings` name the rows that a broken sensor has cost.
    """

    values: Mapping[str, Floats]
    lines: NDArray[np.int64]
    sources: Mapping[str, Source]
    notes: tuple[str, ...]
    warnings: tuple[str, ...] = ()
    untimed: tuple[int, ...] = ()  # the lines that have a value but no time

    def __getitem__(self, role: str) -> Floats:
        return self.values[role]

    def __contains__(self, role: str) -> bool:
        return role in self.values

    def __len__(self) -> int:
        return len(self.lines)

    def rows(self, kept: NDArray[np.bool_]) -> "Series":
        values = {role: numbers[kept] for role, numbers in self.values.items()}
        return replace(self, values=values, lines=self.lines[kept])

    def label(self, role: str) -> str:
        return column_label(self.sources[role].column - 1, self.sources[role].header)


class Table(TextTable):
    """A file's text cells, from which `series` reads numbers."""

    def series(
        self,
        columns: Sequence[Column],
        choices: Mapping[str, str] | None = None,
        *,
        assume: Mapping[str, str] | None = None,
        unscreened: bool = False,
    ) -> Series:
        """The numbers of the columns asked for, in SI.

        `choices` and `assume` map a role to "COLUMN", "COLUMN:UNIT" or ":UNIT". Choices are the
        user's and overrule the file. Assumptions are a format's convention, such as
        `{"temperature": "1:degC"}`, and hold only where the file has no header or no unit.

        `unscreened` is for `tables.logs`, which deals with broken sensors: every row with a time
        is kept, with NaN for a blank and infinity for a sensor's error code.
        """
        return _extract(self, columns, choices or {}, assume or {}, unscreened)


def _extract(
    table: TextTable,
    columns: Sequence[Column],
    choices: Mapping[str, str],
    assume: Mapping[str, str],
    unscreened: bool,
) -> Series:
    notes = list(table.notes)
    span = span_of_data(table, notes)
    lines = np.array(table.lines[span], dtype=np.int64)
    if split := [line for line in table.overlong_lines if lines[0] <= line <= lines[-1]]:
        raise InputError(
            f"line {split[0]} has more numbers than the table has columns; "
            + (_COMMAS_TWICE if table.separator == "," else "give each column a header")
        )
    values, sources = {}, {}
    keep = np.ones(len(lines), dtype=bool)
    for match in match_columns(table, columns, choices, assume, notes):
        role, label = match.column.role, table.label(match.index)
        is_sensor = unscreened and match.column.dimension != TIME
        try:
            numbers, unit = _read_column(table, match, span, is_sensor, notes)
        except BadCell as fault:
            cell = str(table.columns[match.index][span][fault.index]).strip()
            where = f"line {lines[fault.index]}, {label}"
            raise InputError(f"{where}: {quoted(cell)} {fault.problem}") from None
        blank = np.isnan(numbers)
        if blank.all():
            if match.column.required:
                raise InputError(f"{label}, taken for {role}, holds no numbers")
            continue
        values[role], sources[role] = (
            numbers,
            Source(match.index + 1, table.headers[match.index], unit),
        )
        notes.append(f"Took {role} from {label}, in {unit}.")
        if match.column.required and not is_sensor:
            notes += skipped(lines[keep & blank].tolist(), f"with no {role}")
            keep &= ~blank
        elif blank.any() and not match.column.required:
            notes.append(f"There is no {role} in {blank.sum():,} of the rows.")
    if not keep.any():
        raise InputError(f"no row has a value for each of {listed(list(values))}")
    filled = np.any([~np.isnan(numbers) for numbers in values.values()], axis=0)
    untimed = tuple(lines[filled & ~keep].tolist()) if unscreened else ()
    return Series(values, lines, sources, tuple(dict.fromkeys(notes)), (), untimed).rows(keep)


def _read_column(
    table: TextTable, match: Match, span: slice, is_sensor: bool, notes: list[str]
) -> tuple[Floats, str]:
    cells = table.columns[match.index][span]
    dimension = match.column.dimension
    stated = table.units[match.index]
    coded = np.zeros(len(cells), dtype=bool)
    if isinstance(cells, np.ndarray):
        numbers = cells
    else:
        if is_sensor and (codes := set(filter(is_sensor_code, set(cells)))):
            coded = np.array([cell in codes for cell in cells])
            cells = ["" if cell in codes else cell for cell in cells]
        first = next((cell.strip() for cell in cells if not is_missing(cell)), "")
        if dimension == TIME and is_clock(first):
            return _read_clock(table, match, span, first, notes)
        if is_datum(first) and not is_value(first):
            cells, stated = _without_units(cells, stated)
        numbers = read_numbers(cells, table, notes)
    if np.isnan(numbers).all():
        return np.where(coded, np.inf, numbers), ""
    if is_sensor:
        coded |= _are_codes(numbers)
    unit, scale, offset = _settle_unit(table, match, stated, notes)
    with np.errstate(over="ignore"):
        numbers = numbers * scale + offset
    if is_sensor:
        coded |= np.isinf(numbers) | (
            dimension.on_a_scale & ((numbers <= 0) | (numbers > _HOTTEST))
        )
        return np.where(coded, np.inf, numbers), unit
    if np.isinf(numbers).any():
        raise BadCell(int(np.isinf(numbers).argmax()), "is not a finite number")
    if dimension.on_a_scale and (numbers <= 0).any():
        raise BadCell(int((numbers <= 0).argmax()), f"{unit} is not above absolute zero")
    return numbers, unit


def _are_codes(numbers: Floats) -> NDArray[np.bool_]:
    """Where a logger wrote its number for an overload, and the readings are nowhere near it."""
    sizes = np.abs(numbers)
    suspect = np.isin(sizes, _CODES) | (sizes > 1e30)
    return suspect & (sizes > 5 * np.nanmax(sizes[~suspect], initial=0.0))


def _without_units(cells: Sequence[str], stated: str) -> tuple[list[str], str]:
    """The numbers of cells such as `150 °C`, and the unit, which they must share."""
    numbers = []
    for index, cell in enumerate(cells):
        if is_missing(cell):
            numbers.append("")
            continue
        quantity = QUANTITY.fullmatch(cell.strip())
        unit = known_unit(quantity[2]) if quantity else ""
        stated = stated or unit
        if not quantity or not unit or unit != stated:
            raise BadCell(index, f"is not a number in {stated}" if stated else "is not a number")
        numbers.append(quantity[1])
    return numbers, stated


def _settle_unit(
    table: TextTable, match: Match, stated: str, notes: list[str]
) -> tuple[str, float, float]:
    column, label = match.column, table.label(match.index)
    unit = match.chosen_unit or stated or match.assumed_unit
    if not unit:
        raise _which_unit(table, match, f"{label} gives no unit", column.dimension.units)
    unit = known_unit(unit) or unit
    if unit == C_RATE and column.role == "current":
        raise InputError(
            f"{label} holds C-rates, but a table's current must be in A or mA; "
            "multiply the column by the capacity in Ah"
        )
    try:
        scale, offset = column.dimension.conversion(unit)
    except ValueError:
        problem = f"{quoted(unit)}, for {label}, is not a unit of {column.dimension.name}"
        raise _which_unit(table, match, problem, column.dimension.units) from None
    if not match.chosen_unit and not stated:
        notes.append(f"The file gives no unit for {column.role}, so {unit} is assumed.")
    elif stated and stated != unit:
        notes.append(f"The file gives {column.role} in {quoted(stated)}, but {unit} was chosen.")
    return unit, scale, offset


def _read_clock(
    table: TextTable, match: Match, span: slice, first: str, notes: list[str]
) -> tuple[Floats, str]:
    cells = [str(cell) for cell in table.columns[match.index][span]]
    dates = [at for at, name in enumerate(table.names) if words(name) in (("date",), ("datum",))]
    if len(dates) == 1 and dates[0] != match.index and re.match(r"\d+:", first):
        days = [str(day).strip().removesuffix(" 00:00:00") for day in table.columns[dates[0]][span]]
        if len(set(days)) > 1 and all(is_clock(day) and ":" not in day for day in set(days)):
            cells = [c if is_missing(c) else f"{d} {c}" for d, c in zip(days, cells, strict=True)]
            notes.append(f"The dates in {table.label(dates[0])} are joined to the times.")
    try:
        times, form = read_times(cells, match.chosen_unit or table.units[match.index])
    except TwoReadings as doubt:
        example = next(cell for cell in cells if not is_missing(cell))
        problem = f"{quoted(example)} in {table.label(match.index)} can be read in two ways"
        raise _which_unit(table, match, problem, doubt.formats) from None
    notes.append(f"Times are counted from the first, {first}.")
    return times, form


def _which_unit(table: TextTable, match: Match, problem: str, units: Sequence[str]) -> Ambiguity:
    role, number = match.column.role, match.index + 1
    example = next((unit for unit in units if unit.isascii()), units[0])
    return Ambiguity(
        f"{problem}; say whether {role} is in {listed(units, 'or')}",
        role,
        columns={number: table.headers[match.index]},
        units=units,
        answers=[f"{number}:{example}"],
    )
