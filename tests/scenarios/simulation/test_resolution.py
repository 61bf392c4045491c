import pytest

from scenarios import parse_case, screen
from scenarios.cells.interior import interior_of
from scenarios.validation.sources.conduction import critical_parameter
from tests.cases import case, faults, heater, oven


def kim(across, **more):
    return {"base": "kim-2007", "conductivity": {"across": f"{across} W/m/K"}} | more


@pytest.mark.parametrize(("geometry", "theory"), [("slab", 0.878), ("radial", 2.0)])
def test_the_critical_parameter_is_frank_kamenetskiis(geometry, theory):
    assert critical_parameter(geometry) == pytest.approx(theory, rel=0.02)


def test_layers_conduct_in_series_across_and_in_parallel_along():
    layers = [
        {"thickness": "100 um", "conductivity": "1 W/m/K"},
        {"thickness": "25 um", "conductivity": "100 W/m/K"},
    ]
    interior = interior_of(case(oven(150), kim(1) | {"conductivity": {"layers": layers}}).cell)
    assert (interior.across, interior.along) == pytest.approx((125 / 100.25, 2600 / 125))


def test_a_good_conductor_stays_lumped_and_says_why():
    result = screen(case(oven(150), kim(50)))
    assert result.events["runaway"].time_s == pytest.approx(2148.6, rel=1e-3)
    assert "Biot" in result.conditions[-1]
    assert "mesh" not in result.details


def test_a_strong_heater_has_even_a_good_conductor_resolved():
    result = screen(case(heater(100, "30 s"), kim(10)))
    inside = result.details["interior"]
    assert result.details["mesh"]["converged"]
    assert inside["peak_surface_temperature_c"] > inside["peak_core_temperature_c"] + 5
    assert result.events["peak"].temperature_c == pytest.approx(
        inside["peak_hottest_temperature_c"]
    )


def test_a_hot_core_fails_a_cell_that_one_temperature_would_pass():
    scenario = oven(144.5)
    assert not case(scenario).simulate().events["runaway"].occurred[0]
    assert case(scenario, kim(0.2)).simulate().events["runaway"].occurred[0]
    lumped = screen(case(oven(100), kim(0.2), resolution="lumped"))
    assert lumped.verdict == "inconclusive"
    assert "Biot" in lumped.reasons[0]


@pytest.mark.parametrize("resolution", ["radial", {"volumes": 1}])
def test_a_mesh_that_smears_a_hot_spot_gives_no_pass(resolution):
    scenario = heater(1, "20 s", covered_area="1 cm^2", covered_height="10 mm")
    result = screen(case(scenario, kim(1), resolution=resolution))
    assert result.verdict == "inconclusive"
    assert "mesh" in result.reasons[0]


def test_a_peak_within_the_meshs_error_of_its_limit_gives_no_pass():
    scenario = heater(2, "60 s", covered_area="4 cm^2", covered_height="20 mm")
    peak = screen(case(scenario, kim(2))).events["peak"].temperature_c
    checks = [{"peak_temperature_below": f"{peak + 0.01} degC"}]
    assert screen(case(scenario, kim(2), checks=checks)).verdict != "pass"


def test_a_steered_heater_keeps_the_surface_on_its_ramp():
    trace = screen(case(heater(50, "10 min", ramp="6 K/min"), kim(0.3))).trace
    assert trace["heated_surface_temperature_c"] == pytest.approx(
        28 + trace["time_s"] / 10, abs=0.1
    )
    assert trace["core_temperature_c"][-1] < 80


def test_a_resolved_case_survives_being_written_out():
    cell = kim(0.5, mandrel={"radius": "1 mm"}, shell={"thickness": "0.2 mm", "solid": "Aluminum"})
    written = case(oven(150), cell, resolution="radial").resolved()
    assert parse_case(written).resolved() == written


@pytest.mark.parametrize(
    ("cell", "resolution", "field"),
    [
        ("kim-2007", "radial", "resolution"),
        (kim(1), "fine", "resolution"),
        (kim(1), "slab", "resolution.geometry"),
        (kim(1), {"geometry": "3d", "volumes": 100}, "resolution.volumes"),
        (kim(1, shell={"thickness": "9 mm"}), "auto", "cell.shell"),
        (kim(1) | {"conductivity": {"along": "1 W/m/K"}}, "auto", "cell.conductivity.across"),
    ],
)
def test_what_cannot_be_resolved_is_refused(cell, resolution, field):
    assert list(faults(oven(150), cell, resolution=resolution)) == [field]
