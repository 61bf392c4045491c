"""Finds the stored cases that are nearest to a case."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from pydantic import Field
from sqlalchemy import Connection, func, insert, select
from sqlalchemy.orm import Session, aliased, joinedload

from app.case_data import nearness
from app.case_data.differences import Difference, differences
from app.case_data.listing import inputs_hash
from app.formatting import input_value, path_in_words
from app.storage.models.cases import StoredCase
from app.storage.models.search import CasePlace
from app.storage.search.history import CaseSummary

SHOWN = 5
_EACH_WAY = 150
_MEASURED = 20
_MAX_DIFFERENCES = 20
_TOLD = 3


class SimilarCase(CaseSummary):
    """A past case, and how it differs."""

    identical: bool = Field(description="The same inputs, whatever their units and names.")
    distance: float = Field(
        description="How far apart the cases are, in steps. One step is 10 K, or a "
        "factor of 1.5, in "
        "one condition."
    )
    differences: list[Difference] = Field(
        description="The first 20 differences, each with the stored case's value and "
        "then that of the "
        "case you asked about."
    )

    @property
    def in_words(self) -> str:
        """Its own values of the first few inputs that differ; another cell counts as one."""
        if self.identical:
            return "Identical inputs"
        found = self.differences
        if len(found) == _MAX_DIFFERENCES and found[0].path == "cell.name":
            found = [each for each in found if each is found[0] or each.path[:5] != "cell."]
        parts = [
            f"{path_in_words(each.path.removeprefix('scenario.'))}: "
            + ("not set" if each.values[0] is None else input_value(each.path, each.values[0]))
            for each in found[:_TOLD]
        ]
        return "; ".join(parts) + ("; and more" if len(found) > _TOLD else "")


def add(connection: Connection, case_id: int, case: Mapping[str, Any]) -> None:
    sketch = nearness.sketch(nearness.features(case))
    rows = [
        {"place": place, "case_id": case_id, "sketch": sketch.tobytes()}
        for place in nearness.places(_kind(case), sketch).tolist()
    ]
    connection.execute(insert(CasePlace), rows)


def similar(session: Session, case: Mapping[str, Any], other_than: int = 0) -> list[SimilarCase]:
    """Cases of the same kind, nearest first. Of those with equal inputs, only the newest."""
    own = nearness.features(case)
    hashes = select(StoredCase.inputs_hash).where(StoredCase.id.in_(_nearby(session, case, own)))
    twin = aliased(StoredCase)
    newest = select(func.max(twin.id)).where(twin.id != other_than)
    ids = [
        session.scalar(newest.where(twin.inputs_hash == digest))
        for digest in {inputs_hash(case), *session.scalars(hashes)}
    ]
    query = select(StoredCase).where(StoredCase.id.in_(ids), StoredCase.kind == _kind(case))
    measured = [
        (float(nearness.distance(own, nearness.features(stored.content.inputs))), stored)
        for stored in session.scalars(query.options(joinedload(StoredCase.content)))
    ]
    same = inputs_hash(case)
    measured.sort(key=lambda pair: (round(pair[0], 9), pair[1].inputs_hash != same, -pair[1].id))
    return [_described(stored, distance, case) for distance, stored in measured[:SHOWN]]


def _kind(case: Mapping[str, Any]) -> str:
    return case.get("scenario", {}).get("kind", "")


def _nearby(session: Session, case: Mapping[str, Any], own: nearness.Features) -> list[int]:
    """The cases with the nearest sketches among those on either side of its places."""
    sketch = nearness.sketch(own)
    sketches: dict[int, bytes] = {}
    rows = select(CasePlace.case_id, CasePlace.sketch).limit(_EACH_WAY)
    for curve, place in enumerate(nearness.places(_kind(case), sketch).tolist()):
        first, last = nearness.span(_kind(case), curve)
        for side in (
            rows.where(CasePlace.place.between(place, last)).order_by(CasePlace.place),
            rows.where(CasePlace.place.between(first, place - 1)).order_by(CasePlace.place.desc()),
        ):
            sketches |= {row[0]: row[1] for row in session.connection().execute(side)}
    others = np.frombuffer(b"".join(sketches.values()), sketch.dtype).reshape(-1, len(sketch))
    nearest = np.argsort(((others - sketch) ** 2).sum(axis=1), kind="stable")[:_MEASURED]
    return np.array(list(sketches), dtype=np.int64)[nearest].tolist()


def _described(stored: StoredCase, distance: float, case: Mapping[str, Any]) -> SimilarCase:
    found = differences([stored.content.inputs, case])
    return SimilarCase(
        **dict(CaseSummary.model_validate(stored)),
        identical=all(difference.path == "cell.name" for difference in found),
        distance=round(distance, 4),
        differences=found[:_MAX_DIFFERENCES],
    )
