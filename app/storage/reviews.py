"""Approvals, rejections and comments. They are only ever added, and change no verdict."""

from collections.abc import Iterator
from datetime import UTC, datetime
from typing import Literal

from pydantic import BaseModel, ConfigDict
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.storage import audit
from app.storage.models.cases import StoredCase
from app.storage.models.definitions import PolicyRun, Review
from app.storage.search import labels
from scenarios.inputs.errors import Fault
from scenarios.inputs.schema import Note, Schema, entry

Decision = Literal["approve", "reject", "comment"]
Reviewed = StoredCase | PolicyRun
DONE = {"approve": "approved", "reject": "rejected", "comment": "commented"}


class NewReview(Schema):
    """A reviewer's decision. Only an approval may go without a comment."""

    decision: Decision = entry("Decision")
    comment: Note = entry("Comment", default="")

    def faults(self) -> Iterator[Fault]:
        if self.decision != "approve" and not self.comment.strip():
            yield Fault("comment", "say why" if self.decision == "reject" else "is empty")


class GivenReview(BaseModel):
    """A stored review."""

    model_config = ConfigDict(from_attributes=True)

    id: int
    created_at: datetime
    created_by: str
    decision: Decision
    comment: str

    @property
    def done(self) -> str:
        return DONE[self.decision]


def subject_of(reviewed: Reviewed) -> str:
    return (
        f"case {reviewed.id}" if isinstance(reviewed, StoredCase) else f"policy run {reviewed.id}"
    )


def add(session: Session, reviewed: Reviewed, new: NewReview, actor: str) -> GivenReview:
    is_case = isinstance(reviewed, StoredCase)
    if isinstance(reviewed, StoredCase) and new.decision != "comment":
        session.refresh(reviewed, with_for_update=True)
        labels.refile(session, reviewed, {"review": DONE[new.decision]})
    review = Review(
        subject=subject_of(reviewed),
        created_at=datetime.now(UTC),
        created_by=actor,
        decision=new.decision,
        comment=new.comment.replace("\r\n", "\n").strip(),
    )
    session.add(review)
    session.flush()
    details = {"comment": review.comment, "inputs_hash": reviewed.inputs_hash}
    action = f"{'case' if is_case else 'policy'}.{new.decision}"
    audit.record(session, actor, action, review.subject, details)
    return GivenReview.model_validate(review)


def of(session: Session, reviewed: Reviewed) -> list[GivenReview]:
    """Oldest first."""
    query = select(Review).where(Review.subject == subject_of(reviewed)).order_by(Review.id)
    return [GivenReview.model_validate(review) for review in session.scalars(query)]


def standing(reviews: list[GivenReview]) -> GivenReview | None:
    """The latest approval or rejection."""
    return next((each for each in reversed(reviews) if each.decision != "comment"), None)
