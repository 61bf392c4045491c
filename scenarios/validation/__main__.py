"""Record sources anew, and write the manual's page from the record."""

from pathlib import Path

import click

from scenarios.inputs.data_folder import DATA_HELP, data_folder
from scenarios.inputs.errors import InputError
from scenarios.validation.manual import manual_page
from scenarios.validation.rerun import obstacle, rerun, select
from scenarios.validation_record.sections import recorded, save, tally


@click.command(help=__doc__)
@click.argument("names", nargs=-1)
@click.option("--all", "everything", is_flag=True, help="Record every source.")
@click.option("--data", type=Path, default=data_folder, help=DATA_HELP)
@click.option("--doc", type=Path, help="Write the manual's page to this file.")
def main(names: tuple[str, ...], everything: bool, data: Path, doc: Path | None) -> None:
    if not (names or everything or doc):
        raise click.UsageError("Name a source, or give --all or --doc.")
    try:
        chosen = select(names) if names or everything else []
    except InputError as error:
        raise click.UsageError(str(error)) from error
    for name in chosen:
        if missing := obstacle(name, data):
            raise click.ClickException(f"{name} cannot be recorded: {missing}")
        section = rerun(name, data)
        for row in section.rows:
            if not row.within:
                click.echo(f"  miss: {row.quantity}: {row.outcome}, against {row.target}")
        try:
            click.echo(f"{save(section)}: {tally(section.rows)} within tolerance")
        except ValueError as error:
            raise click.ClickException(f"{name}: {error}") from error
    if doc:
        doc.write_text(manual_page(list(recorded().values())), "utf-8")


if __name__ == "__main__":
    main()
