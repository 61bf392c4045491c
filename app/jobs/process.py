"""A worker process, as its server sees it."""

import json
import os
import signal
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress

import psutil

from app.jobs.leases import Lease
from app.jobs.worker import NICENESS

# -P: the folder in which the server was started is no place to import from.
COMMAND = (sys.executable, "-P", "-m", "app.jobs.worker")


class Process:
    """It dies when its standard input is closed."""

    def __init__(
        self, command: Sequence[str], stdout: int = subprocess.DEVNULL, files: Sequence[int] = ()
    ) -> None:
        self._process = subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=stdout,
            pass_fds=files,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
            process_group=None if sys.platform == "win32" else 0,
        )
        assert self._process.stdin
        self._lifeline = self._process.stdin

    def exit_status(self) -> int | None:
        return self._process.poll()

    def memory_mb(self, *, alone: bool = False) -> float:
        """Resident memory, with that of any process that it started unless `alone`."""
        total = 0
        with suppress(psutil.Error):
            worker = psutil.Process(self._process.pid)
            for process in [worker] if alone else [worker, *worker.children(recursive=True)]:
                total += process.memory_info().rss
        return total / 2**20

    def processor_s(self) -> float:
        with suppress(psutil.Error):
            used = psutil.Process(self._process.pid).cpu_times()
            return float(used.user + used.system)
        return 0.0

    def lower_priority(self) -> None:
        """To that of a job. On Linux each thread has a priority of its own."""
        if sys.platform == "win32":
            return
        with suppress(psutil.Error):
            process = psutil.Process(self._process.pid)
            niceness = process.nice() + NICENESS
            ids = [t.id for t in process.threads()] if sys.platform == "linux" else [process.pid]
            for each in ids:
                with suppress(OSError):
                    os.setpriority(os.PRIO_PROCESS, each, niceness)

    def end(self) -> None:
        """Kill it and whatever it started."""
        if self._lifeline.closed and self.exit_status() is not None:
            return
        if sys.platform != "win32":
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._process.pid, signal.SIGKILL)
        self._process.kill()
        self._process.wait()
        with suppress(OSError):
            self._lifeline.close()

    def _send(self, data: bytes) -> None:
        with suppress(OSError, ValueError):  # it has died, or has been ended
            self._lifeline.write(data)
            self._lifeline.flush()


class WorkerProcess(Process):
    """Runs one job, and stores all that it finishes in the database."""

    def __init__(self, command: Sequence[str], lease: Lease, scheduler: str | None) -> None:
        super().__init__(command)
        # Through the pipe, since others can read a command line and the URL may hold a password.
        order = {
            "database": lease.engine.url.render_as_string(hide_password=False),
            "job": lease.job_id,
            "claim": lease.claim,
            "scheduler": scheduler,
        }
        self._send(json.dumps(order).encode() + b"\n")


def describe_exit(status: int) -> str:
    if status < 0:
        return f"it was ended by signal {-status} ({signal.strsignal(-status)})"
    return f"it exited with status {status}"
