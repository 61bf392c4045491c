"""Shortens a summary until it fits, and says what it left to the full report."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import accumulate
from typing import NamedTuple

from app.presentation.findings import KINDS, Finding
from app.presentation.panels.panel import Panel, Status
from app.presentation.reports.fonts import plottable
from app.presentation.reports.report import Pairs, Report, Section, Summary

_GRAVITY = {"fail": 0, "inconclusive": 1, "flag": 1}
_ELLIPSIS = " […]"
# A hash is worth nothing in part.
_HASH_LENGTH = 64


class Room(NamedTuple):
    """The most findings, rows of the table, rows of other lists, and characters of one text."""

    findings: int
    rows: int
    pairs: int
    characters: int


ROOMS = (
    Room(24, 24, 14, 1000),
    Room(14, 14, 10, 600),
    Room(10, 10, 8, 420),
    Room(7, 8, 7, 300),
    Room(5, 6, 6, 200),
    Room(4, 4, 5, 120),
    Room(3, 2, 3, 64),
    Room(1, 1, 2, 40),
)
"""From roomy to tight. The last fits two pages whatever the text."""


def shortened(summary: Summary, room: Room) -> Summary:
    was_clipped = False

    def clip(text: str, most: int = room.characters) -> str:
        nonlocal was_clipped
        text = " ".join(text.split())
        short = _clipped(text, most)
        was_clipped |= short != text
        return short

    def pairs(rows: Pairs) -> Pairs:
        return [(clip(label, name), clip(text)) for label, text in rows]

    name = max(40, room.characters // 5)
    findings, left_out = _gravest(summary.findings, room.findings)
    omitted = [_counted(count, kind) for kind, count in left_out.items()]
    for noun, rows in (("condition", summary.conditions), ("source", summary.basis)):
        omitted += [_counted(len(rows) - room.pairs, noun)] * (len(rows) > room.pairs)
    if table := summary.table:
        table = _gravest_rows(table, room.rows)
        rows_shown = [
            [
                clip(c, name if at == 0 else 2 * name) if isinstance(c, str) else c
                for at, c in enumerate(row)
            ]
            for row in table.rows
        ]
        headings = [clip(each, name) for each in table.headings]
        table = replace(table, title=clip(table.title, name), rows=rows_shown, headings=headings)
    short = replace(
        summary,
        title=clip(summary.title, min(room.characters, 200)),
        subtitle=clip(summary.subtitle, 2 * name),
        verdict=replace(summary.verdict, text=clip(summary.verdict.text, 2 * name)),
        headline=clip(summary.headline),
        review=clip(summary.review, 2 * name),
        figures=[
            each._replace(value=clip(each.value, 40), note=clip(each.note, 80))
            for each in summary.figures
        ],
        table=table,
        findings=[
            each._replace(
                text=clip(each.text), remedy=clip(each.remedy), where=clip(each.where, name)
            )
            for each in findings
        ],
        conditions=pairs(summary.conditions[: room.pairs]),
        basis=pairs(summary.basis[: room.pairs]),
        record=[(label, clip(text, max(name, _HASH_LENGTH))) for label, text in summary.record],
    )
    said = [f"The full report has {_listed(omitted)}."] if omitted else []
    said += ["Text that ends in […] is whole in the full report."] * was_clipped
    return replace(short, omitted=" ".join(said))


def appendices(report: Report, short: Summary) -> list[Section]:
    """Numbered, and led by the whole summary if any of it was left out."""
    sections, whole = list(report.appendices), report.summary
    lost_rows = whole.table and short.table and len(short.table.rows) < len(whole.table.rows)
    if sections and (short.omitted or lost_rows):
        said = [("Name", whole.title), ("Result", whole.verdict.text), ("Why", whole.headline)]
        said += [(each.label, f"{each.value} {each.note}") for each in whole.figures]
        panels = [
            Panel("", [*said, *((each.label, each.in_words()) for each in whole.findings)]),
            *filter(None, [whole.table]),
            Panel("Conditions", whole.conditions),
            Panel("What the answer rests on", whole.basis),
            Panel("Record", whole.record),
        ]
        sections.insert(0, Section("The summary, unabridged", panels))
    return [
        Section(f"Appendix {number}. {each.title}", each.blocks)
        for number, each in enumerate(sections, start=1)
    ]


def _clipped(text: str, most: int) -> str:
    """A character that the font lacks may be shown by its code, and counts as that."""
    lengths = accumulate(len(plottable(character)) for character in text[: most + 1])
    fitting = sum(length <= most for length in lengths)
    if fitting == len(text):
        return text
    # A number that is cut in two would read as another number.
    whole_words = text[: fitting + 1].rpartition(" ")[0]
    return (whole_words if len(whole_words) > fitting // 2 else text[:fitting]) + _ELLIPSIS


def _gravest(findings: Sequence[Finding], most: int) -> tuple[list[Finding], Counter[str]]:
    """The first of each kind that is no mere remark, then the gravest; and how many others."""
    kinds = [each.kind for each in findings]

    def rank(at: int) -> tuple[bool, int]:
        is_first = kinds.index(kinds[at]) == at and findings[at].tone != "neutral"
        return not is_first, list(KINDS).index(kinds[at])

    order = sorted(range(len(findings)), key=rank)
    return [findings[at] for at in sorted(order[:most])], Counter(kinds[at] for at in order[most:])


def _gravest_rows(table: Panel, most: int) -> Panel:
    """The gravest then come first, and those that are left out are counted by their verdict."""
    if len(table.rows) <= most:
        return table
    statuses = [next((c for c in row if isinstance(c, Status)), None) for row in table.rows]
    gravities = [_GRAVITY.get(each.tone, 2) if each else 2 for each in statuses]
    order = sorted(range(len(statuses)), key=gravities.__getitem__)
    counts = Counter(each.text.lower() for at in order[most:] if (each := statuses[at]))
    which = f": {_listed(f'{n} {verdict}' for verdict, n in counts.items())}" if counts else ""
    note = f"The full report has {_counted(len(order) - most, 'row')}{which}."
    rows = [table.rows[at] for at in order[:most]]
    return replace(table, rows=rows, notes=[note, *table.notes])


def _counted(count: int, noun: str) -> str:
    plural = "remedies" if noun == "remedy" else f"{noun}s"
    return f"{count} more {noun if count == 1 else plural}"


def _listed(items: Iterable[str]) -> str:
    *others, last = items
    return f"{', '.join(others)} and {last}" if others else last
