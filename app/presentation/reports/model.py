"""What a report says of the model: its equations, its record and its limits."""

from collections.abc import Mapping, Sequence
from typing import Any

import sympy

from app.presentation.panels.panel import Panel, Status
from app.presentation.reports.report import Equation
from kinetics.equations import STATEMENTS, Nu_0
from scenarios import __version__
from scenarios.cells.library import cell_names, library_cell
from scenarios.validation_record.rows import BASES, Row
from scenarios.validation_record.sections import recorded_rows
from scenarios.validation_record.summary import in_words

# SymPy would set the Nusselt number as the Greek letter.
_NAMES = {Nu_0: "Nu_{0}"}

_LIMITS = (
    "This is a screening by simulation. It is no certification, and it replaces no test that a "
    "standard or a regulation requires.",
    "The verdict holds for the conditions and checks named, and is no better than the cell's "
    "values. Inconclusive is not a pass.",
    "Fire is not modelled: there is no ignition, no flame, and no heat from burning gas or ejecta.",
    "Toxic gas is not modelled beyond carbon monoxide in a well-mixed room and a range for "
    "hydrogen fluoride. Solvent vapour and layering are left out, so no result rules out an "
    "explosion.",
    "Mechanical damage, ageing and faults of manufacture are not modelled, unless the cell's "
    "values were chosen to stand for them.",
)
_OF_STANDARDS = (
    "Only the named test of a standard is screened, at the harshest corner of its tolerances, and "
    "runaway is taken for fire or explosion. The conditions are second-hand, so check them against "
    "your copy of the standard."
)


def limits(cases: Sequence[Mapping[str, Any]]) -> list[str]:
    has_standard = any(case["scenario"]["kind"] == "standard" for case in cases)
    return [*_LIMITS, *([_OF_STANDARDS] if has_standard else [])]


def equations(cases: Sequence[Mapping[str, Any]]) -> list[Equation]:
    """Those that any of the cases uses, from the expressions that the solvers are made from."""
    return [
        Equation(each.summary, sympy.latex(each.equation, symbol_names=_NAMES))
        for each in STATEMENTS
        if not each.needs or any(_has(case, need) for case in cases for need in each.needs)
    ]


def validation(cell: Mapping[str, Any]) -> Panel:
    name = cell.get("name", "")
    if "estimated" in cell and not (name in cell_names() and recorded_rows(name)):
        note = (
            "This cell takes its values from its class, and was not itself compared with any "
            "measurement. The Validation page shows how well the classes predict other cells."
        )
        return Panel("", notes=[note])
    if name not in cell_names():
        return _no_record("This cell is not the library's, so Tcrit has no record for it.")
    if library_cell(name).resolved() != cell:
        return _no_record(f"These are not the values of the library's {name} in this version.")
    if not (rows := recorded_rows(name)):
        return _no_record(f"Tcrit records no comparison for {name}.")
    reasons = list(dict.fromkeys(row.reason for row in rows if not row.within))

    def outcome(row: Row) -> Status:
        if row.within:
            return Status("pass", "Within")
        return Status("fail", ", ".join([f"Miss {reasons.index(row.reason) + 1}", *row.labels]))

    table = [
        (row.quantity, row.source, row.target, row.outcome, row.basis_in_words, outcome(row))
        for row in rows
    ]
    notes = [
        f"{in_words(rows)} This is the record of Tcrit {__version__}.",
        "Basis. "
        + " ".join(
            f"{basis.replace('_', ' ').capitalize()}: {meaning}."
            for basis, meaning in BASES.items()
        ),
        *(f"Miss {number}. {reason}" for number, reason in enumerate(reasons, start=1)),
    ]
    headings = ("Quantity", "Source", "Published or target", "Model", "Basis", "Outcome")
    return Panel("", table, headings, notes, wide=True)


def _no_record(why: str) -> Panel:
    return Panel("", notes=[f"{why} What stands behind its values is only what their sources say."])


def _has(case: Mapping[str, Any], need: str) -> bool:
    path, _, wanted = need.partition("=")
    value: Any = case
    for key in path.removesuffix("!").split("."):
        if isinstance(value, list):  # any of its items will do
            value = next((each for each in value if each.get(key)), None)
        value = value.get(key) if isinstance(value, Mapping) else None
    if path.endswith("!"):
        return value is not None and value != wanted
    return str(value) == wanted if wanted else bool(value)
