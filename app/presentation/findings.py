"""What there is to say beside the first reason for a verdict, of one case or of many."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from app.case_data.explanation import Explanation

# For each kind of finding, its label and its tone. The gravest comes first.
KINDS = {
    "failure": ("Failure", "fail"),
    "doubt": ("Doubt", "inconclusive"),
    "remedy": ("What to do", "inconclusive"),
    "acknowledgement": ("Acknowledged", "flag"),
    "warning": ("Warning", "flag"),
    "remark": ("Also", "neutral"),
    "note": ("Note", "neutral"),
}
_MOST_NAMED = 4


class Finding(NamedTuple):
    """`where` names the entries that it is about, in a policy run."""

    kind: str
    text: str
    remedy: str = ""
    code: str = ""
    where: str = ""

    @property
    def label(self) -> str:
        return KINDS[self.kind][0]

    @property
    def tone(self) -> str:
        return KINDS[self.kind][1]

    def in_words(self) -> str:
        where = f"{self.where}: " if self.where else ""
        remedy = f" What to do: {self.remedy}" if self.remedy else ""
        return f"{where}{self.text}{remedy}" + (f" ({self.code})" if self.code else "")


def findings_of(verdict: str, explanation: Explanation) -> Iterator[Finding]:
    """The first reason is left out, since it heads the verdict. Its remedy is not."""
    for position, reason in enumerate(explanation.reasons):
        if position:
            kind = "doubt" if reason.code else "failure" if verdict == "fail" else "remark"
            yield Finding(kind, reason.message, reason.remedy, reason.code)
        elif reason.remedy:
            yield Finding("remedy", reason.remedy, code=reason.code)
    for each in explanation.acknowledged:
        yield Finding("acknowledgement", each.message, code=each.code)
    yield from (Finding("warning", warning) for warning in explanation.warnings)
    yield from (Finding("note", note) for note in explanation.notes)


def merged(entries: Sequence[tuple[str, str, Explanation]]) -> list[Finding]:
    """Of entries with a name, a verdict and an explanation. What several share is said once."""
    places: dict[Finding, dict[int, str]] = {}
    for position, (name, verdict, explanation) in enumerate(entries):
        for finding in findings_of(verdict, explanation):
            places.setdefault(finding, {})[position] = name
    found = [
        finding._replace(where=entries_in_words([*names.values()], len(entries)))
        for finding, names in places.items()
    ]
    return sorted(found, key=lambda finding: list(KINDS).index(finding.kind))


def entries_in_words(names: Sequence[str], out_of: int) -> str:
    if len(names) == out_of > 1:
        return "All entries"
    if len(names) > _MOST_NAMED:
        return f"{'; '.join(names[: _MOST_NAMED - 1])}; and {len(names) - _MOST_NAMED + 1} more"
    return "; ".join(names)
