"""Finds the first cases that meet some conditions, without reading them all.

What is common turns up among the first few thousand cases. For the rest, indexes name the blocks
of cases in which each condition may hold, and only the blocks that all of them name are read.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, islice

from sqlalchemy import ColumnElement, Select, func, or_, select
from sqlalchemy.orm import Session

from app.storage.models.cases import StoredCase
from app.storage.search.terms import BLOCK

_FIRST_LOOK = 4000
_MAX_CLUES = 20_000
_RANGES_AT_ONCE = 25
_LONG = 4 * BLOCK


@dataclass(frozen=True)
class Condition:
    test: ColumnElement[bool]
    clues: Select[int] | None = None
    """From an index: at least one case of every block in which the test holds."""


def first_matches(
    session: Session, conditions: Sequence[Condition], ids: range, count: int
) -> list[int]:
    """Up to `count` of `ids`, in their order."""
    # Tests are wrapped so that the database walks the ids and is not tempted by another index.
    tests = [func.coalesce(condition.test, False) for condition in conditions]
    found: list[int] = []
    for stretches in _stretches(session, conditions, ids):
        within = or_(*(StoredCase.id.between(first, last) for first, last in stretches))
        # To spare itself a sort of several ranges, a database would rather walk the whole table.
        key = StoredCase.id + 0 if len(stretches) > 1 else StoredCase.id.expression
        order = key.asc() if ids.step > 0 else key.desc()
        query = select(StoredCase.id).where(within, *tests).order_by(order)
        found += session.scalars(query.limit(count - len(found)))
        if len(found) == count:
            break
    return found


def _stretches(
    session: Session, conditions: Sequence[Condition], ids: range
) -> Iterator[list[tuple[int, int]]]:
    """Ranges of ids to read, a query's worth at a time."""
    if ids:
        yield [_ends(ids[:_FIRST_LOOK])]
    if not (rest := ids[_FIRST_LOOK:]):
        return
    first, last = _ends(rest)
    blocks = _likely_blocks(session, conditions)
    if blocks is None:
        yield [(first, last)]
        return
    ordered = sorted(block for block in blocks if first // BLOCK <= block <= last // BLOCK)
    runs = [[b for _, b in run] for _, run in groupby(enumerate(ordered), lambda p: p[1] - p[0])]
    ranges = [(max(run[0] * BLOCK, first), min((run[-1] + 1) * BLOCK - 1, last)) for run in runs]
    for is_long, pending in groupby(ranges[:: ids.step], lambda ends: ends[1] - ends[0] > _LONG):
        while batch := list(islice(pending, 1 if is_long else _RANGES_AT_ONCE)):
            yield batch


def _likely_blocks(session: Session, conditions: Sequence[Condition]) -> set[int] | None:
    """None if no condition is rare enough to narrow the search."""
    blocks: set[int] | None = None
    for clues in (each.clues for each in conditions if each.clues is not None):
        some = clues.limit(_MAX_CLUES).subquery()
        if session.scalar(select(func.count()).select_from(some)) == _MAX_CLUES:
            continue
        named = set(session.connection().scalars(select(clues.subquery().c[0] // BLOCK).distinct()))
        blocks = named if blocks is None else blocks & named
        if len(blocks) <= _RANGES_AT_ONCE:
            break
    return blocks


def _ends(ids: range) -> tuple[int, int]:
    return min(ids[0], ids[-1]), max(ids[0], ids[-1])
