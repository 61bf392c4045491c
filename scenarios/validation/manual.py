"""The validation record as a page of the manual."""

from collections.abc import Iterable, Iterator, Sequence

from scenarios.validation_record import summary
from scenarios.validation_record.rows import BASES, Row
from scenarios.validation_record.sections import Section, tally

_INTRODUCTION = """\
# Validation

This page lists every comparison of Tcrit with a measurement, a paper's simulation or another solver, including
those that miss their tolerance. No tolerance was widened to make a row pass. The app shows the same rows at
`/validation`. `GET /api/v1/validation` returns them, and takes the filters `?cell=` and `?source=`.

ARC is accelerating rate calorimetry, DSC is differential scanning calorimetry, and SEI is the solid
electrolyte interphase. The [glossary](../glossary.md) explains the other terms, and the
[bibliography](../bibliography.md) lists the sources.

## Summary
"""  # noqa: E501
_COUNTING = """
The groups are different kinds of evidence, so they are not added up. A miss is on the **unsafe side** if the
model makes a cell look safer than it was: too cool, too late, not running away, or delivering too much charge,
which means too little loss. A miss is **underdetermined** if the paper does not print enough to derive its figure, and its reason then gives the balance that shows this.
A miss can be both.

One published value is one row. A row for a set of tests gives one statistic of that set, such as its median error
or the share inside a band, and is held to a target that Tcrit sets.
A check that cannot fail, such as one that reads back an input, is not a row.
"""  # noqa: E501
_RERUNNING = """
## Rerunning the comparisons

| Command or option | What it does |
|---|---|
| `tcrit validate` | Reruns every comparison, and exits with 1 if the record is not current |
| `--source NAME` | Runs only the section with this name, or those with rows from this source. It may be repeated. |
| `--data DIR` | Names the folder of measurements, which do not ship with Tcrit. The default is `TCRIT_DATA`, or else `data`. |
| `--quick`, `--recorded` | Reads the slow sections, or all sections, from the record without rerunning them |
| `--json` | Prints a list of rows, each with `source`, `quantity`, `published`, `model`, `unit`, `tolerance`, `within`, `basis`, `measured`, `unsafe`, `underdetermined`, `target`, `reason`, `cell`, and whether it was `rerun` |
| `python -m scenarios.validation NAME…` | Reruns those sections and records the results. `--all` does so for every section. |
| `python -m scenarios.validation --doc docs/reference/validation.md` | Writes this page from the record |

The record is current if no row was added, removed or reworded, no figure in a reason has changed, and no value has
moved by more than 2 % of its tolerance or 0.5 % of itself. If a section's measurements or the optional packages that it needs are missing,
`tcrit validate` reads it from the record, unchecked, and says so.

## Sections
"""  # noqa: E501


def manual_page(sections: Sequence[Section]) -> str:
    return "\n".join(_lines(sections)) + "\n"


def summary_table(rows: Iterable[Row]) -> str:
    """The README repeats it."""
    return "\n".join(_table(*summary.table(rows)))


def _lines(sections: Sequence[Section]) -> Iterator[str]:
    yield _INTRODUCTION
    yield summary_table([row for section in sections for row in section.rows])
    yield _COUNTING
    yield from _table(("Basis", "Meaning"), ((f"`{b}`", m.capitalize()) for b, m in BASES.items()))
    yield _RERUNNING
    yield from _table(
        ("Section", "Name", "Within tolerance"),
        ((section.title, f"`{section.name}`", tally(section.rows)) for section in sections),
    )
    for section in sections:
        numbers = section.reasons()
        yield f"\n## {section.title}\n\n{section.method}\n"
        yield from _table(
            ("Source", "Quantity", "Published or target", "Model", "Basis", "Within"),
            (
                (
                    *(row.source, row.quantity, row.target, row.outcome, row.basis_in_words),
                    "yes"
                    if row.within
                    else ", ".join([f"**no** ({numbers[row.reason]})", *row.labels]),
                )
                for row in section.rows
            ),
        )
        if numbers:
            yield "\nWhy the numbered rows miss their tolerance:\n"
            yield from (f"{number}. {reason}" for reason, number in numbers.items())


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> Iterator[str]:
    yield f"| {' | '.join(headings)} |"
    yield "|---" * len(headings) + "|"
    for row in rows:
        yield "| " + " | ".join(text.replace("|", "\\|") for text in row) + " |"
