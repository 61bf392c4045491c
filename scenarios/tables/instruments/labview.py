"""LabVIEW measurement files (lvm): a header for the file, and one for each segment of data."""

import re
from dataclasses import replace

from scenarios.inputs.errors import InputError
from scenarios.tables.cells import is_value
from scenarios.tables.instruments.export import GAP, NUMBER, Export, Page, cell_of, number
from scenarios.tables.table import Declared

_DECLARED = Declared("a LabVIEW measurement file", {"time": ["X_Value"]}, housekeeping="X_Value.*")


def read(page: Page) -> Export | None:
    at = page.find("X_Value")
    if at is None or page.find("LabVIEW Measurement") is None:
        return None
    export = page.export(at, _DECLARED)
    export = export.without(
        lambda row: re.match(r"[A-Za-z*]", cell_of(row, 0)), "of the segments' headers"
    )
    labels = page.find("Y_Unit_Label")
    units = page.row(labels, export.separator) if labels is not None else []
    # Each channel may have a column of times; the first one serves for all.
    header = [f"{n} {i + 1}" if i and n == "X_Value" else n for i, n in enumerate(export.header)]
    units = ["" if n.startswith("X_Value") else cell_of(units, i) for i, n in enumerate(header)]
    export = replace(export, header=header, units=units)
    if (dimension := page.setting(rf"X_Dimension{GAP}(\w+)")) and dimension[0] != "Time":
        return replace(export, declared=replace(_DECLARED, columns={}))
    if not any(is_value(cell_of(row, 0)) for row in export.rows[:10]):
        export = _with_times(page, export)
    return export.with_units({"X_Value": "s"})


def _with_times(page: Page, export: Export) -> Export:
    """Without a column of times, the rows are `Delta_X` apart."""
    lines = page.every('"?Delta_X')
    step = cell_of(page.row(lines[0], export.separator), 1) if len(lines) == 1 else ""
    if not re.fullmatch(NUMBER, step, re.I):
        raise InputError(
            "the LabVIEW file has no times, and no single Delta_X to count them by; "
            "write it with one column of X values"
        )
    seconds = number(step)
    rows = [[f"{index * seconds:.9f}", *row[1:]] for index, row in enumerate(export.rows)]
    note = f"The file has no times, so its rows are taken as {seconds:g} s apart, as Delta_X says."
    return replace(export, rows=rows).noting(note)
