"""How a command ends when it does not finish. A pipeline reads 0 and 1 as verdicts."""

import os
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NoReturn

import click

CRASHED = 4
# As a shell reports a program that SIGINT or SIGPIPE ended.
INTERRUPTED, BROKEN_PIPE = 130, 141


@contextmanager
def never_a_verdict() -> Iterator[None]:
    """Python and Click would exit with 1 from each of these, which means that a case failed."""
    try:
        yield
    except (click.ClickException, click.exceptions.Exit, SystemExit):
        raise
    except (KeyboardInterrupt, click.Abort):
        _leave(INTERRUPTED, "\nInterrupted before the command finished.")
    except BrokenPipeError:
        _leave(BROKEN_PIPE, "The output was closed before the command finished.")
    except BaseException:
        _leave(CRASHED, f"{traceback.format_exc()}\nTcrit crashed, so this is no verdict.")


def _leave(code: int, message: str) -> NoReturn:
    with suppress(OSError, ValueError):
        click.echo(message, err=True)
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:  # Python would try again as it exits, and then change the code
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    raise SystemExit(code)
