"""Lets any command's case name one of the team's cells."""

import os
from pathlib import Path

import click

from scenarios import Cell


def find_team_cell(reference: str) -> Cell | None:
    """Only a name that the library lacks gets here, so other runs never open the database."""
    from app.cli.database import transaction
    from app.storage import team_cells
    from app.storage.database.connection import url_of

    options = click.get_current_context().params
    location = options.get("database") or os.environ.get("TCRIT_DATABASE")
    # A misspelt name should not create a database.
    if "://" not in (location or "") and not Path(url_of(location).database or "").exists():
        return None
    with transaction(location) as session:
        return team_cells.load(session, reference)
