"""A fit as the upload page and the API both receive it: files, and fields of text."""

from collections.abc import Sequence
from typing import Any, Self

from flask import request
from pydantic import BaseModel, Field

from app.forms.case import cell_in, datasheet_controls
from app.forms.controls import Block
from app.forms.datasheet import FROM_DATASHEET
from app.forms.form import Form
from app.storage import definitions, team_cells
from app.storage.models.jobs import StoredJob
from app.web import jobs
from app.web.database_session import database
from scenarios import InputError, tables
from scenarios.fitting.advice import advising_in_fields, in_fields
from scenarios.fitting.base import Reading
from scenarios.fitting.request import File, FitRequest, notes_of
from scenarios.inputs.documents import parse_document
from scenarios.inputs.errors import Fault
from scenarios.inputs.schema import parse

_PREVIEW_ROWS = 5
_SHARED = ("name", "sheet", "decimal")
_NO_OPTIONS = (*_SHARED, "base", "column", "filename", "body", "csrf_token", "button")


class ColumnRead(BaseModel):
    role: str
    column: int = Field(description="Counted from 1.")
    header: str
    unit: str
    first: list[str] = Field(description="Its first cells, as the file has them.")


class FileRead(BaseModel):
    """How a file was understood."""

    name: str
    rows: int
    columns: list[ColumnRead]
    notes: list[str]
    warnings: list[str]

    @classmethod
    def of(cls, reading: Reading) -> Self:
        table, series = reading.upload.table, reading.series
        start = list(table.lines).index(series.lines[0])
        rows = [
            table.row(row).cells for row in range(start, min(start + _PREVIEW_ROWS, len(table)))
        ]
        columns = [
            ColumnRead(role=role, first=[row[at.column - 1][:40] for row in rows], **vars(at))
            for role, at in series.sources.items()
        ]
        return cls(
            name=reading.upload.name,
            rows=len(series),
            columns=columns,
            notes=list(map(in_fields, notes_of(reading))),
            warnings=list(map(in_fields, reading.warnings)),
        )


def uploaded_files() -> list[File]:
    return [(f.filename, f.read()) for f in request.files.getlist("file") if f.filename]


def body_form() -> Form:
    """The datasheet on the upload page, as it was typed."""
    root = Block(fields={"body": datasheet_controls().body_only()})
    form = Form.filled(root, {})
    form.state |= request.values.to_dict()
    return form


def fit_request(*, without_base: bool = False) -> FitRequest:
    """From the request's fields. Those that are not shared are the kind's own options."""
    given = {
        key: ";".join(filter(None, map(str.strip, texts))) for key, texts in request.values.lists()
    }
    given = {key: text for key, text in given.items() if text}
    columns = (line for text in request.values.getlist("column") for line in text.splitlines())
    keys: dict[str, Any] = {key: given[key] for key in _SHARED if key in given} | {
        "fit": {key: text for key, text in given.items() if key.split(".")[0] not in _NO_OPTIONS},
        "columns": tables.parse_choices(filter(str.strip, columns)),
        "base": None if without_base else _base(given.get("base")),
    }
    try:
        with team_cells.in_use(database()):
            return parse(FitRequest, keys)
    except InputError as error:
        faults = (Fault(f.field.removeprefix("fit."), f.message) for f in error.faults)
        raise InputError(faults) from None


def _base(text: str | None) -> object:
    try:
        if file := request.files.get("base_file"):
            file.seek(0)
            return parse_document(file.read())
        if text and text.startswith("{") and not definitions.find(database(), "cell", text):
            return parse_document(text.encode())
    except InputError as error:
        raise error.under("base") from None
    if text != FROM_DATASHEET:
        return text
    form = body_form()
    if cell := form.parse(cell_in("body")):
        return cell
    raise InputError(Fault(form.title(name), message) for name, message in form.errors.items())


def read_files(fit: FitRequest, files: Sequence[File]) -> list[Reading]:
    """As `FitRequest.read`, with a refusal's advice about fields in place of options."""
    with advising_in_fields():
        return fit.read(files)


def start_fit(fit: FitRequest, files: Sequence[File]) -> StoredJob:
    """Refuses at once what cannot be read. The caller commits."""
    names = [reading.upload.name for reading in read_files(fit, files)]
    return jobs.start(
        "fit",
        {"request": fit.resolved(), "files": names},
        title=f"{fit.fit.label} fit of {', '.join(names)}"[:200],
        uploads={f"file-{index}": raw for index, (_, raw) in enumerate(files)},
    )
