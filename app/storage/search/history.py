"""Searches the stored cases, for the history page, the API and the command line alike."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, time
from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field
from sqlalchemy import func, select, true
from sqlalchemy.orm import InstrumentedAttribute, Session

from app.storage.models.base import MAX_IDENTIFIER
from app.storage.models.cases import StoredCase
from app.storage.query import Query, Text
from app.storage.search import terms
from app.storage.search.labels import tidy_tags
from app.storage.search.scanning import Condition, first_matches
from scenarios import InputError

Verdict = Literal["pass", "fail", "inconclusive"]
MAX_EXPORTED = 50_000
_ANY = 1e308
_Id = Annotated[int, Field(ge=0, le=MAX_IDENTIFIER)]
_Number = Annotated[
    float,
    Field(allow_inf_nan=False),
    BeforeValidator(lambda value: value.replace(",", ".") if isinstance(value, str) else value),
]


class Selection(Query):
    """Which cases to list. All conditions must hold, and ranges include their ends."""

    q: Text | None = Field(None, description="Words in the name, labels, cell, scenario or events.")
    cell: Text | None = Field(None, description="The cell's name.")
    kind: Text | None = Field(None, description="The kind of scenario, such as oven.")
    verdict: Verdict | None = Field(None, description="The verdict.")
    project: Text | None = Field(None, description="The project.")
    tag: Text | None = Field(
        None, description="Tags, separated by commas. A case must have them all."
    )
    policy: Text | None = Field(None, description="The policy whose run stored the case.")
    review: Literal["approved", "rejected", "none"] | None = Field(
        None, description="The latest decision of a reviewer."
    )
    inputs_hash: Text | None = Field(None, description="The hash of the inputs, as in a report.")
    min_soc_percent: _Number | None = Field(None, description="State of charge at least, %.")
    max_soc_percent: _Number | None = Field(None, description="State of charge at most, %.")
    min_exposure_c: _Number | None = Field(None, description="Hottest ambient at least, °C.")
    max_exposure_c: _Number | None = Field(None, description="Hottest ambient at most, °C.")
    min_peak_c: _Number | None = Field(None, description="Peak cell temperature at least, °C.")
    max_peak_c: _Number | None = Field(None, description="Peak cell temperature at most, °C.")
    min_margin_k: _Number | None = Field(None, description="Margin at least, K.")
    max_margin_k: _Number | None = Field(None, description="Margin at most, K.")
    min_runaway_s: _Number | None = Field(None, description="Runs away no sooner than this, s.")
    max_runaway_s: _Number | None = Field(None, description="Runs away no later than this, s.")
    since: date | None = Field(None, description="Stored on or after this day (UTC).")
    until: date | None = Field(None, description="Stored on or before this day (UTC).")


class CaseFilter(Selection):
    """A page of them."""

    before: _Id | None = Field(None, description="The page of cases older than this id.")
    after: _Id | None = Field(None, description="The page of cases newer than this id.")
    limit: int = Field(25, ge=1, le=200, description="The number of cases on a page.")


class CaseSummary(BaseModel):
    """A row of the history."""

    model_config = ConfigDict(from_attributes=True)

    id: int
    created_at: datetime
    name: str
    cell: str
    kind: str
    verdict: Verdict
    exposure_temperature_c: float | None
    peak_temperature_c: float | None
    runaway_time_s: float | None
    version: str
    margin_k: float | None
    soc_percent: float | None
    cell_version: int | None
    policy: str | None
    policy_version: int | None
    created_by: str | None
    project: str | None
    tags: list[str]
    notes: str | None
    review: str | None
    inputs_hash: str


@dataclass(frozen=True)
class Page:
    """Cases, newest first, and the `before` and `after` values that give the adjoining pages."""

    cases: list[CaseSummary]
    older: int | None
    newer: int | None


def search(session: Session, wanted: CaseFilter) -> Page:
    """One page. Pages are cut by id, so a deep page is as quick as the first and none shifts."""
    backwards = wanted.after is not None and wanted.before is None
    ids = _all_ids(session)[wanted.after or 0 : wanted.before and wanted.before - 1]
    found = _matches(session, wanted, ids if backwards else ids[::-1], wanted.limit + 1)
    rows = summaries(session, found)
    if not (cases := rows[: wanted.limit]):
        return Page([], None, None)
    more = len(rows) > wanted.limit
    if backwards:
        cases.reverse()
    has_older, has_newer = (True, more) if backwards else (more, wanted.before is not None)
    return Page(cases, cases[-1].id if has_older else None, cases[0].id if has_newer else None)


def every_id(session: Session, wanted: Selection, most: int, purpose: str) -> list[int]:
    """The cases of all pages, newest first. More than `most` are refused, never cut short."""
    ids = _matches(session, wanted, _all_ids(session)[::-1], most + 1)
    if len(ids) > most:
        raise InputError(
            f"more than {most:,} cases match, which is the limit for {purpose}; add a filter"
        )
    return ids


def table(session: Session, wanted: Selection) -> list[list[object]]:
    """For a spreadsheet, headings first."""
    found = summaries(session, every_id(session, wanted, MAX_EXPORTED, "an export"))
    return [list(CaseSummary.model_fields), *([value for _, value in case] for case in found)]


def summaries(session: Session, ids: list[int]) -> list[CaseSummary]:
    columns = [getattr(StoredCase, name) for name in CaseSummary.model_fields]
    found = {
        row.id: CaseSummary.model_validate(row)
        for start in range(0, len(ids), 1000)
        for row in session.execute(
            select(*columns).where(StoredCase.id.in_(ids[start : start + 1000]))
        )
    }
    return [found[case_id] for case_id in ids]


def distinct(session: Session, column: InstrumentedAttribute[Any], limit: int = 200) -> list[str]:
    """A column's values, found by one index look-up each instead of a scan of every case."""
    names: list[str] = []
    while len(names) < limit:
        name = session.scalar(select(func.min(column)).where(column > (names[-1] if names else "")))
        if name is None:
            break
        names.append(name)
    return names


def _all_ids(session: Session) -> range:
    return range(1, (session.scalar(select(func.max(StoredCase.id))) or 0) + 1)


def _matches(session: Session, wanted: Selection, ids: range, count: int) -> list[int]:
    conditions = [*_word_conditions(wanted), *_range_conditions(wanted)]
    return first_matches(session, conditions, ids, count)


def _word_conditions(wanted: Selection) -> Iterator[Condition]:
    for pair in terms.pairs(dict(wanted)):
        yield Condition(true(), terms.cases_near_terms(pair, pair))
    for word in dict.fromkeys(terms.words(wanted.q or "")):
        yield Condition(terms.has_word(word), terms.cases_near_word(word))
    facets = [(name, getattr(wanted, name)) for name in terms.FACETS]
    for name, value in (*facets, *(("tag", tag) for tag in tidy_tags([wanted.tag or ""]))):
        if (name, value) == ("review", "none"):
            yield Condition(StoredCase.review.is_(None))
        elif value is not None:
            term = terms.facet(name, value)
            yield Condition(terms.has_term(term), terms.cases_near_terms(term, term))
    if wanted.inputs_hash:
        same = StoredCase.inputs_hash == wanted.inputs_hash.strip().lower()
        yield Condition(same, select(StoredCase.id).where(same))


def _range_conditions(wanted: Selection) -> Iterator[Condition]:
    for column, low, high in (
        (StoredCase.soc_percent, wanted.min_soc_percent, wanted.max_soc_percent),
        (StoredCase.exposure_temperature_c, wanted.min_exposure_c, wanted.max_exposure_c),
        (StoredCase.peak_temperature_c, wanted.min_peak_c, wanted.max_peak_c),
        (StoredCase.margin_k, wanted.min_margin_k, wanted.max_margin_k),
        (StoredCase.runaway_time_s, wanted.min_runaway_s, wanted.max_runaway_s),
    ):
        if low is not None or high is not None:
            within = column.between(-_ANY if low is None else low, _ANY if high is None else high)
            yield Condition(within, select(StoredCase.id).where(within))
    if wanted.since or wanted.until:
        first, last = wanted.since or date.min, wanted.until or date.max
        moments = datetime.combine(first, time.min, UTC), datetime.combine(last, time.max, UTC)
        days = terms.cases_near_terms(terms.facet("day", first), terms.facet("day", last))
        yield Condition(StoredCase.created_at.between(*moments), days)
