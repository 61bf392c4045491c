"""What a result says in sentences, arranged so that nothing is said twice."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple, Self


class Reason(NamedTuple):
    """A reason for a verdict. Only a doubt has a code.

    Doubts of one code that follow each other share a remedy, which the last of them holds.
    """

    message: str
    code: str = ""
    remedy: str = ""

    @property
    def advice(self) -> str:
        return f"What to do ({self.code}): {self.remedy}"


@dataclass(frozen=True)
class Explanation:
    """The first reason is the headline."""

    reasons: Sequence[Reason]
    acknowledged: Sequence[Reason] = ()
    warnings: Sequence[str] = ()
    notes: Sequence[str] = ()

    @classmethod
    def of(cls, result: Mapping[str, Any]) -> Self:
        """From a result's keys, any of which a stored result may lack."""
        doubts = {each.message: each for each in _reasons(result.get("doubts", ()))}
        messages = dict.fromkeys([*result.get("reasons", ()), *doubts])
        reasons = [doubts.get(message, Reason(message)) for message in messages]
        for position, (reason, following) in enumerate(pairwise(reasons)):
            if reason.code == following.code:
                reasons[position] = reason._replace(remedy="")
        acknowledged = _reasons(result.get("acknowledged", ()))
        # A result repeats each acknowledged doubt as a warning, for programs that read only those.
        repeats = tuple(f"{each.code}: {each.message}" for each in acknowledged)
        return cls(
            reasons,
            acknowledged,
            [warning for warning in result.get("warnings", ()) if not warning.endswith(repeats)],
            result.get("notes", ()),
        )

    def reason_lines(self) -> Iterator[str]:
        """For a terminal: each reason, and below a doubt its code and its remedy."""
        for reason in self.reasons:
            yield reason.message
            if reason.remedy:
                yield f"  {reason.advice}"

    def remark_lines(self) -> Iterator[str]:
        """For a terminal: what was acknowledged, the warnings and the notes."""
        yield from (f"Acknowledged ({each.code}): {each.message}" for each in self.acknowledged)
        yield from (f"Warning: {warning}" for warning in self.warnings)
        yield from (f"Note: {note}" for note in self.notes)

    def doubt_cells(self) -> list[str]:
        """For a spreadsheet, under `DOUBT_COLUMNS`."""
        doubts = [reason for reason in self.reasons if reason.code]
        return [
            ", ".join(dict.fromkeys(each.code for each in doubts)),
            " ".join(each.message for each in doubts),
            " ".join(dict.fromkeys(each.remedy for each in doubts if each.remedy)),
            ", ".join(dict.fromkeys(each.code for each in self.acknowledged)),
        ]


DOUBT_COLUMNS = ("doubts", "doubt_messages", "remedies", "acknowledged")


def _reasons(records: Sequence[Mapping[str, str]]) -> list[Reason]:
    return [Reason(each["message"], each["code"], each["remedy"]) for each in records]
