"""The validation record as a page of the manual."""

from collections.abc import Iterable, Iterator, Sequence

from scenarios.validation_record.rows import BASES
from scenarios.validation_record.sections import Section, tally

_INTRODUCTION = """\
# Validation

Every comparison of Tcrit with another solver or with a measurement, the misses included. No
tolerance was widened to make a row pass. The app shows the same rows at `/validation`, and
`GET /api/v1/validation` returns them (`?cell=` and `?source=` filter).

| Command | Does |
|---|---|
| `tcrit validate` | Reruns every comparison, and exits with 1 if one misses that is not recorded as a miss |
| `--source NAME` | Only the sections with this name, or with rows from this source. May be repeated |
| `--data DIR` | The folder of measurements, which do not ship. By default `TCRIT_DATA`, or else `data` |
| `--quick`, `--recorded` | Takes the slow sections, or all, from the record |
| `--json` | A list of rows: `source`, `quantity`, `published`, `model`, `unit`, `tolerance`, `within`, `basis`, `target`, `reason`, `cell`, and whether it was `rerun` |
| `python -m scenarios.validation NAME…` | Records those sections anew; `--all` records every one |
| `python -m scenarios.validation --doc docs/reference/validation.md` | Writes this page from the record |

A section whose measurements or extra are missing comes from the record, and the command says so.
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
            yield "\nWhy rows miss:\n"
            yield from (f"{number}. {reason}" for reason, number in numbers.items())


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> Iterator[str]:
    yield f"| {' | '.join(headings)} |"
    yield "|---" * len(headings) + "|"
    for row in rows:
        yield "| " + " | ".join(text.replace("|", "\\|") for text in row) + " |"
