"""How a table in a case was read. It stays with the rows, wherever the case is stored or sent."""

import re
from collections.abc import Iterable
from typing import Annotated, Self

from scenarios.inputs import units
from scenarios.inputs.schema import Measure, Note, Schema, Temperature, entry

_REMARK = re.compile(
    r"# (Note|Sign|Gap|Current|Peak|(?:Cold|Hott)est(?: (?:dis)?charge)?|(?:Low|High)est voltage)"
    r": (.*)\n"
)
_MOST_NOTES = 50
_LONGEST_NOTE = 1_000
_OF_THE_CELL = "Of the columns that may be the cell's, while the load flows that way."
_OF_THE_FILE = "Of a cell or of a pack, as the file logs it beside the load."
_Voltage = Annotated[float, Measure(units.VOLTAGE, 0, 2000)]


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
    coldest_charge: Temperature | None = entry("Coldest charge", _OF_THE_CELL, default=None)
    hottest_charge: Temperature | None = entry("Hottest charge", _OF_THE_CELL, default=None)
    coldest_discharge: Temperature | None = entry("Coldest discharge", _OF_THE_CELL, default=None)
    hottest_discharge: Temperature | None = entry("Hottest discharge", _OF_THE_CELL, default=None)
    lowest_voltage: _Voltage | None = entry("Lowest voltage", _OF_THE_FILE, default=None)
    highest_voltage: _Voltage | None = entry("Highest voltage", _OF_THE_FILE, default=None)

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
            said.setdefault(found[1].lower().replace(" ", "_"), []).append(found[2])
            end = found.end()
        if not end:
            return None, text
        read = cls.of(said.pop("note", []), **{key: " ".join(each) for key, each in said.items()})
        return read, "\n" * text.count("\n", 0, end) + text[end:]

    def remarks(self) -> str:
        """As lines on top of a table that a case holds as text."""
        stated = self.resolved()
        said = [*(("note", note) for note in stated.pop("notes", [])), *stated.items()]
        return "".join(
            f"# {key.capitalize().replace('_', ' ')}: {' '.join(text.split())}\n"
            for key, text in said
            if text
        )

    def in_words(self) -> str:
        return " ".join(filter(None, (*self.notes, self.sign, self.gap)))
