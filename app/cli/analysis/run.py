"""`tcrit run`"""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import click

from app.case_data import profiles as electrode_profiles
from app.case_data import release as releases
from app.case_data.caveats import about_the_figures, chance_of_failing, leading_explanation
from app.case_data.screening import Screening
from app.cli import junit_xml
from app.cli.options import (
    OUTPUT_FILE,
    check_plot_name,
    database_option,
    format_of,
    is_among,
    json_option,
)
from app.cli.output import (
    VERDICT_COLOURS,
    BadInput,
    describe_faults,
    panel_lines,
    print_json,
    printable,
    write,
)
from app.formatting import quantity, when, words
from app.presentation.key_figures import event_temperature, passing_margin
from app.presentation.panels import datasheet, gas, narrowing, uncertainty
from app.presentation.panels.conditions import simulated
from scenarios import Case, InputError, load_case
from scenarios.inputs.schema import files_named

# In order of rank: of several cases, the first status that occurs sets the exit code.
_EXIT_CODES = {"bad input": 2, "fail": 1, "inconclusive": 3, "pass": 0}


@dataclass(frozen=True)
class _Run:
    file: Path
    outcome: Screening | InputError
    seconds: float

    @property
    def status(self) -> str:
        if isinstance(self.outcome, InputError):
            return "bad input"
        return self.outcome.result["verdict"]


@click.command("run")
@click.argument("files", metavar="CASE...", nargs=-1, required=True, type=Path)
@json_option
@click.option("--trace", type=OUTPUT_FILE, help="Write the time series of the results as CSV.")
@click.option("--plot", type=OUTPUT_FILE, help="Draw the plots as PNG, SVG or PDF.")
@click.option(
    "--release",
    type=OUTPUT_FILE,
    help="Write the release of vent gas and heat as CSV, or as FDS input if the name ends in .fds.",
)
@click.option(
    "--profiles", type=OUTPUT_FILE, help="Write the profiles through porous electrodes as CSV."
)
@click.option("--junit", type=OUTPUT_FILE, help="Write a JUnit report.")
@click.option("--save", is_flag=True, help="Store the cases in the history.")
@database_option
def command(
    files: Sequence[Path],
    as_json: bool,
    trace: Path | None,
    plot: Path | None,
    release: Path | None,
    profiles: Path | None,
    junit: Path | None,
    save: bool,
    database: str | None,
) -> None:
    """Screen case files for thermal runaway, and print each verdict.

    Exit code: 0 pass, 1 fail, 2 bad input, 3 inconclusive. With several cases, the code is that
    of the worst: bad input, then fail, then inconclusive. Each case gets its own numbered trace
    and plot: trace-1.csv, trace-2.csv.
    """
    check_plot_name(plot)
    if release and format_of(release) not in releases.FORMATS:
        raise BadInput("--release needs a name that ends in .csv or .fds")
    outputs = list(filter(None, (trace, plot, release, profiles, junit)))
    if len({output.resolve() for output in outputs}) < len(outputs):
        raise BadInput(
            "--trace, --plot, --release, --profiles and --junit each need a file of their own"
        )
    with files_named() as named:
        cases = list(map(_load, files))
    numbered = [
        each
        for path in (trace, plot, release, profiles)
        if path
        for each in _numbered(path, len(files))
    ]
    for output in (*outputs, *numbered):
        if is_among(output, (*files, *named)):
            raise BadInput(f"{output} is a case file or is named by one, and would be overwritten")

    runs = []
    for file, case in zip(files, cases, strict=True):
        runs.append(run := _run(file, case))
        if isinstance(run.outcome, InputError):
            click.echo(describe_faults(file, run.outcome), err=True)
        elif not as_json:
            _print(run.outcome)
    statuses = [run.status for run in runs]
    if as_json:
        print_json([_json(run) for run in runs] if len(runs) > 1 else _json(runs[0]))
    elif len(runs) > 1:
        counts = (f"{statuses.count(s)} {s}" for s in reversed(_EXIT_CODES) if s in statuses)
        click.echo(f"{len(runs)} cases: {', '.join(counts)}")

    if junit:
        write(junit, junit_xml.report([_junit_entry(run) for run in runs]))
    _write_traces_and_plots(runs, trace, plot)
    if release:
        _write_releases(runs, release)
    if profiles:
        _write_profiles(runs, profiles)
    if save:
        _save(runs, database)
    raise SystemExit(next(code for status, code in _EXIT_CODES.items() if status in statuses))


def _load(file: Path) -> Case | InputError:
    try:
        return load_case(file)
    except InputError as error:
        return error


def _run(file: Path, case: Case | InputError) -> _Run:
    start = time.perf_counter()
    outcome: Screening | InputError
    try:
        outcome = Screening.of(case) if isinstance(case, Case) else case
    except InputError as error:
        outcome = error
    return _Run(file, outcome, time.perf_counter() - start)


def _print(screening: Screening) -> None:
    verdict = screening.result["verdict"]
    label = click.style(verdict.upper(), fg=VERDICT_COLOURS[verdict], bold=True)
    click.echo(f"{label}  {printable(screening.name)}\n{printable(_details(screening))}\n")


def _details(screening: Screening) -> str:
    result = screening.result
    marks = {True: "passed", False: "failed", None: "not judged"}
    rows = [(check["check"], marks[check["passed"]]) for check in result["checks"]]
    events = [(name, event) for name, event in result["events"].items() if event]
    rows += [
        (words(name), f"{event_temperature(screening, name)} {when(e['time_s'])}")
        for name, e in sorted(events, key=lambda item: item[1]["time_s"])
    ]
    if (critical := result.get("critical_oven_temperature_c")) is not None:
        margin = quantity(result.get("margin_k"), "K")
        figures = f"{quantity(critical, '°C')}, margin {margin} to runaway"
        rows.append(("Critical oven temperature", f"{figures} (nominal cell, this duration)"))
    if passing := passing_margin(screening, "tcrit limit"):
        rows.append((passing.label, f"{passing.value}: {passing.note}"))
    width = max((len(label) for label, _ in rows), default=0)
    explanation = leading_explanation(screening)
    scatter = chance_of_failing(screening)
    lines = [
        *explanation.reason_lines(),
        *([scatter] if scatter and scatter not in result["reasons"] else []),
        *explanation.remark_lines(),
        " ".join(f"{label}: {text}." for label, text in simulated(screening)[1:]),
        *([f"Cell: {record['summary']}"] if (record := result.get("cell_record")) else []),
        *filter(None, [about_the_figures(screening)]),
        *(f"  {label:{width}}  {value}" for label, value in rows),
        *gas.in_brief(screening),
        *_spread_lines(screening),
    ]
    return "\n".join(f"  {line}" for line in lines)


def _spread_lines(screening: Screening) -> list[str]:
    """For a cell with a datasheet or tests, and for a chance of spreading."""
    scatter = screening.result.get("uncertainty") or {}
    panels = [*datasheet.build(screening), *narrowing.build(screening)]
    if scatter.get("narrowing") or scatter.get("propagation"):
        panels.append(uncertainty.scatter_panel(scatter, []))
    return [line for panel in panels if panel.rows for line in panel_lines(panel)]


def _json(run: _Run) -> dict[str, Any]:
    if isinstance(run.outcome, Screening):
        return run.outcome.result
    faults = [{"field": fault.field, "message": fault.message} for fault in run.outcome.faults]
    return {"message": f"{run.file} is not a valid case.", "faults": faults}


def _junit_entry(run: _Run) -> junit_xml.Entry:
    file, outcome = str(run.file), run.outcome
    if isinstance(outcome, InputError):
        faults = describe_faults(file, outcome)
        return junit_xml.Entry(file, run.file.name, run.status, faults, faults, run.seconds)
    details = _details(outcome)
    return junit_xml.Entry(file, outcome.name, run.status, outcome.headline, details, run.seconds)


def _write_traces_and_plots(runs: Sequence[_Run], trace: Path | None, plot: Path | None) -> None:
    traces, plots = (_numbered(path, len(runs)) if path else [] for path in (trace, plot))
    for at, run in enumerate(runs):
        if isinstance(run.outcome, InputError):
            continue
        if trace:
            write(traces[at], run.outcome.trace_csv().encode())
        if plot:
            write(plots[at], _draw(run.outcome, format_of(plot)))


def _write_releases(runs: Sequence[_Run], path: Path) -> None:
    for run, output in zip(runs, _numbered(path, len(runs)), strict=True):
        if isinstance(run.outcome, InputError):
            continue
        if reason := releases.why_none(run.outcome):
            click.echo(printable(f"{output} was not written: {reason}."), err=True)
        else:
            write(output, releases.export(run.outcome, format_of(path)).encode())


def _write_profiles(runs: Sequence[_Run], path: Path) -> None:
    for run, output in zip(runs, _numbered(path, len(runs)), strict=True):
        if isinstance(run.outcome, InputError):
            continue
        if found := electrode_profiles.of(run.outcome):
            write(output, electrode_profiles.as_csv(found).encode())
        else:
            reason = f"the case has no profiles, since {electrode_profiles.WHY_NONE}"
            click.echo(printable(f"{output} was not written: {reason}."), err=True)


def _numbered(path: Path, count: int) -> list[Path]:
    if count == 1:
        return [path]
    return [path.with_stem(f"{path.stem}-{position}") for position in range(1, count + 1)]


def _save(runs: Sequence[_Run], database: str | None) -> None:
    from app.cli.database import transaction
    from app.storage.audit import command_line_actor
    from app.storage.cases import store

    with transaction(database) as session:
        stored = [
            (run.file, store(session, run.outcome, command_line_actor()).id)
            for run in runs
            if isinstance(run.outcome, Screening)
        ]
    for file, case_id in stored:
        click.echo(f"Stored {file} as case {case_id}.", err=True)


def _draw(screening: Screening, file_format: str) -> bytes:
    from app.presentation.charts import charts_of, deciding
    from app.presentation.plotting.static import draw_charts

    heading = (f"{screening.result['verdict'].upper()}: {screening.name}", screening.headline)
    conditions = " ".join(f"{label}: {text}." for label, text in simulated(screening))
    charts = {chart.title: chart for chart in [deciding(screening)] if chart}
    charts |= {chart.title: chart for chart in charts_of(screening) if chart.title not in charts}
    return draw_charts((*heading, conditions), list(charts.values()), file_format)
