"""Keeps a command from writing over what it reads."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path


def is_among(output: Path, inputs: Iterable[Path]) -> bool:
    """By any name: through a link, or in another case where the file system ignores it."""
    for given in inputs:
        with suppress(OSError, ValueError):
            if output.samefile(given):
                return True
    return False
