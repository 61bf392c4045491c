"""The versions of a team's cells and policies. `NAME@2` is a version, `NAME` the latest."""

import re
import unicodedata
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field
from sqlalchemy import Select, func, select
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.orm import Session

from app.case_data.listing import digest
from app.storage import audit
from app.storage.models.definitions import Definition
from app.storage.query import Query
from scenarios import InputError, __version__
from scenarios.cells.library import cell_names
from scenarios.inputs.documents import check_readable
from scenarios.inputs.errors import quoted, unknown
from scenarios.screening.policy import ALL_STANDARDS, all_standards

Kind = Literal["cell", "policy"]
MAX_NAME = 80
MAX_COMMENT = 1000
_SHIPPED_BY = f"(Tcrit {__version__})"
_REFERENCE = re.compile(r"(.*?)(?:@(\d{1,9}))?", re.DOTALL)


class Version(BaseModel):
    """One version of a team's cell or policy."""

    model_config = ConfigDict(from_attributes=True)

    name: str
    version: int
    created_at: datetime
    created_by: str
    comment: str = Field(description="What changed in this version, in its author's words.")


class VersionList(BaseModel):
    items: list[Version]

    @classmethod
    def of(cls, found: Sequence[Definition]) -> dict[str, Any]:
        return cls(items=[*map(Version.model_validate, found)]).model_dump(mode="json")


class Saving(Query):
    comment: str = Field("", description="A note on what changed in this version.")


def key_of(name: str) -> str:
    return unicodedata.normalize("NFC", name.strip()).casefold()


def save(
    session: Session,
    kind: Kind,
    document: dict[str, Any],
    actor: str,
    comment: str = "",
    *,
    after: int | None = None,
) -> tuple[Definition, bool]:
    """The version that holds a document, and whether it is new: the latest is not repeated.

    `after` is the version that its author changed, 0 for none. It must still be the latest.
    """
    name = document["name"].strip()
    if not 0 < len(name) <= MAX_NAME or not name.isprintable() or re.search(r"[@/\\]|^\.", name):
        raise InputError(
            f"must have 1 to {MAX_NAME} characters, with no @, / or \\ and no dot in front", "name"
        )
    if key_of(name) == "new":
        raise InputError("choose a name that says what it is", "name")
    if len(comment) > MAX_COMMENT or "\x00" in comment:
        raise InputError(f"must be text of at most {MAX_COMMENT:,} characters", "comment")
    check_readable(document)
    return _append(session, kind, document | {"name": name}, actor, comment, after)


def built_in_policy(session: Session) -> Definition:
    """Today's All standards. It has no id until a run has stored it, so reading writes nothing."""
    document = all_standards().resolved()
    last = session.scalar(named("policy", ALL_STANDARDS).limit(1))
    if last and last.digest == digest(document):
        return last
    return Definition(
        kind="policy",
        key=ALL_STANDARDS,
        name=ALL_STANDARDS,
        version=last.version + 1 if last else 1,
        created_at=datetime.now(UTC),
        created_by=_SHIPPED_BY,
        comment="",
        document=document,
    )


def save_built_in_policy(session: Session, document: dict[str, Any]) -> Definition:
    """A run keeps the standards that it screened, whichever a later Tcrit knows."""
    return _append(session, "policy", document, _SHIPPED_BY, "", None)[0]


def _append(
    session: Session,
    kind: Kind,
    document: dict[str, Any],
    actor: str,
    comment: str,
    after: int | None,
) -> tuple[Definition, bool]:
    name = document["name"]
    dialect = postgresql if session.get_bind().dialect.name == "postgresql" else sqlite
    while True:
        last = session.scalar(named(kind, name).limit(1))
        name = last.name if last else name
        document = document | {"name": name}
        if last and last.digest == digest(document):
            return last, False
        if last and after not in (None, last.version):
            raise InputError(
                f"{name} already has a version {last.version}, by {last.created_by}, and your "
                "changes were not based on it. Look at that version first; to supersede it, "
                "send this again",
                "name",
            )
        row = dialect.insert(Definition).values(
            kind=kind,
            key=key_of(name),
            name=name,
            version=last.version + 1 if last else 1,
            created_at=datetime.now(UTC),
            created_by=actor,
            comment=comment.strip(),
            digest=digest(document),
            document=document,
        )
        # Whoever saved at the same moment has this number, so take the next.
        if saved := session.scalar(row.on_conflict_do_nothing().returning(Definition)):
            details = {"version": saved.version, "comment": saved.comment}
            audit.record(session, actor, f"{kind}.save", f"{kind} {name}", details)
            return saved, True


def find(session: Session, kind: Kind, reference: str) -> Definition | None:
    parts = _REFERENCE.fullmatch(reference.strip())
    if not parts or not parts[1].isprintable():
        return None
    if (kind, key_of(parts[1])) == ("policy", ALL_STANDARDS):
        today = built_in_policy(session)
        if not parts[2] or int(parts[2]) == today.version:
            return today
    query = named(kind, parts[1]).limit(1)
    return session.scalar(query.where(Definition.version == int(parts[2])) if parts[2] else query)


def get(session: Session, kind: Kind, reference: str) -> Definition:
    """As `find`, but raises InputError."""
    if found := find(session, kind, reference):
        return found
    if last := find(session, kind, reference.rpartition("@")[0]):
        raise InputError(f"{last.name} has versions 1 to {last.version}, not {quoted(reference)}")
    names = [each.key for each in latest(session, kind)] + (
        cell_names() if kind == "cell" else [ALL_STANDARDS]
    )
    raise InputError(unknown(kind, reference, names))


def named(kind: Kind, name: str) -> Select[Definition]:
    """The versions of a name, newest first."""
    query = select(Definition).where(Definition.kind == kind, Definition.key == key_of(name))
    return query.order_by(Definition.version.desc())


def versions(session: Session, definition: Definition) -> Sequence[Definition]:
    kind: Any = definition.kind
    stored = session.scalars(named(kind, definition.name)).all()
    if definition.key == ALL_STANDARDS and (today := built_in_policy(session)).id is None:
        return [today, *stored]
    return stored


def latest(session: Session, kind: Kind) -> Sequence[Definition]:
    """The latest version of each of the team's names."""
    own = (Definition.kind == kind, Definition.key != ALL_STANDARDS)
    ids = select(func.max(Definition.id)).where(*own).group_by(Definition.key)
    return session.scalars(
        select(Definition).where(Definition.id.in_(ids)).order_by(Definition.key)
    ).all()
