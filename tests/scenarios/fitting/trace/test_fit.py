import numpy as np
import pytest
from scipy.integrate import solve_ivp

from scenarios import InputError, screen
from scenarios.tables import Ambiguity
from tests.calorimeters import DATA, ZERO, R, cell_of, needs_data
from tests.cases import case

AREA = np.pi * 0.018 * (0.065 + 0.009)
BASE = cell_of([(1e12, 130, 400, 1, 1, 0)])


def log_of(power=0.0, oven=lambda t: 25.0, factor=1.0, until=3000, delay=0, off=np.inf):
    """A log at 1 Hz of the base cell with convection at 14 W/m²/K, and its time of runaway."""

    def rates(t, y):
        own = factor * 1e12 * np.exp(-130e3 / R / y[0]) * max(y[1], 0)
        air = oven(t) + ZERO
        loss = AREA * (14 * (y[0] - air) + 0.8 * 5.670374e-8 * (y[0] ** 4 - air**4))
        return [400 * own + (power * (t < off) - loss) / 50, -own]

    times = np.arange(until)
    found = solve_ivp(rates, (0, until), [25 + ZERO, 1], "LSODA", times, rtol=1e-8, max_step=10)
    slopes = np.array([rates(t, y) for t, y in zip(found.t, found.y.T, strict=True)])
    quick = np.flatnonzero(np.minimum(slopes[:, 0], -400 * slopes[:, 1]) >= 1)
    cell = np.r_[np.full(delay, 25.0), found.y[0] - ZERO]
    cell += 0.1 * np.random.default_rng(0).normal(size=len(cell))
    rows = "".join(f"{t},{value:.2f},{oven(t):.2f}\n" for t, value in enumerate(cell))
    raw = f"time_s,cell temperature (C),oven (C)\n{rows}".encode()
    return {"log.csv": raw}, quick[0] + delay if len(quick) else None


def test_a_heater_that_starts_late_and_is_switched_off_gives_its_power_and_the_convection(fit):
    result = fit("trace", log_of(power=6, delay=120, off=1200)[0], BASE)
    assert result.figures["net_heater_power_w"] == pytest.approx(6, rel=0.02)
    assert result.figures["convection_w_per_m2_k"] == pytest.approx(14, rel=0.03)
    assert result.figures["runaway_time_s"] is None


def test_an_oven_log_gives_the_convection_and_the_reactivity(fit):
    files, runaway = log_of(oven=lambda t: min(25 + t / 12, 190), factor=5, until=4000)
    result = fit("trace", files, BASE)
    assert result.figures["convection_w_per_m2_k"] == pytest.approx(14, rel=0.03)
    assert result.figures["reactivity_factor"] == pytest.approx(5, rel=0.05)
    assert result.figures["runaway_time_s"] == pytest.approx(runaway, abs=2)
    again = screen(case(result.scenario, result.cell))
    assert again.events["runaway"].time_s == pytest.approx(runaway, rel=0.005)


def test_a_heater_faster_than_the_threshold_is_not_taken_for_runaway(fit):
    files, runaway = log_of(power=70, factor=5, until=200)
    result = fit("trace", files, BASE)
    assert result.figures["runaway_time_s"] == pytest.approx(runaway, abs=2)
    assert result.figures["net_heater_power_w"] == pytest.approx(70, rel=0.02)


def test_a_chosen_value_is_fitted_with_its_uncertainty(fit):
    files, _ = log_of(power=20, factor=0.2, until=900)
    path = "reactions.step_1.frequency_factor"
    known = {"power": "20 W", "convection": "14 W/m^2/K"}
    cell = fit("trace", files, BASE, vary=path, **known).cell
    assert float(cell["reactions"][0]["frequency_factor"].split()[0]) == pytest.approx(
        2e11, rel=0.05
    )
    assert [row["path"] for row in cell["uncertainty"]["parameters"]] == [path]


@pytest.mark.parametrize("vary", ["emissivity", "convection"])
def test_a_fit_that_cannot_reach_the_runaway_gives_no_pass_where_the_cell_ran_away(fit, vary):
    files, _ = log_of(oven=lambda t: 150, factor=300, until=2500)
    result = fit("trace", files, BASE, vary=vary, convection="14 W/m^2/K")
    assert any("later than the logged cell" in warning for warning in result.warnings)
    assert screen(case({"kind": "oven", "temperature": "150 degC"}, result.cell)).verdict != "pass"


def test_an_unknown_value_is_refused_with_the_nearest(fit):
    with pytest.raises(InputError, match="step_1"):
        fit("trace", log_of(power=6, until=600)[0], BASE, vary="reactions.step1.heat")


def test_two_thermocouples_that_both_rise_are_asked_about(fit):
    rows = "".join(f"{t},{25 + t},{25 + 0.9 * t}\n" for t in range(100))
    with pytest.raises(Ambiguity, match="--column temperature"):
        fit("trace", {"a.csv": f"time_s,Temp 1 (C),Temp 2 (C)\n{rows}".encode()})


@needs_data
def test_the_fsri_log_has_a_ramp_of_5_5_and_a_runaway_at_1760_s(fit):
    raw = (DATA / "heater-9540a" / "Cell_Level_Experiment.csv").read_bytes()
    result = fit("trace", {"log.csv": raw}, base=None)
    assert result.figures["ramp_k_per_min"] == pytest.approx(5.5, abs=0.05)
    assert result.figures["runaway_time_s"] == 1760
    assert any("Cell 5" in warning for warning in result.warnings)
