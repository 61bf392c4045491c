"""Compiles the solvers, or loads them from their cache, before anyone waits for them."""

from collections.abc import Iterable

from scenarios import parse_case, screen
from scenarios.cells.library import DEFAULT_CELL
from scenarios.kinds import KINDS


def warm_up(kinds: Iterable[str] = ("oven", "stack", "load")) -> None:
    """An oven needs the lumped solver, a stack the network's, and a load the circuits'."""
    for kind in (KINDS[name] for name in kinds):
        screen(parse_case({"cell": kind.example_cell or DEFAULT_CELL, "scenario": kind.example}))
