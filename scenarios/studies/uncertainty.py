"""The chance of failing, with distributions on any values and the cell's own uncertainty."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from scenarios.case import Case
from scenarios.inputs import paths
from scenarios.inputs.errors import InputError
from scenarios.inputs.schema import Schema, entry, parse
from scenarios.screening import sampling, uncertainty_summary
from scenarios.screening.batch import OF_PROPAGATION, Batch, Columns, is_slow, sample_dimensions
from scenarios.screening.judging import judge
from scenarios.screening.limits.search import critical_oven_temperature
from scenarios.screening.narrowing.conditioning import narrowed
from scenarios.studies import base, remedies, table
from scenarios.studies.changes import Number
from scenarios.studies.distributions import MAX_VALUES, read_distributions
from scenarios.verdict.checks.base import Outcome
from scenarios.verdict.judging import VERDICTS
from scenarios.verdict.population import Tally, outcome_of_distributions

BINS = 40
_TEMPERATURES = ("runaway_temperature_c", "onset_temperature_c")
_FIRST_ROWS = 1024  # from which the band's cells and the critical temperatures are taken


class _Block(Schema):
    values: dict[str, Any] = entry("Distributions", default={}, max_length=MAX_VALUES)
    samples: int = entry("Samples", default=4096, ge=8, le=base.MAX_CASES, strict=True)
    seed: int = entry("Seed", default=0, ge=0, lt=2**32, strict=True)


class MonteCarlo(base.Study):
    kind = "uncertainty"
    case: Case

    def __init__(self, case: Case, block: object, folder: Path | None) -> None:
        given = parse(_Block, block or {})
        self.case, self.block, self.seed = case, dict(given), given.seed
        self.distributions = read_distributions(case, given.values, given.samples)
        self.spreads = case.cell.uncertainty.spreads if case.cell.uncertainty else []
        if not self.distributions and not case.is_uncertain():
            raise InputError("is required, since the cell states no uncertainty", "values")
        self.rows = self._plan(given.samples, base.solve_cost(case))
        self.chunk_count += 1  # the last is the case as it stands

    def _samples(self, start: int, stop: int) -> Batch:
        own, drawn = len(self.distributions), sample_dimensions(self.case)
        shares = sampling.points(start, stop, own + len(drawn), self.seed)
        values = {
            each.number.path: each.quantile(column)
            for each, column in zip(self.distributions, shares.T, strict=False)
        }
        normals = sampling.standard_normal(shares[:, own + drawn]) if len(drawn) else None
        case = narrowed(self.case)
        if normals is not None and (block := case.cell.uncertainty) and block.population:
            cells = block.population.normals
            normals[:, : cells.shape[1]] = cells[(shares[:, own] * len(cells)).astype(int)]
        return Batch(case, values, normals)

    def run_chunk(self, index: int) -> Columns:
        if index == self.chunk_count - 1:
            return {"nominal": judge(Batch(narrowed(self.case))).columns["outcome"]}
        found = judge(
            self._samples(index * self.rows, min((index + 1) * self.rows, self.size)),
            explained=True,
        ).columns
        more = OF_PROPAGATION if self.case.setup.may_spread else ()
        return remedies.packed(
            {name: found[name] for name in (*base.FIGURES, *_TEMPERATURES, *more)}
        )

    def csv(self, found: Columns) -> Iterator[str]:
        numbers = {each.number.path: each.number for each in self.distributions}
        for path in (f"cell.{spread.path}" for spread in self.spreads):
            numbers.setdefault(path, Number.at(self.case, path))

        def piece(rows: slice) -> Columns:
            case = self._samples(rows.start, rows.stop).as_case()
            drawn = {n.path: n.shown(paths.value_at(case, n.path)) for n in numbers.values()}
            return (
                drawn
                | table.verdict_columns(found, rows)
                | table.doubt_columns(found, rows)
                | {name: found[name][rows] for name in OF_PROPAGATION[:3] if name in found}
            )

        return table.stream(self.size, piece)

    def _findings(self, found: Columns) -> dict[str, Any]:
        counts = base.counts_of(found["outcome"], found["solved"])
        tally = Tally.empty(1)
        tally.add(np.zeros(1, int), found["outcome"][None], found["solved"][None])
        critical = None
        if self.case.scenario.set_point() is not None and not is_slow(self.case):
            critical = critical_oven_temperature(narrowed(self.case)).value
        first = self._samples(0, min(self.size, _FIRST_ROWS))
        spread = uncertainty_summary.describe(tally, found, first, critical)

        nominal, notes = Outcome(found["nominal"][0]), []
        outcome = outcome_of_distributions(nominal, tally)
        if nominal != Outcome.PASSED:
            verb = "fails" if nominal == Outcome.FAILED else "is inconclusive"
            notes.append(f"The case as it stands, without these distributions, {verb}.")
        elif outcome == Outcome.UNJUDGED:
            notes.append(tally.doubt().explain())
        if not self.spreads:
            notes.append(f"{self.case.cell.name} states no uncertainty of its own.")
        return {
            "verdict": VERDICTS[outcome],
            "headline": spread.summary,
            "counts": counts,
            "notes": notes,
            "seed": self.seed,
            "values": [{"path": d.number.path, "unit": d.number.unit} for d in self.distributions],
            "uncertainty": spread.model_dump(mode="json"),
            "histograms": {
                name: _histogram(found[name]) for name in ("runaway_time_s", "peak_temperature_c")
            },
        }


def _histogram(values: np.ndarray) -> dict[str, list[float]] | None:
    if not len(known := values[np.isfinite(values)]):
        return None
    margin = 1e-6 * max(np.abs(known).max(), 1)
    counts, edges = np.histogram(known, BINS, (known.min() - margin, known.max() + margin))
    return {"edges": edges.tolist(), "shares": (counts / len(values)).tolist()}
