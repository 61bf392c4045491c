"""The short that does most harm to a cell with a fuse: the one that just fails to melt it."""

from collections.abc import Callable

from kinetics.solution import Solution
from scenarios.cells.cell import Cell
from scenarios.simulation.edges import narrow

_PRECISION = 1e-3  # of the search, as a share of the whole circuit's resistance
# The search's solves are rougher than the verdict's, in which the fuse may need a little more.
_BEYOND = (1.001, 1.02)


def just_holding(cell: Cell, solve: Callable[[float], Solution], highest: float) -> list[float]:
    """The resistances at which the fuse just holds, if it begins to do so below `highest`."""

    def holds(resistance: float) -> bool:
        return not solve(resistance).events["fuse"].occurred[0]

    if not (cell.protection and cell.protection.fuse) or not holds(highest) or holds(0.0):
        return []
    own = cell.as_source().resistance
    good, _ = narrow(holds, highest, 0.0, lambda a, b: a - b <= _PRECISION * (own + a), float)
    return [min(good * each, highest) for each in _BEYOND]
