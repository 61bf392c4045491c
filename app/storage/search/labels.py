"""How a case is filed: its project, tags and notes. Unlike the rest of it, they may change."""

from collections.abc import Iterable
from typing import Annotated, Any

from pydantic import BeforeValidator
from sqlalchemy.orm import Session

from app.storage import audit
from app.storage.models.cases import StoredCase
from app.storage.search import terms
from scenarios.inputs.schema import Name, Note, Schema, entry

MAX_TAGS = 20


def tidy_tags(tags: Iterable[str]) -> list[str]:
    """Commas part tags, and each counts once whatever its case."""
    tidied = (" ".join(part.split()) for tag in tags for part in tag.split(","))
    return list({tag.casefold(): tag for tag in tidied if tag}.values())


def _as_tags(value: object) -> object:
    return tidy_tags([value]) if isinstance(value, str) else value


class Labels(Schema):
    """A key that is left out stays as it is, and null clears it."""

    project: Name | None = entry("Project", default=None)
    tags: Annotated[list[Name], BeforeValidator(_as_tags)] | None = entry(
        "Tags", default=None, max_length=MAX_TAGS
    )
    notes: Note | None = entry("Notes", default=None)


def as_columns(labels: dict[str, Any]) -> dict[str, Any]:
    return {
        "project": " ".join((labels.get("project") or "").split()) or None,
        "tags": tidy_tags(labels.get("tags") or ()),
        "notes": (labels.get("notes") or "").replace("\r\n", "\n").strip() or None,
    }


def relabel(session: Session, stored: StoredCase, labels: Labels, actor: str) -> None:
    given = as_columns(dict(labels))
    changes = {key: given[key] for key in sorted(labels.model_fields_set)}
    if before := {k: getattr(stored, k) for k in changes if getattr(stored, k) != changes[k]}:
        refile(session, stored, changes)
        details = {"before": before, "after": {key: changes[key] for key in before}}
        audit.record(session, actor, "case.label", f"case {stored.id}", details)


def refile(session: Session, stored: StoredCase, changes: dict[str, Any]) -> None:
    """Change columns, and with them the words by which the case is found."""
    for key, value in changes.items():
        setattr(stored, key, value)
    # The update takes the row's lock, so what is read next includes any other writer's change.
    session.flush()
    session.refresh(stored, with_for_update=True)
    stored.search_text = terms.search_text(
        vars(stored), stored.content.inputs, stored.content.result
    )
    terms.add(session.connection(), stored.id, stored.search_text)
