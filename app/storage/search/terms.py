"""The words by which a case is found, and their index.

A case's `search_text` holds its terms, each after a space. The index only says in which blocks of
cases a term may occur, so a common word costs one row a block, and nothing is ever deleted from it.
"""

import re
import unicodedata
import zlib
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import combinations
from typing import Any

from sqlalchemy import ColumnElement, Connection, Select, bindparam, insert, select

from app.case_data.listing import is_prose
from app.storage.models.cases import StoredCase
from app.storage.models.search import CaseTerm

BLOCK = 64
FACETS = ("cell", "kind", "verdict", "project", "policy", "review")
"""Columns whose values are terms too, so that any mix of filters and words is quick."""

_MAX_TERM = 40
_MAX_FACET = 200
_LAST = "\U0010ffff"
# Runs of digits, runs of letters of the scripts that space their words, and single other signs.
_PARTS = re.compile(r"\d+|[^\W\d_\u0e00-\u0eff\u2e80-\U0010ffff]+|[^\s\-_.,;:/()]")
_IN_BLOCK = select(CaseTerm.term).where(
    CaseTerm.term.in_(bindparam("terms", expanding=True)),
    CaseTerm.case_id.between(bindparam("first"), bindparam("last")),
)


def words(text: str) -> list[str]:
    """The words of a text or a query, without case or accents."""
    plain = unicodedata.normalize("NFKD", text.replace("degC", "°C")).casefold()
    found = (word.strip(',;:"()') or word for word in re.sub("[\u0300-\u036f]", "", plain).split())
    return list(found)


def facet(name: str, value: object) -> str:
    """A term that no word can be taken for."""
    return f"\t{name}=" + "\t".join(str(value).casefold().split())[:_MAX_FACET]


def pairs(values: Mapping[str, Any]) -> list[str]:
    """A term for each two of cell, kind and verdict: each may be common, and the two never meet."""
    given = [facet(key, values[key]) for key in ("cell", "kind", "verdict") if values.get(key)]
    return [f"\t{zlib.crc32((a + b).encode()):08x}" for a, b in combinations(given, 2)]


def search_text(row: Mapping[str, Any], case: Mapping[str, Any], result: Mapping[str, Any]) -> str:
    """From a case's columns, the single values of its scenario, and the events that occurred."""
    texts = [row.get(key) for key in ("name", "notes", "created_by", *FACETS)]
    texts += row["tags"]
    settings = (value for key, value in case.get("scenario", {}).items() if not is_prose(key))
    texts += [value for value in settings if isinstance(value, str) and len(value) <= _MAX_FACET]
    texts += [name for name, event in result.get("events", {}).items() if event and name != "peak"]
    terms = [term for text in texts if text for term in _terms_of(text)]
    terms += [facet(key, row[key]) for key in FACETS if row.get(key)]
    terms += [facet("tag", tag) for tag in row["tags"]]
    terms += [facet("day", row["created_at"].date()), *pairs(row)]
    return f" {' '.join(dict.fromkeys(terms))} "


def add(connection: Connection, case_id: int, text: str) -> None:
    """Index the terms that the case's block lacks. Two writers may both do so; neither waits."""
    terms = text.strip(" ").split(" ")
    first = case_id // BLOCK * BLOCK
    block = {"terms": terms, "first": first, "last": first + BLOCK - 1}
    if new := set(terms) - set(connection.scalars(_IN_BLOCK, block)):
        connection.execute(insert(CaseTerm), [{"term": term, "case_id": case_id} for term in new])


def has_word(word: str) -> ColumnElement[bool]:
    return StoredCase.search_text.contains(f" {word[:_MAX_TERM]}", autoescape=True)


def has_term(term: str) -> ColumnElement[bool]:
    return StoredCase.search_text.contains(f" {term} ", autoescape=True)


def cases_near_word(word: str) -> Select[int]:
    return cases_near_terms(word[:_MAX_TERM], word[:_MAX_TERM] + _LAST)


def cases_near_terms(first: str, last: str) -> Select[int]:
    """A case of each block in which a term of this range may occur."""
    return select(CaseTerm.case_id).where(CaseTerm.term >= first, CaseTerm.term <= last)


@lru_cache(maxsize=1024)
def _terms_of(text: str) -> Iterable[str]:
    return tuple(term[:_MAX_TERM] for word in words(text) for term in _endings(word))


def _endings(word: str) -> Iterator[str]:
    """A word from each of its parts on, so that 18650 finds ncr18650b."""
    yield word
    yield from (word[part.start() :] for part in _PARTS.finditer(word) if part.start())
