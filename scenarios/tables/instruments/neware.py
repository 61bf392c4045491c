"""Neware's BTSDA: a flat list of records, or records nested under rows for cycles and steps."""

from contextlib import suppress
from dataclasses import replace

from scenarios.tables.clock import clock_seconds
from scenarios.tables.instruments.export import UNIT, Export, Page, cell_of
from scenarios.tables.table import Declared, headed

SHEETS = r"record|Detail(?:_\d+)+"
_RECORD = r"DataPoint|Record ?(?:ID|Index|number|serial number)|数据序号|记录序号"
_TOTAL = rf"(?:(?:Total|Cumulative|Test) ?Time|总时间){UNIT}"
_STEP_CLOCK = rf"(?:(?:Relative |Step ?)?Time|时间){UNIT}"
_CURRENT = rf"(?:Cur(?:rent)?|电流){UNIT}"
_VOLTAGE = rf"(?:Vol(?:tage)?|电压){UNIT}"
_TEMPERATURE = r"(?:T\d+|Temp(?:erature)?|Aux.*TU?\d+ ?T?) ?\(.*\)"
_DECLARED = Declared(
    "a Neware export",
    {
        "time": [_TOTAL, r"Date.*|Real ?time.*|Absolute Time"],
        "current": [_CURRENT],
        "voltage": [_VOLTAGE],
        "charge": [],  # it starts again with each step
        "temperature": [_TEMPERATURE],
    },
    charge_is_positive=True,
    may_be_unsigned=True,
)


def read(page: Page) -> Export | None:
    at = page.header(_RECORD, _CURRENT, _VOLTAGE, f"{_TOTAL}|{_STEP_CLOCK}")
    if at is None:
        return None
    export = page.export(at, _DECLARED)
    if export.header[:2] == ["", ""] and at:
        export = _records(export, page.row(at - 1, export.separator))
    # Outside a Chinese locale, the sign for °C is exported as a question mark.
    export = export.with_units({r"(?:T\d+|Temp(?:erature)?)\(\?+\)": "°C"})
    return export if export.column(_TOTAL) is not None else _with_total_time(export)


def _records(export: Export, step_header: list[str]) -> Export:
    """Records are indented by two cells. Each takes the type of the step that it stands under."""
    kind_at = next(iter(headed(step_header, "Step (?:Type|Name)")), None)
    kinds, kind = [], ""
    for row in export.rows:
        if cell_of(row, 0):  # a cycle, whose first step may follow on the same line
            kind = next((cell for cell in row if cell.strip()[:1].isalpha()), "")
        elif cell_of(row, 1):
            kind = cell_of(row, kind_at)
        kinds.append(kind)
    typed = export.with_column("Step Type", kinds) if kind_at is not None else export
    return typed.without(lambda row: cell_of(row, 0) or cell_of(row, 1), "of cycles and steps")


def _with_total_time(export: Export) -> Export:
    """Older exports have only each step's own clock, and a date that is no finer than a second."""
    clock, step = export.column(_STEP_CLOCK), export.column("Step(?: ?ID| Index)?")
    totals, start, before, last_step = [], 0.0, 0.0, ""
    with suppress(ValueError):
        for row in export.rows:
            seconds = clock_seconds(cell_of(row, clock))
            if seconds < before or cell_of(row, step) != last_step:
                start += before
            before, last_step = seconds, cell_of(row, step)
            totals.append(f"{start + seconds:.6f}")
        if start:
            added = export.with_column("Total Time (s)", totals)
            return added.noting(
                "A column of total time was added, by summing the times of the steps."
            )
    if len(totals) < len(export.rows):
        return export
    columns = {**export.declared.columns, "time": [_STEP_CLOCK]}
    return replace(export, declared=replace(export.declared, columns=columns))
