"""Tests narrow a cell's population, and one that contradicts it is reported."""

import numpy as np
import pytest
from scipy import stats

from scenarios import InputError, screen
from scenarios.screening import monte_carlo, sampling
from scenarios.screening.batch import Batch, solve_for_verdict
from scenarios.screening.narrowing import sampler
from scenarios.screening.narrowing.conditioning import narrowed
from scenarios.screening.narrowing.summary import calorimetry
from scenarios.verdict.checks.base import Outcome
from tests.cases import case, datasheet, oven
from tests.studies import run

ARC = {"kind": "arc"}
IEC = {"kind": "standard", "name": "iec-62133-2"}
# Without a conductivity a solve takes no mesh.
LUMPED = {"conductivity": None}


def nca(*tests, **keys):
    return datasheet("nca", "18650", 3.3, **keys) | ({"tests": list(tests)} if tests else {})


def t2(celsius, **more):
    return {"scenario": ARC, "runaway_temperature": f"{celsius} degC", **more}


def prior(dimensions):
    return sampler.Cloud(sampling.standard_normal(sampling.points(0, 1024, dimensions)))


def test_the_sampler_gives_the_normal_posterior_of_a_linear_measurement():
    def likelihood(rows):
        return -(((rows[:, 0] + rows[:, 1] - 3) / 0.2) ** 2) / 2

    rows = sampler.weigh(prior(20), likelihood, np.random.default_rng(1)).rows
    total, gain = rows[:, 0] + rows[:, 1], 2 / (2 + 0.2**2)
    assert total.mean() == pytest.approx(3 * gain, abs=0.03)
    assert total.std() == pytest.approx(0.2 * gain**0.5, rel=0.1)
    assert (rows[:, 0] - rows[:, 1]).std() == pytest.approx(2**0.5, rel=0.1)
    assert rows[:, 2:].std(axis=0) == pytest.approx(1, abs=0.12)
    assert len(np.unique(total)) > 1000


@pytest.mark.parametrize("edge", [-1.0, 1.5])
def test_the_sampler_gives_the_truncated_normal_of_an_outcome(edge):
    def likelihood(rows):
        return np.where(rows[:, 0] > edge, 0.0, -np.inf)

    cloud, exact = prior(20), stats.truncnorm(edge, np.inf)
    rows = sampler.sift(cloud, likelihood, likelihood(cloud.rows), np.random.default_rng(1)).rows
    assert rows[:, 0].min() > edge
    assert rows[:, 0].mean() == pytest.approx(exact.mean(), abs=0.05)
    assert rows[:, 0].std() == pytest.approx(exact.std(), rel=0.15)


@pytest.mark.parametrize("measured", [150, 215])
@pytest.mark.slow
def test_one_runaway_temperature_leaves_a_third_of_the_band_around_it(measured):
    spread = screen(case(ARC, nca(t2(measured)))).uncertainty
    before, after = (
        each["runaway_temperature_c"] for each in (spread.narrowing.before, spread.narrowing.after)
    )
    assert after["p5"] < measured - 4 < measured + 4 < after["p95"]
    assert after["p95"] - after["p5"] < (before["p95"] - before["p5"]) / 3
    assert spread.runaway_temperature_c == pytest.approx(after, abs=0.1)


@pytest.mark.slow
def test_a_certificate_makes_its_standard_pass_and_the_result_says_so():
    alone = screen(case(IEC, nca()))
    assert [doubt.code for doubt in alone.doubts] == ["cell_uncertainty"]
    assert "passed: iec-62133-2" in alone.doubts[0].remedy
    assert "If the cell has an IEC 62133-2 certificate" in alone.doubts[0].remedy
    assert "milder" not in alone.doubts[0].remedy
    result = screen(case(IEC, nca({"passed": "iec-62133-2"})))
    assert result.verdict == "pass"
    assert "rests on an IEC 62133-2 certificate" in result.reasons[-1]


def test_an_outcome_moves_the_population_its_way_but_leaves_the_scatter():
    def share_that_runs_away(*tests):
        tested = narrowed(case(oven(150), nca(*tests, **LUMPED)))
        found = Batch(tested, normals=monte_carlo.sampled_cells(tested)).nominal()
        return np.mean(found["outcome"] == Outcome.FAILED)

    survived, burnt = ({"scenario": oven(150), "runaway": each} for each in (False, True))
    shares = [share_that_runs_away(*tests) for tests in ([survived], [], [burnt])]
    assert 0.01 < shares[0] < shares[1] < shares[2] < 0.99
    # The law of total probability, with the untested share as the chance of either outcome.
    assert (1 - shares[1]) * shares[0] + shares[1] * shares[2] == pytest.approx(shares[1], abs=0.05)


def test_a_test_at_a_lower_state_of_charge_moves_the_cell_there():
    tested = narrowed(case(ARC, nca(t2(240, soc="50 %")), soc="50 %"))
    assert np.median(calorimetry(tested)["runaway_temperature_c"]) == pytest.approx(240, abs=5)


def test_a_test_of_a_more_dangerous_cell_than_the_class_withholds_every_pass():
    result = screen(case(oven(40), nca(t2(95), **LUMPED)))
    assert [doubt.code for doubt in result.doubts] == ["test_contradicts_class"]
    assert not result.uncertainty.narrowing.tests[0].used


def test_a_test_of_a_safer_cell_than_the_class_is_reported_and_not_forced():
    result = screen(case(oven(40), nca(t2(380), **LUMPED)))
    assert result.verdict == "pass"
    assert any("may be safer" in warning for warning in result.warnings)
    assert result.uncertainty.narrowing.after == result.uncertainty.narrowing.before


def test_the_advice_names_a_test_that_does_settle_the_case():
    advice = screen(case(oven(122), nca())).uncertainty.next_test
    assert "T2" in advice.test
    enough = float(advice.summary.split("T2 of ")[1].split()[0])
    assert screen(case(oven(122), nca(t2(enough + 5)))).verdict == "pass"


def test_every_route_screens_the_narrowed_cell():
    keys = {"cell": nca(t2(135), **LUMPED), "scenario": oven(135), "checks": ["no_runaway"]}
    assert screen(case(keys["scenario"], nca(**LUMPED))).verdict == "inconclusive"
    assert screen(case(keys["scenario"], keys["cell"])).verdict == "fail"
    for block in (
        {"sweep": {"scenario.temperature": ["135 degC"]}},
        {"batch": [{"soc": "100 %"}]},
        {"uncertainty": {"samples": 16}},
    ):
        assert run(keys, **block).summary["verdict"] == "fail"


@pytest.mark.parametrize(
    ("test", "cause"),
    [
        ({"passed": "ul-9540a-cell"}, "ends in runaway"),
        ({"passed": "iec-62133"}, "did you mean"),
        ({"scenario": ARC}, "says nothing of what happened"),
        ({"scenario": {"kind": "oven"}, "runaway": False}, "is required"),
        (t2(200, runaway=False), "is false, but"),
        (t2(200, onset_temperature="210 degC"), "is above"),
        ({"scenario": oven(150), "propagated": True}, "needs a stack"),
    ],
)
def test_a_test_that_cannot_be_used_is_refused_with_the_cause(test, cause):
    with pytest.raises(InputError, match=rf"cell\.tests\.0.*{cause}"):
        case(ARC, nca(test))


def test_tests_do_not_pass_to_a_changed_cell_unasked():
    base = case(ARC, nca(t2(200))).cell
    assert case(ARC, {"base": base, "emissivity": 0.5}).cell.tests
    with pytest.raises(InputError, match="give the tests again"):
        case(ARC, {"base": base, "mass": "50 g"})


@pytest.mark.parametrize(
    ("sheet", "exposure"),
    [
        (("nca", "18650", 3.3), oven(138, "1 h")),
        (("nmc-high-nickel", "prismatic", 150), oven(170, "40 min")),
        (("lco", "pouch", 20), oven(118, "3 h")),
    ],
)
@pytest.mark.slow
def test_no_sampled_cell_that_its_bound_spares_would_fail_on_the_mesh(sheet, exposure):
    stated = case(exposure, datasheet(*sheet))
    nominal = solve_for_verdict(stated)
    cells = Batch(
        monte_carlo.on_its_mesh(stated, nominal), normals=monte_carlo.sampled_cells(stated, 0, 32)
    )
    resolved = cells.nominal()["outcome"]
    assert 0 < np.sum(resolved == Outcome.PASSED) < len(resolved)
    assert np.array_equal(monte_carlo.solve_cells(cells, nominal)["outcome"], resolved)


def test_a_certificate_does_not_outweigh_a_cell_that_burnt_in_that_standard():
    tests = ({"passed": "iec-62133-2"}, {"scenario": IEC, "runaway": True})
    result = screen(case(IEC, nca(*tests, **LUMPED)))
    assert result.verdict != "pass"
    assert [each.used for each in result.uncertainty.narrowing.tests] == [False, True]


def test_a_heater_test_that_states_no_rig_is_not_taken_as_ideal():
    def median_t2(**rig):
        scenario = {"kind": "heater", "power": "20 W", "duration": "1 h"} | rig
        tested = narrowed(
            case(ARC, nca({"scenario": scenario, "runaway_time": "11 min"}, **LUMPED))
        )
        return np.median(calorimetry(tested)["runaway_temperature_c"])

    assert median_t2() == median_t2(rig="film") < median_t2(rig="ideal") - 10


@pytest.mark.parametrize("exposure", [oven(60), oven(61, "3 h")])
def test_a_case_does_not_pass_a_limit_that_a_test_like_it_broke(exposure):
    def verdict(*tests):
        checks = [{"peak_temperature_below": "65 degC"}]
        cell = datasheet("lfp", "18650", 1.5, tests=list(tests), **LUMPED)
        return screen(case(exposure, cell, checks=checks)).verdict

    assert verdict() == "pass"
    assert verdict({"scenario": oven(60), "peak_temperature": "66 degC"}) == "inconclusive"
