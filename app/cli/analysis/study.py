"""`tcrit study`"""

import sys
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path
from typing import Any

import click

from app.cli.options import OUTPUT_FILE, check_plot_name, format_of, is_among, json_option
from app.cli.output import (
    VERDICT_COLOURS,
    BadInput,
    describe_faults,
    print_json,
    print_table,
    printable,
    write,
)
from app.cli.reporting import detail_option, report_option, write_report
from app.presentation.studies import workbook
from scenarios import InputError
from scenarios.inputs.schema import files_named
from scenarios.screening.batch import Columns
from scenarios.studies import Study, load_study, merge, run_chunks

_EXIT_CODES = {"fail": 1, "inconclusive": 3, "pass": 0}


@click.command("study")
@click.argument("file", metavar="STUDY", type=Path)
@json_option
@click.option(
    "--csv", type=OUTPUT_FILE, help="Write the results as CSV, with one row for each case."
)
@click.option("--xlsx", type=OUTPUT_FILE, help="Write the same rows as a workbook for Excel.")
@click.option("--plot", type=OUTPUT_FILE, help="Draw the charts as PNG, SVG or PDF.")
@report_option
@detail_option
@click.option(
    "--scheduler",
    metavar="ADDRESS",
    help="Run on the Dask cluster at this address, such as tcp://127.0.0.1:8786.",
)
@click.option(
    "--workers",
    type=click.IntRange(1, 1024),
    help="The number of threads on this machine. Default: one for each core.",
)
def command(
    file: Path,
    as_json: bool,
    csv: Path | None,
    xlsx: Path | None,
    plot: Path | None,
    report: Path | None,
    detail: str,
    scheduler: str | None,
    workers: int | None,
) -> None:
    """Run a sweep, a Monte Carlo or sensitivity study, or a batch of cases.

    STUDY is a study file, or a CSV or xlsx table with a case in each row.

    Exit code: 0 pass, 1 fail, 2 bad input, 3 inconclusive. It is that of the worst case: bad
    input, then fail, then inconclusive.
    """
    check_plot_name(plot)
    outputs = list(filter(None, (csv, xlsx, plot, report)))
    if len({output.resolve() for output in outputs}) < len(outputs):
        raise BadInput("--csv, --xlsx, --plot and --report each need a file of their own")
    try:
        with files_named() as named:
            study = load_study(file)
        for output in outputs:
            _check_writable(output, [file, *named])
        if xlsx:
            workbook.check_size(study.size)
        found = _run(study, scheduler, workers)
        summary = study.summary(found)
    except InputError as error:
        if as_json:
            faults = [{"field": fault.field, "message": fault.message} for fault in error.faults]
            print_json({"message": f"{file} could not be run.", "faults": faults})
        raise BadInput(describe_faults(file, error)) from error

    if csv:
        write(csv, (piece.encode() for piece in study.csv(found)))
    if xlsx:
        write(xlsx, [workbook.workbook(study.csv(found))])
    if plot:
        write(plot, [_draw(summary, format_of(plot))])
    if report:
        from app.presentation.reports.of_study import report_of_study

        write_report(report, report_of_study(study.resolved(), summary), detail)
    for row in summary.get("rows", ()):
        if row["fault"]:
            click.echo(printable(f"{file}: row {row['row']}: {row['fault']}"), err=True)
    if as_json:
        print_json(summary)
    else:
        _print(summary)
    raise SystemExit(2 if summary["counts"]["bad_input"] else _EXIT_CODES[summary["verdict"]])


def _check_writable(output: Path, inputs: Iterable[Path]) -> None:
    """Before the run, so that its results are not lost."""
    if is_among(output, inputs):
        raise BadInput(f"{output} is read by this study, and would be overwritten")
    try:
        output.parent.mkdir(parents=True, exist_ok=True)
        if not output.exists():
            output.touch()
            output.unlink()
    except OSError as error:
        raise BadInput(f"Cannot write {output}: {error.strerror}") from error


def _run(study: Study, scheduler: str | None, workers: int | None) -> Columns:
    with closing(run_chunks(study, scheduler=scheduler, workers=workers)) as chunks:
        if not sys.stderr.isatty():
            return merge(dict(chunks))
        from rich.console import Console
        from rich.progress import track

        label, console = f"{study.size:,} case{'s' * (study.size != 1)}", Console(stderr=True)
        return merge(dict(track(chunks, label, study.chunk_count, console=console, transient=True)))


def _print(summary: dict[str, Any]) -> None:
    from app.presentation.studies.answer import answer_of, warnings_of
    from app.presentation.studies.panels import doubts_panel, panels_of

    verdict = summary["verdict"]
    label = click.style(verdict.upper(), fg=VERDICT_COLOURS[verdict], bold=True)
    click.echo(f"{label}  {printable(summary['name'] or summary['kind'])}")
    found = [answer_of(summary).sentence] if "axes" in summary else []
    if not any(summary["headline"] in sentence for sentence in found):
        found.insert(0, summary["headline"])
    warnings = (f"Warning: {each}" for each in warnings_of(summary))
    for sentence in (*found, *warnings, *summary["notes"]):
        click.echo(f"  {printable(sentence)}")
    doubts = doubts_panel(summary)
    for panel in [*([doubts] if doubts.rows else []), *panels_of(summary)]:
        click.echo()
        if panel.rows:
            print_table(panel.headings or (panel.title, ""), panel.texts)
        for note in panel.notes:
            click.echo(printable(note))


def _draw(summary: dict[str, Any], file_format: str) -> bytes:
    from app.presentation.plotting.static import draw_charts
    from app.presentation.studies.answer import answer_of
    from app.presentation.studies.charts import charts_of

    answer = answer_of(summary)
    heading = (f"{answer.heading}: {summary['name'] or summary['kind']}", answer.sentence)
    charts = charts_of(summary)
    return draw_charts(heading, charts, file_format, height=5 if len(charts) == 1 else 3)
