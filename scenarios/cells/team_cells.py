"""Cells that are kept outside the library, and that a case may name while their keeper is open."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from scenarios.cells.cell import Cell

Finder = Callable[[str], Cell | None]

_finder: ContextVar[Finder | None] = ContextVar("team_cell_finder", default=None)


@contextmanager
def found_by(finder: Finder) -> Iterator[None]:
    """Within this, a name that the library lacks is looked up with `finder`."""
    before = _finder.get()
    _finder.set(finder)
    try:
        yield
    finally:
        _finder.set(before)


def team_cell(name: str) -> Cell | None:
    finder = _finder.get()
    return finder(name) if finder else None
