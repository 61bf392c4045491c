"""From checks and doubts to a verdict, for one case or a batch."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial, reduce
from typing import Literal

import numpy as np

from kinetics.constants import ROOM_TEMPERATURE
from kinetics.electrochemistry.handover import LoadedSolution
from kinetics.load import CircuitDelivery
from kinetics.solution import Event, Solution
from scenarios.verdict import assumptions, corners, plausibility
from scenarios.verdict.checks import logged
from scenarios.verdict.checks.base import UNFINISHED, Check, Checked, Outcome
from scenarios.verdict.checks.gas_alone import bearing_on_gas
from scenarios.verdict.checks.propagation import NoPropagation
from scenarios.verdict.checks.runaway import NoRunaway
from scenarios.verdict.codes import Code
from scenarios.verdict.doubts import doubts
from scenarios.verdict.doubts.base import Doubt
from scenarios.verdict.doubts.mesh import Lumping, on_the_same_mesh
from scenarios.words import continued, degrees

__all__ = [
    "VERDICTS",
    "Doubt",
    "Judgement",
    "Verdict",
    "judge",
    "objection",
    "solve_for_verdict",
    "solve_until_spread",
    "verdict_of_all",
]

Verdict = Literal["pass", "fail", "inconclusive"]

# A cell that warms more slowly than this at the end gets nothing more from a rig, K/s.
SETTLED_RATE = 1e-5
_OUTLAST = (
    "Choose or add a layer that outlasts the runaway, such as mica or aerogel, or test this "
    "barrier in a real stack."
)

VERDICTS: dict[Outcome, Verdict] = {
    Outcome.FAILED: "fail",
    Outcome.UNJUDGED: "inconclusive",
    Outcome.PASSED: "pass",
}


@dataclass(frozen=True)
class Judgement:
    """Each array has an `Outcome` for each case of the batch."""

    outcome: np.ndarray
    checks: list[np.ndarray]
    doubts: list[Doubt]
    acknowledged: list[Doubt]
    # By their place, the checks that fail only if a barrier is lost at once, and so are unjudged.
    spared: Mapping[int, Doubt]


def judge(case: Checked, solution: Solution) -> Judgement:
    """The worst outcome of the checks, which is no better than unjudged if there is a doubt."""
    checks = case.all_checks()
    judged = [check.judge(case, solution) for check in checks]
    # A slip is a fault of what the user wrote, and not of the cases that are tried for it.
    raised = [] if case.trial else list(plausibility.doubts(case, solution))
    raised += logged.doubts(case, solution)
    for check, outcome in zip(checks, judged, strict=True):
        undecided = solution.solved & (outcome == Outcome.UNJUDGED)
        raised.append(check.undecided_doubt(case, solution, undecided))
    spared = dict(_spared_by_a_gradual_loss(case, solution, judged))
    for index in spared:
        judged[index] = np.full(1, Outcome.UNJUDGED)
    raised += spared.values()
    usual = _in_time(doubts(case, solution), checks, solution)
    usual = _unless_too_cool_for_a_mesh(usual, case, solution)
    if spared:  # no mesh would settle such a case
        usual = (doubt for doubt in usual if doubt.code != Code.MESH_TOO_COARSE)
    raised += bearing_on_gas(usual, case, solution) if case.follows_gas else usual
    raised += (doubt for check in checks for doubt in check.doubts(case, solution))
    waived = case.trial.excused if case.trial else case.acknowledge or ()
    raised = [doubt for doubt in raised if np.any(doubt.applies)]
    standing = [doubt for doubt in raised if doubt.code not in waived]
    worst = np.full(solution.status.shape, Outcome.PASSED)
    for doubt in standing:
        worst = np.where(doubt.applies, Outcome.UNJUDGED, worst)
    acknowledged = [doubt for doubt in raised if doubt.code in waived]
    worst = reduce(np.minimum, judged, worst)
    if rig := _heat_left_in_the_rig(case, solution, worst == Outcome.PASSED, frozenset(waived)):
        worst = np.where(rig.applies, Outcome.UNJUDGED, worst)
        standing.append(rig)
    if np.all(worst == Outcome.PASSED) and (
        corner := _hot_corner(case, solution, frozenset(waived))
    ):
        worst = np.minimum(worst, Outcome.UNJUDGED)
        standing.append(corner)
    return Judgement(worst, judged, standing, acknowledged, spared)


def _hot_corner(case: Checked, solution: Solution, waived: frozenset[Code]) -> Doubt | None:
    """Cells that are heated from outside must also pass at the corners that their mesh lacks."""
    if case.setup.assembly_air is None or (case.trial and case.trial.at_corners):
        return None
    lead = corners.hottest_corner(case, solution) - solution.events["peak"].temperature[0]
    sooner = corners.leaving_its_range_sooner(case, solution)
    if lead <= 0 and sooner is None:
        return None
    trial = case.on_trial(at_corners=True, excused=waived)
    if (reason := objection(trial, hotter(sooner or solution, lead))) is None:
        return None
    return Doubt.certain(
        Code.MESH_TOO_COARSE,
        "The mesh leaves out the corners of the cells, which hotter surroundings warm first. "
        f"With the most that a corner can lead, {continued(reason)}",
        "Leave more margin. For a bare cell in hot air, kind: oven resolves the edges.",
    )


def _spared_by_a_gradual_loss(
    case: Checked, solution: Solution, judged: list[np.ndarray]
) -> Iterator[tuple[int, Doubt]]:
    """A layer is lost all at once in the model, which is too harsh to show that a case fails."""
    lost = solution.events.get("barrier_failure")
    if case.trial or lost is None or not lost.occurred[0]:
        return
    if not (failed := [at for at, outcome in enumerate(judged) if outcome[0] == Outcome.FAILED]):
        return
    gradual = on_the_same_mesh(case.on_trial(barrier_loss="gradual"), solution)
    outcome, checks = solve_until_spread(gradual), case.all_checks()
    for index in failed:
        check = checks[index]
        if outcome.solved[0] and check.judge(gradual, outcome)[0] == Outcome.PASSED:
            said = (
                f"A barrier reaches its failure temperature of {degrees(lost.temperature[0])}, and "
                "the verdict depends on how fast it is lost. If all of it goes at once, "
                f"{continued(check.explain(case, solution, Outcome.FAILED))} If it goes only "
                "as the heat reaches it, "
                f"{continued(check.explain(gradual, outcome, Outcome.PASSED))}"
            )
            yield index, Doubt.certain(Code.UNKNOWN_BARRIER, said, _OUTLAST)


def _heat_left_in_the_rig(
    case: Checked, solution: Solution, passed: np.ndarray, waived: frozenset[Code]
) -> Doubt | None:
    """A cell that is still warming must also pass once its heater's rig has given up its heat."""
    if not case.setup.rigged or (case.trial and case.trial.coasting):
        return None
    warming = passed & ~solution.events["runaway"].occurred
    warming = warming & (solution.ending.net_rate > SETTLED_RATE).any(axis=0)
    if not warming.any():
        return None
    later = on_the_same_mesh(case.on_trial(coasting=True, excused=waived), solution)
    outcome = later.simulate()
    applies = warming & (judge(later, outcome).outcome != Outcome.PASSED)

    def explain() -> str:
        return (
            "The heater's rig is still warming the cell when the run ends. Even with the heater "
            f"switched off then, the case does not pass later on: {objection(later, outcome)}"
        )

    return Doubt(Code.STILL_HEATING, applies, explain) if applies.any() else None


def peak_doubts(case: Checked, solution: Solution) -> Iterator[Doubt]:
    """A case must also pass with what the model fell short of a test's peak added to its own.

    A case that warms the cell less than the test did takes a share of that in proportion.
    """
    trial, own = case.on_trial(), solution.events["peak"].temperature
    for finding in case.cell.findings:
        if (peak := finding.peak) and (short := peak.measured - peak.modelled) > 0:
            rises = own - ROOM_TEMPERATURE, max(peak.modelled - ROOM_TEMPERATURE, 1.0)
            added = short * np.clip(rises[0] / rises[1], 0, 1)
            raised = with_higher_peak(solution, added)
            yield Doubt(
                Code.TEST_CONTRADICTS_CLASS,
                judge(trial, raised).outcome != Outcome.PASSED,
                partial(_short_of_a_test, finding.test, short, trial, raised),
                "Trust the test: add margin, or fit the cell to its log with tcrit fit.",
            )


def _short_of_a_test(number: int, short: float, case: Checked, raised: Solution) -> str:
    return (
        f"The cell of test {number} got {short:.3g} K hotter than the model does there. With that "
        f"added, {continued(objection(case, raised) or UNFINISHED)}"
    )


def with_higher_peak(solution: Solution, rise: float | np.ndarray) -> Solution:
    peak = solution.events["peak"]
    events = {**solution.events, "peak": Event(peak.time, peak.temperature + rise)}
    return replace(solution, events=events)


def hotter(solution: Solution, rise: float) -> Solution:
    """The solution as if its cells had got so much hotter."""
    if isinstance(solution, LoadedSolution):
        solution = replace(solution, hottest=solution.hottest + rise)
    delivery = solution.delivery
    if isinstance(delivery, CircuitDelivery):
        pack = np.array([delivery.pack])[0]
        pack["hottest"] += rise
        pack["hottest_charged"] += rise
        pack["spread"] += rise
        delivery = replace(delivery, pack=pack)
    return replace(with_higher_peak(solution, rise), delivery=delivery)


def solve_for_verdict(case: Checked) -> Solution:
    # Where a runaway is a fail, nothing that comes after it can change the verdict.
    return case.simulate(brief=any(isinstance(c, NoRunaway) for c in case.all_checks()))


def solve_until_spread(case: Checked) -> Solution:
    """As `solve_for_verdict`, but it ends at the second runaway where that is a fail."""
    if any(isinstance(check, NoPropagation) for check in case.all_checks()):
        return case.simulate(until_spread=True)
    return solve_for_verdict(case)


def _in_time(raised: Iterable[Doubt], checks: list[Check], solution: Solution) -> Iterator[Doubt]:
    """Where every check has a deadline, what a cell's heat does after the last is no doubt.

    Each such check has its own doubt about the ceiling, and is undecided if the run ends sooner.
    """
    deadlines = [each for check in checks if (each := check.deadline(solution)) is not None]
    if len(deadlines) < len(checks) or "out_of_range" not in solution.events:
        yield from raised
        return
    calm = ~solution.by_cell["runaway"].occurred
    early = calm & (solution.by_cell["excursion"].time < reduce(np.maximum, deadlines))
    for doubt in raised:
        if doubt.code == Code.SLOW_EXCURSION:
            yield replace(doubt, applies=doubt.applies & early.any(axis=0))
        elif doubt.code not in (Code.STILL_HEATING, Code.ABOVE_CEILING):
            yield doubt


def _unless_too_cool_for_a_mesh(
    raised: Iterable[Doubt], case: Checked, solution: Solution
) -> Iterator[Doubt]:
    """One temperature will do for a cell under no load whose hottest point cannot matter."""
    lumped, setup, checks = solution.meshing, case.setup, case.all_checks()
    is_bounded = not (setup.load or setup.nail or any(check.solves_again for check in checks))
    for doubt in raised:
        is_lumped = doubt.code == Code.MESH_TOO_COARSE and isinstance(lumped, Lumping)
        if is_lumped and is_bounded and np.any(doubt.applies):
            peak = solution.events["peak"].temperature
            hottest = lumped.hottest_point(peak)
            harmless = hottest < np.minimum(
                assumptions.FIRST_VENTING, assumptions.ceiling(case.cell)
            )
            for check in checks if harmless.any() else ():
                outcome = check.judge(case, with_higher_peak(solution, hottest - peak))
                harmless = harmless & (outcome == Outcome.PASSED)
            yield replace(doubt, applies=doubt.applies & ~harmless)
        else:
            yield doubt


def objection(case: Checked, solution: Solution) -> str | None:
    """The first reason for which a single case does not pass, if it does not."""
    judgement = judge(case, solution)
    for check, outcome in zip(case.all_checks(), judgement.checks, strict=True):
        if outcome[0] == Outcome.FAILED:
            return check.explain(case, solution, Outcome.FAILED)
    if judgement.outcome[0] == Outcome.PASSED:
        return None
    return judgement.doubts[0].explain() if judgement.doubts else UNFINISHED


def verdict_of_all(verdicts: Iterable[str]) -> Verdict:
    """A pass only if there is an entry, and every entry passes."""
    found = set(verdicts)
    if "fail" in found:
        return "fail"
    return "pass" if found == {"pass"} else "inconclusive"
