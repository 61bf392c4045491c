"""`tcrit critical`"""

from pathlib import Path

import click

from app.cli.options import json_option
from app.cli.output import BadInput, describe_faults, print_json
from scenarios import InputError, critical, load_case


@click.command("critical")
@click.argument("file", metavar="CASE", type=Path)
@click.option(
    "--vary",
    metavar="PATH",
    help="The value to vary, such as scenario.convection. "
    "Default: the oven's temperature, the heater's power, a stack's barriers or a module's gap.",
)
@json_option
def command(file: Path, vary: str | None, as_json: bool) -> None:
    """Find the value at which runaway begins, or begins to spread.

    Exit code: 2 for bad input, 3 if a failed solve hides the answer.
    """
    try:
        found = critical(load_case(file), vary)
    except InputError as error:
        raise BadInput(describe_faults(file, error)) from error
    if as_json:
        print_json(found.to_dict())
    else:
        click.echo(found.summary)
    if not found.solved:
        raise SystemExit(3)
