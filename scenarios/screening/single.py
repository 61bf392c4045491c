"""The one function behind the pages, the API, the command line and Python callers."""

from concurrent.futures import ThreadPoolExecutor
from typing import Any

from kinetics.solution import Solution
from scenarios import words
from scenarios.case import Case
from scenarios.inputs.units import celsius
from scenarios.screening import figures
from scenarios.screening.batch import Batch
from scenarios.screening.cautions import acknowledgements, allowed_events, warnings_of_a_pass
from scenarios.screening.cell_record import cell_record
from scenarios.screening.gas.samples import with_the_missed_checks
from scenarios.screening.gas.statements import summarise_gas
from scenarios.screening.judging import judge
from scenarios.screening.margins import margins, runaway_edge
from scenarios.screening.narrowing.conditioning import narrowed
from scenarios.screening.narrowing.summary import narrowing, what_it_rests_on
from scenarios.screening.published import beside_ours
from scenarios.screening.result import CheckResult, DoubtRecord, Result
from scenarios.screening.uncertainty_summary import summarise
from scenarios.verdict.checks.base import Outcome
from scenarios.verdict.checks.gas import only_about_gas
from scenarios.verdict.checks.propagation import runaways_in_words
from scenarios.verdict.codes import Code
from scenarios.verdict.judging import VERDICTS, Doubt
from scenarios.verdict.population import STRONGER_TRIGGER
from scenarios.verdict.warnings import case_warnings
from scenarios.version import __version__

_PASSED = {Outcome.FAILED: False, Outcome.UNJUDGED: None, Outcome.PASSED: True}
_OF_A_RIG = (
    "The heater's rig differs from test to test: state its values, or fit it with tcrit fit trace."
)
_OF_EJECTA = {
    "module": "Where the ejecta go differs from test to test. With a wider gap less of their heat "
    "reaches the next cell, and a filler or sleeves stop the jet from a ruptured side wall.",
    "stack": "Where the ejecta go differs from test to test. With a thicker barrier less of their "
    "heat reaches the next cell.",
}


def screen(case: Case) -> Result:
    """Simulate a case and judge it."""
    stated, case = case, narrowed(case)
    solution = case.simulate(trace=True)
    with ThreadPoolExecutor(1) as beside:
        edge = beside.submit(runaway_edge, case)
        judged = judge(Batch(case), solution, with_chance=True, explained=True)
    outcome, nominal = Outcome(judged.columns["outcome"][0]), judged.nominal
    assert nominal
    checks = [
        CheckResult(
            check=check.name,
            passed=_PASSED[Outcome(own[0])],
            detail=nominal.spared[at].explain()
            if at in nominal.spared
            else check.explain(case, solution, Outcome(own[0])),
        )
        for at, (check, own) in enumerate(zip(case.all_checks(), nominal.checks, strict=True))
    ]
    doubts, acknowledged = _records(judged.doubts, case), _records(nominal.acknowledged, case)
    summary, margin = case.scenario.summarise(case, solution), margins(case, edge.result(), judged)
    trace = figures.trace(case, solution, summary.other_traces) | summary.trace
    gas = summarise_gas(case, solution, trace["time_s"])
    warnings = acknowledgements(nominal.acknowledged)
    warnings += [*summary.warnings, *case_warnings(case, solution), *filter(None, [margin.warning])]
    warnings += gas.warnings
    if outcome == Outcome.FAILED:  # a check that cannot be judged says so itself
        details_of_checks = {check.detail for check in checks}
        warnings += [each.message for each in doubts if each.message not in details_of_checks]
        doubts = []
    elif outcome == Outcome.PASSED:
        warnings += warnings_of_a_pass(case, solution)

    details: dict[str, Any] = {"venting": figures.venting(case, solution)} if case.cell.vent else {}
    details |= figures.hottest_point(solution)
    if published := beside_ours(case, solution):
        details["published"] = published
    details |= summary.details | gas.details | {"balance": figures.balance(solution)}
    events = figures.events(case, solution)
    hottest = summary.hottest_ambient
    spread = summarise(case, solution, judged, margin.critical)
    if case.follows_gas:
        doubts = [with_the_missed_checks(doubt, case, judged.sample) for doubt in doubts]
    if spread.next_test:
        doubts = [_with_advice(doubt, spread.next_test.summary) for doubt in doubts]
    if case.uncertain_rig():
        doubts = [_with_advice(doubt, _OF_A_RIG) for doubt in doubts]
    if case.setup.kind in _OF_EJECTA and solution.totals["heat_in_ejecta"][0] > 0:
        doubts = [_with_advice(doubt, _OF_EJECTA[case.setup.kind]) for doubt in doubts]
    reasons = _reasons(outcome, checks, [doubt.message for doubt in doubts], solution)
    if only_about_gas(case):  # its checks say what vents and what runs away
        reasons = [reason for reason in reasons if not reason.endswith("this case forbids.")]
    return Result(
        verdict=VERDICTS[outcome],
        reasons=reasons
        + ([*gas.of_a_pass, *what_it_rests_on(case)] if outcome == Outcome.PASSED else []),
        doubts=doubts,
        acknowledged=acknowledged,
        notes=[*case.table_notes(), *case.cell.notes()],
        warnings=warnings,
        checks=checks,
        events=events,
        critical_temperatures=figures.critical_temperatures(case, events),
        critical_oven_temperature_c=None if margin.critical is None else celsius(margin.critical),
        margin_k=margin.to_runaway,
        passing_margin_k=margin.passing,
        soc_percent=round(100 * case.soc, 9),
        exposure_temperature_c=None if hottest is None else round(celsius(hottest), 9),
        heat_released_j={name: heat[0] for name, heat in solution.heat_released.items()},
        conditions=summary.conditions + gas.conditions,
        details=figures.plain(details),
        uncertainty=spread.model_copy(update={"narrowing": narrowing(stated)}),
        cell_record=cell_record(stated),
        version=__version__,
        trace=trace | gas.trace,
    )


def _with_advice(doubt: DoubtRecord, advice: str) -> DoubtRecord:
    if doubt.code != Code.CELL_UNCERTAINTY or doubt.remedy == STRONGER_TRIGGER:
        return doubt
    return doubt.model_copy(update={"remedy": f"{doubt.remedy} {advice}"})


def _records(doubts: list[Doubt], case: Case) -> list[DoubtRecord]:
    found = {doubt.explain(): doubt for doubt in doubts}
    return [
        DoubtRecord(code=doubt.code.value, message=message, remedy=doubt.remedy_in(case.setup.kind))
        for message, doubt in found.items()
    ]


def _reasons(
    outcome: Outcome, checks: list[CheckResult], doubted: list[str], solution: Solution
) -> list[str]:
    reasons = [check.detail for check in checks if check.passed is _PASSED[outcome]]
    if outcome == Outcome.UNJUDGED:
        reasons = doubted + reasons
    allowed = allowed_events(solution) if outcome == Outcome.PASSED else {}
    runaway = solution.events["runaway"]
    if runaway.occurred[0] and not any("runs away" in reason for reason in reasons):
        sentence = f"The cell runs away {words.moment_in(solution, 'runaway')}."
        if len(solution.by_cell["runaway"].time) > 1 and solution.cells:
            sentence = runaways_in_words(solution)
        sentence = allowed.get("runaway", sentence)
        reasons.insert(0 if allowed else len(reasons), sentence)
    if "vent" in allowed:
        reasons.append(allowed["vent"])
    return list(dict.fromkeys(reasons))
