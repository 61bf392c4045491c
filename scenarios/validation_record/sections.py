"""The rows as they were when last recorded. They ship, so reading them runs no model."""

from collections.abc import Iterable
from functools import cache
from pathlib import Path

from pydantic import BaseModel, ConfigDict

from scenarios.validation_record.rows import Row

_FOLDER = Path(__file__).with_name("recorded")


class Section(BaseModel):
    """The rows of one module in `sources`."""

    model_config = ConfigDict(frozen=True, defer_build=True)

    name: str
    title: str
    method: str
    rows: list[Row]

    def reasons(self) -> dict[str | None, int]:
        """The reasons for its misses, numbered from 1."""
        distinct = dict.fromkeys(row.reason for row in self.rows if row.reason)
        return {reason: number for number, reason in enumerate(distinct, 1)}


@cache
def recorded() -> dict[str, Section]:
    paths = sorted(_FOLDER.glob("*.json"), key=lambda path: path.stem)
    return {path.stem: Section.model_validate_json(path.read_bytes()) for path in paths}


def recorded_rows(cell: str | None = None) -> list[Row]:
    """All of them, or those about one library cell."""
    rows = (row for section in recorded().values() for row in section.rows)
    return [row for row in rows if cell in (None, row.cell)]


def save(section: Section) -> Path:
    if unexplained := [row.quantity for row in section.rows if not (row.within or row.reason)]:
        raise ValueError(f"these rows miss and give no reason: {'; '.join(unexplained)}")
    if unsided := [row.quantity for row in section.rows if not row.within and row.unsafe is None]:
        raise ValueError(f"these rows miss and name no unsafe side: {'; '.join(unsided)}")
    path = _FOLDER / f"{section.name}.json"
    path.write_text(section.model_dump_json(indent=1) + "\n", "utf-8")
    recorded.cache_clear()
    return path


def tally(rows: Iterable[Row]) -> str:
    outcomes = [row.within for row in rows]
    return f"{sum(outcomes)} of {len(outcomes)}"


def filtered(cell: str | None = None, source: str | None = None) -> list[Section]:
    """The sections, with only the rows of a library cell or of a source, by its start."""

    def wanted(section: Section, row: Row) -> bool:
        start = (source or "").lower()
        named = section.name == start or row.source.lower().startswith(start)
        return named and (not cell or row.cell == cell)

    sections = (
        section.model_copy(update={"rows": [row for row in section.rows if wanted(section, row)]})
        for section in recorded().values()
    )
    return [section for section in sections if section.rows]
