"""The controls that hold other controls."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import Any

from app.forms.controls.base import OMITTED, Control, Reading, State, join
from app.forms.controls.values import Constant, Document
from scenarios import InputError
from scenarios.inputs.errors import Fault

_MAX_ROWS = 1000
_ROWS_SHOWN = 12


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


def _given(value: Any, path: str, reading: Reading) -> Any:
    """A chosen alternative or a row that is left blank must not quietly become a default."""
    if value is OMITTED:
        reading.faults.append(Fault(path, "enter a value"))
        return None
    return value
