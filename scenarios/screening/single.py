"""The one function behind the pages, the API, the command line and Python callers."""

from typing import Any

from kinetics.solution import Solution
from scenarios import words
from scenarios.case import Case
from scenarios.inputs.units import celsius
from scenarios.screening import figures, judging
from scenarios.screening.batch import Batch, columns_of
from scenarios.screening.cell_record import cell_record
from scenarios.screening.published import beside_ours
from scenarios.screening.result import CheckResult, Result
from scenarios.screening.search import critical_oven_temperature
from scenarios.screening.uncertainty.summary import summarise
from scenarios.simulation.resolution import lumping_warnings
from scenarios.verdict import plausibility
from scenarios.verdict.checks.base import Outcome
from scenarios.verdict.judging import VERDICTS, judge
from scenarios.verdict.warnings import case_warnings
from scenarios.version import __version__

_PASSED = {Outcome.FAILED: False, Outcome.UNJUDGED: None, Outcome.PASSED: True}


def screen(case: Case) -> Result:
    """Simulate a case and judge it."""
    solution = case.simulate(trace=True)
    nominal = judge(case, solution)
    judged = judging.judge(Batch(case), columns_of(solution, nominal))
    outcome = Outcome(judged.columns["outcome"][0])
    checks = [
        CheckResult(
            check=check.name,
            passed=_PASSED[Outcome(own[0])],
            detail=check.explain(case, solution, Outcome(own[0])),
        )
        for check, own in zip(case.all_checks(), nominal.checks, strict=True)
    ]
    doubts = [*nominal.doubts, *([judged.tally.doubt()] if judged.tally else [])]
    doubted = [doubt.explain() for doubt in doubts if doubt.applies]
    summary = case.scenario.summarise(case, solution)
    warnings = [*plausibility.of_ambient(summary.hottest_ambient), *plausibility.of_cell(case.cell)]
    warnings += [*summary.warnings, *case_warnings(case, solution), *lumping_warnings(case)]
    if outcome == Outcome.FAILED:
        warnings += doubted

    critical = margin = kelvin = None
    if (set_point := case.scenario.set_point()) is not None:
        edge = critical_oven_temperature(case)
        if (kelvin := edge.value) is not None:
            critical, margin = celsius(kelvin), kelvin - float(set_point)
        elif not edge.solved:
            warnings.append("The critical oven temperature is not known: a solve failed.")

    details: dict[str, Any] = {"venting": figures.venting(case, solution)} if case.cell.vent else {}
    if published := beside_ours(case, solution):
        details["published"] = published
    details |= summary.details | {"balance": figures.balance(solution)}
    events = figures.events(case, solution)
    hottest = summary.hottest_ambient
    return Result(
        verdict=VERDICTS[outcome],
        reasons=_reasons(outcome, checks, doubted, solution),
        warnings=warnings,
        checks=checks,
        events=events,
        critical_temperatures=figures.critical_temperatures(case, events),
        critical_oven_temperature_c=critical,
        margin_k=margin,
        exposure_temperature_c=None if hottest is None else round(celsius(hottest), 9),
        heat_released_j={name: heat[0] for name, heat in solution.heat_released.items()},
        conditions=summary.conditions,
        details=figures.plain(details),
        uncertainty=summarise(case, judged.tally, judged.sample, kelvin),
        cell_record=cell_record(case),
        version=__version__,
        trace=figures.trace(case, solution, summary.other_traces) | summary.trace,
    )


def _reasons(
    outcome: Outcome, checks: list[CheckResult], doubted: list[str], solution: Solution
) -> list[str]:
    reasons = [check.detail for check in checks if check.passed is _PASSED[outcome]]
    if outcome == Outcome.UNJUDGED:
        reasons = doubted + reasons
    runaway = solution.events["runaway"]
    if runaway.occurred[0] and not any("runs away" in reason for reason in reasons):
        note = ", which no check of this case forbids" if outcome == Outcome.PASSED else ""
        sentence = f"The cell runs away {words.moment(runaway)}{note}."
        reasons.insert(0 if outcome == Outcome.PASSED else len(reasons), sentence)
    return list(dict.fromkeys(reasons))
