"""What every kind of study does."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from typing import Any, ClassVar

import numpy as np

from scenarios.case import Case
from scenarios.cells.cell import Cell
from scenarios.cells.resizing import study_notes
from scenarios.inputs.errors import InputError
from scenarios.screening.batch import MOST_AT_ONCE, Columns, is_slow, joined
from scenarios.screening.figures import plain
from scenarios.screening.gas.figures import GAS_FIGURES
from scenarios.screening.gas.statements import LEFT_OUT
from scenarios.studies import remedies
from scenarios.verdict import plausibility
from scenarios.verdict.checks.base import Outcome
from scenarios.verdict.codes import CODES
from scenarios.verdict.judging import VERDICTS
from scenarios.verdict.population import STAGES
from scenarios.version import __version__

MAX_CASES = 10_000_000
MAX_SOLVES = 200_000_000

# What other solves are reckoned to cost, in those of a lumped cell.
_ONE_AT_A_TIME, _LONG = 2_000, 100_000
# A slow case's sample counts as so many solves. It may take far more, but a study that a release
# accepted must not be refused by a later one.
_SLOW_SAMPLE = 3
# Of `Batch.nominal`'s columns, those that every table of cases shows.
FIGURES = ("outcome", "doubt", "remedy", "solved", "runaway_time_s", "peak_temperature_c")


class Study(ABC):
    """A validated study. Its chunks depend on nothing but the document and their index."""

    kind: ClassVar[str]

    name: str = ""
    case: Case | None
    cells: Mapping[str, Cell] = {}  # that the block names, and the library lacks
    block: Any  # the document's block of this kind, as it was written
    size: int  # cases
    solves: int  # an upper estimate of the work, in solves of a lumped cell
    chunk_count: int

    @abstractmethod
    def run_chunk(self, index: int) -> Columns: ...

    @abstractmethod
    def csv(self, found: Columns) -> Iterator[str]:
        """The table of the merged chunks, piece by piece."""

    @abstractmethod
    def _findings(self, found: Columns) -> dict[str, Any]:
        """The summary's `verdict`, `headline`, `counts`, `notes` and the keys of its kind."""

    def summary(self, found: Columns) -> dict[str, Any]:
        """What the merged chunks show, as JSON of bounded size."""
        if found["chunks"] != self.chunk_count:
            raise ValueError("a chunk is missing")
        findings = self._findings(found)
        if unsolved := findings["counts"]["unsolved"]:
            findings["notes"].insert(
                0,
                f"The solver did not finish in {unsolved:,} of the cases. An unfinished "
                "simulation never counts as a pass.",
            )
        if self.case:
            slips = plausibility.of_cell(self.case.cell)
            findings["notes"] += [each.explain() for each in slips if each.applies]
            findings["notes"] += self.case.table_notes() + self.case.cell.notes()
            findings["notes"] += self.case.scenario.input_warnings(self.case)
        has_gas = not np.isnan(found.get(GAS_FIGURES[0], np.nan)).all()
        findings["notes"] += [LEFT_OUT] * bool(has_gas or (self.case and self.case.follows_gas))
        findings["notes"] += study_notes(self.varied_paths(), self.case.cell if self.case else None)
        findings["doubts"] = _doubts_among(found)
        head = {"kind": self.kind, "name": self.name, "cases": self.size}
        return plain(head | findings | {"version": __version__})

    def varied_paths(self) -> set[str]:
        """The paths of the case to which the study gives other values."""
        return set(self.block["values"])

    def resolved(self) -> dict[str, Any]:
        """A document that gives this study again."""
        case = {"case": self.case.resolved()} if self.case else {}
        cells = {name: cell.resolved() for name, cell in self.cells.items()}
        return {
            "name": self.name,
            **case,
            **({"cells": cells} if cells else {}),
            self.kind: self.block,
        }

    def _plan(self, size: int, each: int) -> int:
        """Refuse too much work, and cut the rest into chunks. Gives the cases in each."""
        if size > (most := min(MAX_CASES, MAX_SOLVES // each)):
            costly = (
                f" for cases that each take as long as {each:,} simulations of a lumped cell"
                * (each > 1)
            )
            raise InputError(f"{size:,} cases are more than the limit of {most:,}{costly}")
        rows = max(1, MOST_AT_ONCE // each)
        self.size, self.solves, self.chunk_count = size, size * each, math.ceil(size / rows)
        return rows


def merge(chunks: Mapping[int, Mapping[str, np.ndarray]]) -> Columns:
    """All of a study's chunks by their index, in whatever order they were made."""
    if sorted(chunks) != list(range(len(chunks))):
        raise ValueError("a chunk is missing")
    found = joined(dict(chunks[index]) for index in range(len(chunks)))
    return found | {"chunks": np.array(len(chunks))}


def _as_counted(case: Case) -> Case:
    """The library's fitted cells had no conductivity in 0.1.0, whose studies must stay admitted."""
    is_fitted = case.cell.is_estimated("conductivity") and not case.cell.is_estimated("reactions")
    return case.lumped() if is_fitted else case


def solve_cost(case: Case) -> int:
    case = _as_counted(case)
    return _LONG if case.is_long() else 1 if case.takes_arrays() else _ONE_AT_A_TIME


def screening_cost(case: Case) -> int:
    """With the sampled cells that a pass needs."""
    case = _as_counted(case)
    cells = (_SLOW_SAMPLE if is_slow(case) else STAGES[0]) if case.is_uncertain() else 0
    return solve_cost(case) * (1 + cells)


def counts_of(outcome: np.ndarray, solved: np.ndarray) -> dict[str, int]:
    groups = {verdict: outcome == code for code, verdict in reversed(VERDICTS.items())}
    others = {"unsolved": ~solved, "bad_input": outcome < 0}
    return {name: int(rows.sum()) for name, rows in (groups | others).items()}


def _doubts_among(found: Columns) -> list[dict[str, Any]]:
    """How many cases each doubt was the first to make inconclusive, from the most."""
    first = found.get("doubt", np.zeros(0, int))
    places, counts = np.unique(first[first >= 0], return_counts=True)
    return [
        {
            "code": CODES[place].value,
            "cases": int(count),
            "remedy": remedies.shared_by(found, place),
        }
        for count, place in sorted(zip(counts, places, strict=True), reverse=True)
    ]


def judged(found: Columns) -> dict[str, Any]:
    """The worst verdict of a table of cases, with their counts and a sentence that gives them."""
    counts = counts_of(found["outcome"], found["solved"])
    parts = (
        f"{n:,} {name.replace('_', ' ')}" for name, n in counts.items() if n and name != "unsolved"
    )
    size = len(found["outcome"])
    # A row that could not be read leaves the whole unproven.
    worst = np.where(found["outcome"] < 0, Outcome.UNJUDGED, found["outcome"]).min()
    return {
        "verdict": VERDICTS[Outcome(worst)],
        "headline": f"{size:,} case{'s' * (size > 1)}: {', '.join(parts)}.",
        "counts": counts,
    }


def uncertainty_note(case: Case) -> str:
    if case.is_uncertain():
        varied = f"{case.cell.name} has an uncertainty"
        if not case.has_uncertain_cell():
            varied = f"Tests differ in {case.scatter_in_words()}"
        return (
            f"{varied}, so each passing case was also run on Monte Carlo "
            "samples. It remains a pass only if under 1 % of the samples would not pass."
        )
    return (
        f"{case.cell.name} states no uncertainty, so the verdicts hold only for the nominal cell."
    )
