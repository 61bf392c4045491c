"""A case in a 100,000-case sweep against other solvers, on one core, at the same accuracy.

python -m benchmarks.peers [--cases 100000] [--sample 40]

An answer is right if it has the reference solver's runaway or lack of one, its time within 0.1 %
and its peak within 0.5 K. Each rival is shown in the setting with the fewest failed and wrong
answers, and of those the fastest. Its events are read off its steps after the clock has stopped.
"""

import argparse
import math
import time
import warnings
from dataclasses import dataclass

import numpy as np

from benchmarks import plain_model, rivals, workload
from scenarios import Case
from scenarios.screening.batch import Batch
from tests import reference

ROUNDS = 3

Answer = tuple[float, float]  # the runaway's time or NaN, and the peak in K


@dataclass(frozen=True, order=True)
class Score:
    faults: int
    seconds: float
    failed: int
    label: str


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=100_000, help="in Tcrit's sweep")
    parser.add_argument("--sample", type=int, default=40, help="of them, for the rivals")
    options = parser.parse_args()
    warnings.simplefilter("ignore")
    cases = workload.sample(options.sample)
    truths = list(map(_truth, cases))

    best: dict[str, tuple[Score, rivals.Setting]] = {}
    for name, ladder in rivals.ladders():
        for label, setting in ladder:
            score = _score(label, setting, cases, truths)
            if name not in best or score < best[name][0]:
                best[name] = score, setting
            if not score.faults:
                break
    yardstick = _score("rtol 1e-06, plain Python", rivals.plain_lsoda, cases, truths)
    best = {"SciPy LSODA as usual": (yardstick, rivals.plain_lsoda)} | best

    own = _own_score(cases, truths)
    seconds = dict.fromkeys([*best, "Tcrit"], math.inf)
    for _ in range(ROUNDS):  # in turn, so that a busy moment falls on all alike
        for name, (score, setting) in best.items():
            seconds[name] = min(seconds[name], _score(score.label, setting, cases, truths).seconds)
        start = time.process_time()
        workload.run_sweeps(options.cases, workers=1)
        seconds["Tcrit"] = min(seconds["Tcrit"], (time.process_time() - start) / options.cases)

    runaways = sum(not math.isnan(when) for when, _ in truths)
    print(f"Failed and wrong answers are of {len(cases)} cases, of which {runaways} run away.")
    print(f"{'':21}{'µs a case':>10}{'× Tcrit':>9}{'failed':>8}{'wrong':>7}  setting")
    for name, score in {**{name: pair[0] for name, pair in best.items()}, "Tcrit": own}.items():
        print(
            f"{name:21}{seconds[name] * 1e6:10.1f}{seconds[name] / seconds['Tcrit']:9.1f}"
            f"{score.failed:8}{score.faults - score.failed:7}  {score.label}"
        )


def _truth(case: Case) -> Answer:
    found = reference.solve(case.physical_cell(), case.scenario.exposure(case))
    return found.events.get("runaway", (math.nan,))[0], found.peak


def _is_right(answer: Answer, truth: Answer) -> bool:
    on_time = np.isclose(answer[0], truth[0], rtol=1e-3, atol=0, equal_nan=True)
    return bool(on_time and abs(answer[1] - truth[1]) <= 0.5)


def _score(label: str, setting: rivals.Setting, cases: list[Case], truths: list[Answer]) -> Score:
    """A failed solve's time counts too, as it would in a sweep."""
    seconds, failed, wrong = 0.0, 0, 0
    for case, truth in zip(cases, truths, strict=True):
        solve, read = setting(case)
        start = time.process_time()
        try:
            try:
                run = solve()
            finally:
                seconds += time.process_time() - start
            wrong += not _is_right(_answer(case, *read(run)), truth)
        except (RuntimeError, ValueError, ArithmeticError):
            failed += 1
    return Score(failed + wrong, seconds / len(cases), failed, label)


def _answer(case: Case, times: np.ndarray, states: np.ndarray) -> Answer:
    """In an oven the net rate is the later of the two to reach 1 K/s."""
    p, before, peak = plain_model.constants(case), 0.0, float(states[:, 0].max())
    for at, state in enumerate(states.tolist()):
        if (rate := plain_model.slope(state, p)[0]) >= 1 and before > 0:
            # On the way to a runaway, the rate's inverse falls in a straight line.
            share = (1 / before - 1) / (1 / before - 1 / rate)
            return times[at - 1] + share * (times[at] - times[at - 1]), peak
        before = rate
    return math.nan, peak


def _own_score(cases: list[Case], truths: list[Answer]) -> Score:
    found = [Batch(case).nominal() for case in cases]
    answers = [(one["runaway_time_s"][0], one["peak_temperature_c"][0] + 273.15) for one in found]
    failed = sum(not one["solved"][0] for one in found)
    faults = sum(not _is_right(*pair) for pair in zip(answers, truths, strict=True))
    return Score(max(faults, failed), 0.0, failed, "a whole study, with verdicts and boundary")


if __name__ == "__main__":
    main()
