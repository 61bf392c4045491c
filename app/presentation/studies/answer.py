"""The one question that a study answers, and its answer, from the study's summary."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from app.formatting import label_and_unit, quantity
from app.presentation.studies.parts import Summary, name_of, value_text
from scenarios.words import continued

# The tone of an answer that is a finding, and no verdict.
FINDING = "limit"
_MOST_NAMES = 6
_TOWARDS = {"below": "up to", "above": "from"}


class Answer(NamedTuple):
    question: str
    tone: str  # a verdict, or `FINDING`
    heading: str
    sentence: str


def answer_of(summary: Summary) -> Answer:
    if "axes" in summary:
        return _with_cautions(_of_sweep(summary), summary)
    if "effects" in summary or "indices" in summary:
        return _of_sensitivity(summary)
    question = "Which cases pass?" if "rows" in summary else "How likely is the case to fail?"
    return _verdict(question, summary)


def _verdict(question: str, summary: Summary) -> Answer:
    verdict = summary["verdict"]
    return Answer(question, verdict, verdict.capitalize(), summary["headline"])


def _lower(name: str) -> str:
    return name if name[1:2].isupper() else name[:1].lower() + name[1:]


def _where(caution: Summary, summary: Summary) -> str:
    """A value on the boundary is rounded as the limit is."""
    along, _, lines = _lines(summary)
    sides = {edge["value"]: edge["safer"] for line in lines for edge in _of_kind(line, "pass")}

    def said(at: Summary) -> str:
        safer = sides.get(at["value"], "") if along and at["path"] == along["path"] else ""
        return f"the {_lower(name_of(at['path']))} is {value_text(at, at['value'], safer)}"

    return f"Where {' and '.join(map(said, caution['at']))}"


def warnings_of(summary: Summary) -> list[str]:
    """Those of a sweep's passes at its limit."""
    return [
        f"{_where(each, summary)}: {continued(warning)}"
        for each in summary.get("cautions", ())
        for warning in each["warnings"]
        if warning not in summary["notes"]
    ]


def _with_cautions(answer: Answer, summary: Summary) -> Answer:
    events = (
        f"{_where(each, summary)}, {continued(event)}"
        for each in summary.get("cautions", ())
        for event in each["events"]
    )
    said = [answer.sentence, *events]
    if summary.get("uncertain") and summary["counts"]["fail"]:
        said.append(
            "A fail is that of the typical (nominal) cell, and some real cells fail well before it."
        )
    return answer._replace(sentence=" ".join(said))


def _of_sweep(summary: Summary) -> Answer:
    question, counts, size = "Where does the case pass?", summary["counts"], summary["cases"]
    along, across, lines = _lines(summary)
    if along and any(edge["edge"] == "pass" for line in lines for edge in line["edges"]):
        found = _of_map(along, across, lines, summary) if across else _of_line(along, lines[0])
        if found:
            return Answer(question, FINDING, *found)
    if counts["pass"] == size:
        return Answer(question, "pass", "All pass", summary["headline"])
    if not counts["pass"]:
        return Answer(question, summary["verdict"], "None passes", summary["headline"])
    sentence, (axis, *others) = summary["headline"], summary["axes"]
    if not others and isinstance(axis["values"][0], str):
        shares = zip(axis["values"], axis["pass_share"], strict=True)
        if len(names := [name for name, share in shares if share == 1]) <= _MOST_NAMES:
            sentence = f"The case passes only with {', '.join(names)}. {sentence}"
    return Answer(question, FINDING, f"{counts['pass']:,} of {size:,} pass", sentence)


def _lines(summary: Summary) -> tuple[Summary | None, Summary | None, Sequence[Summary]]:
    """The boundary or, where none was sought, the last passing points of the grid."""
    if boundary := summary.get("boundary"):
        return boundary["along"], boundary["across"], boundary["lines"]
    if picture := summary.get("map"):
        along, across = picture["y"], picture["x"]
        columns = zip(across["values"], picture["verdicts"], strict=True)
        lines = [_on_grid(along, at, [each == "p" for each in column]) for at, column in columns]
        return along, across, lines
    along, *others = summary["axes"]
    if others or isinstance(along["values"][0], str):
        return None, None, []
    return along, None, [_on_grid(along, None, [share == 1 for share in along["pass_share"]])]


def _on_grid(along: Summary, at: float | str | None, passes: list[bool]) -> Summary:
    edges = [
        {"edge": "pass", "value": low if first else high, "safer": "below" if first else "above"}
        for (low, first), (high, second) in pairwise(zip(along["values"], passes, strict=True))
        if first != second
    ]
    return {"at": at, "edges": edges}


def _of_kind(line: Summary, kind: str) -> list[Summary]:
    return [edge for edge in line["edges"] if edge["edge"] == kind]


def _of_line(along: Summary, line: Summary) -> tuple[str, str]:
    passing, failing = _of_kind(line, "pass"), _of_kind(line, "fail")
    ends = [f"{_TOWARDS[e['safer']]} {value_text(along, e['value'], e['safer'])}" for e in passing]
    stretches = " ".join(ends).replace(" from", ", and from")
    name = _lower(name_of(along["path"]))
    sentence = f"The case passes with the {name} {stretches}"
    if len(failing) == 1:
        side = "above" if failing[0]["safer"] == "below" else "below"
        at = value_text(along, failing[0]["value"], failing[0]["safer"])
        sentence += f", and the nominal cell fails {side} {at}"
        if len(passing) == 1 and passing[0]["value"] != failing[0]["value"]:
            sentence += "; in between, it is inconclusive"
    is_one_stretch = ", and" not in stretches
    return f"Passes {stretches}" if is_one_stretch else "Passes in places", sentence + "."


def _of_map(
    along: Summary, across: Summary, lines: Sequence[Summary], summary: Summary
) -> tuple[str, str] | None:
    """None unless passing ends on the same side of every line on which it ends."""
    edged = [line for line in lines if _of_kind(line, "pass")]
    sides = {edge["safer"] for line in lines for edge in _of_kind(line, "fail")}
    sides = sides or {edge["safer"] for line in edged for edge in _of_kind(line, "pass")}
    if len(sides) != 1:
        return None
    (safer,) = sides
    first = [(line["at"], _of_kind(line, "pass")[0 if safer == "below" else -1]) for line in edged]
    if any(edge["safer"] != safer for _, edge in first):
        return None
    ranked = sorted(((edge["value"], at) for at, edge in first), key=lambda pair: pair[0])
    (low, at_low), (high, at_high) = ranked[0], ranked[-1]
    name, other = (_lower(name_of(axis["path"])) for axis in (along, across))
    least, most = (value_text(along, value, safer) for value in (low, high))
    limit = f"The {'highest' if safer == 'below' else 'lowest'} {name} that passes"
    if least != most:
        heading = f"Limit {value_text(along, low, safer, unit=False)} to {most}"
        sentence = (
            f"{limit} is {least} where the {other} is {value_text(across, at_low)}, "
            f"and {most} where it is {value_text(across, at_high)}."
        )
    else:
        heading = f"Limit {most}"
        sentence = f"{limit} is {most} where the {other} is {value_text(across, at_low)}."
        if len(edged) == len(lines):
            sentence = f"{limit} is {most}, at every {other} that was screened."
    columns = summary["map"]["verdicts"]
    for count, what in (
        (sum("p" not in column for column in columns), "nothing passes"),
        (sum(set(column) == {"p"} for column in columns), "the whole range passes"),
    ):
        if count:
            sentence += f" At {count} of the {len(columns)} values of the {other}, {what}."
    if any(len(_of_kind(line, "pass")) > 1 for line in edged):
        sentence += " The map also has passes beyond that limit."
    return heading, sentence


def _of_sensitivity(summary: Summary) -> Answer:
    label, unit = label_and_unit(summary["output"])
    question = f"What moves the {_lower(label)} most?"
    top = (summary.get("effects") or summary["indices"])[0]
    if not summary["headline"].startswith(top["path"]):
        return Answer(question, FINDING, "None of these values", summary["headline"])
    name = name_of(top["path"])
    sentence = summary["headline"].replace(top["path"], f"The {_lower(name)}", 1)
    if "effects" in summary:
        low, high = (
            f"{'absent' if end['output'] is None else quantity(end['output'], unit)} "
            f"at {value_text(top, end['value'])}"
            for end in (top["low"], top["high"])
        )
        sentence += f" The result is {low}, and {high}."
    return Answer(question, FINDING, name, sentence)
