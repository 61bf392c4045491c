"""Options that several commands take, and checks of the files that they name."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import click

from app.cli.output import BadInput

OUTPUT_FILE = click.Path(dir_okay=False, writable=True, path_type=Path)
_PLOT_FORMATS = (".png", ".svg", ".pdf")
database_option = click.option(
    "--database",
    metavar="URL",
    envvar="TCRIT_DATABASE",
    show_envvar=True,
    help="A database URL or the path of a SQLite file. Default: a file in your data folder.",
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON instead of text.")


def format_of(path: Path) -> str:
    return path.suffix[1:].lower()


def output_option(*flags: str, endings: Sequence[str], **options: Any) -> Any:
    """A file to write, whose ending chooses its format."""

    def check(_context: click.Context, _option: click.Parameter, path: Path | None) -> Path | None:
        if path and format_of(path) not in endings:
            raise click.BadParameter(f"the name must end in .{' or .'.join(endings)}")
        return path

    return click.option(*flags, type=OUTPUT_FILE, callback=check, **options)


def check_plot_name(plot: Path | None) -> None:
    if plot and plot.suffix.lower() not in _PLOT_FORMATS:
        raise BadInput(f"--plot: the name must end in {', '.join(_PLOT_FORMATS)}")


def is_among(output: Path, inputs: Iterable[Path]) -> bool:
    """By any name: through a link, or in another case where the file system ignores it."""
    for given in inputs:
        with suppress(OSError, ValueError):
            if output.samefile(given):
                return True
    return False
