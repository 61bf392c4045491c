"""Tcrit's Python interface. The names below are all of it; the submodules are internal."""

from scenarios.case import Case, load_case, parse_case
from scenarios.cells.cell import Cell
from scenarios.inputs.errors import InputError
from scenarios.screening.limits.search import critical
from scenarios.screening.result import Result
from scenarios.screening.single import screen
from scenarios.version import __version__

__all__ = [
    "Case",
    "Cell",
    "InputError",
    "Result",
    "__version__",
    "critical",
    "load_case",
    "parse_case",
    "screen",
]
