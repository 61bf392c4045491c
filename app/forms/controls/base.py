"""What every control does: it fills a form's state from a document, and reads it back."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar

from scenarios import InputError
from scenarios.inputs.errors import Fault

State = dict[str, str]
OMITTED: Any = object()
"""What a control reads as when its key is to be left out of the document."""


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
