"""Fuses, PTCs and current interrupters, against closed forms for a cell of constant voltage."""

import math

import pytest

from kinetics.solution import Settings
from scenarios import InputError, critical, parse_case, screen
from scenarios.screening.limits.quantities import quantity_named
from scenarios.verdict.doubts.slips import of_devices

VOLTS, OHMS, HEAT_CAPACITY = 4.0, 0.02, 50.0
FUSE = {"fuse": {"rated_current": "10 A", "i2t": "600 A^2*s"}}
VENT = {"burst_pressure": "20 bar", "headspace": "1 mL", "electrolyte_mass": "0 g"}
SHEET = {"datasheet": {"chemistry": "nmc", "format": "18650", "capacity": "2.6 Ah"}}
T5 = {"kind": "standard", "name": "un-38.3-t5"}


def case(protection, scenario=None, **load):
    """The cell has no reactions, and loses no heat."""
    cell = {
        "shape": {"kind": "cylinder", "diameter": "18 mm", "height": "65 mm"},
        "mass": "50 g",
        "specific_heat": "1000 J/kg/K",
        "emissivity": 0,
        "reactions": [],
        "vent": VENT,
        "circuit": {"capacity": "3 Ah", "open_circuit_voltage": "4 V", "resistance": "20 mohm"},
        "protection": protection,
    }
    scenario = scenario or {"kind": "load", "convection": "0 W/m^2/K", "duration": "2 min"} | load
    return parse_case({"cell": cell, "scenario": scenario})


@pytest.mark.parametrize("outer", [0.0, 0.02, 0.2])
def test_a_fuse_opens_once_its_i2t_is_reached(outer):
    solution = case(FUSE, short_resistance=f"{outer} ohm").simulate()
    current = VOLTS / (OHMS + outer)
    time = 600 / (current**2 - 10**2)
    assert solution.events["fuse"].time[0] == pytest.approx(time, rel=2e-3, abs=1e-3)
    assert solution.delivery.throughput == pytest.approx(current * time, abs=1.5e-3 * current)


def test_a_fuse_carries_its_rated_current_for_good():
    assert not case(FUSE, current="10 A").simulate().events["fuse"].occurred[0]


def test_a_ptc_trips_at_its_temperature_and_then_passes_a_small_current():
    ptc = {"ptc": {"trip_temperature": "85 degC", "tripped_resistance": "8 ohm"}}
    solution = case(ptc, short_resistance="60 mohm").simulate()
    time = 60 * HEAT_CAPACITY / (50**2 * OHMS)
    assert solution.events["ptc"].time[0] == pytest.approx(time, rel=5e-3)
    after = (VOLTS / 8.08) ** 2 * 8.02 * (120 - time) / HEAT_CAPACITY
    assert solution.events["peak"].temperature[0] == pytest.approx(358.15 + after, abs=0.3)


def test_a_cid_opens_when_the_sealed_air_reaches_its_pressure():
    """The air was sealed at 1 atm, and its pressure follows the absolute temperature."""
    solution = case({"cid": {"pressure": "1.25 atm"}}, short_resistance="60 mohm").simulate(
        trace=True
    )
    opens = 298.15 * 1.25 * 101325 / solution.trace["pressure"][0]
    assert solution.events["cid"].temperature[0] == pytest.approx(opens, abs=0.3)
    assert solution.events["peak"].temperature[0] == pytest.approx(opens, abs=0.3)


def test_a_load_that_a_device_ends_is_no_pass():
    result = screen(case(FUSE, current="11 A"))
    assert result.events["fuse"].time_s == pytest.approx(600 / 21, rel=2e-3)
    assert "load_cut_short" in [doubt.code for doubt in result.doubts]


def test_a_fuse_that_opens_leaves_the_cell_in_parallel_to_carry_on():
    wiring = {"series": 1, "parallel": 2, "scatter": {"resistance": "10 %"}}
    module = {"kind": "module", "rows": 1, "columns": 2, "gap": "5 mm", "duration": "3 min"}
    solution = case(FUSE, module | {"wiring": wiring, "load": {"current": "24 A"}}).simulate()
    first, second = sorted(solution.cells.events["fuse"].time)
    assert 0 < second - first < 600 / (24**2 - 10**2)


@pytest.mark.parametrize(
    ("devices", "slips"),
    [
        ({"fuse": {"rated_current": "60 mA", "i2t": "2 A^2*s"}}, 1),
        ({"fuse": {"rated_current": "100 A", "i2t": "2 A^2*s"}}, 1),
        ({"ptc": {"trip_temperature": "125 K"}}, 1),
        ({"ptc": {"trip_temperature": "85 degC", "tripped_resistance": "7000 ohm"}}, 1),
        ({"cid": {"pressure": "1.2 bar"}}, 1),
        (FUSE | {"ptc": {"trip_temperature": "85 degC"}, "cid": {"pressure": "10 bar"}}, 0),
    ],
)
def test_a_slip_of_unit_in_a_device_is_a_doubt_where_the_device_can_act(devices, slips):
    def codes(scenario):
        return [doubt.code for _, doubt in of_devices(case(devices, scenario)) if doubt.applies]

    assert (codes(T5), codes({"kind": "nail"})) == (["implausible_body"] * slips, [])


def test_t5_must_pass_in_still_air():
    ptc = {"trip_temperature": "85 degC", "tripped_resistance": "2 ohm"}
    cell = {"base": "example-vented", "protection": {"ptc": ptc}}
    result = screen(parse_case({"cell": cell, "scenario": T5 | {"convection": "150 W/m^2/K"}}))
    (doubt,) = result.doubts
    assert (doubt.code, "when a cell vents." in doubt.message) == ("exposure_incomplete", True)


def test_t5_says_once_that_the_separator_fails_and_what_a_user_can_do():
    cell = {"base": "ncr18650b", "protection": {"ptc": {"trip_temperature": "125 degC"}}}
    (doubt,) = screen(parse_case({"cell": cell, "scenario": T5})).doubts
    assert "when a cell loses its voltage." in doubt.message
    assert "cell.protection" in doubt.remedy


def test_a_nail_bypasses_the_devices():
    peaks = [
        case(each, {"kind": "nail"}).simulate().events["peak"].temperature[0]
        for each in (FUSE, None)
    ]
    assert peaks[0] == peaks[1]


@pytest.mark.slow
def test_t5_fails_a_datasheet_cell_that_states_no_device():
    result = screen(parse_case({"cell": SHEET, "scenario": T5}))
    assert result.verdict == "fail"
    assert any("is taken to have none" in each for each in result.conditions)


def test_t5_takes_the_resistance_at_which_a_fuse_just_holds():
    """A dead short melts a fuse of 60 A at once, but 55 A overheats the cell."""
    cell = SHEET | {"protection": {"fuse": {"rated_current": "60 A", "i2t": "200 A^2*s"}}}
    dead = parse_case({"cell": cell, "scenario": T5 | {"resistance": "1 mohm"}}).simulate()
    harshest = parse_case({"cell": cell, "scenario": T5}).simulate()
    assert dead.events["peak"].temperature[0] < 273.15 + 63
    assert harshest.events["peak"].temperature[0] > 273.15 + 140
    assert math.isnan(harshest.events["fuse"].time[0])


def test_t5_says_that_it_has_no_limit_to_find():
    with pytest.raises(InputError, match="fixes its conditions"):
        quantity_named(parse_case({"cell": SHEET, "scenario": T5}), None)


def test_t5_keeps_a_stricter_limit_of_the_case_and_its_own():
    checks = [{"peak_temperature_below": "100 degC"}]
    own = parse_case({"cell": SHEET, "scenario": T5, "checks": checks})
    for each in (own, parse_case(own.resolved())):
        assert [round(check.limit) for check in each.all_checks()[1:]] == [443, 373]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"cell": SHEET | {"protection": {}}}, "needs a fuse, a ptc or a cid"),
        ({"cell": {"base": "kim-2007", "protection": {"cid": {"pressure": "9 bar"}}}}, "vent"),
        ({"cell": SHEET | {"tests": [{"passed": "un-38.3-t5"}]}}, "narrows nothing"),
        ({"scenario": T5 | {"resistance": "0.5 ohm"}}, "must be between"),
        ({"scenario": T5 | {"name": "ul-1642", "resistance": "5 mohm"}}, "only to a short"),
    ],
)
def test_bad_input_names_its_cause(keys, message):
    with pytest.raises(InputError, match=message):
        parse_case({"scenario": T5} | keys)


def test_t5_is_as_harsh_on_a_slow_fuse_as_any_resistance_that_it_allows():
    volts = {"0 %": "3.0 V", "10 %": "3.45 V", "50 %": "3.7 V", "100 %": "4.2 V"}
    circuit = {"capacity": "2.5 Ah", "open_circuit_voltage": volts, "resistance": "4.5 mohm"}
    fuse = {"rated_current": "40 A", "i2t": "400000 A^2*s"}
    cell = {"base": "kim-2007", "circuit": circuit, "protection": {"fuse": fuse}}

    def peak(**stated):
        scenario = {"kind": "standard", "name": "un-38.3-t5", **stated}
        return (
            parse_case({"cell": cell, "scenario": scenario}).simulate().events["peak"].temperature
        )

    assert peak() > max(peak(resistance=f"{each} mohm") for each in range(35, 75, 5)) - 0.5


def test_t5_finds_the_sharp_peak_at_which_a_fuse_just_holds():
    """A current I empties the cell in Q / I, so the fuse holds while (I² − I₀²)·Q / I < I²t."""
    charge, rated, i2t = 3 * 3600, 40, 100_000
    half = i2t / charge / 2
    ohms = VOLTS / (half + math.hypot(half, rated)) - OHMS
    fused = case({"fuse": {"rated_current": f"{rated} A", "i2t": f"{i2t} A^2*s"}}, T5)
    corners = fused.scenario._corners(fused)
    assert corners[1].short_resistance == pytest.approx(ohms, rel=5e-3)
    assert not corners[1].simulate(fused, Settings(trace=True)).events["fuse"].occurred[0]


def test_t5_does_not_ask_for_a_lower_load():
    result = screen(
        parse_case({"cell": {"base": "ncr18650pf", "uncertainty": None}, "scenario": T5})
    )
    remedies = {doubt.remedy for doubt in result.doubts if doubt.code == "circuit_out_of_range"}
    assert {"Lower the load" in remedy for remedy in remedies} == {False}


@pytest.mark.parametrize(
    ("load", "codes"),
    [
        ({"c_rate": 0.2}, []),
        ({"short_resistance": "80 mohm"}, ["implausible_body"]),
        # It does not trip in this run, but would end the rest of the load.
        ({"c_rate": 3, "ambient": "45 degC", "duration": "10 s"}, ["implausible_body"]),
    ],
)
def test_a_ptc_that_trips_oddly_soon_is_doubted_only_where_a_pass_needs_it(load, codes):
    ptc = {"ptc": {"trip_temperature": "60 degC"}}
    cell = {"base": "ncr18650pf", "uncertainty": None, "protection": ptc}
    keys = {"cell": cell, "scenario": {"kind": "load"} | load}
    result = screen(parse_case(keys | {"checks": [{"peak_temperature_below": "70 degC"}]}))
    assert [doubt.code for doubt in result.doubts][:1] == codes


def test_a_fuse_that_opens_within_the_measured_current_does_so_sooner_in_a_hot_cell():
    fuse = {"rated_current": "22 A", "i2t": "300 A^2*s"}
    cell = {"base": "a123-26650", "uncertainty": None, "protection": {"fuse": fuse}}
    assert screen(parse_case({"cell": cell, "scenario": T5})).verdict == "pass"


def test_a_fuse_that_only_just_opens_beyond_the_measured_current_may_hold():
    fuse = {"rated_current": "60 A", "i2t": "2000 A^2*s"}
    cell = {"base": "biswas-yao-2016", "protection": {"fuse": fuse}}
    result = screen(parse_case({"cell": cell, "scenario": T5 | {"resistance": "60 mohm"}}))
    (doubt,) = result.doubts
    assert "it might hold" in doubt.message
    assert "state the fuse" not in doubt.remedy


@pytest.mark.parametrize(("limit", "codes"), [(30, ["unknown_resistance"]), (60, [])])
def test_a_short_must_also_pass_if_a_fuse_that_barely_opens_holds(limit, codes):
    """11 A open the fuse in 29 s, after 1.4 K. In all of 2 min they would add 5.8 K."""
    keys = case(
        FUSE, short_resistance="343.6 mohm", stop_after="2 min", duration="3 min"
    ).resolved()
    keys["cell"]["conductivity"] = {"across": "2 W/m/K", "along": "25 W/m/K"}
    keys["checks"] = [{"peak_temperature_below": f"{limit} degC"}]
    keys["acknowledge"] = ["implausible_heat"]
    result = screen(parse_case(keys))
    assert [doubt.code for doubt in result.doubts] == codes
    assert any("it might hold" in each for each in result.warnings)


FUSED = {"base": "ncr18650pf", "uncertainty": None}
FUSED |= {"protection": {"fuse": {"rated_current": "10 A", "i2t": "100 A^2*s"}}}
BELOW_80 = ["no_runaway", {"peak_temperature_below": "80 degC"}]


@pytest.mark.parametrize("scatter", ["0 %", "1 %"])
def test_a_fuse_that_opens_only_after_its_neighbour_is_no_surer_than_the_first(scatter):
    """Each of the two cells carries about 15 A until the first fuse opens."""
    wiring = {"series": 1, "parallel": 2, "scatter": {"resistance": scatter}}
    module = {"kind": "module", "rows": 1, "columns": 2, "gap": "2 mm", "duration": "2 h"}
    module |= {"wiring": wiring, "load": {"short_resistance": "0.13 ohm"}}
    result = screen(parse_case({"cell": FUSED, "scenario": module, "checks": BELOW_80}))
    assert result.verdict == "inconclusive"


@pytest.mark.slow
def test_a_search_over_a_fused_short_finds_the_range_in_which_the_fuse_holds():
    def short(ohms):
        scenario = {"kind": "load", "short_resistance": f"{ohms} ohm"}
        return parse_case({"cell": FUSED, "scenario": scenario, "checks": BELOW_80})

    assert screen(short(0.4)).verdict == "fail"
    assert 400 <= critical(short(0.01)).to_dict()["failing_value"] < 1000  # mΩ
