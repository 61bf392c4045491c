"""A form in the hands of a user: its state, its errors and its buttons."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Self, TypeVar

from app.formatting import path_in_words
from app.forms.controls import Block, Control, Reading, Rows, State, join
from app.forms.layout.ways import Ways
from app.web import offloading
from scenarios import InputError
from scenarios.inputs.errors import Fault

_Parsed = TypeVar("_Parsed")


@dataclass
class Form:
    root: Block
    state: State
    errors: dict[str, str] = field(default_factory=dict)
    """A message by the name of its input; under "", what belongs to no input."""
    focus: str = ""
    """The control that the last button changed, which the page unfolds and scrolls to."""

    @classmethod
    def filled(cls, root: Block, document: dict[str, Any]) -> Self:
        state: State = {}
        root.fill(document, "", state)
        return cls(root, state)

    @classmethod
    def sent(cls, root: Block, values: Iterable[tuple[str, list[str]]]) -> Self:
        """A tick box follows a hidden blank of its name, so each name's last value counts."""
        return cls(root, {name: given[-1] for name, given in values})

    def parse(self, parser: Callable[[dict[str, Any]], _Parsed]) -> _Parsed | None:
        """What `parser` makes of the form's document; None, with `errors` set, if it is refused."""
        reading = Reading(self.state)
        document = self.root.read("", "", reading)
        unread = {fault.field for fault in reading.faults}
        try:
            parsed = parser(document)
        except InputError as error:
            reading.faults += [fault for fault in error.faults if fault.field not in unread]
        else:
            if not reading.faults:
                return parsed
        self.refuse(reading.faults, reading.names)
        return None

    def refuse(self, faults: Iterable[Fault], names: dict[str, str]) -> None:
        """Show each fault at its own input, or else at the nearest that encloses it."""
        for fault in faults:
            path = fault.field
            while path and path not in names:
                path = path.rpartition(".")[0]
            within = fault.field.removeprefix(path).lstrip(".")
            if within[:1].isdecimal():  # an entry of a list that is edited as text
                within = path_in_words(join(path.rpartition(".")[2], within))
            message = f"{within}: {fault.message}" if within else fault.message
            name = names.get(path, "")
            self.errors[name] = "; ".join(filter(None, (self.errors.get(name), message)))

    def press(self, button: str) -> None:
        """Add or remove a row: the button's value is `add LIST` or `remove ROW`."""
        verb, _, target = button.partition(" ")
        name = target.rpartition(".")[0] if verb == "remove" else target
        rows = dict(self.controls()).get(name)
        if isinstance(rows, Rows) and verb == "add":
            self.focus = rows.add(name, self.state)
        elif isinstance(rows, Rows) and verb == "remove":
            rows.remove(name, target, self.state)
            self.focus = name

    def follow_choices(self) -> bool:
        """Show the fields of any way that was just chosen. Returns whether there was one."""
        followed = False
        for name, control in list(self.controls()):
            if isinstance(control, Ways) and control.follow_choice(name, self.state):
                self.focus, followed = join(name, "way"), True
        return followed

    def upload(self, name: str, raw: bytes, filename: str) -> None:
        """Put a file's content into the control that takes it."""
        control = dict(self.controls()).get(name)
        try:
            if control:
                answers = self.state.get(f"{name}:answers", "")
                read = partial(control.from_file, raw, filename, answers)
                value = offloading.call(read) if control.takes_a_file() else read()
                control.fill(value, name, self.state)
        except InputError as error:
            self.errors[name] = str(error)

    def controls(self) -> Iterator[tuple[str, Control]]:
        pending: list[tuple[str, Control]] = [("", self.root)]
        while pending:
            yield (named := pending.pop())
            pending += named[1].children(named[0], self.state)

    def title(self, name: str) -> str:
        """What the list of errors calls an input."""
        titles: dict[str, str] = {}
        rows = {}
        for key, control in self.controls():
            titles[key] = control.title or titles.get(key, "")
            if isinstance(control, Rows) and control.item.title:
                for number, (row, item) in enumerate(control.children(key, self.state), start=1):
                    rows[row] = f"{item.title} {number}"
        around = [title for row, title in rows.items() if f"{name}.".startswith(f"{row}.")]
        own = "" if name in rows else titles.get(name) or titles.get(name.rpartition(".")[0], "")
        return ", ".join(filter(None, (*around, own)))

    def draws_attention(self, name: str) -> bool:
        """Whether an error or the focus lies within a control."""
        return any(f"{key}.".startswith(f"{name}.") for key in (*self.errors, self.focus))
