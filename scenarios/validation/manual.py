"""The validation record as a page of the manual."""

from collections.abc import Iterable, Iterator, Sequence

from scenarios.validation_record.rows import BASES
from scenarios.validation_record.sections import Section, tally

_INTRODUCTION = """\
# Validation

This page lists every comparison of Tcrit with a measurement or with another solver, including those
that miss their tolerance. No tolerance was widened to make a row pass. The app shows the same rows at
`/validation`. `GET /api/v1/validation` returns them, and takes the filters `?cell=` and `?source=`.

ARC is accelerating rate calorimetry, DSC is differential scanning calorimetry, and SEI is the solid
electrolyte interphase. The [glossary](../glossary.md) explains the other terms, and the
[bibliography](../bibliography.md) lists the sources.

| Command or option | What it does |
|---|---|
| `tcrit validate` | Reruns every comparison, and exits with 1 if a row misses its tolerance and is not recorded as a known miss |
| `--source NAME` | Runs only the section with this name, or those with rows from this source. It may be repeated. |
| `--data DIR` | Names the folder of measurements, which do not ship with Tcrit. The default is `TCRIT_DATA`, or else `data`. |
| `--quick`, `--recorded` | Reads the slow sections, or all sections, from the record without rerunning them |
| `--json` | Prints a list of rows, each with `source`, `quantity`, `published`, `model`, `unit`, `tolerance`, `within`, `basis`, `target`, `reason`, `cell`, and whether it was `rerun` |
| `python -m scenarios.validation NAME…` | Reruns those sections and records the results. `--all` does so for every section. |
| `python -m scenarios.validation --doc docs/reference/validation.md` | Writes this page from the record |

If a section's measurements or the optional packages that it needs are missing, `tcrit validate` reads it
from the record and says so.
"""  # noqa: E501


def manual_page(sections: Sequence[Section]) -> str:
    return "\n".join(_lines(sections)) + "\n"


def _lines(sections: Sequence[Section]) -> Iterator[str]:
    yield _INTRODUCTION
    yield from _table(("Basis", "Meaning"), ((f"`{b}`", m.capitalize()) for b, m in BASES.items()))
    yield ""
    yield from _table(
        ("Section", "Name", "Within tolerance"),
        ((section.title, f"`{section.name}`", tally(section.rows)) for section in sections),
    )
    for section in sections:
        numbers = section.reasons()
        yield f"\n## {section.title}\n\n{section.method}\n"
        yield from _table(
            ("Source", "Quantity", "Published", "Model", "Basis", "Within"),
            (
                (
                    *(row.source, row.quantity, row.target, row.outcome, row.basis),
                    f"**no** ({numbers[row.reason]})" if row.reason else "yes",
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
