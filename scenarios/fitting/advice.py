"""A fit's advice names the command line's options. On a page and in the API they are fields."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from scenarios.inputs.errors import Fault, InputError

_OPTIONS = (
    "ambient|capacity|column|decimal|discharge|exotherm|exposure|ramp|reactant-mass|sample-mass|"
    "sheet|soc|sparse-rows"
)
_VALUE = (
    r"""'[^']*'|"[^"]*"|\w+=[^\s,;]*[^\s,;.]|(?<=--sheet )[^\s,;]+|"""
    r"(?:up|down|point|comma|positive|negative|heater|self-heating|heat-steps)\b"
)
_OPTION = re.compile(rf"(?<= )--({_OPTIONS})\b(?: ({_VALUE}))?")


def in_fields(text: str) -> str:
    def as_field(option: re.Match[str]) -> str:
        field = f"the field {option[1].replace('-', '_')}"
        return f"{option[2]} in {field}" if option[2] else field

    return _OPTION.sub(as_field, text)


@contextmanager
def advising_in_fields() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        # In place, so that a question keeps its candidates.
        error.faults = [Fault(fault.field, in_fields(fault.message)) for fault in error.faults]
        error.args = ("\n".join(map(str, error.faults)),)
        raise
