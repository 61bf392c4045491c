"""Whether a section that was rerun still gives what the record holds."""

import re
from collections.abc import Iterator

from scenarios.validation_record.rows import Row
from scenarios.validation_record.sections import Section, recorded

# Machines and library versions round differently. A value has moved if it differs by more than
# either of these shares: of the row's tolerance or bound, or of the value itself.
_OF_TOLERANCE, _OF_VALUE = 0.02, 0.005
_FIGURE = re.compile(r"\d+\.?\d+|\d")
_LABELS = (
    "published",
    "around",
    "tolerance",
    "target",
    "within",
    "basis",
    "cell",
    "measured",
    "unsafe",
    "underdetermined",
)


def changes(now: Section) -> Iterator[str]:
    """One sentence for each row that was added, was removed or has moved since it was recorded."""
    if now.name not in recorded():
        yield f"{now.name} is not in the record."
        return
    if _differs(now.method, recorded()[now.name].method):
        yield f"{now.name}: the method differs from the record."
    then = {(row.source, row.quantity): row for row in recorded()[now.name].rows}
    for row in now.rows:
        if change := _change(row, then.pop((row.source, row.quantity), None)):
            yield f"{now.name}: '{row.quantity}' {change}."
    for row in then.values():
        yield f"{now.name}: '{row.quantity}' is in the record, but was not computed."


def _change(now: Row, then: Row | None) -> str | None:
    if then is None:
        return "is not in the record"
    if _has_moved(now, then):
        return f"has moved from {_value(then)} to {_value(now)}"
    changed = [key for key in _LABELS if getattr(now, key) != getattr(then, key)]
    changed += ["reason"] * _differs(now.reason or "", then.reason or "")
    return f"differs from the record in {' and '.join(changed)}" if changed else None


def _differs(now: str, then: str) -> bool:
    """A figure in a text may have been rounded the other way."""
    if _FIGURE.split(now) != _FIGURE.split(then):
        return True
    pairs = zip(_FIGURE.findall(now), _FIGURE.findall(then), strict=True)
    return any(
        abs(float(new) - float(old)) > 1.01 * 10.0 ** -len(old.partition(".")[2])
        for new, old in pairs
    )


def _has_moved(now: Row, then: Row) -> bool:
    if now.model is None or then.model is None:
        return now.model is not then.model
    width = abs(then.published) if then.tolerance is None else then.tolerance
    allowed = min(_OF_TOLERANCE * width, _OF_VALUE * max(abs(then.model), width))
    return abs(now.model - then.model) > allowed


def _value(row: Row) -> str:
    is_number = isinstance(row.model, float)
    return f"{row.model:.6g} {row.unit}".rstrip() if is_number else row.outcome
