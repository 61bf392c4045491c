"""The refusal that is a question, and how each route answers it."""

import json
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager

from scenarios.inputs.errors import InputError

# From a question's role and one of its answers to the words that give it on some route.
Wording = Callable[[str, str], str]
# The questions that are not about a column.
SETTINGS = ("sheet", "decimal", "discharge")


class Ambiguity(InputError):
    """The file can be read in several ways, and the user must say which.

    `role` is a column's role, answered through `choices` with one of `columns` (headers by
    1-based number) or of `units`; or it is "sheet" or "decimal", answered through that argument
    of `read_table` with one of `options`. A caller's own option may be asked for likewise.
    The message goes on from `problem` to the example `answers`, as the command line takes them.
    """

    def __init__(
        self,
        problem: str,
        role: str,
        *,
        columns: Mapping[int, str] | None = None,
        units: Sequence[str] = (),
        options: Sequence[str] = (),
        answers: Sequence[str] = (),
    ) -> None:
        self.problem, self.role, self.answers = problem, role, tuple(answers)
        self.columns = dict(columns or {})
        self.units = tuple(units)
        self.options = tuple(options)
        super().__init__(self.worded(_as_flag))

    def worded(self, wording: Wording) -> str:
        examples = " or ".join(dict.fromkeys(wording(self.role, each) for each in self.answers))
        return f"{self.problem}, {examples}".replace(" or as in ", " or ").removesuffix(", ")


@contextmanager
def answered(wording: Wording) -> Iterator[None]:
    """Questions that are raised meanwhile give their advice in these words."""
    try:
        yield
    except Ambiguity as question:
        message = question.worded(wording)
        question.faults, question.args = InputError(message).faults, (message,)
        raise


def _as_flag(role: str, answer: str) -> str:
    if role in SETTINGS:
        return f"as in --{role} {_as_word(answer)}"
    return f"as in --column {role}={answer}"


def in_block(key: str, file: str) -> Wording:
    """For the `key` of a case or a study that names a file."""

    def wording(role: str, answer: str) -> str:
        setting = f"{role}: {_as_word(answer)}"
        if role not in SETTINGS:
            setting = f"columns: {{{role}: '{answer}'}}"
        return f"as in {key}: {{file: {_as_word(file)}, {setting}}}"

    return wording


def in_field(role: str, answer: str) -> str:
    """For a form or a query that has a field for each role."""
    return f"as in {_as_word(answer)} for the field {role}"


def in_text(role: str, answer: str) -> str:
    """For a table that is given as text, which takes no options."""
    if role == "decimal":
        return "by adding a decimal to that number or removing its mark"
    if role == "discharge":
        return "by keeping only the time and the load, with discharge positive"
    return "by keeping only the columns that are meant, under headers such as 'time (s)'"


def _as_word(text: str) -> str:
    return text if re.fullmatch(r"[\w./-]+", text) else json.dumps(text, ensure_ascii=False)
