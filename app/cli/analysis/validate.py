"""`tcrit validate`"""

from pathlib import Path

import click

from app.cli.options import json_option
from app.cli.output import BadInput, print_json, print_table
from scenarios import InputError
from scenarios.inputs.data_folder import DATA_HELP, data_folder
from scenarios.validation.currency import changes
from scenarios.validation.rerun import is_slow, obstacle, rerun, select
from scenarios.validation_record import summary
from scenarios.validation_record.sections import Section, recorded, tally


@click.command("validate")
@click.option(
    "--source",
    "wanted",
    metavar="NAME",
    multiple=True,
    help="Only the sections with this name, or with rows from this source. May be repeated.",
)
@click.option(
    "--data",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help=DATA_HELP,
)
@click.option(
    "--quick",
    is_flag=True,
    help="Do not rerun the slow sections; show their recorded results instead.",
)
@click.option(
    "--recorded", "none", is_flag=True, help="Rerun nothing, and show the recorded results."
)
@json_option
def command(
    wanted: tuple[str, ...], data: Path | None, quick: bool, none: bool, as_json: bool
) -> None:
    """Rerun every comparison with other solvers and with measurements.

    Exit code: 1 if a row differs from the record, as a new miss does, and 2 for bad input.
    """
    try:
        names = select(wanted)
    except InputError as error:
        raise BadInput(str(error)) from error
    data = data or data_folder()
    sections: list[tuple[Section, bool]] = []
    for number, name in enumerate(names, 1):
        skipped = "it is slow" if quick and is_slow(name) else obstacle(name, data)
        progress = f"[{number}/{len(names)}] {name}:"
        if not (none or skipped):
            click.echo(f"{progress} running{' (slow)' if is_slow(name) else ''}", err=True)
            sections.append((_rerun(name, data), True))
            continue
        if name in recorded():
            sections.append((recorded()[name], False))
        if not none:
            instead = "taken from the record" if name in recorded() else "left out"
            click.echo(f"{progress} {instead}, because {skipped}", err=True)

    if as_json:
        print_json([row.model_dump() | {"rerun": ran} for s, ran in sections for row in s.rows])
    else:
        for section, ran in sections:
            _print(section, ran)
        print_table(*summary.table(row for section, _ in sections for row in section.rows))
    if not none and (unchecked := sum(not ran for _, ran in sections)):
        click.echo(
            f"{unchecked} of {len(sections)} sections were not rerun, so they are unchecked.",
            err=True,
        )
    if stale := [change for section, ran in sections if ran for change in changes(section)]:
        listed = "".join(f"\n  {change}" for change in stale)
        raise click.ClickException(
            f"The validation record is not current.{listed}\nIf these changes are meant, record "
            "each section again with `python -m scenarios.validation NAME`."
        )


def _rerun(name: str, data: Path) -> Section:
    try:
        return rerun(name, data)
    except (InputError, OSError) as error:
        raise BadInput(f"{name}: {error}") from error


def _print(section: Section, ran: bool) -> None:
    state = "" if ran else ", as recorded"
    click.secho(f"{section.title} ({section.name}{state}): {tally(section.rows)}", bold=True)
    marks = {reason: f"MISS ({number})" for reason, number in section.reasons().items()}
    print_table(
        ("Source", "Quantity", "Published or target", "Model", "Basis", "Within"),
        (
            (
                *(row.source, row.quantity, row.target, row.outcome, row.basis_in_words),
                "yes" if row.within else ", ".join([marks.get(row.reason, "MISS"), *row.labels]),
            )
            for row in section.rows
        ),
    )
    for reason, mark in marks.items():
        click.echo(f"{mark}: {reason}")
    click.echo()
