"""Where a charge ends, on circuits whose voltage table stops short of the cell's limit."""

import pytest

from kinetics.load import Stop
from scenarios import parse_case, screen

CHARGER = {"charge": {"c_rate": 1}}


def pack(series, parallel, scatter, load=CHARGER, **wiring):
    cells = {"kind": "module", "rows": series, "columns": parallel, "gap": "2 mm"}
    wiring |= {"series": series, "parallel": parallel, "scatter": scatter}
    return cells | {"duration": "2 h", "wiring": wiring, "load": load}


@pytest.mark.parametrize(
    "load",
    [
        CHARGER,
        {"charge": {"c_rate": 1, "voltage": "4.1 V"}},
        {"charge": {"c_rate": 1, "voltage": "4200 mV"}},
        {"c_rate": -1, "max_voltage": "4.2 V"},
    ],
)
def test_a_charge_within_the_cells_limit_ends_when_the_cell_is_full(loaded, load):
    delivery = loaded(load, soc=0.2).simulate().delivery
    assert delivery.stop == Stop.CHARGED
    assert delivery.stop_time == pytest.approx(0.8 * 3600, abs=0.01)
    assert delivery.highest_soc <= 1


@pytest.mark.parametrize(
    "load",
    [
        {"charge": {"c_rate": 1, "voltage": "4.22 V"}},
        {"c_rate": -1, "max_voltage": "4.22 V"},
        {"c_rate": -1},
        {"pulses": [{"c_rate": -1, "duration": "1 h"}], "max_voltage": "4.2 V"},
    ],
)
def test_any_other_charge_goes_on_to_overcharge(loaded, load):
    case = loaded(load, soc=0.2)
    assert case.simulate().delivery.stop == Stop.OVERCHARGED
    assert screen(case).verdict == "inconclusive"


def test_a_cell_with_no_highest_voltage_is_never_known_to_be_full(loaded):
    level = {"open_circuit_voltage": "4 V", "max_voltage": None}
    assert loaded(CHARGER, level, soc=0.2).simulate().delivery.stop == Stop.OVERCHARGED


@pytest.mark.parametrize(
    ("scenario", "stop"),
    [
        (pack(2, 1, {"soc": "0.5 %"}), Stop.CHARGED),
        (pack(1, 2, {"capacity": "20 %"}), Stop.CHARGED),
        (pack(2, 1, {"soc": "3 %"}), Stop.OVERCHARGED),
        (pack(2, 2, {"soc": "5 %"}, string_length=2), Stop.OVERCHARGED),
        (pack(2, 1, {"soc": "3 %"}, CHARGER | {"max_voltage": "4.2 V"}), Stop.CHARGED),
    ],
)
def test_only_unprotected_cells_that_lead_in_series_are_overcharged(loaded, scenario, stop):
    assert loaded(scenario, soc=0.2).simulate().delivery.stop == stop


def test_a_small_lead_is_an_overcharge_where_the_voltage_rises_steeply(loaded):
    """The other cell is 1 point, so 0.2 V, behind: the charger would give the first 0.1 V more."""
    knee = {"open_circuit_voltage": "0 %: 3 V; 98 %: 3.6 V; 100 %: 4 V"}
    case = loaded(pack(2, 1, {"soc": "0.5 %"}), knee, soc=0.2)
    assert case.simulate().delivery.stop == Stop.OVERCHARGED


@pytest.mark.parametrize(
    "cell", ["ncr18650pf", "a123-26650", "biswas-yao-2016", "ozdemir-2022-circuit"]
)
@pytest.mark.parametrize(("c_rate", "soc"), [(0.1, 0.9), (0.5, 0.2), (1, 0.5)])
def test_a_library_cell_completes_an_ordinary_charge(cell, c_rate, soc):
    scenario = {"kind": "load", "charge": {"c_rate": c_rate}}
    delivery = parse_case({"cell": cell, "soc": soc, "scenario": scenario}).simulate().delivery
    assert delivery.stop == Stop.CHARGED
    assert 0.99 < delivery.highest_soc <= 1
