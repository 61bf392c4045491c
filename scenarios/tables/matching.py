"""Which column and which unit each role takes."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from scenarios.inputs.errors import InputError, quoted, unknown
from scenarios.inputs.units import TIME
from scenarios.tables.ambiguity import Ambiguity
from scenarios.tables.columns import Column
from scenarios.tables.headers import Heading, converts, known_unit, tidy, words
from scenarios.tables.notes import listed
from scenarios.tables.table import TextTable, headed

# How well a header fits a role.
_NOT, _BY_UNIT, _BY_HINT, _IN_PART, _EXACTLY = range(5)
_LEFT_OUT = "none"
_STEP_LENGTHS = {"hold", "dwell", "soak", "ramp", "pulse", "rest"}  # as in `Hold time`


@dataclass(frozen=True)
class Match:
    """A role's column, with the unit that the user chose and the one that may be assumed."""

    column: Column
    index: int
    chosen_unit: str
    assumed_unit: str


def parse_choices(options: Iterable[str]) -> dict[str, str]:
    """Choices from their command-line form, such as `temperature=2:degC`."""
    choices: dict[str, str] = {}
    for option in options:
        role, _, choice = (part.strip() for part in option.partition("="))
        if not role or not choice:
            raise InputError(
                f"{quoted(option)} must be ROLE=COLUMN, ROLE=COLUMN:UNIT or ROLE=:UNIT"
            )
        if choices.setdefault(role, choice) != choice:
            raise InputError(f"the column for {quoted(role)} is chosen twice")
    return choices


def match_columns(
    table: TextTable,
    columns: Sequence[Column],
    choices: Mapping[str, str],
    assume: Mapping[str, str],
    notes: list[str],
) -> list[Match]:
    roles = [column.role for column in columns]
    for role in choices:
        if role not in roles:
            raise InputError(unknown("column role", role, roles))
    columns = [c for c in columns if c.required or choices.get(c.role) != _LEFT_OUT]
    chosen = {c.role: _read_choice(table, c, choices.get(c.role, "")) for c in columns}
    taken = {role: index for role, (index, _) in chosen.items() if index is not None}
    for role, index in taken.items():
        if others := [other for other in taken if other != role and taken[other] == index]:
            raise InputError(f"{table.label(index)} is chosen for both {role} and {others[0]}")

    fits = {c.role: [_fit(c, heading) for heading in table.headings] for c in columns}
    places = _assumed_places(table, assume)
    declared = table.declared
    unwanted = headed(table.headers, declared.housekeeping) if declared.housekeeping else []
    for column in columns:
        if column.role not in taken and (own := _declared(table, column, taken.values())):
            taken[column.role] = own[0]
    # The surest roles go first, so that a doubtful one is left fewer columns.
    for column in sorted(columns, key=lambda column: -max(fits[column.role])):
        if column.role in taken or (column.role in declared.columns and not column.required):
            continue
        free = [index for index in range(len(table.headers)) if index not in taken.values()]
        wanted = [index for index in free if index not in unwanted]
        found = _find(table, column, fits[column.role], wanted, notes)
        if found is None and places.get(column.role) in free:
            found = places[column.role]
            notes.append(f"With no header, column {found + 1} is assumed to be {column.role}.")
        if found is not None:
            taken[column.role] = found
        elif column.required:
            raise _missing(table, column, free)
    return [
        Match(
            column,
            taken[column.role],
            chosen[column.role][1],
            assume.get(column.role, "").partition(":")[2]
            if _is_silent(column, table.headings[taken[column.role]])
            else "",
        )
        for column in columns
        if column.role in taken
    ]


def _declared(table: TextTable, column: Column, taken: Iterable[int]) -> list[int]:
    """The column in which the file's instrument writes this role, if it is there."""
    for pattern in table.declared.columns.get(column.known_as or column.role, ()):
        found = [
            index
            for index in headed(table.headers, pattern)
            if index not in taken
            and (not known_unit(unit := table.units[index]) or converts(column.dimension, unit))
        ]
        if len(found) > 1:
            raise which_column(table, column, found, "several columns could be")
        if found:
            return found
    return []


def _read_choice(table: TextTable, column: Column, choice: str) -> tuple[int | None, str]:
    """The column and the unit that a choice names. Either part may hold colons of its own."""
    choice = choice.strip()
    if not choice or choice.startswith(":"):
        return None, choice[1:].strip()
    for end in (len(choice), *(colon.start() for colon in re.finditer(":", choice[:200]))):
        found = _named(table, choice[:end])
        if len(found) > 1:
            raise which_column(table, column, found, "several columns could be")
        if found:
            return found[0], choice[end + 1 :].strip()
    problem = f"there is no column {quoted(choice.partition(':')[0])} to be"
    raise which_column(table, column, range(len(table.headers)), problem)


def _named(table: TextTable, name: str) -> list[int]:
    name = tidy(name)
    if re.fullmatch("[0-9]{1,9}", name):
        return [int(name) - 1] if 1 <= int(name) <= len(table.headers) else []
    for spell in (tidy, words):
        for labels in (table.headers, table.names):
            found = [index for index, label in enumerate(labels) if spell(label) == spell(name)]
            if found and spell(name):
                return found
    return []


def _assumed_places(table: TextTable, assume: Mapping[str, str]) -> dict[str, int]:
    """The convention's positions, if the file has no header and no columns that it leaves out."""
    numbers = {role: text.partition(":")[0] for role, text in assume.items()}
    places = {role: int(number) - 1 for role, number in numbers.items() if number}
    if not table.headerless or len(table.headers) > max(places.values(), default=-1) + 1:
        return {}
    return places


def _position(name: tuple[str, ...], alias: tuple[str, ...]) -> int:
    """Where the alias's words end within the name's, or 0 if they are not there."""
    ends = range(len(name), len(alias) - 1, -1)
    return next((end for end in ends if name[end - len(alias) : end] == alias), 0)


def _fit(column: Column, heading: Heading) -> int:
    name = words(heading.name)
    has_unit = bool(heading.unit) and converts(column.dimension, heading.unit)
    aliases = (column.role, *column.names)
    if not has_unit:
        # With no unit to tell them apart, `t` is a time and `T` a temperature.
        first = heading.name[:1]
        aliases = tuple(a for a in aliases if a not in ("t", "T") or a == first)
    of_another_kind = not has_unit and heading.marked and bool(known_unit(heading.unit))
    if name in map(words, aliases) and (has_unit or len(heading.name) > 1 or not heading.unit):
        return _BY_UNIT if of_another_kind else _EXACTLY  # taken last, to be refused for its unit
    if of_another_kind:
        return _NOT
    alike = not any(_position(name, words(word)) for word in column.unlike)
    telling = [alias for alias in aliases if has_unit or len(alias) > 1]
    if alike and any(_position(name, words(alias)) for alias in telling):
        return _IN_PART if has_unit or not heading.unit else _BY_UNIT
    if not column.required:
        return _NOT
    hints = [hint for hint in column.hints if len(hint) > 1 or has_unit or hint == heading.name]
    if name in map(words, hints) or (alike and any(_position(name, words(h)) for h in hints)):
        return _BY_HINT
    if column.dimension == TIME and name and not known_unit(heading.name):
        return _NOT  # `Duration (min)` and `flow l/min` are no clocks
    return _BY_UNIT if has_unit and alike else _NOT


def _without_bystanders(
    table: TextTable, column: Column, fits: list[int], free: list[int]
) -> list[int]:
    """`Cell temperature` is no rival of `Oven`, though `Cell air temperature` may be."""
    if not column.not_of:
        return free
    names = {index: words(table.names[index]) for index in free}
    named = (names[index] for index in free if fits[index] >= _IN_PART)
    if not any(_position(name, words(alias)) for name in named for alias in column.names):
        return free
    things = {*column.not_of}
    known = things | {word for hint in column.hints for word in words(hint)}
    return [
        index
        for index, name in names.items()
        if not (things & {*name} and all(word in known or word.isdigit() for word in name))
    ]


def _find(
    table: TextTable, column: Column, fits: list[int], free: list[int], notes: list[str]
) -> int | None:
    free = _without_bystanders(table, column, fits, free)
    best = max((fits[index] for index in free), default=_NOT)
    if best == _NOT:
        return None
    # Only a header that says just what is wanted may be preferred to others of its dimension.
    rivals = [index for index in free if fits[index] > _NOT]
    found = [index for index in rivals if fits[index] == best]
    preferred = [i for i in found if words(table.names[i]) in map(words, column.preferred)]
    found = preferred or found
    if column.contested and best >= _IN_PART:
        found += [index for index in rivals if fits[index] == _IN_PART]
    elif best < _EXACTLY:
        found += [i for i in rivals if converts(column.dimension, table.units[i])]
    # `Temperature` beside `Temperature 2` is only the first of a set.
    stem = words(table.names[found[0]])
    names = {index: words(table.names[index]) for index in rivals}
    found += [i for i, name in names.items() if name and name[:-1] == stem and name[-1].isdigit()]
    if len(set(found)) > 1:
        raise which_column(table, column, sorted(set(found)), "several columns could be")
    if others := [table.label(i) for i in rivals if i != found[0] and fits[i] != _BY_UNIT]:
        notes.append(
            f"For {column.role}, {table.label(found[0])} fits better than {listed(others)}."
        )
    return found[0]


def _is_silent(column: Column, heading: Heading) -> bool:
    """Whether a header says nothing that might be a unit, as `time_fortnights` does."""
    name = words(heading.name)
    aliases = (column.role, *column.names, *column.hints)
    end = max(_position(name, words(alias)) for alias in aliases) or 1
    return not heading.unit and all(word.isdigit() for word in name[end:])


def _missing(table: TextTable, column: Column, free: list[int]) -> Ambiguity:
    """The question for a role that no header names. A step's length is not offered as the time."""
    lengths = [
        index
        for index in free
        if column.dimension == TIME
        and _STEP_LENGTHS & {*words(table.names[index])}
        and (converts(TIME, table.units[index]) or "time" in words(table.names[index]))
    ]
    if not lengths:
        return which_column(table, column, free, "no column is named as")
    problem = (
        f"{table.label(lengths[0])} is the length of each step, not the time since the start; "
        "add a column of elapsed time"
    )
    if others := [index for index in free if index not in lengths]:
        return which_column(table, column, others, f"{problem}, or say which column is")
    return Ambiguity(problem, column.role)


def which_column(table: TextTable, column: Column, among: Iterable[int], problem: str) -> Ambiguity:
    among = list(among)
    role = column.role
    if not among:
        return Ambiguity(f"the table has no column left to be {role}", role)
    if not any(table.headers) and problem.startswith("no column"):
        problem = "there is no header to say which column is"
    return Ambiguity(
        f"{problem} {role}; choose {listed([table.label(index) for index in among], 'or')}",
        role,
        columns={index + 1: table.headers[index] for index in among},
        units=column.dimension.units,
        answers=["NUMBER"] if column.required else ["NUMBER", _LEFT_OUT],
    )
