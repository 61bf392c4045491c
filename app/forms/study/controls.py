"""The controls that only a study's form has."""

import re
from dataclasses import dataclass
from typing import Any

from app.forms.controls import OMITTED, Block, Number, Reading, Rows, State, Text, join
from scenarios.inputs.errors import Fault


@dataclass(frozen=True, kw_only=True)
class Amount(Number):
    """A number whose unit is in the state, since it depends on which value is varied."""

    def fill(self, value: Any, name: str, state: State) -> None:
        Number(units=[""]).fill(value, name, state)


@dataclass(frozen=True, kw_only=True)
class Listed(Text):
    """Values between semicolons: a comma may be a decimal mark."""

    def fill(self, value: Any, name: str, state: State) -> None:
        state[name] = "; ".join(map(str, value or ()))

    def value(self, name: str, path: str, reading: Reading) -> Any:
        items = re.split(r"[;\n]|,\s", reading.text(name))
        return [item.strip() for item in items if item.strip()] or OMITTED

    def holds(self, value: Any) -> bool:
        return isinstance(value, list)


@dataclass(frozen=True, kw_only=True)
class Varied(Rows):
    """What varies, by path. A row's path is in the state as `ROW:path`."""

    at_most: int

    def fill(self, value: Any, name: str, state: State) -> None:
        super().fill(list((value or {}).values()), name, state)
        for (row, _), path in zip(self.children(name, state), value or {}, strict=False):
            state[f"{row}:path"] = state[f"{row}:shown"] = path

    def value(self, name: str, path: str, reading: Reading) -> Any:
        varied = {}
        for row, item in self.children(name, reading.state):
            chosen = reading.text(f"{row}:path")
            if not chosen or chosen in varied:
                reading.names[row] = f"{row}:path"
                message = "this value is varied twice" if chosen else "choose what to vary"
                reading.faults.append(Fault(row, message))
            else:
                varied[chosen] = item.read(row, join(path, chosen), reading)
        return varied


@dataclass(frozen=True, kw_only=True)
class Kinds(Block):
    """The name, and one block for each kind of study, of which the one chosen is read."""

    def value(self, name: str, path: str, reading: Reading) -> Any:
        document = {"name": reading.text("name")}
        reading.names["name"] = "name"
        kind = reading.text("kind")
        if kind in self.fields and kind != "name":
            key = KEYS.get(kind, kind)
            document[key] = self.fields[kind].read(kind, key, reading)
        return document


KEYS = {"map": "sweep", "tornado": "sensitivity", "sobol": "sensitivity"}
"""The key of a study file for each tab of the form that is not named after it."""
