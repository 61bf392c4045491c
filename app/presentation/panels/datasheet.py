"""The datasheet and the tests that a cell was entered by, and what its class gave it."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from app.case_data.datasheets import what_it_showed, what_was_tested
from app.case_data.screening import Screening
from app.formatting import as_written
from app.presentation.panels.panel import Panel, Status
from scenarios.cells.classes.datasheet import CHEMISTRIES

Keys = Mapping[str, Any]


def build(screening: Screening) -> Iterator[Panel]:
    cell = screening.case["cell"]
    narrowing = (screening.result.get("uncertainty") or {}).get("narrowing") or {}
    yield from _datasheet(cell)
    yield from _tests(cell, narrowing.get("tests", ()))


def of_cell(cell: Keys) -> Iterator[Panel]:
    """For a cell by itself. Nothing is solved."""
    yield from _datasheet(cell)
    yield from _tests(cell, ())
    yield from _from_the_class(cell)


def _datasheet(cell: Keys) -> Iterator[Panel]:
    if not (sheet := cell.get("datasheet")):
        return
    estimated = (cell.get("estimated") or {}).get("keys", ())
    chemistry = CHEMISTRIES.get(sheet["chemistry"])
    label = chemistry.label if chemistry else sheet["chemistry"]
    sizes = {key: size for key, size in cell["shape"].items() if key != "kind"}
    body = {
        "shape": ", ".join(f"{key} {size}" for key, size in sizes.items()),
        "mass": cell["mass"],
    }
    rows = [
        ("Chemistry", label[0].upper() + label[1:]),
        ("Format", sheet["format"].capitalize()),
        ("Capacity", sheet["capacity"]),
        *([("Nominal voltage", sheet["voltage"])] if "voltage" in sheet else []),
        *(
            (key.capitalize(), text[0].upper() + text[1:] + " (estimated)" * (key in estimated))
            for key, text in body.items()
        ),
    ]
    notes = [f"Source: {cell['source']}"] if cell.get("source") else []
    if not cell.get("tests"):
        notes.append("No test of this make is stated.")
    yield Panel("The cell's datasheet", rows, notes=notes, wide=True)


def _tests(cell: Keys, results: Sequence[Keys]) -> Iterator[Panel]:
    if not (tests := cell.get("tests")):
        return
    rows: list[list[str | Status]] = []
    for number, test in enumerate(tests, start=1):
        used = [each["used"] for each in results if each["test"] == number]
        rows.append([f"{number}. {what_was_tested(test)}", what_it_showed(test)])
        rows[-1] += [_use(used)] if results else []
    notes = [f"Source of test {n}: {t['source']}" for n, t in enumerate(tests, 1) if "source" in t]
    notes += [
        f"Not used, since it contradicts the class or the other results: {each['result']}"
        for each in results
        if not each["used"]
    ]
    headings = ("Test", "Result", *(["Use"] if results else []))
    yield Panel("The cell's tests", rows, headings, notes, wide=True)


def _use(used: Sequence[bool]) -> str | Status:
    if used and all(used):
        return "Used"
    return Status("flag", "Partly used" if any(used) else "Not used")


def _from_the_class(cell: Keys) -> Iterator[Panel]:
    estimated = (cell.get("estimated") or {}).get("keys", ())
    main = {
        "Stored energy": "short.energy",
        "Internal short, which starts the runaway": "short.trigger_temperature",
        "The vent's burst pressure": "vent.burst_pressure",
        "Specific heat": "specific_heat",
        "Conductivity across the layers": "conductivity.across",
    }
    rows = []
    for label, path in main.items():
        block, _, key = path.partition(".")
        value = (cell.get(block) or {}).get(key) if key else cell.get(block)
        if block in estimated and value is not None:
            rows.append((label, as_written(value).rpartition(": ")[2]))  # a table's last entry
    if rows:
        note = "These are the median cell's at full charge, before any test narrows them."
        yield Panel("What its class gives", rows, notes=[note])
