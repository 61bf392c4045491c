"""How a command ends when it does not finish. A pipeline reads 0 and 1 as verdicts."""

import errno
import os
import signal
import sys
import threading
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NoReturn

import click

CANNOT_WRITE, CRASHED = 2, 4
# As a shell reports a program that SIGINT or SIGPIPE ended.
INTERRUPTED, BROKEN_PIPE = 130, 141
_INTERRUPTION = "\nInterrupted before the command finished."
_TIDYING_S = 1.0
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_has_said_why = threading.Event()


@contextmanager
def prompt_interruption() -> Iterator[None]:
    """After Ctrl+C a command has a moment to tidy up, and then its process is ended.

    Python would wait for every thread, and one that compiles or solves cannot be interrupted.
    """

    def end() -> None:
        if not _has_said_why.is_set():
            with suppress(OSError):
                os.write(2, f"{_INTERRUPTION}\n".encode())
        os._exit(INTERRUPTED)

    def interrupt(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        timer = threading.Timer(_TIDYING_S, end)
        timer.daemon = True
        timer.start()
        raise KeyboardInterrupt

    is_main = threading.current_thread() is threading.main_thread()
    if is_main and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    finally:
        if signal.getsignal(signal.SIGINT) is interrupt:
            signal.signal(signal.SIGINT, signal.default_int_handler)


@contextmanager
def never_a_verdict() -> Iterator[None]:
    """Python and Click would exit with 1 from each of these, which means that a case failed."""
    try:
        yield
    except (click.ClickException, click.exceptions.Exit, SystemExit):
        raise
    except (KeyboardInterrupt, click.Abort):
        _leave(INTERRUPTED, _INTERRUPTION)
    except BrokenPipeError:
        _leave(BROKEN_PIPE, "The output was closed before the command finished.")
    except BaseException as error:
        if isinstance(error, OSError) and error.errno in _NO_ROOM:
            _leave(CANNOT_WRITE, f"Error: Cannot write the output: {error.strerror}")
        _leave(CRASHED, f"{traceback.format_exc()}\nTcrit crashed, so this is no verdict.")


def _leave(code: int, message: str) -> NoReturn:
    _has_said_why.set()
    with suppress(OSError, ValueError):
        click.echo(message, err=True)
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:  # Python would try again as it exits, and then change the code
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    raise SystemExit(code)
