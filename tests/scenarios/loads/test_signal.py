"""Loads that are tables over time, and drive cycles."""

import json

import numpy as np
import pytest

from scenarios import InputError, parse_case, screen
from scenarios.inputs.schema import parse
from scenarios.loads.load import SPEED, Load


def table(times, values, header="time_s,current_a"):
    return "\n".join([header, *(f"{t:.3f},{v:.5f}" for t, v in zip(times, values, strict=True))])


def test_a_long_noisy_trace_keeps_its_charge_and_heat_and_is_accepted_again(loaded):
    random = np.random.default_rng(1)
    times = np.r_[0, np.cumsum(random.choice([0, 0.098, 0.1, 0.103], 59_999))].round(3)
    amperes = random.normal(0.4, 1.5, len(times)).round(5)
    case = loaded({"current": table(times, amperes)}, soc=0.9)
    stored = json.dumps(case.resolved())
    assert len(stored) < 300_000
    again = parse_case(json.loads(stored))
    assert again.resolved() == case.resolved()

    pack, first, last = again.simulate().delivery.pack, amperes[:-1], amperes[1:]
    squares = np.diff(times) @ (first**2 + first * last + last**2) / 3
    assert pack["drawn"] == pytest.approx(np.trapezoid(amperes, times), rel=1e-5)
    assert pack["ohmic"] == pytest.approx(0.05 * squares, rel=1e-5)


def test_the_voltage_has_a_row_for_every_row_of_the_current(loaded):
    times, amperes = np.arange(3000) / 10, np.tile([0.0, 3.0, -1.0], 1000)
    case = loaded({"current": table(times, amperes)}, {"open_circuit_voltage": "4 V"})
    trace = screen(case).trace
    volts = np.interp(times, trace["time_s"], trace["voltage_v"])
    assert volts == pytest.approx(4 - 0.05 * amperes, abs=1e-5)


def test_a_file_is_read_beside_the_case_and_nowhere_else(tmp_path):
    (tmp_path / "25degC.csv").write_text("Time [min];Current [mA]\n5;-500\n6;-1500\n")
    keys = {"current": "25degC.csv", "scale": -1}
    demand = parse(Load, keys, tmp_path).demand(3600, (2, 4))
    assert (demand.times.tolist(), demand.values.tolist()) == ([0, 60], [0.5, 1.5])
    with pytest.raises(InputError, match="names a file"):
        parse(Load, keys)


def test_repeats_draw_their_charge_again(loaded):
    case = loaded({"current": table([0, 0.7, 0.7, 1.1], [1, 1, 3, 0]), "repeat": 500})
    assert case.simulate().delivery.pack["drawn"] == pytest.approx(500 * 1.3)


@pytest.mark.parametrize(
    ("name", "seconds", "metres"), [("ece-15", 195, 1013), ("japan-10-15", 660, 4160)]
)
def test_a_regulation_cycle_has_its_official_length(name, seconds, metres):
    speed = SPEED.read(name)
    assert speed.times[-1] == seconds
    assert np.trapezoid(speed.values, speed.times) == pytest.approx(metres, rel=5e-3)


def test_a_cruising_vehicle_draws_its_drag_and_rolling_resistance():
    speed = table([0, 100], [72, 72], "time_s,speed_kmh")
    demand = parse(Load, {"speed": speed, "scale": "10 %"}).demand(3600, (2, 4))
    watts = (1500 * 9.80665 * 0.01 + 0.6 * 0.65 * 400) * 20 / 0.85
    assert demand.values == pytest.approx(watts / 10)


def test_a_cycle_can_be_scaled_to_a_mean_c_rate(loaded):
    case = loaded({"speed": "ece-15", "mean_c_rate": 0.5}, soc=0.8)
    assert case.simulate().delivery.pack["drawn"] == pytest.approx(0.5 * 195)


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({}, "exactly one"),
        ({"c_rate": 1, "power": "1 W"}, "exactly one"),
        ({"current": 3}, "needs a unit"),
        ({"current": "time_s,current_a\n0,1\n5,1\n4,1"}, "backwards at line 4"),
        ({"current": "time_s,current_a\n0,1\n0,2"}, "later than the first"),
        ({"current": "packed:-3:-3:AAAA"}, "damaged"),
        ({"speed": "udds", "scale": 1}, "can be given as a table"),
        ({"speed": "ece-15"}, "share of the vehicle's power"),
        ({"c_rate": 1, "repeat": 2}, "applies only to a table"),
        ({"pulses": [{"current": "-1 A", "duration": "1 s"}], "mean_c_rate": 1}, "discharges"),
    ],
)
def test_a_faulty_load_is_refused_with_its_cause(keys, said):
    with pytest.raises(InputError, match=said):
        parse(Load, keys)
