"""Whether a section that was rerun still gives what the record holds."""

from collections.abc import Iterator

from scenarios.validation_record.rows import Row
from scenarios.validation_record.sections import Section, recorded

# Machines and library versions round differently. A value has moved if it differs by more than
# either of these shares: of the row's tolerance or bound, or of the value itself.
_OF_TOLERANCE, _OF_VALUE = 0.02, 0.005
_LABELS = (
    "published",
    "tolerance",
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
    if changed := [key for key in _LABELS if getattr(now, key) != getattr(then, key)]:
        return f"differs from the record in {' and '.join(changed)}"
    return None


def _has_moved(now: Row, then: Row) -> bool:
    if now.model is None or then.model is None:
        return now.model is not then.model
    width = abs(then.published) if then.tolerance is None else then.tolerance
    allowed = min(_OF_TOLERANCE * width, _OF_VALUE * max(abs(then.model), width))
    return abs(now.model - then.model) > allowed


def _value(row: Row) -> str:
    is_number = isinstance(row.model, float)
    return f"{row.model:.6g} {row.unit}".rstrip() if is_number else row.outcome
