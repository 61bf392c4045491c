"""How commands show the versions of a team's cells and policies."""

from collections.abc import Sequence

import click

from app.cli.output import print_json, print_table, printable
from app.formatting import moment
from app.storage.definitions import Version, VersionList
from app.storage.models.definitions import Definition


def print_versions(found: Sequence[Definition], as_json: bool) -> None:
    if as_json:
        print_json(VersionList.of(found)["items"])
        return
    rows = ((d.name, str(d.version), moment(d.created_at), d.created_by, d.comment) for d in found)
    print_table(("Name", "Version", "Saved", "By", "Comment"), rows)


def print_saved(saved: Version, is_new: bool, as_json: bool) -> None:
    if as_json:
        print_json(saved.model_dump(mode="json"))
    else:
        what = "Saved as" if is_new else "Nothing changed: this is"
        click.echo(printable(f"{what} version {saved.version} of {saved.name}."))
