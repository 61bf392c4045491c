"""Says what the wait is for while a solver is compiled. Loading one from disk says nothing."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

_log = logging.getLogger(__name__)


class _Compiler:
    """Numba compiles in one thread at a time."""

    def __init__(self) -> None:
        self._solvers: dict[object, str] = {}
        self.notice: str | None = None
        self.announced: set[str] = set()
        self._watchers: list[Callable[[str | None], None]] = []

    def announce(self, solver: str, *kernels: object) -> None:
        """Name what the kernels are for, such as "single cells"."""
        if not self._solvers:
            self._listen()
        self._solvers |= dict.fromkeys(kernels, solver)

    def _listen(self) -> None:
        from numba.core import event  # slow to import, and most commands solve nothing

        changed = self._changed

        class Listener(event.Listener):
            def on_start(self, compilation: Any) -> None:
                changed(compilation.data["dispatcher"], is_at_work=True)

            def on_end(self, compilation: Any) -> None:
                changed(compilation.data["dispatcher"], is_at_work=False)

        event.register("numba:compile", Listener())

    def _changed(self, kernel: object, is_at_work: bool) -> None:
        if not (solver := self._solvers.get(kernel)):
            return
        notice = f"Compiling the solver for {solver}. This happens once, and takes up to a minute."
        self.notice = notice if is_at_work else None
        if notice not in self.announced:
            self.announced.add(notice)
            _log.warning(notice)
        for watcher in self._watchers:
            watcher(self.notice)

    @contextmanager
    def watched_by(self, watcher: Callable[[str | None], None]) -> Iterator[None]:
        """It is given the notice as compiling begins, and None as that ends."""
        self._watchers.append(watcher)
        try:
            yield
        finally:
            self._watchers.remove(watcher)


COMPILER = _Compiler()
