"""Says what the wait is for while a solver is compiled. Loading one from disk says nothing."""

import logging
from typing import Any

from numba.core import event

SOLVERS = {
    "kinetics.lumped.march.solve_batch": "single cells",
    "kinetics.network.march.take_stock": "heat conduction",
    "kinetics.network.march.march": "heat conduction",
    "kinetics.circuit.drive.drive": "electrical loads",
}
"""What each kernel that is slow to compile is for."""
_log = logging.getLogger(__name__)


class _Compiler(event.Listener):
    def __init__(self) -> None:
        self.at_work_on: str | None = None  # Numba compiles in one thread at a time
        self.begun: set[str] = set()

    def on_start(self, started: Any) -> None:
        if solver := _solver(started):
            self.at_work_on = solver
            if solver not in self.begun:
                self.begun.add(solver)
                _log.warning(
                    "Compiling the solver for %s. This happens once, and takes up to a minute.",
                    solver,
                )

    def on_end(self, ended: Any) -> None:
        if _solver(ended):
            self.at_work_on = None


def _solver(compilation: Any) -> str | None:
    function = compilation.data["dispatcher"].py_func
    return SOLVERS.get(f"{function.__module__}.{function.__name__}")


COMPILER = _Compiler()
event.register("numba:compile", COMPILER)
