"""The record in a few figures, with blind predictions apart from fits and solver checks."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from scenarios.validation_record.rows import Row


class Group(NamedTuple):
    """Rows that are the same kind of evidence."""

    title: str
    meaning: str


BLIND = Group(
    "Blind predictions of measurements",
    "The measurement had no part in the model. Only these rows test it fully.",
)
LEFT_OUT = Group(
    "Measurements left out of a fit",
    "They were known when the model's form or priors were chosen.",
)
FITTED = Group("Fits to measurements", "The measurement helped to set the model's values.")
SIMULATED = Group(
    "The papers' own simulations",
    "These show that a paper's model is reproduced, often with inputs chosen to match it.",
)
SOLVER = Group("Solver checks", "Another code or an exact solution solves the same equations.")
GROUPS = (BLIND, LEFT_OUT, FITTED, SIMULATED, SOLVER)


class Count(NamedTuple):
    rows: int
    within: int
    unsafe: int  # of the misses
    underdetermined: int  # likewise


def group_of(row: Row) -> Group:
    if row.basis == "solver":
        return SOLVER
    if not row.measured:
        return SIMULATED
    return {"predicted": BLIND, "left_out": LEFT_OUT, "fitted": FITTED}[row.basis]


def count(rows: Sequence[Row]) -> Count:
    return Count(
        len(rows),
        sum(row.within for row in rows),
        sum(bool(row.unsafe) for row in rows),
        sum(row.underdetermined for row in rows),
    )


def counts(rows: Iterable[Row]) -> dict[Group, Count]:
    """Of each group that has rows."""
    grouped: dict[Group, list[Row]] = {group: [] for group in GROUPS}
    for row in rows:
        grouped[group_of(row)].append(row)
    return {group: count(own) for group, own in grouped.items() if own}


def table(rows: Iterable[Row]) -> tuple[Sequence[str], list[Sequence[str]]]:
    """Its headings and its lines."""
    headings = ("Comparisons", "Within tolerance", "Misses on the unsafe side", "Underdetermined")
    return headings, [
        (group.title, f"{c.within} of {c.rows}", str(c.unsafe), str(c.underdetermined))
        for group, c in counts(rows).items()
    ]


def in_words(rows: Sequence[Row]) -> str:
    """Among measurements, it says so if none is a blind prediction."""
    found = counts(rows)
    parts = [
        f"{group.title}: {each.within} of {each.rows} within tolerance."
        for group, each in found.items()
    ]
    if next(iter(found), None) in (LEFT_OUT, FITTED):
        parts.insert(0, f"{BLIND.title}: none.")
    whole = count(rows)
    if misses := whole.rows - whole.within:
        parts.append(f"Misses on the unsafe side: {whole.unsafe} of {misses}.")
    return " ".join(parts)
