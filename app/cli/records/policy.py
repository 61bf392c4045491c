"""`tcrit policy`"""

from pathlib import Path
from typing import Any

import click

from app.cli.database import change, transaction
from app.cli.options import database_option, json_option
from app.cli.output import print_json, print_table
from app.cli.records.arguments import as_options
from app.cli.records.policy_run import in_full, run_options, run_policy
from app.cli.records.versions import print_saved, print_versions
from app.formatting import moment
from app.policies import policy_runs
from app.storage import definitions
from scenarios.inputs.documents import dump_document, load_document
from scenarios.inputs.schema import parse
from scenarios.screening.policy import Policy


@click.group("policy")
def command() -> None:
    """Keep the team's policies, and screen cells against them."""


@command.command("save")
@click.argument("file", type=Path)
@click.option("-m", "--comment", default="", help="A note on what changed in this version.")
@json_option
@database_option
def save(file: Path, comment: str, as_json: bool, database: str | None) -> None:
    """Save a policy file as the next version of its name."""
    with change(database) as (session, actor):
        document = parse(Policy, load_document(file), file.parent).resolved()
        saved, is_new = definitions.save(session, "policy", document, actor, comment)
        version = definitions.Version.model_validate(saved)
    print_saved(version, is_new, as_json)


@command.command("list")
@click.argument("name", required=False)
@json_option
@database_option
def list_versions(name: str | None, as_json: bool, database: str | None) -> None:
    """List the policies, or the versions of NAME."""
    with as_options({}), transaction(database) as session:
        if name:
            found = definitions.versions(session, definitions.get(session, "policy", name))
        else:
            found = definitions.latest(session, "policy")
        print_versions(found, as_json)


@command.command("show")
@click.argument("name")
@database_option
def show(name: str, database: str | None) -> None:
    """Print the policy NAME or NAME@VERSION as a policy file."""
    with as_options({}), transaction(database) as session:
        document = definitions.get(session, "policy", name).document
    click.echo(dump_document(document).encode(), nl=False)


@command.command("runs")
@click.argument("name")
@click.option("--before", metavar="ID", type=int, help="Only runs older than this one.")
@json_option
@database_option
def runs(name: str, before: int | None, as_json: bool, database: str | None) -> None:
    """List a policy's latest 50 runs."""
    with as_options({}), transaction(database) as session:
        found = policy_runs.recent(session, definitions.get(session, "policy", name), before)
    if as_json:
        print_json([each.model_dump(mode="json") for each in found])
    else:
        rows = ((str(m.id), moment(m.created_at), m.verdict, in_full(m)) for m in found)
        print_table(("Id", "Stored", "Verdict", "Run"), rows)


@command.command("run")
@click.argument("name")
@run_options
def run(name: str, **options: Any) -> None:
    """Screen CELL against the policy NAME, and store the run.

    CELL is the name of a library or team cell, a cell file, or a case file whose cell is taken.

    Exit code: 0 if every entry passes, 1 if one fails, 2 for bad input, and 3 otherwise.
    """
    run_policy(name, **options)
