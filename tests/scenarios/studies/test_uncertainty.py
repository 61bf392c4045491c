import pytest
from scipy import stats

from tests.studies import inert, refusal, run, span, threshold_case

# The cell ends at 25 °C + 2 K for each watt, so this fails from 12 W.
CASE = inert(checks=[{"peak_temperature_below": "49 degC"}])


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({"kind": "normal", "sd": "1.5 W"}, stats.norm(10, 1.5)),
        ({"kind": "normal", "mean": "11 W", "sd": "10 %"}, stats.norm(11, 1.1)),
        ({"mean": "2 W", "sd": "8 W"}, stats.truncnorm(-0.25, 1e3, 2, 8)),
        ({"kind": "lognormal", "log_sd": 0.3}, stats.lognorm(0.3, scale=10)),
        (span(5, 13, "W", kind="uniform"), stats.uniform(5, 8)),
        (span(8, 16, "W", kind="triangular", mode="9 W"), stats.triang(1 / 8, 8, 8)),
    ],
)
def test_the_chance_and_the_percentiles_are_those_of_the_distribution(given, expected):
    done = run(CASE, uncertainty={"values": {"scenario.power": given}, "samples": 2048})
    found = done.summary["uncertainty"]
    assert found["failure_probability"] == pytest.approx(expected.sf(12), abs=2e-3)
    peaks = 25 + 2 * expected.ppf([0.05, 0.5, 0.95])
    assert list(found["peak_temperature_c"].values()) == pytest.approx(peaks, abs=0.1)
    assert done.summary["verdict"] == "inconclusive"
    rises = [25 + 2 * power for power in done.column("scenario.power")]
    assert done.column("peak_temperature_c") == pytest.approx(rises, abs=1e-3)


def test_a_deviation_in_degrees_is_a_difference():
    values = {"scenario.ambient": {"sd": "2 degC"}}
    drawn = run(CASE, uncertainty={"values": values, "samples": 512}).column("scenario.ambient")
    assert stats.norm.fit(drawn) == pytest.approx((25, 2), abs=0.05)


def test_the_cells_own_uncertainty_is_always_sampled():
    done = run(threshold_case(0.05), uncertainty={"samples": 2048})
    assert done.summary["uncertainty"]["failure_probability"] == pytest.approx(0.05, abs=2e-3)
    factors = done.column("cell.reactions.steady.frequency_factor")
    assert [row["verdict"] == "fail" for row in done.rows] == [factor >= 1 for factor in factors]


@pytest.mark.parametrize(("samples", "verdict"), [(100, "inconclusive"), (400, "pass")])
def test_a_pass_takes_enough_samples_to_show_under_one_percent(samples, verdict):
    block = {"values": {"scenario.power": {"sd": "0.1 W"}}, "samples": samples}
    assert run(CASE, uncertainty=block).summary["verdict"] == verdict


def test_samples_that_all_fail_fail_the_study_although_the_case_itself_passes():
    block = {"values": {"scenario.power": span(20, 30, "W")}, "samples": 64}
    assert run(CASE, uncertainty=block).summary["verdict"] == "fail"


def test_the_seed_fixes_the_sample():
    def drawn(seed):
        block = {"values": {"scenario.power": {"sd": "1 W"}}, "samples": 8, "seed": seed}
        return run(CASE, uncertainty=block).rows

    assert drawn(1) == drawn(1) != drawn(2)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({}, "states no uncertainty"),
        ({"scenario.power": {"sd": 1}}, "sd: 1 needs a unit"),
        ({"scenario.power": {"sd": "0 W"}}, "above zero"),
        ({"scenario.power": {"kind": "gaussian"}}, "unknown distribution"),
        ({"scenario.ramp": {"sd": "1 K/min"}}, "mean: is required"),
        ({"scenario.power": span(1, 2, "W", kind="triangular")}, "not between"),
        ({"scenario.covered_area": {"sd": "30 cm^2"}}, "whole surface"),
    ],
)
def test_a_bad_distribution_is_refused(values, message):
    assert message in refusal(CASE, uncertainty={"values": values})
