"""The one way into fitting, for the command line, the page and the API."""

import re
from collections.abc import Callable, Sequence
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator

from scenarios import tables
from scenarios.cells.cell import Cell
from scenarios.cells.library import DEFAULT_CELL, library_cell, resolve_cell
from scenarios.fitting.base import Fit, Progress, Reading, Upload
from scenarios.fitting.kinds import FITS
from scenarios.fitting.report import FitResult
from scenarios.inputs.errors import Fault, InputError
from scenarios.inputs.schema import AS_WRITTEN, Name, Schema, by_kind, entry, parse
from scenarios.inputs.text import size_in_words
from scenarios.screening import figures
from scenarios.verdict import plausibility

# A file's name and its content.
File = tuple[str, bytes]


class FitRequest(Schema):
    """All that a fit needs besides its files."""

    fit: Annotated[Fit, by_kind(FITS), AS_WRITTEN] = entry("Kind of fit, with its options")
    base: (
        Annotated[
            Cell, BeforeValidator(resolve_cell, json_schema_input_type=str | Cell | dict[str, Any])
        ]
        | None
    ) = entry(
        "Base cell",
        "It supplies the values that the files cannot give, such as size and mass.",
        default=None,
    )
    name: Name = entry("Name of the fitted cell", default="")
    columns: dict[str, Name] = entry(
        "Columns",
        "Which column and unit each quantity is read from, as COLUMN, COLUMN:UNIT or :UNIT.",
        default={},
    )
    sheet: Name | None = entry("Sheet", default=None)
    decimal: Literal["point", "comma"] | None = entry("Decimal mark", default=None)

    def read(self, files: Sequence[File]) -> list[Reading]:
        """How each file is understood. A question about one is raised as an `Ambiguity`."""
        self._check_limits(files)
        readings = []
        for position, (name, raw) in enumerate(files):
            name = _plain_name(name) or f"file {position + 1}"
            try:
                table = tables.read_table(raw, sheet=self.sheet, decimal=self.decimal)
                upload = Upload(name, raw, table, self.columns, position, len(files))
                readings.append(reading := self.fit.read(upload))
                reading.warnings += [*reading.series.warnings, *plausibility.of_log(reading.series)]
            except InputError as error:
                # In place, so that a question keeps its candidates.
                error.faults = [f if f.field else Fault(name, f.message) for f in error.faults]
                error.args = ("\n".join(map(str, error.faults)),)
                raise
        return readings

    def run(self, files: Sequence[File], progress: Progress = lambda share: None) -> FitResult:
        readings = self.read(files)
        found = self.fit.fit(readings, self.base or library_cell(DEFAULT_CELL), progress)
        warnings = [*_by_file(readings, lambda reading: reading.warnings), *found.warnings]
        if self.base is None:
            warnings.insert(0, f"No base cell was given, so {DEFAULT_CELL} is taken.")
        name = self.name or readings[0].upload.name.rsplit(".", 1)[0] or "fitted"
        cell = {"name": name} | {key: v for key, v in found.cell.items() if key != "name"}
        citations = ", ".join(reading.upload.citation for reading in readings)
        cell["source"] = f"Fitted by `tcrit fit {self.fit.kind}` to {citations}."[:4000]
        try:
            parse(Cell, cell)
        except InputError as error:
            raise InputError(
                f"the cell fitted to these files is not physically possible: {error}"
            ) from None
        return FitResult(
            kind=self.fit.kind,
            summary=found.summary,
            figures=figures.plain(found.figures),
            agreements=found.agreements,
            warnings=list(dict.fromkeys(warnings)),
            notes=_by_file(readings, notes_of),
            scenario=found.scenario,
            cell=cell,
            overlays=found.overlays,
        )

    def _check_limits(self, files: Sequence[File]) -> None:
        if not 1 <= len(files) <= self.fit.max_files:
            most = self.fit.max_files
            wanted = "one file" if most == 1 else f"from 1 to {most} files"
            raise InputError(f"a {self.fit.kind} fit takes {wanted}, not {len(files)}", "files")
        if sum(len(raw) for _, raw in files) > tables.MAX_BYTES:
            limit = size_in_words(tables.MAX_BYTES)
            raise InputError(f"are larger than the limit of {limit} in all", "files")


def notes_of(reading: Reading) -> list[str]:
    return [*reading.series.notes, *reading.notes]


def _by_file(readings: Sequence[Reading], said: Callable[[Reading], list[str]]) -> list[str]:
    """What is said of every file stands once, and the rest with its file's name."""
    shared = [line for line in said(readings[0]) if all(line in said(r) for r in readings)]
    own = (f"{r.upload.name}: {line}" for r in readings for line in said(r) if line not in shared)
    return [*shared, *own]


def _plain_name(name: str) -> str:
    last = re.split(r"[/\\]", name)[-1]
    return "".join(letter if letter.isprintable() else "_" for letter in last)[-120:].strip()
