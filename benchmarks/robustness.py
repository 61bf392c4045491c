"""Random valid cases must give no hang, NaN or crash, and agree with the reference solver.

python -m benchmarks.robustness [--cases 100000] [--first SEED] [--compare-every 200]
python -m benchmarks.robustness --show SEED > case.yaml

It ends with status 1 if it finds a fault. An unfinished solve is none, unless it passes; the share
that ran out of its work budget is printed. With `--budget 5000` it also counts, and leaves, the
cases that need more steps than that.
"""

import argparse
import faulthandler
import json
import math
import sys
import warnings
from collections import Counter
from collections.abc import Iterable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from benchmarks.random_cases import random_case
from kinetics.exposure import Heater
from kinetics.solution import Settings, Solution, Status
from scenarios import Case, screen
from scenarios.inputs.documents import dump_document
from scenarios.kinds.base import CellScenario
from scenarios.screening.batch import Batch
from scenarios.verdict.checks.base import Outcome
from scenarios.verdict.judging import VERDICTS, judge
from tests import reference

BLOCK = 500
HANG_SECONDS = 300
SCREEN_EVERY = 250
REFERENCE_EVALUATIONS = 30_000

Answer = tuple[float, float]  # the runaway's time or NaN, and the peak in K


@dataclass
class Report:
    counts: Counter = field(default_factory=Counter)
    faults: list[tuple[int, str]] = field(default_factory=list)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=100_000)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--compare-every", type=int, default=200)
    parser.add_argument("--budget", type=int, help="leave most cases that need more steps")
    parser.add_argument("--workers", type=int, help="by default, one a core")
    parser.add_argument("--show", type=int)
    options = parser.parse_args()
    if options.show is not None:
        print(dump_document(random_case(options.show).resolved()), end="")
        return
    seeds = range(options.first, options.first + options.cases)
    blocks = [seeds[at : at + BLOCK] for at in range(0, len(seeds), BLOCK)]
    work = partial(examine, compare_every=options.compare_every, budget=options.budget, watch=True)
    total = Report()
    with ProcessPoolExecutor(options.workers) as pool:
        for block, report in zip(blocks, pool.map(work, blocks), strict=True):
            total.counts += report.counts
            total.faults += report.faults
            for seed, fault in report.faults:
                print(f"seed {seed}: {fault}", flush=True)
            print(f"up to seed {block[-1]:,}", end="\r", file=sys.stderr)
    for name, count in sorted(total.counts.items()):
        print(f"{count:8,}  {name:20}")
    print(f"{total.counts['solve: out of budget'] / len(seeds):.2%} ran out of the work budget.")
    print(f"{len(total.faults)} faults.")
    raise SystemExit(bool(total.faults))


def examine(
    seeds: Iterable[int], compare_every: int, budget: int | None = None, watch: bool = False
) -> Report:
    """If told to `watch`, a hang ends the process with a traceback."""
    report = Report()
    for seed in seeds:
        if watch:
            faulthandler.dump_traceback_later(HANG_SECONDS, exit=True)
        case = random_case(seed)
        try:
            if budget and seed % SCREEN_EVERY and _is_dear(case, budget):
                report.counts[f"left after {budget:,} steps"] += 1
            elif fault := _fault(case, seed, compare_every, report.counts):
                report.faults.append((seed, fault))
        except Exception as error:
            report.faults.append((seed, f"crashed: {error!r}"))
    if watch:
        faulthandler.cancel_dump_traceback_later()
    return report


def _is_dear(case: Case, budget: int) -> bool:
    solution = case.scenario.simulate(case, Settings(case.runaway_rate, budget=budget))
    return solution.status[0] == Status.OUT_OF_BUDGET


def _fault(case: Case, seed: int, compare_every: int, counts: Counter) -> str | None:
    solution = case.simulate()
    outcome = Outcome(judge(case, solution).outcome[0])
    counts[f"verdict: {VERDICTS[outcome]}"] += 1
    counts[f"solve: {Status(solution.status[0]).name.lower().replace('_', ' ')}"] += 1
    figures = [solution.end_time, *solution.events["peak"], *solution.heat_released.values()]
    if not np.isfinite(figures).all():
        return "a figure is not finite"
    if outcome == Outcome.PASSED and not solution.solved[0]:
        return "passed without being solved"
    if solution.solved[0] and (studied := Batch(case).nominal()["outcome"][0]) != outcome:
        return f"is {VERDICTS[outcome]}, but a study says {VERDICTS[studied]}"
    if seed % SCREEN_EVERY == 0:
        result = screen(case)
        json.dumps(result.to_dict(), allow_nan=False)
        counts["screened in full"] += 1
        if result.verdict != VERDICTS[outcome]:
            return f"is {VERDICTS[outcome]}, but screened with a trace as {result.verdict}"
    if seed % compare_every == 0 and solution.solved[0] and _reference_covers(case):
        return _disagreement(case, solution, counts)
    return None


def _reference_covers(case: Case) -> bool:
    if not isinstance(case.scenario, CellScenario) or case.constant_fuel or case.runaway_rate != 1:
        return False
    exposure = case.scenario.exposure(case)
    heater = exposure.heater or Heater(0)
    return exposure.convection is not None and heater.ramp is None and not heater.until_runaway


class _Budgeted:
    """The exposure, which stops a reference solver that has evaluated its equations too often."""

    def __init__(self, exposure: object) -> None:
        self.exposure, self.left = exposure, REFERENCE_EVALUATIONS

    def __getattr__(self, name: str) -> object:
        self.left -= name == "convection"
        if self.left < 0:
            raise TimeoutError
        return getattr(self.exposure, name)


def _disagreement(case: Case, solution: Solution, counts: Counter) -> str | None:
    """The reference's word counts against the product only where two of its methods agree."""
    own = solution.events["runaway"].time[0], solution.events["peak"].temperature[0]
    truth = _reference(case, "LSODA")
    if truth is None or not (_agree(own, truth) or _agree(_reference(case, "BDF"), truth)):
        counts["reference: could not solve it"] += 1
        return None
    counts["reference: compared"] += 1
    if _agree(own, truth):
        return None
    return "runaway {:.6g} s, peak {:.2f} K; by the reference {:.6g} s, {:.2f} K".format(
        *own, *truth
    )


def _reference(case: Case, method: str) -> Answer | None:
    exposure = _Budgeted(case.scenario.exposure(case))
    try:
        with warnings.catch_warnings(action="ignore"):
            truth = reference.solve(case.physical_cell(), exposure, method=method)
        assert math.isfinite(truth.final_temperature)
    except (TimeoutError, AssertionError, ArithmeticError, ValueError):
        return None
    return truth.events.get("runaway", (math.nan,))[0], truth.peak


def _agree(answer: Answer | None, truth: Answer) -> bool:
    if answer is None:
        return False
    on_time = np.isclose(answer[0], truth[0], rtol=1e-3, atol=1e-6, equal_nan=True)
    return bool(on_time and abs(answer[1] - truth[1]) <= 0.5)


if __name__ == "__main__":
    main()
