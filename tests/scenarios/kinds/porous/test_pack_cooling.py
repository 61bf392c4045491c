"""The air in a porous-electrode pack, still or blown."""

import math

import numpy as np
import pytest

from scenarios import parse_case, screen
from scenarios.inputs.errors import InputError
from scenarios.kinds.porous.base import chemistry_of
from scenarios.verdict import room_air
from scenarios.verdict.doubts.surroundings import air_slips

LFP = "amiribavandpour-26650"
PAIR = {"kind": "electrochemical_pack", "series": 2, "load": {"c_rate": 1}, "mesh": "coarse"}
GALE = {
    "fan": {"flow": "100 L/s", "section": "35 cm^2"},
    "convection": "200 W/m^2/K",
    "load": {"c_rate": 8},
}


def case(cell=LFP, checks=None, **keys):
    return parse_case({"cell": cell, "scenario": PAIR | keys, "checks": checks})


def network(pack):
    assembly = pack.scenario.assembly(pack, pack.physical_cell(), chemistry_of(pack))
    return assembly.network.pack(298.15)


def test_the_air_between_cells_and_casing_conducts_as_at_room_temperature():
    area = math.pi * 0.026 * (0.065 + 0.013)
    links = network(case(series=1, casing={"clearance": "5 mm"})).links
    assert links["conductance"].min() == pytest.approx(0.0257 / 0.005 * area)


@pytest.mark.parametrize("section", [None, 1e-4])
def test_a_fan_adds_to_the_cooling_between_the_cells(section):
    fan = {"flow": "1 L/s"} | ({"section": f"{section} m^2"} if section else {})
    free = section or 2 * (0.028**2 - math.pi * 0.013**2)
    film, area = 30 * (1e-3 / free / 5) ** 0.8, 2 * math.pi * 0.026 * (0.065 + 0.013)
    blown = 1 / (1 / film + area / (1190 * 1e-3))
    surfaces = network(case(fan=fan, cell_cooling="4 W/m^2/K", convection="0 W/m^2/K")).surfaces
    facing = 2 * math.pi * 0.026 * 0.065 / 4
    assert surfaces["area"] @ surfaces["coefficient"] == pytest.approx((4 + blown) * facing)


def test_flat_cells_take_no_fan():
    with pytest.raises(InputError, match="only for cylindrical cells"):
        case("amiribavandpour-pouch", fan={"flow": "1 L/s"})


def test_the_coarse_mesh_holds_the_lead_of_a_cooled_core():
    """In a steady state it is q·R²/4k above the can."""
    cell = {"base": LFP, "conductivity": {"across": "0.3 W/m/K", "along": "20 W/m/K"}}
    mesh = network(case(cell, series=1))
    size, links = len(mesh.nodes), mesh.links
    matrix = np.zeros((size, size))
    for low, high, conductance in zip(
        links["low"], links["high"], links["conductance"], strict=True
    ):
        matrix[np.ix_([low, high], [low, high])] += conductance * np.array([[1, -1], [-1, 1]])
    watts = mesh.nodes["capacity"] / mesh.nodes["capacity"].sum()
    lead = np.linalg.solve(matrix[:-1, :-1], watts[:-1]).max()
    assert lead == pytest.approx(1 / (4 * math.pi * 0.3 * 0.065), rel=0.01)


def test_a_fan_does_not_hide_the_core_of_a_cell_with_no_conductivity():
    result = screen(case(checks=[{"peak_temperature_below": "50 °C"}], **GALE))
    assert result.events["peak"].temperature_c < 50
    assert [doubt.code for doubt in result.doubts] == ["unknown_conductivity"]
    assert "fan's air is assumed" in " ".join(result.warnings)


@pytest.mark.parametrize(
    ("flow", "section", "codes"),
    [
        ("29 L/s", "10 cm^2", []),
        ("31 L/s", "10 cm^2", ["implausible_scenario"]),
        ("5.4 CFM", "10.4 mm^2", ["implausible_scenario"]),
        ("150 L/s", None, ["implausible_scenario"]),
        ("5 m^3/s", "1 m^2", ["implausible_scenario"]),
    ],
)
def test_a_fan_that_blows_too_much_or_too_fast_looks_like_a_slip(flow, section, codes):
    found = air_slips(case(fan={"flow": flow, "section": section}))
    assert sorted({doubt.code for _, doubt in found if doubt.applies}) == codes


@pytest.mark.slow
def test_a_slip_in_a_fan_that_the_pack_does_not_need_is_no_doubt():
    assert screen(case(fan={"flow": "5 m^3/s"})).verdict == "pass"


def test_cooling_that_goes_on_without_its_fan_is_warned_of():
    result = screen(case(fan={"flow": "0 CFM"}, cell_cooling="40 W/m^2/K"))
    assert "No fan runs, but cell_cooling still takes 40" in " ".join(result.warnings)


@pytest.mark.slow
def test_a_pack_whose_cells_eject_is_screened():
    cell = {"base": "example-vented", "electrochemistry": "ozdemir-2022"}
    assert screen(case(cell, ambient="200 °C", duration="10 min")).verdict == "fail"


def test_the_bound_on_a_packs_gas_counts_all_its_cells():
    cell = {"base": LFP, "gas": {"chemistry": "lfp"}}
    scenario = PAIR | {"parallel": 3}
    pack = parse_case({"cell": cell, "scenario": scenario, "room": {"volume": "100 m^3"}})
    gas = pack.vent_gas()
    assert room_air.all_at_once(pack, gas) == pytest.approx(6 * gas.volume / 100, rel=1e-3)
