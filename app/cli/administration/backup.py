"""`tcrit backup`"""

from pathlib import Path

import click

from app.cli.options import database_option
from app.cli.output import BadInput


@click.command("backup")
@click.argument("file", type=click.Path(path_type=Path))
@database_option
def command(file: Path, database: str | None) -> None:
    """Write the whole database to a new FILE. The server can go on running.

    If FILE is a folder, the backup goes into it, named for the time.
    """
    from app.storage.database.backup import back_up, dated_name
    from app.storage.database.connection import StorageError

    if file.is_dir():
        file /= dated_name("tcrit")
    if file.exists():
        raise BadInput(f"{file} exists already. Choose another name.")
    if not file.parent.is_dir():
        raise BadInput(f"There is no folder {file.parent}.")
    try:
        manifest = back_up(database, file)
    except StorageError as error:
        raise BadInput(str(error)) from error
    click.echo(f"{file} holds {manifest.summary}.")
