"""The controls that hold one value."""

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from app.forms.controls.base import OMITTED, Control, Reading, State
from scenarios import InputError
from scenarios.inputs.documents import parse_document

_NUMBER_AND_UNIT = re.compile(r"([-+−]?[\d.,]+(?:[eE][-+]?\d+)?)\s*(.*)", re.DOTALL)
_NOISY = re.compile(r"[0-9]+\.[0-9]*(?:0{7}|9{7})[0-9]+")


@dataclass(frozen=True, kw_only=True)
class Text(Control):
    macro = "text"
    long: bool = False

    def fill(self, value: Any, name: str, state: State) -> None:
        state[name] = "" if value is None else str(value)

    def value(self, name: str, path: str, reading: Reading) -> Any:
        return reading.text(name).replace("\r\n", "\n") or OMITTED

    def holds(self, value: Any) -> bool:
        return isinstance(value, str)


@dataclass(frozen=True, kw_only=True)
class Words(Text):
    """A list of short texts on one line, with commas between them."""

    def fill(self, value: Any, name: str, state: State) -> None:
        state[name] = ", ".join(value or ())

    def value(self, name: str, path: str, reading: Reading) -> Any:
        return [word.strip() for word in reading.text(name).split(",") if word.strip()] or OMITTED


@dataclass(frozen=True, kw_only=True)
class Number(Control):
    """A number and the unit beside it. A unit that is typed after the number comes first."""

    macro = "number"
    units: Sequence[str] = ()
    scale: str = ""
    """What stands beside a number that has no unit."""
    whole: bool = False
    table_hint: str = ""
    """How to write a table in place of the number, where one is allowed."""

    def fill(self, value: Any, name: str, state: State) -> None:
        text, unit = "" if value is None else str(value), next(iter(self.units), "")
        if isinstance(value, int | float):
            text = f"{100 * value if unit == '%' else value:.15g}"
        elif self.units and ":" not in text and (parts := _NUMBER_AND_UNIT.fullmatch(text)):
            text, unit = parts[1], parts[2].replace("degC", "°C")
        state[name] = _without_noise(text)
        if state[name] != text:  # left alone, it is read back with all of its digits
            state[f"{name}:exact"] = text
        if self.units:
            state[f"{name}:unit"] = unit

    def value(self, name: str, path: str, reading: Reading) -> Any:
        text = reading.text(name)
        if _without_noise(exact := reading.text(f"{name}:exact")) == text:
            text = exact
        if self.whole and re.fullmatch(r"[-+]?[0-9]{1,18}", text):
            return int(text)
        parts = _NUMBER_AND_UNIT.fullmatch(text)
        if parts and not parts[2]:
            return f"{text} {reading.text(f'{name}:unit')}".strip()
        return text or OMITTED

    def holds(self, value: Any) -> bool:
        return bool(_NUMBER_AND_UNIT.fullmatch(str(value)))


@dataclass(frozen=True, kw_only=True)
class Tick(Control):
    macro = "tick"

    def fill(self, value: Any, name: str, state: State) -> None:
        state[name] = "on" if value else ""

    def value(self, name: str, path: str, reading: Reading) -> Any:
        return bool(reading.text(name)) if name in reading.state else OMITTED

    def holds(self, value: Any) -> bool:
        return isinstance(value, bool)


@dataclass(frozen=True, kw_only=True)
class Constant(Control):
    """A value with nothing to enter: an alternative such as `natural`, or a block's `kind`."""

    macro = "nothing"
    constant: Any

    def fill(self, value: Any, name: str, state: State) -> None:
        return

    def value(self, name: str, path: str, reading: Reading) -> Any:
        return self.constant

    def holds(self, value: Any) -> bool:
        return value == self.constant or (value is None and self.constant is OMITTED)


@dataclass(frozen=True, kw_only=True)
class Document(Control):
    """A part of the schema that has no control of its own, typed as YAML or JSON."""

    macro = "document"

    def fill(self, value: Any, name: str, state: State) -> None:
        state[name] = "" if value in (None, {}) else json.dumps(value, ensure_ascii=False)

    def value(self, name: str, path: str, reading: Reading) -> Any:
        try:
            return parse_document(text.encode()) if (text := reading.text(name)) else OMITTED
        except InputError as error:
            reading.faults += error.under(path).faults
            return OMITTED

    def from_file(self, raw: bytes, filename: str, answers: str) -> Any:
        return parse_document(raw)

    def holds(self, value: Any) -> bool:
        return isinstance(value, dict | list)


@dataclass(frozen=True, kw_only=True)
class Hidden(Document):
    """A value that the page carries, and that is not for typing."""

    macro = "hidden"

    def summary(self, name: str, state: State) -> str:
        """What the page says of it, if anything."""
        return ""


def _without_noise(text: str) -> str:
    """0.23850000000000002 as 0.2385."""
    return _NOISY.sub(lambda number: f"{float(number[0]):.12g}", text)
