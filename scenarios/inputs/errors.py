"""The one way in which input is refused."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches


@dataclass(frozen=True)
class Fault:
    """One thing wrong with the input. `field` is a dotted path, or empty for the whole of it."""

    field: str
    message: str

    def __str__(self) -> str:
        return f"{self.field}: {self.message}" if self.field else self.message


class InputError(ValueError):
    """Input that cannot be used. `faults` lists everything that is wrong with it."""

    def __init__(self, message: str | Iterable[Fault], field: str = "") -> None:
        self.faults = [Fault(field, message)] if isinstance(message, str) else list(message)
        super().__init__("\n".join(map(str, self.faults)))

    def under(self, path: str) -> "InputError":
        """The same faults, as seen from a document that holds this one at `path`."""
        return InputError(
            Fault(".".join(filter(None, (path, fault.field))), fault.message)
            for fault in self.faults
        )

    def within(self, file: str) -> "InputError":
        """The same faults, each saying in which file it lies."""
        return InputError(Fault(fault.field, f"{fault.message} ({file})") for fault in self.faults)


def quoted(value: object, limit: int = 60) -> str:
    """A user's value as a message shows it: short, and free of control characters."""
    text = str(value)
    return repr(text if len(text) <= limit else text[:limit] + "…")


def unknown(what: str, name: object, known: Iterable[str]) -> str:
    """The message for a name that is not among those known, with the nearest that is."""
    names = list(known)
    given, spelt = str(name)[:100].lower(), {each.lower(): each for each in names}
    completions = [each for each in spelt if len(given) > 2 and each.startswith(given)]
    nearest = completions if len(completions) == 1 else get_close_matches(given, spelt, n=1)
    hint = f"did you mean '{spelt[nearest[0]]}'?" if nearest else f"use one of: {', '.join(names)}"
    return f"unknown {what} {quoted(name)}; {hint}"
