"""A block that may be given in one of several ways, of which the form shows one."""

from collections import ChainMap
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, cast

from app.forms.controls import Block, Reading, State, join
from scenarios.inputs.errors import Fault

Keys = dict[str, Any]


@dataclass(frozen=True)
class Way:
    title: str
    keys: tuple[str, ...] = ()
    """The fields that it shows. A value in the first tells it from the other ways."""
    start: Keys | Callable[[Keys], Keys] = field(default_factory=dict)
    """What they hold when it is chosen, or how that follows from the block as it was."""
    pinned: Mapping[str, str] = field(default_factory=dict)
    """The inputs that choosing this way has settled, with their values."""


@dataclass(frozen=True, kw_only=True)
class Ways(Block):
    """Choosing a way empties the fields of the others, so the block is read like any other."""

    question: str
    ways: Mapping[str, Way]
    needs_one: bool = True

    def chosen(self, name: str, state: State) -> str:
        given, shown = self._given(name, state), state.get(f"{join(name, 'way')}:shown", "")
        if shown in (given or self.ways):
            return shown
        empty = [key for key, way in self.ways.items() if not way.keys]
        return (given or empty or list(self.ways))[0]

    def unused(self, name: str, state: State) -> list[str]:
        """The inputs of the other ways. One that holds a value stays in sight."""
        own = self.ways[self.chosen(name, state)].keys
        others = (key for key in self.fields if self.is_optional(key) and key not in own)
        return [join(name, key) for key in others if not self._holds_a_value(key, name, state)]

    def is_optional(self, key: str) -> bool:
        return any(key in way.keys for way in self.ways.values())

    def follow_choice(self, name: str, state: State) -> bool:
        """Turn to the way that was just chosen. Returns whether there was one."""
        selector = join(name, "way")
        wanted, shown = state.get(selector, ""), state.get(f"{selector}:shown", "")
        if wanted not in self.ways or shown not in self.ways or wanted == shown:
            return False
        way, before = self.ways[wanted], Block.value(self, name, "", Reading(state))
        start = way.start(before) if callable(way.start) else way.start
        kept = set(way.keys) & set(self.ways[shown].keys) - start.keys()
        for key, control in self.fields.items():
            if self.is_optional(key) and key not in kept:
                control.fill(start.get(key, control.default), join(name, key), state)
        state[f"{selector}:shown"] = wanted
        return True

    def fill(self, value: Any, name: str, state: State) -> None:
        super().fill(value, name, state)
        for stale in (join(name, "way"), f"{join(name, 'way')}:shown"):
            state.pop(stale, None)

    def value(self, name: str, path: str, reading: Reading) -> Any:
        keys = super().value(name, path, reading)
        way = self.ways[self.chosen(name, reading.state)]
        if self.needs_one and way.keys and not self._given(name, reading.state):
            # Blank and not absent, so that the schema does not also list every alternative.
            keys[way.keys[0]] = ""
            reading.faults.append(Fault(join(path, way.keys[0]), "enter a value"))
        return keys

    def _given(self, name: str, state: State) -> list[str]:
        return [
            key
            for key, way in self.ways.items()
            if way.keys and self._holds_a_value(way.keys[0], name, state)
            if all(state.get(join(name, each)) == text for each, text in way.pinned.items())
        ]

    def _holds_a_value(self, key: str, name: str, state: State) -> bool:
        control, blank = self.fields[key], State()
        control.fill(control.default, own := join(name, key), blank)
        typed = cast(State, ChainMap(state, blank))
        now, then = (control.value(own, "", Reading(each)) for each in (typed, blank))
        return bool(now != then)


def in_ways(block: Block, question: str, ways: Mapping[str, Way], needs_one: bool = True) -> Ways:
    return Ways(**vars(block), question=question, ways=ways, needs_one=needs_one)
