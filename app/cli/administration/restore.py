"""`tcrit restore`"""

from pathlib import Path

import click

from app.cli.options import database_option
from app.cli.output import BadInput


@click.command("restore")
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option(
    "--replace",
    is_flag=True,
    help="Replace what the database holds, after backing that up to the current folder.",
)
@database_option
def command(file: Path, replace: bool, database: str | None) -> None:
    """Restore a SQLite or PostgreSQL database from a backup. The server can go on running.

    If the restore fails, the database is left unchanged.
    """
    from app.storage.database.backup import dated_name, restore
    from app.storage.database.connection import StorageError

    old = Path(dated_name("tcrit-replaced"))
    try:
        manifest, kept = restore(database, file, old if replace else None)
    except StorageError as error:
        raise BadInput(str(error)) from error
    click.echo(f"Restored {manifest.summary}, as of {manifest.created_at:%Y-%m-%d %H:%M} UTC.")
    if kept:
        click.echo(f"The data that were replaced are backed up in {old}.")
