"""Changes to a policy, each of which is a new version."""

from sqlalchemy.orm import Session

from app.storage import definitions
from app.storage.models.cases import StoredCase
from app.storage.models.definitions import Definition
from scenarios.inputs.schema import parse
from scenarios.screening.policy import NOT_IN_AN_ENTRY, Policy


def add_case(session: Session, name: str, stored: StoredCase, actor: str) -> Definition:
    """A case's scenario and checks become the last entry of a policy, which may be new.

    What the case acknowledges was meant for its own cell, so the entry does not take it.
    """
    policy = definitions.find(session, "policy", name.partition("@")[0])
    document = policy.document if policy else {"name": name, "entries": []}
    entry = {k: v for k, v in stored.content.inputs.items() if k not in NOT_IN_AN_ENTRY}
    waived = entry.pop("acknowledge", None)
    changed = parse(Policy, document | {"entries": [*document["entries"], entry]}).resolved()
    comment = f"Added the scenario of case {stored.id}."
    if waived:
        comment += f" Its acknowledgement of {', '.join(waived)} was not copied."
    after = policy.version if policy else 0
    return definitions.save(session, "policy", changed, actor, comment, after=after)[0]
