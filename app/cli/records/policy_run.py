"""Screens a cell against a policy, for `tcrit policy run` and `tcrit standards`."""

import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import click

from app.cli import junit_xml
from app.cli.database import change, transaction
from app.cli.options import OUTPUT_FILE, database_option, is_among, json_option
from app.cli.output import (
    VERDICT_COLOURS,
    BadInput,
    describe_faults,
    print_json,
    print_table,
    printable,
    write,
)
from app.cli.records.arguments import as_options, export_option, write_table
from app.cli.reporting import detail_option, report_option, write_report
from app.formatting import versioned
from app.policies import policy_runs
from app.presentation.policy_matrix import Matrix, MatrixRow
from app.storage import definitions, team_cells
from app.storage.models.definitions import PolicyRun
from scenarios import InputError, load_case
from scenarios.inputs.documents import load_document
from scenarios.inputs.schema import files_named, parse

_EXIT_CODES = {"pass": 0, "fail": 1, "inconclusive": 3}
_OPTIONS = (
    click.argument("cell"),
    click.option("--project", metavar="NAME", help="The project of the cases that it stores."),
    click.option("--tags", metavar="TAGS", help="Their tags, separated by commas."),
    click.option("--junit", type=OUTPUT_FILE, help="Write a JUnit report."),
    report_option,
    detail_option,
    export_option,
    json_option,
    database_option,
)


def run_options(command: Callable[..., None]) -> Callable[..., None]:
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


def run_policy(
    name: str,
    cell: str,
    junit: Path | None,
    report: Path | None,
    detail: str,
    export: Path | None,
    as_json: bool,
    database: str | None,
    **labels: str | None,
) -> None:
    with files_named() as named:
        given = _of_a_case(cell, name) or {"cell": cell}
        with as_options(labels), transaction(database) as session:
            wanted = parse(policy_runs.RunRequest, given | labels)
            policy = definitions.get(session, "policy", name)
            planned = policy_runs.plan(session, policy, wanted, Path())
    _check_outputs([*filter(None, (junit, report, export))], [Path(cell), *named])
    outcomes = list(_with_progress(planned))
    with change(database) as (session, actor):
        matrix = Matrix.of(policy_runs.store(session, planned, outcomes, actor))

    if as_json:
        print_json(matrix.model_dump(mode="json"))
    else:
        _print(matrix)
    if junit:
        # A pipeline merges the reports of a job, which may screen several cells.
        classname = f"{matrix.policy}: {cell}"
        entries = [
            junit_xml.Entry(classname, row.name, row.verdict, row.reason, _details(row), 0.0)
            for row in matrix.entries
        ]
        write(junit, junit_xml.report(entries))
    if export:
        write_table(export, matrix.table())
    if report:
        _write_report(report, detail, matrix.id, database)
    raise SystemExit(_EXIT_CODES[matrix.verdict])


def in_full(matrix: Matrix) -> str:
    return f"{versioned(matrix.cell, matrix.cell_version)}, against {matrix.policy_in_full}"


def _with_progress(planned: policy_runs.RunPlan) -> Iterable[policy_runs.Outcome]:
    if not sys.stderr.isatty():
        return planned.screen()
    from rich.console import Console
    from rich.progress import track

    console, count = Console(stderr=True), len(planned.entries)
    return track(planned.screen(), "Screening", count, console=console, transient=True)


def _of_a_case(name: str, policy: str) -> dict[str, Any] | None:
    """What a run takes from a case file, or None for any other name. Only `cell` is needed."""
    if not name.lower().endswith((".yaml", ".yml", ".json")):
        return None
    path = Path(name)
    try:
        document = load_document(path)
        if not isinstance(document, dict) or not document.keys() & {"cell", "scenario"}:
            return None
        if "scenario" in document:
            case = load_case(path)
            cell, acknowledged = case.cell, case.acknowledge
        else:
            cell = team_cells.read_cell(document["cell"], path.parent)
            beside = {"acknowledge": document.get("acknowledge"), "cell": cell.name}
            acknowledged = parse(policy_runs.RunRequest, beside).acknowledge
        return {"cell": cell.resolved(), **policy_runs.carried(policy, acknowledged)}
    except InputError as error:
        raise BadInput(describe_faults(path, error)) from error


def _check_outputs(outputs: list[Path], inputs: list[Path]) -> None:
    if len({output.resolve() for output in outputs}) < len(outputs):
        raise BadInput("--junit, --report and --export each need a file of their own")
    for output in outputs:
        if is_among(output, inputs):
            raise BadInput(f"{output} is read by this run, and would be overwritten")


def _write_report(path: Path, detail: str, run_id: int, database: str | None) -> None:
    from app.presentation.reports.of_policy_run import report_of_policy_run

    with transaction(database) as session:
        report = report_of_policy_run(session, session.get_one(PolicyRun, run_id))
    write_report(path, report, detail)
    click.echo(f"Wrote {path}.", err=True)


def _details(row: MatrixRow) -> str:
    explanation = row.explanation
    return "\n".join([*explanation.reason_lines(), *explanation.remark_lines()])


def _print(matrix: Matrix) -> None:
    label = click.style(matrix.verdict.upper(), fg=VERDICT_COLOURS[matrix.verdict], bold=True)
    click.echo(f"{label}  {printable(in_full(matrix))}\n{matrix.headline}\n")
    panel = matrix.panel()
    print_table(panel.headings, panel.texts)
    click.echo()
    for row in matrix.entries:
        explanation = row.explanation
        reasons = () if row.verdict == "pass" else explanation.reason_lines()
        for text in (*reasons, *explanation.remark_lines()):
            click.echo(printable(f"{row.name}: {text.strip()}"))
    click.echo(f"Stored as policy run {matrix.id}.", err=True)
