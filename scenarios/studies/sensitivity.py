"""Which values matter: each in turn at the ends of its range, or all at once by Sobol's indices."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal

import numpy as np

from scenarios.case import Case
from scenarios.inputs.errors import InputError
from scenarios.inputs.schema import Schema, entry, parse
from scenarios.inputs.units import celsius
from scenarios.screening import sampling
from scenarios.screening.batch import Batch, Columns
from scenarios.screening.judging import judge
from scenarios.screening.limits.search import (
    OVEN_RANGE,
    OVEN_TEMPERATURE,
    at_oven_temperature,
    unsafe,
)
from scenarios.screening.narrowing.conditioning import narrowed
from scenarios.studies import base, remedies, table
from scenarios.studies.axes import Ends
from scenarios.studies.changes import Number, check_together
from scenarios.studies.distributions import MAX_VALUES, read_distributions
from scenarios.studies.faults import each
from scenarios.verdict.checks.base import Outcome

CRITICAL = "critical_oven_temperature_c"
_HALVINGS = 16  # of 600 K, to 0.01 K
_RESAMPLES = 200
_LABELS = {
    CRITICAL: "critical oven temperature",
    "runaway_time_s": "runaway time",
    "peak_temperature_c": "peak temperature",
}


class _Block(Schema):
    method: Literal["one_at_a_time", "sobol"] = entry("Method", default="one_at_a_time")
    output: (
        Literal["critical_oven_temperature_c", "runaway_time_s", "peak_temperature_c"] | None
    ) = entry("Output", default=None)
    values: dict[str, Any] = entry("Values", min_length=1, max_length=MAX_VALUES)
    samples: int = entry("Samples", default=1024, ge=16, le=2**17, strict=True)
    seed: int = entry("Seed", default=0, ge=0, lt=2**32, strict=True)


def sensitivity(case: Case, block: object, folder: Path | None) -> base.Study:
    given = parse(_Block, block)
    is_oven = case.scenario.set_point() is not None
    if given.output == CRITICAL and not is_oven:
        raise InputError(f"kind: {case.scenario.kind} has no oven temperature", "output")
    # The critical temperature does not depend on the set point, which would seem not to matter.
    usual = CRITICAL if is_oven and OVEN_TEMPERATURE not in given.values else "peak_temperature_c"
    given = given.model_copy(update={"output": given.output or usual})
    return Sobol(case, given) if given.method == "sobol" else OneAtATime(case, given)


class _Sensitivity(base.Study):
    kind = "sensitivity"
    case: Case

    def __init__(self, case: Case, given: _Block) -> None:
        self.case, self.block, self.output = case, dict(given), str(given.output)
        self.search_cost = base.solve_cost(case) * _HALVINGS * (self.output == CRITICAL)

    def _with_output(self, batch: Batch, found: Columns) -> Columns:
        """The usual figures, and the critical temperature if that is the output."""
        if self.output != CRITICAL:
            return found
        searched = batch.solve(_critical)
        return found | searched | {"solved": found["solved"] & searched["solved"]}


def _critical(case: Case) -> Columns:
    """NaN outside the range that is searched. A failed solve is never taken for safe."""
    low, high = (np.array([end]) for end in OVEN_RANGE)
    solved = np.ones(1, bool)
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        lost, failed = unsafe(at_oven_temperature(case, middle if len(middle) > 1 else middle[0]))
        low, high = np.where(lost, low, middle), np.where(lost, middle, high)
        solved = np.where(lost, ~failed, solved)
    inside = (low > OVEN_RANGE[0]) & (high < OVEN_RANGE[1])
    bound = celsius((low + high) / 2)
    return {CRITICAL: np.where(inside, bound, np.nan), "bound": bound, "solved": solved}


class OneAtATime(_Sensitivity):
    """The case as it stands, then each value at either end with the others left alone."""

    def __init__(self, case: Case, given: _Block) -> None:
        super().__init__(case, given)
        ranges = each(given.values, self._read, "values").values()
        self.settings = [(number, end) for number, ends in ranges for end in sorted(ends)]
        check_together(case, ({number: end} for number, end in self.settings))
        self._plan(1 + len(self.settings), base.screening_cost(case) + self.search_cost)
        self.chunk_count = self.size

    def _read(self, path: str, given: Any) -> tuple[Number, tuple[float, float]]:
        ends = parse(Ends, given)
        number = Number.at(self.case, path, given["from"])
        return number, ends.read(number)

    def run_chunk(self, index: int) -> Columns:
        batch = Batch(narrowed(self.case))
        if index:
            number, value = self.settings[index - 1]
            batch = replace(batch, values={number.path: np.array([value])})
        return self._with_output(batch, remedies.packed(judge(batch, explained=True).columns))

    def csv(self, found: Columns) -> Iterator[str]:
        columns = {
            "path": ["", *(number.path for number, _ in self.settings)],
            "value": [np.nan, *(number.shown(value) for number, value in self.settings)],
            "unit": ["", *(number.unit for number, _ in self.settings)],
            **table.verdict_columns(found, slice(None)),
            self.output: found[self.output],
            **table.doubt_columns(found, slice(None)),
        }
        return table.stream(self.size, lambda rows: columns)

    def _findings(self, found: Columns) -> dict[str, Any]:
        outputs, verdicts = found[self.output], table.verdicts(found["outcome"])
        ends = [
            {"value": number.shown(value), "output": outputs[row], "verdict": verdicts[row]}
            for row, (number, value) in enumerate(self.settings, start=1)
        ]
        effects: list[dict[str, Any]] = [
            {"path": number.path, "unit": number.unit, "low": ends[at], "high": ends[at + 1]}
            for at, (number, _) in list(enumerate(self.settings))[::2]
        ]
        effects.sort(key=lambda effect: -_swing(effect, outputs[0]))
        findings, label = base.judged(found), _LABELS[self.output]
        notes = [findings["headline"], base.uncertainty_note(self.case)]
        if missing := np.count_nonzero(np.isnan(outputs)):
            notes.append(f"{missing} of the cases have no {label}.")
        headline = f"None of these values changes the {label}."
        if _swing(effects[0], outputs[0]) > 0:
            headline = f"{effects[0]['path']} has the largest effect on the {label}."
        return findings | {
            "headline": headline,
            "notes": notes,
            "method": "one_at_a_time",
            "output": self.output,
            "baseline": {"output": outputs[0], "verdict": verdicts[0]},
            "effects": effects,
        }


def _swing(effect: dict[str, Any], baseline: float) -> float:
    """A value that decides whether there is an output at all outranks the rest."""
    outputs = np.array([baseline, effect["low"]["output"], effect["high"]["output"]])
    missing = np.isnan(outputs)
    return 0.0 if missing.all() else np.inf if missing.any() else float(np.ptp(outputs))


class Sobol(_Sensitivity):
    """Saltelli's design: each sample is two points, and the first with each value of the second."""

    def __init__(self, case: Case, given: _Block) -> None:
        super().__init__(case, given)
        if given.samples & (given.samples - 1):
            raise InputError("must be a power of two, such as 1024", "samples")
        self.samples, self.seed = given.samples, given.seed
        self.distributions = read_distributions(case, given.values, given.samples)
        self.width = len(self.distributions) + 2
        self.rows = self._plan(self.samples * self.width, base.solve_cost(case) + self.search_cost)

    def run_chunk(self, index: int) -> Columns:
        rows = np.arange(index * self.rows, min((index + 1) * self.rows, self.size))
        sample, role = np.divmod(rows, self.width)
        count = len(self.distributions)
        shares = sampling.points(sample[0], sample[-1] + 1, 2 * count, self.seed)[
            sample - sample[0]
        ]
        values = {
            entry.number.path: entry.quantile(
                np.where((role == 1) | (role == 2 + at), shares[:, count + at], shares[:, at])
            )
            for at, entry in enumerate(self.distributions)
        }
        batch = Batch(narrowed(self.case), values)
        found = self._with_output(batch, batch.nominal())
        output = found[self.output]
        # Every sample needs a number: the end of the run, or of the range that was searched.
        bound = found["end_time_s"] if self.output != CRITICAL else found["bound"]
        return {
            "outcome": found["outcome"],
            "solved": found["solved"],
            "output": np.where(np.isnan(output), bound, output),
            "bounded": np.isnan(output),
        }

    def _indices(self, found: Columns) -> list[dict[str, Any]]:
        """Highest total first, each with the 95 % interval of a bootstrap."""
        from scipy.stats import sobol_indices

        def estimate(outputs: np.ndarray) -> np.ndarray:
            parts = {"f_A": outputs[None, 0], "f_B": outputs[None, 1], "f_AB": outputs[2:, None]}
            # A second output keeps SciPy from squeezing the answer for one value to no axes.
            parts = {name: np.repeat(part, 2, axis=-2) for name, part in parts.items()}
            with np.errstate(invalid="ignore", divide="ignore"):
                indices = sobol_indices(func=parts, n=self.samples)
            return np.reshape([indices.first_order, indices.total_order], (2, 2, -1))[:, 0]

        outputs = found["output"].reshape(self.samples, self.width).T
        random = np.random.default_rng(self.seed)
        picks = (random.integers(self.samples, size=self.samples) for _ in range(_RESAMPLES))
        low, high = np.percentile([estimate(outputs[:, pick]) for pick in picks], [2.5, 97.5], 0)
        best = estimate(outputs)
        rows = [
            {"path": entry.number.path}
            | {
                f"{name}{suffix}": figures[order, at]
                for order, name in enumerate(("first_order", "total"))
                for suffix, figures in (("", best), ("_low", low), ("_high", high))
            }
            for at, entry in enumerate(self.distributions)
        ]
        return sorted(rows, key=lambda row: -row["total"])

    def csv(self, found: Columns) -> Iterator[str]:
        rows = self._indices(found)
        return table.stream(len(rows), lambda _: {key: [r[key] for r in rows] for key in rows[0]})

    def _findings(self, found: Columns) -> dict[str, Any]:
        if uncertain := self.case.is_uncertain():
            found = found | {"outcome": np.minimum(found["outcome"], Outcome.UNJUDGED)}
        findings, indices, label = base.judged(found), self._indices(found), _LABELS[self.output]
        notes = [findings["headline"]]
        if bounded := np.count_nonzero(found["bounded"]):
            stand_in = "0 or 600 °C" if self.output == CRITICAL else "the end of their run"
            notes.append(f"{bounded:,} of the cases have no {label}, and count as {stand_in}.")
        if uncertain:
            notes.append(
                "The samples leave out the cell's own uncertainty, so none of them counts "
                "as a pass."
            )
        headline = f"None of these values changes the {label}."
        if np.ptp(found["output"]) > 0:
            share = f"{100 * min(indices[0]['total'], 1):.0f} %"
            headline = (
                f"{indices[0]['path']} accounts for {share} of the variance of the {label}, "
                "including its interactions."
            )
        return findings | {
            "headline": headline,
            "notes": notes,
            "method": "sobol",
            "output": self.output,
            "seed": self.seed,
            "indices": indices,
        }
