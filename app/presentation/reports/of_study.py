"""The report of a study."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from app.case_data.listing import digest, listed
from app.formatting import as_written, input_value, quantity, words
from app.presentation.findings import Finding
from app.presentation.key_figures import KeyFigure
from app.presentation.panels import datasheet
from app.presentation.panels.panel import Panel, Status
from app.presentation.reports import contents, input_tables, model
from app.presentation.reports.report import Block, Pairs, Report, Section, Summary, status_of
from app.presentation.studies.answer import answer_of, warnings_of
from app.presentation.studies.charts import charts_of
from app.presentation.studies.panels import doubts_panel, panels_of
from app.presentation.studies.parts import name_of
from scenarios import InputError, parse_case
from scenarios.cells.library import DEFAULT_CELL
from scenarios.inputs.documents import dump_document
from scenarios.screening.cell_record import cell_record

Keys = Mapping[str, Any]
_MOST_VALUES = 8
_NO_CONDITION = {"row", "name", "read", "skipped", "cell", "soc", "project", "tags", "notes"}
_COUNTS = {"pass": "Pass", "fail": "Fail", "inconclusive": "Inconclusive", "bad_input": "Bad input"}


def report_of_study(
    study: Keys, found: Keys, number: int | None = None, stored: str = ""
) -> Report:
    """From its resolved inputs and its summary. `stored` says when and by whom, if it was."""
    subject = f"study {number}" if number else "study"
    case, kind, inputs_hash = study.get("case"), found["kind"], digest(study)
    charts, panels = charts_of(found), panels_of(found)
    record = [
        *([("Stored as", f"{subject.capitalize()}, {stored}")] if number else []),
        ("Screened with", f"Tcrit {found['version']}"),
        ("Inputs, SHA-256", inputs_hash),
    ]
    cell, soc = _cell_and_soc(study, kind)
    table = _rows(found) if "rows" in found else next((p for p in panels if p.rows), None)
    answer = answer_of(found)
    summary = Summary(
        title=found["name"] or ("Safe-operating map" if "map" in found else f"{words(kind)} study"),
        subtitle=f"State of charge {soc} · Cell {cell}",
        verdict=Status(answer.tone, answer.heading),
        headline=answer.sentence,
        figures=list(_counts(found)),
        table=table,
        table_leads="rows" in found,
        findings=list(_findings(study, found)),
        chart=charts[0] if charts and "rows" not in found else None,
        conditions=[("Cell", cell), ("State of charge", soc), *_conditions(study, kind)],
        basis=list(_basis(study, kind)),
        limits=model.limits([case] if case else []),
        record=record,
    )
    doubts = doubts_panel(found)
    results: list[Block] = [*charts, *([doubts] if doubts.rows else []), *panels]
    files = {f"{subject.replace(' ', '-')}.yaml": dump_document(dict(study))}
    appendices = [Section("Results", results)]
    if case:
        inputs = [*datasheet.of_cell(case["cell"]), *input_tables.conditions(case)]
        appendices += [
            Section("Inputs before they are varied", [*inputs, *input_tables.cell(case)]),
            *contents.of_the_model([case], found["version"]),
        ]
    appendices.append(contents.reproducing(files, "study", found["version"]))
    return Report("Study report", subject, inputs_hash, summary, appendices, files)


def _varied(study: Keys, kind: str) -> Keys:
    """How each path is varied. A batch's rows may change anything."""
    return (
        {}
        if kind == "batch"
        else study[kind]
        if kind == "sweep"
        else study[kind].get("values") or {}
    )


def _cell_and_soc(study: Keys, kind: str) -> tuple[str, str]:
    case, varied = study.get("case"), _varied(study, kind)
    if kind == "batch" or not case:
        cell = (case["cell"].get("name") or "custom") if case else DEFAULT_CELL
        return _in_rows(study, "cell", cell), _in_rows(study, "soc", case["soc"] if case else 1)
    cell = case["cell"].get("name") or "custom"
    if any(path.startswith("cell.") for path in varied):
        cell += ", with values varied"
    soc = "varied" if "soc" in varied else input_value("soc", case["soc"])
    return "varied" if "cell" in varied else cell, soc


def _in_rows(study: Keys, path: str, otherwise: object = None) -> str:
    """The different values that a batch's rows give a path."""
    values = (row.get(path, otherwise) for row in study["batch"] if isinstance(row, Mapping))
    found = [*dict.fromkeys(_of_a_row(path, each) for each in values if each is not None)]
    others = f" and {len(found) - _MOST_VALUES:,} more" if found[_MOST_VALUES:] else ""
    return ", ".join(found[:_MOST_VALUES]) + others


def _of_a_row(path: str, value: object) -> str:
    return "(a block of keys)" if isinstance(value, Mapping) else input_value(path, value)


def _conditions(study: Keys, kind: str) -> Pairs:
    if kind == "batch":
        rows = (row for row in study["batch"] if isinstance(row, Mapping))
        paths = dict.fromkeys(path for row in rows for path in row if path not in _NO_CONDITION)
        given = " ".join(f"The {_noun(path)} is {_in_rows(study, path)}." for path in paths)
        return [("In the rows", f"{given} The attached file has the inputs of every row.")]
    case, varied = study["case"], _varied(study, kind)
    fixed = [
        f"the {_noun(f'scenario.{path}')} is {input_value(path, value)}"
        for path, value in listed(case["scenario"])
        # Other kinds of study vary a value about the one that the case gives.
        if path != "kind" and not (kind == "sweep" and f"scenario.{path}" in varied)
    ]
    exposure = f"The scenario is “{words(case['scenario']['kind'])}”"
    exposure += f", in which {_and(fixed)}." if fixed else "."
    ranges = [f"The {_noun(path)} {_range(path, how)}." for path, how in varied.items()]
    return [
        *([("Varied", " ".join(ranges))] if ranges else []),
        ("Exposure", exposure),
        ("Checks", contents.checks_in_words(case)),
        *([("Options changed", said)] if (said := contents.changed_options(case)) else []),
    ]


def _noun(path: str) -> str:
    """As the study's plots name it."""
    name = "Scenario" if path == "scenario.kind" else name_of(path)
    return name if name[:2].isupper() else name[:1].lower() + name[1:]


def _and(parts: list[str]) -> str:
    return " and ".join(filter(None, (", ".join(parts[:-1]), *parts[-1:])))


def _range(path: str, how: Any) -> str:
    """The rest of a sentence that begins with what is varied."""
    if isinstance(how, list):
        return f"takes the values {_and([_of_a_row(path, each) for each in how])}"
    if not isinstance(how, Mapping):
        return f"is varied by {as_written(how)}"
    own, said = dict(how), "is varied"
    if own.keys() >= {"from", "to"}:
        low, high = (input_value(path, own.pop(key)) for key in ("from", "to"))
        said = f"ranges from {low} to {high}"
    if points := own.pop("points", None):
        said += f", at {points} values"
    if own.pop("spacing", None) == "log":
        said += " on a logarithmic scale"
    rest = [f"{words(key).lower()} {as_written(value)}" for key, value in listed(own)]
    return f"{said} ({', '.join(rest)})" if rest else said


def _basis(study: Keys, kind: str) -> Iterator[tuple[str, str]]:
    case = study.get("case")
    if not case or kind == "batch" or "cell" in _varied(study, kind):
        yield "Cells", "The cases may differ in their cell. Screen one by itself for its record."
        return
    record: Keys | None = None
    with suppress(InputError):  # an earlier version may have stored what this one refuses
        record = cell_record(parse_case(case)).model_dump() | {"outside_tested_range": []}
    if any(path.startswith("cell.") for path in _varied(study, kind)):
        yield "Scope", "This record is the cell's before any value is varied."
    yield from contents.basis(case["cell"], record)


def _counts(found: Keys) -> Iterator[KeyFigure]:
    yield KeyFigure("Cases", f"{found['cases']:,}", "")
    for key, label in _COUNTS.items():
        if (count := found["counts"][key]) or key != "bad_input":
            yield KeyFigure(label, f"{count:,}", "")


def _rows(found: Keys) -> Panel:
    rows = [
        (
            f"{row['row']}. {row['name'] or ''}",
            Status("flag", "Bad input") if row["fault"] else status_of(row["verdict"]),
            row["fault"] or row.get("reason") or _what_happened(row),
        )
        for row in found["rows"]
    ]
    return Panel("", rows, ("Row", "Verdict", "Result"))


def _what_happened(row: Keys) -> str:
    if (time := row["runaway_time_s"]) is not None:
        return f"Runaway after {quantity(time, 's')}."
    return f"The peak is {quantity(row['peak_temperature_c'], '°C')}."


def _findings(study: Keys, found: Keys) -> Iterator[Finding]:
    for each in found.get("doubts", ()):
        cases = "One case has" if each["cases"] == 1 else f"{each['cases']:,} cases have"
        text = f"{cases} “{words(each['code']).lower()}” as the first doubt."
        yield Finding("doubt", text, each["remedy"], each["code"])
    for code in (study.get("case") or {}).get("acknowledge") or ():
        yield Finding("acknowledgement", f"The case waives the doubt {code}.")
    for row in found.get("rows", ()):
        if codes := row.get("acknowledged"):
            yield Finding("acknowledgement", f"Row {row['row']} waives {codes}.")
        if said := row.get("warnings"):
            yield Finding("warning", f"Row {row['row']}: {said}")
    yield from (Finding("warning", warning) for warning in warnings_of(found))
    # A study's notes hold its other warnings.
    yield from (Finding("note", note) for note in found["notes"])
