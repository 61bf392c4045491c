"""`tcrit examples`"""

import os
from pathlib import Path

import click

from app.bundled import EXAMPLES
from app.cli.output import BadInput


@click.command("examples")
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path), default="examples")
def command(folder: Path) -> None:
    """Copy the example cases, studies and policies into FOLDER (by default, examples).

    A file that exists already is kept as it is.
    """
    sources = sorted(path for path in EXAMPLES.rglob("*") if path.is_file())
    copied = 0
    for source in sources:
        target = folder / source.relative_to(EXAMPLES)
        if os.path.lexists(target):
            click.echo(f"Kept {target}, which exists already.")
            continue
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
            with target.open("xb") as file:
                file.write(source.read_bytes())
        except OSError as error:
            raise BadInput(f"Cannot write {target}: {error.strerror}") from error
        copied += 1
    click.echo(f"Copied {copied} of {len(sources)} files to {folder}.")
    click.echo(f"To screen one, run: tcrit run {folder / 'oven.yaml'}")
