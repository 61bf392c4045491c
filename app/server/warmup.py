"""Compiles the solvers, or loads them from their cache, before anyone waits for them."""

import logging
import threading
from collections.abc import Iterable
from importlib import import_module

from kinetics.runtime.compiling import COMPILER
from scenarios import parse_case, screen
from scenarios.cells.library import DEFAULT_CELL
from scenarios.kinds import KINDS

_log = logging.getLogger(__name__)


def warm_up(kinds: Iterable[str] = ("oven", "stack", "load")) -> None:
    """An oven needs the lumped solver, a stack the network's, and a load the circuits'."""
    for kind in (KINDS[name] for name in kinds):
        screen(parse_case({"cell": kind.example_cell or DEFAULT_CELL, "scenario": kind.example}))


def prepare_worker() -> None:
    """Returns once the first solver is loaded, or is being compiled, which then goes on beside."""
    # Importing takes a second, which must not come out of the first case's budget.
    import_module("app.jobs.kinds")
    ready = threading.Event()

    def load_solvers() -> None:
        try:
            warm_up(["oven"])
            # After the first start the other solvers are on disk, and load quickly when needed.
            if COMPILER.announced:
                warm_up(["stack", "load"])
                _log.warning("The solvers are compiled.")
        except Exception:
            _log.exception("The solvers could not be prepared.")
        ready.set()

    with COMPILER.watched_by(lambda _notice: ready.set()):
        threading.Thread(target=load_solvers, name="warm-up", daemon=True).start()
        ready.wait()
