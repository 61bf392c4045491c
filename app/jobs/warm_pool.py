"""Worker processes that have loaded the solvers already, so that a request can wait for one."""

import logging
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from concurrent import futures
from contextlib import suppress
from typing import Any

from app.jobs.process import Process

COMMAND = (sys.executable, "-P", "-c", "from app.jobs.warm_worker import serve; serve()")
AT_ONCE = {"screening": 2, "files": 2}
"""How many workers each purpose may hold, so that reports cannot hold up screenings."""
_STRETCH = 5
_LARGE_MB = 1024
_RETRY_S = 2.0
_log = logging.getLogger(__name__)


class WorkerDied(Exception):
    """The process ended without an answer."""


class WarmWorker(Process):
    def __init__(self) -> None:
        self.answer: futures.Future[Any] = futures.Future()
        self.progress: tuple[float, float | None, str] = (0, None, "")
        self.notice: str | None = None
        """Says which solver it is compiling."""
        self._is_gone = False
        self._ends = os.pipe() if sys.platform == "linux" else ()
        lifeline = self._ends[:1]
        try:
            super().__init__([*COMMAND, *map(str, lifeline)], subprocess.PIPE, lifeline)
        except OSError:
            self._close_pipe()
            raise
        threading.Thread(target=self._listen, name="warm-worker", daemon=True).start()

    def ask(self, function: Callable[..., Any], *arguments: object) -> None:
        """Begin a call, whose outcome will be in `answer`."""
        call = pickle.dumps(pickle.dumps((function, arguments)))
        self.answer, self.progress = futures.Future(), (0, None, "")
        self._send(call)
        if self._is_gone:
            self._give_up()

    def answers_within(self, seconds: float) -> bool:
        """A worker that has died answers with `WorkerDied`."""
        return bool(futures.wait([self.answer], seconds).done)

    def answers_in_budget(self, budget_s: float) -> bool:
        """On a busy machine, a worker that has had little of the processor is given longer."""
        deadline, before = time.monotonic() + _STRETCH * budget_s, self.processor_s()
        pause = budget_s
        while not self.answers_within(pause):
            if self.processor_s() - before >= budget_s / 2 or time.monotonic() >= deadline:
                return False
            pause = budget_s / 10
        return True

    def has_died(self) -> bool:
        return self._is_gone or self.exit_status() is not None

    def _listen(self) -> None:
        assert self._process.stdout
        try:
            with self._process.stdout as messages, suppress(EOFError, pickle.UnpicklingError):
                while True:
                    self._hear(*pickle.load(messages))
        finally:
            self.notice, self._is_gone = None, True
            self._close_pipe()
            self._give_up()

    def _hear(self, topic: str, content: Any) -> None:
        if topic == "result":
            self.answer.set_result(content)
        elif topic == "error":
            self.answer.set_exception(content)
        elif topic == "log":
            logging.getLogger(content.name).handle(content)
        elif topic == "notice":
            self.notice = content
        else:
            self.progress = content

    def _give_up(self) -> None:
        with suppress(futures.InvalidStateError):
            self.answer.set_exception(WorkerDied())

    def _close_pipe(self) -> None:
        for end in self._ends:
            os.close(end)


class WarmPool:
    """Keeps a worker to spare. `prepare` is the first function that each one calls."""

    def __init__(self, prepare: Callable[[], object]) -> None:
        self._prepare = prepare
        self._turns = {purpose: threading.Semaphore(most) for purpose, most in AT_ONCE.items()}
        self._changed = threading.Condition()
        self._workers: dict[WarmWorker, str | None] = {}  # with the purpose that last took each
        self._idle: list[WarmWorker] = []
        self._lent: set[WarmWorker] = set()
        self._is_starting_one = self._is_closed = False

    def notice(self) -> str | None:
        with self._changed:
            return next(filter(None, (worker.notice for worker in self._workers)), None)

    def keep_a_spare(self) -> None:
        with self._changed:
            # While one worker compiles a solver, a new one would only compile it again.
            has_room = self._has_room() and not self.notice()
            if has_room and not (self._idle_for(None) or self._is_starting_one or self._is_closed):
                self._is_starting_one = True
                threading.Thread(target=self._start_one, name="warm-up", daemon=True).start()

    def take(self, purpose: str, patience_s: float) -> WarmWorker | None:
        """None if no worker comes free in time. Follow it with `give_back` or `let_go`."""
        deadline = time.monotonic() + patience_s
        if not self._turns[purpose].acquire(timeout=max(patience_s, 0)):
            return None
        with self._changed:
            while not self._is_closed:
                for dead in [each for each in self._idle if each.has_died()]:
                    self._idle.remove(dead)
                    del self._workers[dead]
                    dead.end()
                # A worker keeps its purpose, because it has imported what that needs.
                suited = self._idle_for(purpose) or self._idle_for(None)
                if worker := next(iter(suited or (self._idle if self.notice() else ())), None):
                    self._idle.remove(worker)
                    self._workers[worker] = purpose
                self.keep_a_spare()
                if worker:
                    return worker
                if (left := deadline - time.monotonic()) <= 0:
                    break
                self._changed.wait(min(left, _RETRY_S))
        self._turns[purpose].release()
        return None

    def give_back(self, worker: WarmWorker) -> None:
        """A worker that is still at work is killed, and so is one that has grown large."""
        is_small = worker.memory_mb(alone=True) < _LARGE_MB
        with self._changed:
            purpose = self._workers[worker]
            if is_small and worker.answer.done() and not (worker.has_died() or self._is_closed):
                self._idle.append(worker)
                self._changed.notify_all()
                if purpose:
                    self._turns[purpose].release()
                return
        worker.end()
        self.let_go(worker)

    def let_go(self, worker: WarmWorker) -> None:
        """Another takes its place, and the caller must end it."""
        with self._changed:
            if purpose := self._workers.pop(worker):
                self._turns[purpose].release()
            self.keep_a_spare()

    def lend(self, worker: WarmWorker) -> None:
        """As `let_go`, but no other starts while it compiles. Follow it with `take_back`."""
        with self._changed:
            if purpose := self._workers[worker]:
                self._turns[purpose].release()
            self._workers[worker] = None
            self._lent.add(worker)

    def take_back(self, worker: WarmWorker) -> None:
        """End a job's worker, unless it was lent and can go on to compile the other solvers."""
        with self._changed:
            if worker in self._lent:
                if not self._has_room():
                    worker.end()
                self._lent.remove(worker)
                self.give_back(worker)
                return
        worker.end()

    def close(self) -> None:
        with self._changed:
            self._is_closed = True
            self._changed.notify_all()
            for worker in self._workers:
                worker.end()

    def _has_room(self) -> bool:
        return len(self._workers) - len(self._lent) < sum(AT_ONCE.values())

    def _idle_for(self, purpose: str | None) -> list[WarmWorker]:
        return [worker for worker in self._idle if self._workers[worker] == purpose]

    def _start_one(self) -> None:
        worker = None
        try:
            with self._changed:
                if not self._is_closed:
                    worker = WarmWorker()
                    self._workers[worker] = None
            if worker:
                worker.ask(self._prepare)
                worker.answer.result()
        except Exception:
            if not self._is_closed:
                _log.exception("A worker could not be prepared.")
                time.sleep(_RETRY_S)
        with self._changed:
            self._is_starting_one = False
            if worker:
                self.give_back(worker)
            self._changed.notify_all()
