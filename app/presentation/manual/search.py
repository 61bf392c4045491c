"""Finds the sections of the manual that hold all the words of a query."""

import re
import unicodedata
from dataclasses import dataclass
from textwrap import shorten

from app.presentation.manual.pages import Page, Section, pages

MAX_QUERY_LENGTH = 200
MAX_HITS = 30


@dataclass(frozen=True)
class Hit:
    page: Page
    section: Section
    excerpt: str


def search(query: str) -> list[Hit]:
    """The best come first: words in the heading, then the whole phrase, then the most matches."""
    phrase = " ".join(_folded(query[:MAX_QUERY_LENGTH]).split())
    words = [re.compile(rf"(?<![a-z]){re.escape(word)}") for word in phrase.split()]
    ranked = []
    for page in pages().values():
        for section in page.sections:
            title, text = _folded(section.title), _folded(section.text)
            if words and all(word.search(title) or word.search(text) for word in words):
                in_title = sum(bool(word.search(title)) for word in words)
                matches = sum(len(word.findall(text)) for word in words)
                hit = Hit(page, section, _excerpt(section.text, words))
                ranked.append(((in_title, phrase in text, matches), hit))
    ranked.sort(key=lambda entry: entry[0], reverse=True)
    return [hit for _, hit in ranked[:MAX_HITS]]


def _excerpt(text: str, words: list[re.Pattern[str]]) -> str:
    parts = text.split()
    first = next((i for i, part in enumerate(parts) if words[0].search(_folded(part))), 0)
    start = max(0, first - 8)
    return ("… " if start else "") + shorten(" ".join(parts[start:]), 220, placeholder=" …")


def _folded(text: str) -> str:
    """Without case and accents, so that "ozdemir" finds Özdemir."""
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text.casefold()))
