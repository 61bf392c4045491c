"""`tcrit stability`"""

from pathlib import Path

import click

from app.case_data.explanation import Explanation
from app.cli.options import json_option
from app.cli.output import BadInput, describe_faults, print_json, print_table, printable
from app.formatting import label_and_unit, quantity
from scenarios import InputError, parse_case, screen
from scenarios.inputs.errors import Fault

_OPTIONS = {
    "soc": "--soc",
    "scenario.surroundings.ambient": "--ambient",
    "scenario.surroundings.convection": "--convection",
}


@click.command("stability")
@click.argument("cell")
@click.option(
    "--ambient",
    default="25 degC",
    show_default=True,
    help="The ambient temperature for the temperature of no return.",
)
@click.option(
    "--convection",
    default="natural",
    show_default=True,
    help="'natural' for natural convection, or a heat transfer coefficient.",
)
@click.option("--soc", default="100 %", show_default=True, help="The state of charge.")
@json_option
def command(cell: str, ambient: str, convection: str, soc: str, as_json: bool) -> None:
    """Find how warm a cell may be kept, and how hot it may get.

    For a library cell or a cell file, this gives the self-accelerating decomposition temperature
    (SADT), the temperature of no return, and the time to maximum rate against temperature.
    """
    scenario = {"kind": "arc", "surroundings": {"ambient": ambient, "convection": convection}}
    try:
        result = screen(parse_case({"cell": cell, "soc": soc, "scenario": scenario}, Path()))
    except InputError as error:
        faults = (Fault(_OPTIONS.get(f.field, f.field), f.message) for f in error.faults)
        raise BadInput(describe_faults("", InputError(faults))) from error
    figures, times = result.details["stability"], result.details["time_to_maximum_rate"]
    warnings = [*(result.reasons if result.verdict == "inconclusive" else ()), *result.warnings]
    remarks = result.model_dump(mode="json", include={"doubts", "notes"})
    if as_json:
        print_json(figures | {"time_to_maximum_rate": times, "warnings": warnings} | remarks)
        return
    rows = [(label_and_unit(key)[0], quantity(value, "°C")) for key, value in figures.items()]
    print_table(("Figure", "Temperature"), rows)
    click.echo()
    print_table(
        ("From", "Time to maximum rate"),
        [
            (quantity(row["temperature_c"], "°C"), quantity(row["time_to_maximum_rate_s"], "s"))
            for row in times
        ],
    )
    click.echo(f"\n{result.conditions[-1]}")
    for warning in Explanation.of(remarks | {"reasons": warnings}).reasons:
        click.echo(f"Warning: {printable(warning.message)}")
        if warning.remedy:
            click.echo(f"  {warning.advice}")
    for note in result.notes:
        click.echo(f"Note: {printable(note)}")
