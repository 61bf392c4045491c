import pytest

from benchmarks.random_cases import random_case
from benchmarks.robustness import examine
from kinetics.solution import Settings, Status


@pytest.mark.slow
def test_random_valid_cases_give_no_nan_or_crash_and_agree_with_the_reference():
    report = examine(range(1, 61), compare_every=1, budget=20_000)
    assert report.faults == []
    assert report.counts["reference: compared"] >= 10
    assert all(report.counts[f"verdict: {verdict}"] for verdict in ("pass", "fail", "inconclusive"))


def test_random_valid_cases_need_few_steps_unless_their_reactions_are_absurd():
    """The schema allows reactions that freeze a cell, or that heat it by 10²⁰ K a second."""
    for seed in range(400):
        case = random_case(seed)
        solution = case.scenario.simulate(case, Settings(case.runaway_rate, budget=3000))
        if solution.status[0] == Status.OUT_OF_BUDGET:
            assert abs(solution.ending.self_heating[0, 0]) > 1e3, seed
