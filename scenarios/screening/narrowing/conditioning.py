"""A cell with its population narrowed by its tests."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from scenarios import words
from scenarios.case import Case, case_of_test
from scenarios.cells.cell import Cell
from scenarios.cells.tests import CellTest, Finding, MeasuredPeak
from scenarios.screening import monte_carlo, sampling
from scenarios.screening.batch import Columns
from scenarios.screening.narrowing import sampler
from scenarios.screening.narrowing.experiment import Experiment
from scenarios.screening.narrowing.sampler import Cloud
from scenarios.verdict import agreement
from scenarios.verdict.population import NARROWED_CELLS

# The logarithm of the likelihood of a cell that could not have shown the results.
_IMPOSSIBLE = -400.0
_LABELS = {"runaway": "ran away", "vent": "vented", "propagation": "set off its neighbour"}


def narrowed(case: Case) -> Case:
    """The case on the cell that its tests leave. Every way to a verdict starts here."""
    if not case.cell.tests:
        return case
    return case.model_copy(update={"cell": _narrowed(_Key(case.cell))})


class _Key:
    """A cell by its values, so that one which is screened again is not narrowed again."""

    def __init__(self, cell: Cell) -> None:
        self.cell, self.text = cell, json.dumps(cell.resolved())

    def __hash__(self) -> int:
        return hash(self.text)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Key) and self.text == other.text


@lru_cache(maxsize=32)
def _narrowed(key: _Key) -> Cell:
    cell, random = key.cell.model_copy(update={"tests": None}), np.random.default_rng(0)
    assert cell.uncertainty
    assert key.cell.tests
    experiments = list(_experiments(cell, key.cell.tests))
    width = max(int(each.columns.max()) + 1 for each in experiments)
    cloud = Cloud(sampling.standard_normal(sampling.points(0, NARROWED_CELLS, width)))
    findings: dict[int, list[Finding]] = {}
    # Certificates come last, since each of their solves may take a mesh.
    for number, experiment in sorted(enumerate(experiments), key=lambda e: bool(e[1].test.passed)):
        if experiment.test.passed:
            tested = [each for each in experiments if not each.test.passed]
            cloud, findings[number] = _apply_certificate(cloud, experiment, tested, random)
        else:
            cloud, findings[number] = _apply_results(cloud, experiment, random)
    found = [replace(each, test=at + 1) for at in sorted(findings) for each in findings[at]]
    if any(each.used for each in found):
        cell = cell.uncertainty.narrowed(cell, cloud.rows[:, : len(cell.uncertainty.spreads)])
    return cell.with_findings(_with_peaks(found, cell, key.cell.tests))


def _with_peaks(found: list[Finding], cell: Cell, tests: Sequence[CellTest]) -> Iterator[Finding]:
    """Narrowing need not bring the model up to a measured peak. The verdict adds the rest."""
    firsts = {each.test: each for each in reversed(found)}
    for finding in found:
        test, peak = tests[finding.test - 1], None
        if finding is firsts[finding.test] and test.peak_temperature is not None:
            events = case_of_test(cell, test).simulate().events
            if not events["runaway"].occurred[0]:
                peak = MeasuredPeak(test.peak_temperature, float(events["peak"].temperature[0]))
        yield replace(finding, peak=peak)


def _experiments(cell: Cell, tests: Sequence[CellTest]) -> Iterator[Experiment]:
    """A tested cell shares its make's values and has a scatter of its own.

    A certificate is taken to hold for every cell of the make, and so binds the scatter too.
    """
    assert cell.uncertainty
    shared, free = len(cell.uncertainty.parameters), len(cell.uncertainty.spreads)
    for test in tests:
        case = case_of_test(cell, test)
        width = monte_carlo.sampled_cells(case, 0, 1).shape[1]
        common = len(cell.uncertainty.spreads) if test.passed else shared
        yield Experiment(test, case, np.r_[:common, free : free + width - common])
        free += width - common


def _apply_certificate(
    cloud: Cloud, experiment: Experiment, tested: list[Experiment], random: np.random.Generator
) -> tuple[Cloud, list[Finding]]:
    """It cannot hold for every cell if one of the `tested` cells would not have passed."""
    name, width = experiment.case.scenario.resolved()["name"], len(experiment.columns)
    said = f"The make passed {name}"
    for other in tested:
        share = experiment.share_passing_lumped(cloud.rows[:, other.columns[:width]])
        if not (finding := agreement.of_certificate(said, share)).used:
            return cloud, [replace(finding, certificate=name)]
    passes = experiment.passes()

    def likelihood(rows: np.ndarray) -> np.ndarray:
        return np.where(passes(rows), 0.0, -np.inf)

    values = likelihood(cloud.rows)
    finding = agreement.of_outcome(said, float(np.mean(values == 0)), False)
    finding = replace(finding, certificate=name)
    return sampler.sift(cloud, likelihood, values, random) if finding.used else cloud, [finding]


def _apply_results(
    cloud: Cloud, experiment: Experiment, random: np.random.Generator
) -> tuple[Cloud, list[Finding]]:
    test, (predict, added) = experiment.test, experiment.predictor(cloud.rows)
    before, findings, seen, errors = predict(cloud.rows), {}, {}, {}
    where = f"In {_name(experiment.case)}" + (f" at {100 * test.soc:.0f} % SOC" * (test.soc < 1))
    if test.lacks_its_rig():
        where += f", whose rig is taken as a {experiment.case.scenario.resolved()['rig']},"
    for key, value in test.measured().items():
        timed = key.endswith("_time")
        seen[key] = np.log(value) if timed else value
        errors[key] = np.hypot(
            agreement.error(key, value, experiment.case.setup), added.get(key, 0)
        )
        shown = words.time_span(value) if timed else words.degrees(value)
        said = f"{where} the {key.replace('_', ' ')} was {shown}"
        findings[key] = agreement.of_measurement(said, key, seen[key], errors[key], before[key])
    for name, came in test.outcomes().items():
        share = float(np.mean(before[name] if came else 1 - before[name]))
        said = f"{where} a cell {_LABELS[name] if came else f'never {_LABELS[name]}'}"
        findings[name] = agreement.of_outcome(said, share, came)

    def misses(found: Columns) -> Columns:
        return {key: (seen[key] - found[key]) / errors[key] for key in seen if findings[key].used}

    def likelihood(rows: np.ndarray) -> np.ndarray:
        found = predict(rows)
        terms = [np.nan_to_num(-(miss**2) / 2, nan=-np.inf) for miss in misses(found).values()]
        for name, came in test.outcomes().items():
            if findings[name].used:
                terms.append(np.log(np.maximum(found[name] if came else 1 - found[name], 1e-300)))
        return np.sum(terms, axis=0).clip(min=_IMPOSSIBLE)

    if not any(each.used for each in findings.values()):
        return cloud, list(findings.values())
    after = sampler.weigh(cloud, likelihood, random)
    if together := agreement.of_all_together(cloud.rows, after.rows, misses(predict(after.rows))):
        return cloud, [together(each) if each.used else each for each in findings.values()]
    return after, list(findings.values())


def _name(case: Case) -> str:
    scenario = case.scenario
    if scenario.kind == "standard":
        return scenario.resolved()["name"]
    if (oven := scenario.set_point()) is not None:
        return f"an oven at {words.degrees(oven)}"
    return "ARC" if scenario.kind == "arc" else f"a {scenario.kind} test"
