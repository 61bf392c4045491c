"""What commands print."""

import json
import re
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from app.presentation.panels.panel import Panel

from scenarios import InputError

VERDICT_COLOURS = {"pass": "green", "fail": "red", "inconclusive": "yellow"}
_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


class BadInput(click.ClickException):
    exit_code = 2


def printable(text: str) -> str:
    """Text without the characters that a terminal would obey and XML cannot hold."""
    return _CONTROL.sub(" ", text)


def describe_faults(source: object, error: InputError) -> str:
    lines = (": ".join(filter(None, (str(source), f.field, f.message))) for f in error.faults)
    return printable("\n".join(lines))


def write(path: Path, content: bytes | Iterable[bytes]) -> None:
    """A file that could not be finished is removed."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        file = path.open("wb")
        try:
            with file:
                file.writelines([content] if isinstance(content, bytes) else content)
        except BaseException:
            if path.is_file() and not path.is_symlink():
                path.unlink()
            raise
    except OSError as error:
        raise BadInput(f"Cannot write {path}: {error.strerror}") from error


def print_json(data: object) -> None:
    click.echo(json.dumps(data, indent=2))


def panel_lines(panel: "Panel") -> list[str]:
    """A table as plain lines, under its title."""
    rows = [*([list(panel.headings)] if panel.headings else []), *panel.texts]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    return [panel.title, *(f"  {line}" for line in (*lines, *panel.notes))]


def print_table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=None, pad_edge=False)
    for heading in headings:
        table.add_column(heading, overflow="fold")
    for row in rows:
        table.add_row(*(Text(printable(value)) for value in row))
    # In a pipe a row stays on one line, for grep.
    console = Console(width=None if sys.stdout.isatty() else 10_000)
    # Left to write by itself, Rich exits with 1 from a broken pipe.
    with console.capture() as captured:
        console.print(table)
    click.echo(captured.get(), nl=False)
