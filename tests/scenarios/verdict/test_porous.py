"""What must never be a clean pass."""

from dataclasses import replace

import pytest

from kinetics.load import Stop
from scenarios import parse_case, screen
from scenarios.kinds.porous import base as porous

LFP = "amiribavandpour-26650"
GENTLE = {"kind": "electrochemical", "load": {"c_rate": 1}, "mesh": "coarse"}


def screened(cell=LFP, checks=None, **changes):
    return screen(parse_case({"cell": cell, "scenario": GENTLE | changes, "checks": checks}))


def test_a_gentle_discharge_passes_and_shows_no_published_figure():
    result = screened()
    assert result.verdict == "pass"
    assert "published" not in result.details


@pytest.mark.parametrize(
    ("cell", "changes", "reason"),
    [
        ({"base": LFP, "reactions": []}, {}, "no reactions"),
        (LFP, {"ambient": "58 °C"}, "maximum operating temperature"),
        (LFP, {"coupling": "isothermal"}, "isothermal"),
        (LFP, {"load": {"c_rate": 500}}, "never applied"),
        (
            LFP,
            {"load": {"pulses": [{"duration": "2 h", "c_rate": 1}]}},
            "rest of the load was not screened",
        ),
        (LFP, {"load": {"c_rate": 1, "min_voltage": "1.5 V"}}, "below its limit of 2 V"),
        (LFP, {"load": {"c_rate": 1, "min_voltage": "3.25 V"}}, "having moved only"),
        ("gu-wang", {"kind": "electrode_sheet", "rows": 1}, "so few units"),
        ({"base": LFP, "mass": "200 g"}, {}, "too little for a cell"),
    ],
)
@pytest.mark.slow
def test_a_run_that_shows_too_little_is_inconclusive(cell, changes, reason):
    result = screened(cell, **changes)
    assert result.verdict == "inconclusive"
    assert reason in " ".join(result.reasons)


def test_a_current_that_the_model_cannot_follow_to_its_end_is_no_pass():
    cell = {"base": LFP, "thresholds": {"max_operating_temperature": None, "separator_melt": None}}
    result = screened(cell, load={"c_rate": 15}, ambient="100 °C", duration="3 min")
    assert result.verdict != "pass"
    assert result.details["load"]["hottest_temperature_c"] == pytest.approx(130)


def test_a_failed_solve_passes_no_check(monkeypatch):
    solve = porous.solve
    monkeypatch.setattr(porous, "solve", lambda *given: replace(solve(*given), stop=Stop.UNSOLVED))
    result = screened(checks=["no_runaway", {"no_runaway_before": "80 min"}])
    assert result.verdict == "inconclusive"
    assert [check.passed for check in result.checks] == [None, None]


def test_the_peak_that_is_checked_is_the_hot_spots():
    tall = {"kind": "electrode_sheet", "load": {"c_rate": 3}, "rows": 8, "tabs": {"cooled": True}}
    tall |= {"convection": "0 W/m^2/K", "radiation": False}
    result = screened("gu-wang", [{"peak_temperature_below": "64 °C"}], **tall)
    assert result.trace["temperature_c"].max() < 64
    assert result.verdict == "fail"


PRISMATIC = {"base": "xu-2015", "electrochemistry": "xu-2015"}


def test_a_cooled_sheet_is_no_more_lenient_than_the_cell_resolved_through_its_thickness():
    cell = PRISMATIC | {"conductivity": {"across": "0.3 W/m/K", "along": "20 W/m/K"}}
    scenario = {"load": {"c_rate": 3}, "convection": "50 W/m^2/K", "mesh": "coarse"}
    checks = [{"peak_temperature_below": "60 degC"}]
    verdicts = [
        screened(cell, checks, kind=kind, **scenario).verdict
        for kind in ("electrochemical", "electrode_sheet")
    ]
    assert verdicts == ["fail", "inconclusive"]


def test_a_heater_that_outlasts_the_load_is_followed_to_its_end():
    # With 1 W/m²/K on some 60 cm², 1 W holds the cell far above its operating limit in the end.
    cell = {"base": LFP, "emissivity": 0}
    brief = {"load": {"pulses": [{"c_rate": 0.2, "duration": "1 min"}]}, "heater": {"power": "1 W"}}
    brief["convection"] = "1 W/m^2/K"
    assert [doubt.code for doubt in screened(cell, **brief).doubts] == ["exposure_incomplete"]
    assert screened(cell, **brief, duration="10 min").verdict == "pass"


POOR = {"conductivity": {"across": "0.3 W/m/K", "along": "20 W/m/K"}}


def below(celsius):
    return [{"peak_temperature_below": f"{celsius} degC"}]


def test_a_pack_of_one_flat_cell_is_no_more_lenient_than_that_cell():
    # At 250 W/m²/K the Biot number along the layers is about 1.
    cell, hard = PRISMATIC | POOR, {"load": {"c_rate": 4.5}, "convection": "250 W/m^2/K"}
    assert screened(cell, below(50), **hard).verdict == "fail"
    pack = screened(cell, below(50), **hard, kind="electrochemical_pack", series=1)
    assert [doubt.code for doubt in pack.doubts] == ["mesh_too_coarse"]


@pytest.mark.slow
def test_a_porous_cell_does_not_pass_by_the_error_of_its_mesh():
    heater = {"power": "2 W", "covered_area": "1 cm^2"}
    brief = {"load": {"c_rate": 0.2, "stop_after": "3 min"}, "duration": "3 min", "heater": heater}
    verdicts = [
        screened("ozdemir-2022-porous", below(limit), **brief, mesh=mesh).verdict
        for mesh, limit in (("fine", 45), ("standard", 45), ("standard", 55))
    ]
    assert verdicts == ["fail", "inconclusive", "pass"]
