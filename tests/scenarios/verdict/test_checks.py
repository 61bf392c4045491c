"""kim-2007 runs away after 2148.6 s at 150 °C, and peaks at 134.57 °C at 130 °C.

Its critical oven temperature is 145.52 °C.
"""

import pytest

from scenarios import screen
from tests.cases import EVEN, LUMPED, case, faults, heater, oven

KNOWN = {"base": "kim-2007", "valid_range": {"max_temperature": "600 degC"}} | EVEN


@pytest.mark.parametrize(
    ("scenario", "check", "verdict"),
    [
        (oven(150), {"no_runaway_before": "2140 s"}, "pass"),
        (oven(150), {"no_runaway_before": "2155 s"}, "fail"),
        (oven(100, "10 min"), {"no_runaway_before": "30 min"}, "inconclusive"),
        (oven(100, "30 min"), {"no_runaway_before": "30 min"}, "pass"),
        (oven(130), {"peak_temperature_below": "135 degC"}, "pass"),
        (oven(130), {"peak_temperature_below": "134 degC"}, "fail"),
        (oven(150, "2150 s"), {"peak_temperature_below": "400 degC"}, "inconclusive"),
        (oven(130), {"minimum_margin": "15 K"}, "pass"),
        (oven(130), {"minimum_margin": "16 K"}, "fail"),
        (oven(150), {"minimum_margin": "0 K"}, "fail"),
        (oven(100), "no_venting", "inconclusive"),
        (oven(150), "no_venting", "fail"),
    ],
)
def test_a_check_decides_the_verdict(scenario, check, verdict):
    assert screen(case(scenario, KNOWN, checks=[check], **LUMPED)).verdict == verdict


def test_a_margin_is_not_shown_where_the_hotter_oven_leaves_the_cells_range():
    cell = {"base": "kim-2007", "valid_range": {"max_temperature": "120 degC"}}
    result = screen(case(oven(100), cell, checks=[{"minimum_margin": "30 K"}]))
    assert result.verdict == "inconclusive"


def test_venting_is_judged_only_where_it_is_modelled():
    def verdict(scenario, **more):
        return screen(case(scenario, "example-vented", checks=["no_venting"], **more)).verdict

    assert verdict(oven(100)) == "pass"
    assert verdict(oven(100), venting=False) == "inconclusive"
    assert verdict(heater(30, cut_off="venting")) == "fail"


def test_a_pass_that_allows_a_runaway_leads_with_it():
    result = screen(
        case(oven(150), KNOWN, checks=[{"peak_temperature_below": "600 degC"}], **LUMPED)
    )
    assert result.verdict == "pass"
    assert "runs away" in result.reasons[0]


def test_a_failure_outranks_a_check_that_cannot_be_judged():
    result = screen(case(oven(130), checks=["no_venting", {"peak_temperature_below": "100 C"}]))
    assert [check.passed for check in result.checks] == [None, False]
    assert result.verdict == "fail"


@pytest.mark.parametrize(
    ("checks", "field", "words"),
    [
        ([], "checks", "always pass"),
        (["no_runway"], "checks.0", "no_runaway"),
        ([{"no_runaway": False}], "checks.0.no_runaway", "no value"),
        ([{"peak_temperature_below": 200}], "checks.0.peak_temperature_below", "needs a unit"),
        ([{"minimum_margin": "5 K"}], "checks.0", "oven temperature"),
    ],
)
def test_a_bad_check_is_refused(checks, field, words):
    assert words in faults(heater(5), checks=checks)[field]


@pytest.mark.parametrize(("limit", "verdict"), [("2 min", "pass"), ("12 min", "inconclusive")])
def test_a_late_runaway_is_no_pass_where_the_cell_left_its_range_before_the_limit(limit, verdict):
    cell = {"base": "kim-2007", "valid_range": {"max_temperature": "120 degC"}}
    result = screen(case(oven(175), cell, checks=[{"no_runaway_before": limit}]))
    assert result.verdict == verdict
    assert "out_of_range" not in result.events
