"""One cell's circuit against analysis and against SciPy."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from scenarios import InputError, screen

R, F = 8.314462618, 96485.33212
PAIRS = [
    {"resistance": "20 mohm", "time_constant": "5 s"},
    {"resistance": "30 mohm", "capacitance": "4 kF"},
]


def at(case, column, times):
    trace = case.simulate(trace=True).trace
    return np.interp(times, trace["time"], trace[column])


def test_two_rc_pairs_charge_and_relax_exponentially(loaded):
    case = loaded({"pulses": [{"current": "2 A", "duration": "200 s"}]}, {"pairs": PAIRS})
    times = np.array([0, 1, 7, 60, 199, 201, 210, 500])
    on = np.minimum(times, 200)
    lags = sum(
        2 * ohms * (1 - np.exp(-on / tau)) * np.exp(-(times - on) / tau)
        for ohms, tau in ((0.02, 5), (0.03, 120))
    )
    expected = 4 - 2 * on / 3600 - 0.1 * (times < 200) - lags
    assert at(case, "voltage", times) == pytest.approx(expected, abs=5e-4)


@pytest.mark.parametrize("amperes", [2, -2])
def test_an_insulated_cell_takes_joule_and_reversible_heat(loaded, amperes):
    load = {"current": f"{amperes} A", "duration": "600 s"}
    case = loaded(load, {"entropic_coefficient": "0.5 mV/K"}, soc=0.5)
    joule, rate = 0.05 * amperes**2 / 40, -amperes * 5e-4 / 40
    expected = (298.15 + joule / rate) * np.exp(rate * 600) - joule / rate
    assert at(case, "temperature", 600) == pytest.approx(expected, abs=0.005)


def test_constant_power_draws_the_smaller_root_of_its_quadratic(loaded):
    case = loaded({"power": "20 W", "duration": "100 s"}, {"open_circuit_voltage": "4 V"})
    assert at(case, "current", 50) == pytest.approx((4 - np.sqrt(16 - 4 * 0.05 * 20)) / 0.1)


def test_a_discharge_stops_exactly_at_its_cut_off(loaded):
    load = screen(loaded({"c_rate": "2C", "min_voltage": "3.2 V"})).details["load"]
    assert load["end_time_s"] == pytest.approx(0.7 * 1800, abs=0.01)
    assert load["charge_drawn_ah"] == pytest.approx(0.7, abs=1e-5)


FAST = {"valid_range": {"max_charge_rate": 2}}


def test_a_charge_tapers_exponentially_once_it_holds_its_voltage(loaded):
    case = loaded({"charge": {"c_rate": 2, "voltage": "3.9 V"}}, cell=FAST, soc=0.2)
    result = screen(case)
    assert at(case, "current", [1000, 1080 + 180]) == pytest.approx([-2, -2 / np.e], rel=2e-3)
    assert result.details["load"]["end_time_s"] == pytest.approx(1080 + 180 * np.log(40), rel=2e-3)
    assert result.details["load"]["highest_cell_voltage_v"] == pytest.approx(3.9)
    assert result.verdict == "pass"


def test_a_short_heats_the_cell_by_its_share_of_the_resistance(loaded):
    result = screen(loaded({"short_resistance": "450 mohm"}))
    assert result.details["load"]["end_time_s"] == pytest.approx(1800 * np.log(4 / 3), rel=1e-4)
    assert result.details["electrical_balance"]["ohmic_heat_j"] == pytest.approx(
        3.5 * 360, rel=1e-4
    )


def test_the_lumped_model_agrees_with_a_particle_in_finite_volumes(loaded):
    """Özdemir's Eqs. 3.2 to 3.13, with the heat of mixing integrated over the particle."""
    edges, tau, amperes = np.linspace(0, 1, 81), 1000, 2.0
    volumes, step = np.diff(edges**3), edges[1]

    def slopes(_, state):
        gradient = np.r_[0, np.diff(state[:-1]) / step, -tau * amperes / (3 * 3600)]
        flows = 3 * edges**2 * gradient / tau
        mixing = 3 * 3600 / tau * np.trapezoid(gradient**2 * edges**2, edges)
        return np.r_[np.diff(flows) / volumes, mixing]

    times = np.array([20, 100, 600])
    state = solve_ivp(slopes, (0, 600), np.r_[np.ones(80), 0], "BDF", times, rtol=1e-8, atol=1e-9).y
    surface = state[-2] - tau * amperes / (3 * 3600) * step / 2
    load = {"current": "2 A", "duration": "600 s", "convection": "10000 W/m^2/K"}
    case = loaded(load, {"exchange_current": 0.8, "diffusion_time": "1000 s"})
    activation = 2 * R * 298.15 / F * np.arcsinh(amperes / 1.6)
    assert at(case, "voltage", times) == pytest.approx(3 + surface - 0.1 - activation, abs=4e-4)
    assert case.simulate().delivery.pack["mixing"] == pytest.approx(state[-1, -1], rel=5e-3)


def test_tables_over_charge_and_temperature_agree_with_scipy(loaded):
    table = {"0 °C": "0 %: 200 mohm; 100 %: 100 mohm", "60 °C": "40 mohm"}
    load = {"power": "12 W", "ambient": "5 °C", "convection": "5 W/m^2/K", "duration": "600 s"}
    case = loaded(load, {"resistance": table, "pairs": PAIRS[:1]})
    area = case.cell.shape.physics().area

    def slopes(_, state):
        soc, lag, warm = state
        ohms = np.interp(warm, [0, 60], [0.2 - 0.1 * soc, 0.04])
        source = 3 + soc - lag
        amperes = (source - np.sqrt(source**2 - 48 * ohms)) / (2 * ohms)
        heat = amperes * (amperes * ohms + lag) - 5 * area * (warm - 5)
        return [-amperes / 3600, (0.02 * amperes - lag) / 5, heat / 40]

    soc, _, warm = solve_ivp(slopes, (0, 600), [1, 0, 5], rtol=1e-9, atol=1e-12).y[:, -1]
    assert at(case, "temperature", 600) - 273.15 == pytest.approx(warm, abs=0.03)
    assert at(case, "soc_percent", 600) == pytest.approx(100 * soc, abs=0.02)


def test_a_resolved_cylinder_has_the_parabola_of_even_heating(loaded):
    load = {"current": "4 A", "duration": "2 h", "convection": "20 W/m^2/K"}
    cell = {"conductivity": {"across": "0.5 W/m/K", "along": "10000 W/m/K"}}
    circuit = {"capacity": "100 Ah"}
    case = loaded(load, circuit, cell, resolution="axisymmetric")
    surface, core = (at(case, f"{place}_temperature", 7200) for place in ("surface", "core"))
    assert surface - 298.15 == pytest.approx(0.8 / (20 * case.cell.shape.physics().area), rel=1e-3)
    assert 0.8 < (core - 298.15 - 0.8 / 20 / 4.185e-3) / (0.8 / (4 * np.pi * 0.5 * 0.065)) < 1


def test_resistances_follow_their_activation_energy_but_not_far_above_their_range(loaded):
    def ohms(celsius):
        load = {"current": "0.1 A", "ambient": f"{celsius} °C", "duration": "1 s"}
        return (4 - at(loaded(load, {"activation_energy": "30 kJ/mol"}), "voltage", 0)) / 0.1

    assert ohms(0) == pytest.approx(0.05 * np.exp(30e3 / R * (1 / 273.15 - 1 / 298.15)), rel=2e-3)
    assert ohms(60) == pytest.approx(0.05 * np.exp(30e3 / R * (1 / 308.15 - 1 / 298.15)), rel=2e-3)


@pytest.mark.parametrize(
    ("circuit", "said"),
    [
        ({"open_circuit_voltage": "0 %: 4.2 V; 100 %: 3 V"}, "depth of discharge"),
        ({"resistance": "0 %: 5; 100 %: 4"}, "needs a unit"),
        ({"pairs": [{"resistance": "1 mohm"}]}, "exactly one"),
    ],
)
def test_a_faulty_circuit_is_refused_with_its_cause(loaded, circuit, said):
    with pytest.raises(InputError, match=said):
        loaded({"c_rate": 1}, circuit)
