"""A table of cases, one a row. A bad row is reported, and the rest still run."""

import re
from collections.abc import Iterator, Mapping
from contextlib import nullcontext
from itertools import islice, pairwise
from pathlib import Path
from textwrap import shorten
from typing import Any

import numpy as np

from scenarios.case import Case
from scenarios.cells.team_cells import found_by
from scenarios.inputs.errors import Fault, InputError, unknown
from scenarios.inputs.labels import is_label
from scenarios.kinds import KINDS
from scenarios.screening.batch import Batch, Columns, joined
from scenarios.screening.cautions import cautions_of_a_pass
from scenarios.screening.gas.figures import GAS_FIGURES
from scenarios.screening.gas.statements import LEFT_OUT
from scenarios.screening.judging import judge
from scenarios.screening.narrowing.conditioning import narrowed
from scenarios.screening.propagation.chance import ROW_FIGURES
from scenarios.studies import base, remedies, table
from scenarios.studies.changes import changed, team_cells_among
from scenarios.tables import Table
from scenarios.tables.cells import holds_a_row
from scenarios.tables.headers import tidy
from scenarios.tables.numerals import points_may_group, settled
from scenarios.tables.table_file import TableFile

MAX_ROWS = 10_000
ROWS_SHOWN = 200
_ROWS_A_CHUNK = 16
_BAD_INPUT = -1
_LONGEST_WARNINGS = 2000  # characters
_HEADER = re.compile(r"(.*?)\s*(?:[(\[](.*)[)\]])?")
_SYNONYMS = dict.fromkeys(("note", "remark", "remarks", "comment", "comments"), "notes")
_BARE_NUMBER = re.compile(r"[+\-−]?[\d.,]+(?:[eE][+-]?\d+)?")


def rows_from_table(source: Table) -> list[dict[str, Any]]:
    """A table whose headers are paths, as the rows of a `batch`, each with its `row` number.

    The first also says how the file was `read` and which of its lines were `skipped`. A spoilt
    one has a `fault`.
    """
    if len(source) > MAX_ROWS:
        raise InputError(f"{len(source):,} rows are more than the limit of {MAX_ROWS:,}")
    columns = _columns(source)
    overlong = set(source.overlong_lines)
    valued = {at for at, (path, _) in enumerate(columns) if not is_label([path])}
    may_group = points_may_group((source.columns[at] for at in valued), source)
    rows = []
    for index, (line, cells) in enumerate(source.rows):
        row: dict[str, Any] = {"row": line}
        for at, ((path, unit), cell) in enumerate(zip(columns, cells, strict=True)):
            if at in valued and type(source.columns[at][index]) is str:
                try:
                    cell = settled(cell, source.decimal, may_group)
                except InputError as error:
                    row["fault"] = f"{path}: {error}"
            if cell and not path:
                overlong.add(line)
            elif cell:
                lacks_unit = unit and at in valued and _BARE_NUMBER.fullmatch(cell)
                row[path] = f"{cell} {unit}" if lacks_unit else cell
        if line in overlong:
            row["fault"] = (
                "has a value under no header, so its other values may be in the wrong columns"
            )
        elif fault := _hidden_row(cells, bool(source.separator)):
            row["fault"] = fault
        rows.append(row)
    if skipped := [note for note in source.notes if note.startswith("Skipped")]:
        rows[0]["skipped"] = " ".join(skipped)
    rows[0]["read"] = " ".join(note for note in source.notes if note not in skipped)
    return rows


def _hidden_row(cells: tuple[str, ...], is_text: bool) -> str | None:
    """A case that hides in a name or a note would never be screened, and so seem to pass."""
    filled = list(filter(None, cells))
    if len(filled) == 1 < len(cells) and holds_a_row(filled[0], len(cells)):
        return "is all in one column; separate its values in the same way as the header's"
    later_lines = (line for cell in filled for line in cell.split("\n")[1:])
    if is_text and any(holds_a_row(line, len(cells)) for line in later_lines):
        return "has an unclosed quotation mark that takes in the rows below it; close or remove it"
    return None


def _columns(source: Table) -> list[tuple[str, str]]:
    """Each column's path and unit. A scenario's own keys need no `scenario.` before them."""
    of_scenarios = {key for kind in KINDS.values() for key in kind.model_fields}
    columns: list[tuple[str, str]] = []
    faults = []
    for index, (header, heading) in enumerate(zip(source.headers, source.headings, strict=True)):
        match = _HEADER.fullmatch(tidy(header))
        assert match
        path, unit = match[1], match[2] or (heading.unit if heading.marked else "")
        keys = path.split(".")
        # Only a reaction's name is the user's own to spell.
        keys = [
            key if before == "reactions" else key.lower().replace(" ", "_")
            for before, key in pairwise(["", *map(str.strip, keys)])
        ]
        first = keys[0] = _SYNONYMS.get(keys[0], keys[0])
        path = ".".join(keys)
        if path and first not in Case.model_fields:
            if first not in of_scenarios:
                known = [*Case.model_fields, *sorted(of_scenarios)]
                faults.append(Fault(source.label(index), unknown("key", first, known)))
            path = f"scenario.{path}"
        if path and path in dict(columns):
            faults.append(Fault(source.label(index), "is given twice"))
        columns.append((path, unit))
    if not any(path for path, _ in columns):
        faults.append(Fault("", "needs a header of paths, such as scenario.temperature"))
    if faults:
        raise InputError(faults)
    return columns


def _warnings_of_a_pass(case: Case) -> str:
    """Less what the study's notes say of all its rows."""
    cautions = cautions_of_a_pass(case)
    said = " ".join(each for each in (*cautions.events, *cautions.warnings) if each != LEFT_OUT)
    return shorten(
        said, _LONGEST_WARNINGS, placeholder=" … Screen this row by itself for the rest."
    )


class Rows(base.Study):
    kind = "batch"

    def __init__(self, case: Case | None, block: object, folder: Path | None) -> None:
        if file := TableFile.named_by(block):
            with file.opened(folder, "batch", MAX_ROWS) as source:
                block = rows_from_table(source)
        if not isinstance(block, list) or not block:
            raise InputError("expected the path of a table, or a list of rows")
        if len(block) > MAX_ROWS:
            raise InputError(f"{len(block):,} rows are more than the limit of {MAX_ROWS:,}")
        self.case, self.block = case, block
        self.cells = team_cells_among(row.get("cell") for row in block if isinstance(row, Mapping))
        # Files are read now, since a chunk may run on another machine. Without any to read, rows
        # wait for their chunk, and a server can accept a long table at once.
        self.parsed = None if folder is None else [self._parse(row, folder) for row in block]
        known = [case, *(self.parsed or (self._parse(row, None) for row in block[:20]))]
        cost = max((base.screening_cost(c) for c in known if isinstance(c, Case)), default=1)
        self._plan(len(block), cost)
        self.chunk_count = -(-self.size // _ROWS_A_CHUNK)

    def varied_paths(self) -> set[str]:
        rows = (row for row in self.block if isinstance(row, Mapping))
        return {str(path) for row in rows for path in row}

    def _parse(self, row: object, folder: Path | None) -> Case | str:
        """The row's case, or what is wrong with it."""
        if not isinstance(row, Mapping):
            return "expected a block of paths and values"
        if "fault" in row:
            return str(row["fault"])[:200]
        changes = {
            str(path): value
            for path, value in row.items()
            if path not in ("row", "read", "skipped")
        }
        if isinstance(kind := changes.get("scenario.kind"), str):
            changes["scenario.kind"] = kind.lower()
        if isinstance(checks := changes.get("checks"), str):
            parts = [part.partition(":") for part in checks.split(";") if part.strip()]
            changes["checks"] = [{name.strip(): limit.strip() or None} for name, _, limit in parts]
        try:
            with found_by(self.cells.get) if folder is None else nullcontext():
                return changed(self.case, changes, folder)
        except InputError as error:
            return "; ".join(map(str, error.faults))[:1000]

    def _table_notes(self) -> list[str]:
        """How the rows' own tables were read. The base case's are told for every study."""
        known = self.case.table_notes() if self.case else []
        # Rows that wait for their chunk can hold a table only as text, on several lines.
        tabled = islice((row for row in self.block if "\\n" in repr(row)), ROWS_SHOWN)
        parsed = self.parsed or (self._parse(row, None) for row in tabled)
        cases = (case for case in parsed if isinstance(case, Case))
        notes = dict.fromkeys(note for case in cases for note in case.table_notes())
        return [note for note in notes if note not in known][:ROWS_SHOWN]

    def run_chunk(self, index: int) -> Columns:
        rows = range(self.size)[index * _ROWS_A_CHUNK : (index + 1) * _ROWS_A_CHUNK]
        return remedies.packed(joined(map(self._run_row, rows)))

    def _run_row(self, row: int) -> Columns:
        case = self.parsed[row] if self.parsed else self._parse(self.block[row], None)
        figures = ("runaway_time_s", "peak_temperature_c", "failure_probability", *ROW_FIGURES)
        found = {name: np.full(1, np.nan) for name in (*figures, *GAS_FIGURES)} | {
            "outcome": np.full(1, _BAD_INPUT, np.int8),
            "doubt": np.full(1, -1, np.int8),
            "reason": np.array([""]),
            "remedy": np.array([""], object),
            "acknowledged": np.array([""]),
            "warnings": np.array([""]),
            "solved": np.ones(1, bool),
            "fault": np.array([case if isinstance(case, str) else ""]),
        }
        if isinstance(case, str):
            return found
        judged = judge(Batch(case := narrowed(case)), with_chance=True, explained=True)
        if len(judged.passing()):
            found["warnings"] = np.array([_warnings_of_a_pass(case)])
        if judged.columns["doubt"][0] >= 0:
            found["reason"] = np.array([judged.doubts[0].explain()])
        assert judged.nominal
        waived = dict.fromkeys(doubt.code for doubt in judged.nominal.acknowledged)
        found["acknowledged"] = np.array([", ".join(waived)])
        return {name: judged.columns.get(name, blank) for name, blank in found.items()}

    def _labels(self) -> dict[str, list[Any]]:
        rows = [row if isinstance(row, Mapping) else {} for row in self.block]
        numbers = [row.get("row") for row in rows]
        return {
            "row": [n if type(n) is int and 0 < n < 1e9 else at for at, n in enumerate(numbers, 1)],
            "name": [str(row.get("name") or "")[:200] for row in rows],
        }

    def _warnings(self, found: Columns) -> np.ndarray:
        """Chunks that an earlier release stored have none."""
        stored = found.get("warnings", ())
        return np.asarray(stored) if len(stored) == self.size else np.full(self.size, "")

    def csv(self, found: Columns) -> Iterator[str]:
        labels = self._labels()

        def piece(rows: slice) -> dict[str, Any]:
            columns: dict[str, Any] = {name: column[rows] for name, column in labels.items()}
            columns |= table.verdict_columns(found, rows)
            solved = found["solved"][rows] & (found["outcome"][rows] != _BAD_INPUT)
            columns |= {"solved": solved, "fault": found["fault"][rows]}
            doubts = table.doubt_columns(found, rows)
            columns |= {"doubt": doubts["doubt"], "reason": found["reason"][rows]}
            columns |= doubts | {"acknowledged": found["acknowledged"][rows]}
            columns |= table.chance_columns(found, rows) | table.gas_columns(found, rows)
            return columns | ({"warnings": warnings[rows]} if has_warnings else {})

        has_warnings = any(warnings := self._warnings(found))
        return table.stream(self.size, piece)

    def _findings(self, found: Columns) -> dict[str, Any]:
        labels, verdicts = self._labels(), table.verdicts(found["outcome"])
        shown = np.sort(np.argsort(found["outcome"], kind="stable")[:ROWS_SHOWN])
        first = self.block[0] if isinstance(self.block[0], Mapping) else {}
        notes = [str(first["skipped"])[:1000]] if first.get("skipped") else []
        if first.get("read"):
            notes.append(f"The table of cases: {first['read']}"[:1000])
        notes += self._table_notes()
        if self.size > ROWS_SHOWN:
            notes.append(f"The worst {ROWS_SHOWN} rows are listed; the CSV has them all.")
        names = ("runaway_time_s", "peak_temperature_c", "failure_probability", "fault")
        words = table.doubt_columns(found, slice(None))
        words |= {"reason": found["reason"], "acknowledged": found["acknowledged"]}
        words["warnings"] = self._warnings(found)
        chances = table.chance_columns(found, slice(0))
        rows = [
            {"row": labels["row"][at], "name": labels["name"][at], "verdict": verdicts[at]}
            | {name: found[name][at] for name in (*names, *chances)}
            | {name: str(column[at]) or None for name, column in words.items()}
            for at in shown
        ]
        return base.judged(found) | {"notes": notes, "rows": rows}
