"""How a table in a case was read. It stays with the rows, wherever the case is stored or sent."""

import re
from collections.abc import Iterable
from typing import Self

from scenarios.inputs.schema import Note, Schema, Temperature, entry

_REMARK = re.compile(r"# (Note|Sign|Gap|Current|Coldest|Hottest|Peak): (.*)\n")
_MOST_NOTES = 50
_LONGEST_NOTE = 1_000


class Provenance(Schema):
    """Tcrit writes this when it reads a table."""

    notes: list[Note] = entry("Notes", default=[], max_length=_MOST_NOTES)
    sign: Note | None = entry("Sign", "Why the signs differ from those in the file.", default=None)
    gap: Note | None = entry("Gap", "Where the log has no rows for a long time.", default=None)
    current: Note | None = entry(
        "Current", "A current that the file logs beside the temperature.", default=None
    )
    coldest: Temperature | None = entry(
        "Coldest air", "The air temperature that the file logs beside the load.", default=None
    )
    hottest: Temperature | None = entry(
        "Hottest air", "The air temperature that the file logs beside the load.", default=None
    )
    peak: Temperature | None = entry(
        "Peak", "The highest temperature in a column that may be the cell's.", default=None
    )

    @classmethod
    def of(cls, notes: Iterable[str], sign: str = "", gap: str = "", **beside: str) -> Self:
        def brief(text: str) -> str:
            return " ".join(text.split())[:_LONGEST_NOTE]

        kept = [brief(note) for note in notes][:_MOST_NOTES]
        said = {key: brief(text) or None for key, text in dict(beside, sign=sign, gap=gap).items()}
        return cls.model_validate({"notes": kept} | said)

    @classmethod
    def split(cls, text: str) -> tuple[Self | None, str]:
        """What the remarks on top of a table say, and the table with blank lines in their place."""
        said: dict[str, list[str]] = {}
        end = 0
        while found := _REMARK.match(text, end):
            said.setdefault(found[1].lower(), []).append(found[2])
            end = found.end()
        if not end:
            return None, text
        read = cls.of(said.pop("note", []), **{key: " ".join(each) for key, each in said.items()})
        return read, "\n" * text.count("\n", 0, end) + text[end:]

    def remarks(self) -> str:
        """As lines on top of a table that a case holds as text."""
        stated = self.resolved()
        said = [*(("note", note) for note in stated.pop("notes", [])), *stated.items()]
        return "".join(f"# {key.title()}: {' '.join(text.split())}\n" for key, text in said if text)

    def in_words(self) -> str:
        return " ".join(filter(None, (*self.notes, self.sign, self.gap)))
