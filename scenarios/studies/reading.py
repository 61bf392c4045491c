"""A study from its document or its file."""

from collections.abc import Callable
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from scenarios.case import Case, load_case, parse_case
from scenarios.cells.library import AnyCell
from scenarios.cells.team_cells import found_by
from scenarios.inputs.documents import load_document
from scenarios.inputs.errors import InputError, quoted
from scenarios.inputs.schema import Name, Schema, entry, named_file, parse
from scenarios.studies.base import Study
from scenarios.studies.rows import Rows
from scenarios.studies.sensitivity import sensitivity
from scenarios.studies.sweep import Sweep
from scenarios.studies.uncertainty import MonteCarlo

TABLE_ENDINGS = (".csv", ".tsv", ".txt", ".xlsx")

_KINDS: dict[str, Callable[[Any, Any, Path | None], Study]] = {
    "sweep": Sweep,
    "uncertainty": MonteCarlo,
    "sensitivity": sensitivity,
    "batch": Rows,
}


class _Document(Schema):
    name: Name = entry("Name", default="")
    case: Any = None
    cells: dict[Name, AnyCell] = entry("Cells that a sweep or a batch names", default={})
    sweep: Any = None
    uncertainty: Any = None
    sensitivity: Any = None
    batch: Any = None


def parse_study(data: object, folder: Path | None = None) -> Study:
    """A study from the keys of a study file. Files are opened only given a `folder`."""
    document = parse(_Document, data, folder)
    kinds = [kind for kind in _KINDS if kind in document.model_fields_set]
    if len(kinds) != 1:
        raise InputError(f"a study has exactly one of: {', '.join(_KINDS)}")
    (kind,) = kinds
    if document.case is None and kind != "batch":
        raise InputError("is required", "case")
    try:
        case = None if document.case is None else _case(document.case, folder)
    except InputError as error:
        raise error.under("case") from None
    try:
        with found_by(document.cells.get) if document.cells else nullcontext():
            study = _KINDS[kind](case, getattr(document, kind), folder)
    except InputError as error:
        raise error.under(kind) from None
    study.name = document.name or (case.name if case else "")
    return study


def _case(given: object, folder: Path | None) -> Case:
    if not isinstance(given, str):
        return parse_case(given, folder)
    path = named_file(given, folder)
    try:
        return load_case(path)
    except InputError as error:
        raise error.within(f"in {quoted(given)}") from None


def load_study(path: str | Path) -> Study:
    """A study from a YAML or JSON file, or a batch from a table."""
    path = Path(path)
    is_table = path.suffix.lower() in TABLE_ENDINGS
    data = {"name": path.stem[:200], "batch": path.name} if is_table else load_document(path)
    return parse_study(data, path.parent)
