"""What the commands over stored work share."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from app.cli.options import format_of, output_option
from app.cli.output import BadInput, printable, write
from scenarios import InputError

if TYPE_CHECKING:
    from sqlalchemy.orm import Session

    from app.presentation.spreadsheets import Table
    from app.storage.models.cases import StoredCase
    from app.storage.reviews import Reviewed

_Command = TypeVar("_Command", bound=Callable[..., Any])

_FILTERS = {
    "cell": ("NAME", "Only this cell."),
    "kind": ("KIND", "Only this kind of scenario, such as oven."),
    "verdict": ("VERDICT", "Only this verdict: pass, fail or inconclusive."),
    "project": ("NAME", "Only this project."),
    "tag": ("TAGS", "Only cases with all these tags, separated by commas."),
    "policy": ("NAME", "Only cases that a run of this policy stored."),
    "review": ("STATE", "Only this review decision: approved, rejected or none."),
    "inputs-hash": ("HASH", "Only cases with this hash of the inputs, which a report shows."),
    **{
        f"{end}-{name}": (unit, f"{meaning} at {side} this.")
        for name, unit, meaning in (
            ("soc-percent", "%", "State of charge"),
            ("exposure-c", "°C", "Hottest ambient"),
            ("peak-c", "°C", "Peak cell temperature"),
            ("margin-k", "K", "Margin"),
            ("runaway-s", "S", "Time to runaway"),
        )
        for end, side in (("min", "least"), ("max", "most"))
    },
    "since": ("YYYY-MM-DD", "Stored on or after this day (UTC)."),
    "until": ("YYYY-MM-DD", "Stored on or before this day (UTC)."),
}


def filter_options(command: _Command) -> _Command:
    for name, (metavar, meaning) in reversed(_FILTERS.items()):
        command = click.option(f"--{name}", metavar=metavar, help=meaning)(command)
    return command


@contextmanager
def as_options(given: Mapping[str, object]) -> Iterator[None]:
    """Name faults by the options that they came from."""
    try:
        yield
    except InputError as error:
        options = {"q": "WORDS", **{name: f"--{name.replace('_', '-')}" for name in given}}
        lines = (filter(None, (options.get(f.field, f.field), f.message)) for f in error.faults)
        raise BadInput(printable("\n".join(map(": ".join, lines)))) from error


export_option = output_option(
    "--export", endings=("csv", "xlsx"), help="Write the table to a CSV or xlsx file."
)
run_option = click.option(
    "--policy-run", is_flag=True, help="Take ID as the number of a policy run instead of a case."
)


def write_table(path: Path, table: "Table") -> None:
    from app.presentation.spreadsheets import spreadsheet

    write(path, spreadsheet(table, format_of(path)))


def stored_case(session: "Session", case_id: int) -> "StoredCase":
    from app.storage import cases

    if stored := cases.find(session, case_id):
        return stored
    raise BadInput(f"There is no case {case_id}.")


def case_or_run(session: "Session", number: int, is_run: bool) -> "Reviewed":
    from app.policies import policy_runs

    if not is_run:
        return stored_case(session, number)
    if run := policy_runs.find(session, number):
        return run
    raise BadInput(f"There is no policy run {number}.")
