"""How far a case's cell can be trusted: what it was compared with, and where it was tested."""

import zlib
from typing import Any

from pydantic import BaseModel, ConfigDict, Field

from scenarios.cells.cell import Cell
from scenarios.cells.classes.datasheet import CHEMISTRIES
from scenarios.cells.evidence import Evidence
from scenarios.cells.library import cell_names, library_cell
from scenarios.validation_record.rows import BASES, Basis, Row
from scenarios.validation_record.sections import recorded, recorded_rows
from scenarios.validation_record.summary import count, in_words
from scenarios.verdict.subject import Subject
from scenarios.verdict.warnings import outside_tested_range

_NOT_PHYSICAL = {
    "gas",
    "name",
    "description",
    "thresholds",
    "evidence",
    "tested_range",
    "valid_range",
    "uncertainty",
    "tests",
}
# The CRC-32 of evidence as the library once worded it, which stored cells still hold.
_FORMER_EVIDENCE = (
    "e1a6f603 ff7cfec1 b657805c "
    "26234dd9 "
    "f1389bea d8a7c94f 332c98ae ca68093b 59da212f 91ec1d82 77ba9132 98b2eb9f 5c2b16df "
    "c73bdd69 8cd504a3 19f8023e 471ec940 4240fbce da080628 6930f050 63e5accd d05c2b93 "
)


class Score(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True)

    within: int
    rows: int
    unsafe: int = Field(0, description="The misses that make a cell look safer than it is.")


class CellRecord(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True)

    summary: str
    library_cell: str | None = Field(description="The one whose physical values the cell has.")
    comparisons: dict[Basis, Score] = Field(
        description="Its rows in the validation record. A cell that has any has every basis."
    )
    unsafe_misses: list[str] = Field([], description="Where it is known to err on the unsafe side.")
    measured: str | None
    assumed: str | None
    second_hand: str | None
    outside_tested_range: list[str] = Field(description="How this case differs from the tests.")


def cell_record(case: Subject) -> CellRecord:
    name, evidence = _standing(case.cell)
    rows = recorded_rows(name) if name else []
    if _is_of_a_class(case.cell, evidence):
        rows = [row for section in _sections_of_classes(case) for row in recorded()[section].rows]
        summary = f"This cell stands for its class, and so does its record. {in_words(rows)}"
    else:
        summary = _summary(name, rows, evidence)
    unsafe = [row for row in rows if row.unsafe]
    if not rows and (inherited := _unsafe_rows_of_original(case.cell)):
        unsafe = inherited
        summary += f" It was made from {unsafe[0].cell}, which errs on the unsafe side."
    if of_packs := [row for row in _unsafe_rows_of_packs(case) if row not in unsafe]:
        unsafe += of_packs
        summary += " The model of a pack under load errs on the unsafe side."
    by_basis = {basis: [row for row in rows if row.basis == basis] for basis in BASES}
    return CellRecord(
        summary=summary,
        library_cell=name,
        comparisons={basis: _score(own) for basis, own in by_basis.items() if rows},
        unsafe_misses=[
            f"{row.quantity}. Model: {row.outcome}. Expected: {row.target}." for row in unsafe
        ],
        measured=evidence and evidence.measured,
        assumed=evidence and evidence.assumed,
        second_hand=evidence and evidence.second_hand,
        outside_tested_range=list(outside_tested_range(case)),
    )


def _score(rows: list[Row]) -> Score:
    found = count(rows)
    return Score(within=found.within, rows=found.rows, unsafe=found.unsafe)


def _unsafe_rows_of_original(cell: Cell) -> list[Row]:
    """A changed copy of a library cell loses that cell's record, but may keep its errors."""
    rows = [row for row in recorded_rows() if row.unsafe and row.cell]
    names = dict.fromkeys(str(row.cell) for row in rows)
    if (name := cell.name.removesuffix(" (modified)")) not in cell_names() and cell.source:
        name = next((each for each in names if library_cell(each).source == cell.source), name)
    return [row for row in rows if row.cell == name]


def _unsafe_rows_of_packs(case: Subject) -> list[Row]:
    """They test how cylinders in a pack are cooled, and so bear on a pack of any cylinders."""
    setup = case.setup
    is_pack = setup.assembly and setup.load and case.cell.shape.kind == "cylinder"
    return [row for row in recorded()["amiribavandpour_packs"].rows if row.unsafe and is_pack]


def _is_of_a_class(cell: Cell, evidence: Evidence | None) -> bool:
    """A cell whose reactions were changed or fitted has lost that evidence, or has its own."""
    return bool(evidence and cell.is_estimated("reactions") and not cell.tested_range)


def _sections_of_classes(case: Subject) -> list[str]:
    """The parts of the record that test the classes in a case like this one."""
    setup = case.setup
    applies = {
        "classes": True,
        "heater_rigs": setup.rigged,
        "propagation_nail": setup.nail is not None,
        "propagation_stacks": setup.may_spread and setup.kind != "module",
        "propagation_arrays": setup.may_spread and setup.kind == "module",
        "propagation_m50": setup.may_spread and setup.kind == "module",
        "gas_classes": case.room is not None,
    }
    return [name for name, does in applies.items() if does]


def _standing(cell: Cell) -> tuple[str | None, Evidence | None]:
    """The library cell that this is in all but its words, and the evidence that is its own."""
    named = [name for name in cell_names() if name == cell.name.removesuffix(" (modified)")]
    # Reading the whole library takes a while, and only a cell with evidence can be a renamed copy.
    for name in named + (cell_names() if cell.evidence else []):
        original = library_cell(name)
        if original is cell or _physics(original) == _physics(cell):
            return name, original.evidence
    if cell.estimated:  # every cell of a class has the same evidence
        return None, cell.evidence
    return None, None if cell.evidence and _is_borrowed(cell.evidence) else cell.evidence


def _is_borrowed(evidence: Evidence) -> bool:
    words = "\n".join(text or "" for _, text in evidence)
    return f"{zlib.crc32(words.encode()):08x}" in _FORMER_EVIDENCE or any(
        library_cell(name).evidence == evidence for name in cell_names()
    )


def _physics(cell: Cell) -> Any:
    return _without_sources(cell.model_dump(mode="json", exclude=_NOT_PHYSICAL))


def _without_sources(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _without_sources(item) for key, item in value.items() if key != "source"}
    return list(map(_without_sources, value)) if isinstance(value, list) else value


def _summary(name: str | None, rows: list[Row], evidence: Evidence | None) -> str:
    if name is None and evidence:
        return (
            "This cell is not in the validation record. The evidence shown is what its own "
            "file states."
        )
    if name is None:
        return "This cell's values are not the library's, so no validation record applies to it."
    if not any(row.measured for row in rows):
        return f"{name} has not been compared with any measurement. {in_words(rows)}".rstrip()
    said = f"{name} has been compared with measurements. {in_words(rows)}"
    if name.partition("-")[0] in CHEMISTRIES:
        said += " It is one make, and another make of the same chemistry may differ widely."
    return said
