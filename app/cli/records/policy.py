"""`tcrit policy`"""

from pathlib import Path

import click

from app.cli import junit_xml
from app.cli.database import change, transaction
from app.cli.options import database_option, json_option
from app.cli.output import print_json, print_table, printable, write
from app.cli.records.arguments import as_options, export_option, write_table
from app.cli.records.versions import print_saved, print_versions
from app.formatting import moment, versioned
from app.policies import policy_runs
from app.presentation.policy_matrix import Matrix, MatrixRow
from app.storage import definitions
from scenarios.inputs.documents import dump_document, load_document
from scenarios.inputs.schema import parse
from scenarios.screening.policy import Policy

_EXIT_CODES = {"pass": 0, "fail": 1, "inconclusive": 3}


@click.group("policy")
def command() -> None:
    """Keep the team's policies, and screen cells against them."""


@command.command("save")
@click.argument("file", type=Path)
@click.option("-m", "--comment", default="", help="What changed.")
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
        rows = ((str(m.id), moment(m.created_at), m.verdict, _in_full(m)) for m in found)
        print_table(("Id", "Stored", "Verdict", "Run"), rows)


@command.command("run")
@click.argument("name")
@click.argument("cell")
@click.option("--project", metavar="NAME", help="The project of the cases that it stores.")
@click.option("--tags", metavar="TAGS", help="Their tags, separated by commas.")
@click.option("--junit", type=click.Path(dir_okay=False, path_type=Path), help="Write JUnit.")
@export_option
@json_option
@database_option
def run(
    name: str,
    cell: str,
    junit: Path | None,
    export: Path | None,
    as_json: bool,
    database: str | None,
    **labels: str | None,
) -> None:
    """Screen CELL, a name or a cell file, against the policy NAME, and store the run.

    Exit code: 0 if every entry passes, 1 if one fails, 2 bad input, 3 otherwise.
    """
    with as_options(labels), transaction(database) as session:
        wanted = parse(policy_runs.RunRequest, {"cell": cell, **labels})
        policy = definitions.get(session, "policy", name)
        planned = policy_runs.plan(session, policy, wanted, Path())
    outcomes = list(planned.screen())
    with change(database) as (session, actor):
        matrix = Matrix.of(policy_runs.store(session, planned, outcomes, actor))

    if as_json:
        print_json(matrix.model_dump(mode="json"))
    else:
        _print(matrix)
    if junit:
        entries = [
            junit_xml.Entry(matrix.policy, row.name, row.verdict, row.reason, _details(row), 0.0)
            for row in matrix.entries
        ]
        write(junit, junit_xml.report(entries))
    if export:
        write_table(export, matrix.table())
    raise SystemExit(_EXIT_CODES[matrix.verdict])


def _in_full(matrix: Matrix) -> str:
    cell = versioned(matrix.cell, matrix.cell_version)
    return f"{cell}, against {versioned(matrix.policy, matrix.policy_version)}"


def _details(row: MatrixRow) -> str:
    explanation = row.explanation
    return "\n".join([*explanation.reason_lines(), *explanation.remark_lines()])


def _print(matrix: Matrix) -> None:
    click.echo(printable(f"{matrix.verdict.upper()}  {_in_full(matrix)}\n{matrix.headline}\n"))
    panel = matrix.panel()
    print_table(panel.headings, panel.texts)
    click.echo()
    for row in matrix.entries:
        explanation = row.explanation
        reasons = () if row.verdict == "pass" else explanation.reason_lines()
        for text in (*reasons, *explanation.remark_lines()):
            click.echo(printable(f"{row.name}: {text.strip()}"))
    click.echo(f"Stored as policy run {matrix.id}.", err=True)
