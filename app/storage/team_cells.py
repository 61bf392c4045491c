"""The team's own cells."""

from collections.abc import Mapping
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Annotated, Any

from pydantic import BeforeValidator
from sqlalchemy.orm import Session

from app.case_data.listing import digest
from app.storage import definitions
from app.storage.models.definitions import Definition
from scenarios import Cell, InputError
from scenarios.case import faults_of_tests
from scenarios.cells.library import cell_names, library_cell, resolve_cell
from scenarios.cells.team_cells import found_by
from scenarios.inputs.errors import Fault, quoted
from scenarios.inputs.schema import Schema, parse


class _Reference(Schema):
    cell: Annotated[Cell, BeforeValidator(resolve_cell)]


def read_cell(value: object, folder: Path | None = None) -> Cell:
    """A cell in any of the ways in which a case may give one."""
    try:
        cell = parse(_Reference, {"cell": value}, folder).cell
    except InputError as error:
        faults = (Fault(f.field.partition(".")[2], f.message) for f in error.faults)
        raise InputError(faults) from None
    if unsuited := list(faults_of_tests(cell)):
        raise InputError(unsuited)
    return cell


def save(
    session: Session, cell: Cell, actor: str, comment: str = "", *, after: int | None = None
) -> tuple[Definition, bool]:
    key = definitions.key_of(cell.name)
    if key in cell_names():
        raise InputError(f"{quoted(cell.name)} is a library cell; choose another name", "name")
    if key == "custom" or key.endswith((".yaml", ".yml", ".json", " (modified)")):
        raise InputError(f"give the cell a name of its own, not {quoted(cell.name)}", "name")
    return definitions.save(session, "cell", cell.resolved(), actor, comment, after=after)


def load(session: Session, reference: str) -> Cell:
    """A cell of the library or of the team, by name. Raises InputError."""
    if reference.lower() in cell_names():
        return library_cell(reference.lower())
    return parse(Cell, definitions.get(session, "cell", reference).document)


def in_use(session: Session) -> AbstractContextManager[None]:
    """Within this, a case may name the team's cells."""
    return found_by(lambda reference: load(session, reference))


def version_of(session: Session, cell: Mapping[str, Any]) -> int | None:
    """The latest version of the team's cell of this name that has exactly these values."""
    name = cell.get("name") or ""
    if name in cell_names():
        return None
    same = definitions.named("cell", name).where(Definition.digest == digest(cell)).limit(1)
    return session.scalar(same.with_only_columns(Definition.version))


def pinned(session: Session, reference: object) -> tuple[object, int | None]:
    """A name of the team's as the NAME@VERSION that it stands for now, and that version."""
    is_own = isinstance(reference, str) and reference.strip().lower() not in cell_names()
    found = definitions.find(session, "cell", str(reference)) if is_own else None
    return (f"{found.name}@{found.version}", found.version) if found else (reference, None)
