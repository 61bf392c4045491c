"""The controls of a form. `templates/controls.html` draws each with the macro that it names."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import Any, ClassVar

from scenarios import InputError
from scenarios.inputs.documents import parse_document
from scenarios.inputs.errors import Fault

State = dict[str, str]
OMITTED: Any = object()
"""What a control reads as when its key is to be left out of the document."""

_NUMBER_AND_UNIT = re.compile(r"([-+−]?[\d.,]+(?:[eE][-+]?\d+)?)\s*(.*)", re.DOTALL)
_NOISY = re.compile(r"[0-9]+\.[0-9]*(?:0{7}|9{7})[0-9]+")
_MAX_ROWS = 1000
_ROWS_SHOWN = 12


@dataclass
class Reading:
    """A state on its way to becoming a document."""

    state: State
    names: dict[str, str] = field(default_factory=dict)
    """The input's name for each path of the document, by which a fault finds its field."""
    faults: list[Fault] = field(default_factory=list)

    def text(self, name: str) -> str:
        return self.state.get(name, "").strip()


@dataclass(frozen=True, kw_only=True)
class Control:
    macro: ClassVar[str]

    title: str = ""
    description: str = ""
    default: Any = None
    required: bool = False
    nullable: bool = False
    advanced: bool = False
    fold: str = ""
    """The heading under which it is folded away, if it has one of its own."""
    only_with: tuple[str, Sequence[str]] | None = None
    """Another input of its block, and the values of it with which this field applies."""
    start: Any = None
    """What an alternative, a new row or a part behind a tick box holds at first."""

    def fill(self, value: Any, name: str, state: State) -> None:
        """Write a document's value, or None for none, into the state."""
        raise NotImplementedError

    def read(self, name: str, path: str, reading: Reading) -> Any:
        """The value that belongs at `path` in the document, or OMITTED."""
        reading.names[path] = name
        value = self.value(name, path, reading)
        # Leaving the key out would bring back the default that was just cleared.
        return None if value is OMITTED and self.nullable and self.default is not None else value

    def value(self, name: str, path: str, reading: Reading) -> Any:
        raise NotImplementedError

    def from_file(self, raw: bytes, filename: str, answers: str) -> Any:
        """The value that an uploaded file holds. `answers` settle how a table is read."""
        raise InputError("does not take a file")

    def takes_a_file(self) -> bool:
        return type(self).from_file is not Control.from_file

    def holds(self, value: Any) -> bool:
        """Whether, among alternatives, this is the one for a value."""
        return False

    def children(self, name: str, state: State) -> Iterator[tuple[str, "Control"]]:
        return iter(())

    def applies(self, block: str, state: State) -> bool:
        return not self.only_with or state.get(join(block, self.only_with[0])) in self.only_with[1]

    def changed(self, name: str, state: State) -> bool:
        """Whether it differs from its default, and so should not be folded away."""
        untouched: State = {}
        self.fill(self.default, name, untouched)
        return any(state.get(key, "") != text for key, text in untouched.items())


def join(*parts: object) -> str:
    return ".".join(str(part) for part in parts if part != "")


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
class Block(Control):
    macro = "block"
    fields: Mapping[str, Control]

    def fill(self, value: Any, name: str, state: State) -> None:
        for key, control in self.fields.items():
            control.fill((value or {}).get(key, control.default), join(name, key), state)

    def value(self, name: str, path: str, reading: Reading) -> Any:
        values = {
            key: control.read(join(name, key), join(path, key), reading)
            for key, control in self.fields.items()
            if control.applies(name, reading.state)
        }
        return {key: value for key, value in values.items() if value is not OMITTED}

    def holds(self, value: Any) -> bool:
        return (
            isinstance(value, dict)
            and value.keys() <= self.fields.keys()
            and all(
                control.holds(value[key])
                for key, control in self.fields.items()
                if isinstance(control, Constant) and key in value
            )
        )

    def children(self, name: str, state: State) -> Iterator[tuple[str, Control]]:
        return ((join(name, key), control) for key, control in self.fields.items())


@dataclass(frozen=True, kw_only=True)
class Switch(Control):
    """Something that may be left out, behind a tick box."""

    macro = "switch"
    inner: Control

    def fill(self, value: Any, name: str, state: State) -> None:
        state[f"{name}:on"] = "" if value is None else "on"
        self.inner.fill(self.inner.start if value is None else value, name, state)

    def value(self, name: str, path: str, reading: Reading) -> Any:
        if not reading.text(f"{name}:on"):
            return OMITTED
        return self.inner.read(name, path, reading)

    def children(self, name: str, state: State) -> Iterator[tuple[str, Control]]:
        yield name, self.inner


@dataclass(frozen=True, kw_only=True)
class Choice(Control):
    """One of several alternatives. Those not chosen stay in the page, hidden, with their values."""

    macro = "choice"
    options: Mapping[str, Control]
    headings: Mapping[str, str] = field(default_factory=dict)
    """In the list, the heading over each option that has one."""
    unlisted: Sequence[str] = ()
    """The options that a form may hold but does not offer."""

    def grouped(self) -> Iterator[tuple[str, Iterator[str]]]:
        return groupby(self.options, lambda key: self.headings.get(key, ""))

    def settled(self, key: str) -> Control:
        """An option that stands in place of the choice, and so takes its words."""
        own = self.options[key]
        return replace(own, title=self.title, description=self.description, required=True)

    def fill(self, value: Any, name: str, state: State) -> None:
        holders = [key for key, option in self.options.items() if option.holds(value)]
        if value is not None and not holders:
            raise InputError("the form cannot hold this value", name)
        state[name] = chosen = (holders or list(self.options))[0]
        for key, option in self.options.items():
            first = option.default if option.start is None else option.start
            given = value if key == chosen and value is not None else first
            option.fill(given, join(name, key), state)

    def value(self, name: str, path: str, reading: Reading) -> Any:
        chosen = reading.text(name)
        if chosen not in self.options:
            reading.faults.append(Fault(path, "choose one of the options"))
            return OMITTED
        option = self.options[chosen]
        if isinstance(option, Constant):
            return option.constant
        return _given(option.read(join(name, chosen), path, reading), path, reading)

    def children(self, name: str, state: State) -> Iterator[tuple[str, Control]]:
        return ((join(name, key), option) for key, option in self.options.items())


@dataclass(frozen=True, kw_only=True)
class Rows(Control):
    """A list. The state numbers its rows, and a row keeps its number when another is removed.

    A long list is one text instead, an entry a line, which keeps the page small.
    """

    macro = "rows"
    item: Control
    at_least: int = 0

    def fill(self, value: Any, name: str, state: State) -> None:
        items = value or [None] * self.at_least
        state.pop(f"{name}:text", None)
        if len(items) > _ROWS_SHOWN and value:
            lines = (f"  {json.dumps(item, ensure_ascii=False)}" for item in items)
            state[f"{name}:text"], items = "[\n" + ",\n".join(lines) + "\n]", []
        state[name] = " ".join(map(str, range(len(items))))
        for number, item in enumerate(items):
            self.item.fill(item, join(name, number), state)

    def value(self, name: str, path: str, reading: Reading) -> Any:
        if f"{name}:text" in reading.state:
            return Document().value(f"{name}:text", path, reading)
        paths = (join(path, position) for position in range(_MAX_ROWS))
        items = [
            _given(self.item.read(row, row_path, reading), row_path, reading)
            for (row, _), row_path in zip(self.children(name, reading.state), paths, strict=False)
        ]
        return items if items or self.required or self.default else OMITTED

    def holds(self, value: Any) -> bool:
        return isinstance(value, list)

    def children(self, name: str, state: State) -> Iterator[tuple[str, Control]]:
        return ((join(name, number), self.item) for number in self._numbers(name, state))

    def add(self, name: str, state: State) -> str:
        """Append a row of defaults, and return its name."""
        numbers = self._numbers(name, state)
        numbers.append(max(numbers, default=-1) + 1)
        state[name] = " ".join(map(str, numbers))
        self.item.fill(self.item.start, row := join(name, numbers[-1]), state)
        return row

    def remove(self, name: str, row: str, state: State) -> None:
        state[name] = " ".join(str(n) for n in self._numbers(name, state) if join(name, n) != row)

    def _numbers(self, name: str, state: State) -> list[int]:
        numbers = dict.fromkeys(map(int, re.findall("[0-9]{1,6}", state.get(name, ""))))
        return list(numbers)[:_MAX_ROWS]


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


def _given(value: Any, path: str, reading: Reading) -> Any:
    """A chosen alternative or a row that is left blank must not quietly become a default."""
    if value is OMITTED:
        reading.faults.append(Fault(path, "enter a value"))
        return None
    return value
