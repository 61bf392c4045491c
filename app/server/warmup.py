"""Compiles the solvers, or loads them from their cache, before anyone waits for them."""

import logging
import threading
from collections.abc import Iterable

from kinetics.runtime.compiling import COMPILER
from scenarios import parse_case, screen
from scenarios.cells.library import DEFAULT_CELL
from scenarios.kinds import KINDS

_log = logging.getLogger(__name__)


def warm_up(kinds: Iterable[str] = ("oven", "stack", "load")) -> None:
    """An oven needs the lumped solver, a stack the network's, and a load the circuits'."""
    for kind in (KINDS[name] for name in kinds):
        screen(parse_case({"cell": kind.example_cell or DEFAULT_CELL, "scenario": kind.example}))


class WarmUp(threading.Thread):
    """In the background. A case that comes meanwhile waits for its solver; nothing else does."""

    def __init__(self) -> None:
        super().__init__(name="warm-up", daemon=True)

    def run(self) -> None:
        try:
            warm_up(["oven"])
            # After the first start the other solvers are on disk, and load quickly when needed.
            if COMPILER.announced:
                warm_up(["stack", "load"])
                _log.info("The solvers are compiled.")
        except Exception:
            _log.exception("The solvers could not be prepared.")
