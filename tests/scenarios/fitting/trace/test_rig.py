import numpy as np
import pytest
from scipy.integrate import solve_ivp

from scenarios import InputError, screen
from tests.calorimeters import ZERO, R, cell_of
from tests.cases import case

ENDS = np.pi * 0.018 * 0.009
BASE = cell_of([(1e12, 130, 400, 1, 1, 0)])
KNOWN = {"rig": "film", "convection": "14 W/m^2/K"}
RIG = {"rig_heat_capacity_j_per_k": 18, "rig_contact_w_per_k": 0.6, "rig_losses_w_per_k": 0.05}


def log_of(power, until, off=np.inf, factor=1.0):
    """The base cell's log, whose heater comes on after a minute, and its time of runaway."""
    capacity, contact, losses = RIG.values()

    def rates(t, y):
        cell, amount, heater, air = *y, 25 + ZERO
        own = factor * 1e12 * np.exp(-130e3 / R / cell) * max(amount, 0)
        loss = ENDS * (14 * (cell - air) + 0.8 * 5.670374e-8 * (cell**4 - air**4))
        passed = contact * (heater - cell)
        kept = power * (60 < t < off) - passed - losses * (heater - air)
        return [400 * own + (passed - loss) / 50, -own, kept / capacity]

    start, times = [25 + ZERO, 1, 25 + ZERO], np.arange(until)
    found = solve_ivp(rates, (0, until), start, "LSODA", times, rtol=1e-8, max_step=5)
    slopes = np.array([rates(t, y) for t, y in zip(found.t, found.y.T, strict=True)])
    quick = np.flatnonzero(np.minimum(slopes[:, 0], -400 * slopes[:, 1]) >= 1)
    cell = found.y[0] - ZERO + 0.1 * np.random.default_rng(0).normal(size=until)
    rows = "".join(f"{t},{value:.2f}\n" for t, value in enumerate(cell))
    return {"log.csv": f"time_s,cell temperature (C)\n{rows}".encode()}, next(iter(quick), None)


def test_a_log_that_goes_on_past_the_cut_off_gives_the_rig(fit):
    result = fit("trace", log_of(20, 1200, off=360)[0], BASE, power="20 W", **KNOWN)
    assert {key: result.figures[key] for key in RIG} == pytest.approx(RIG, rel=0.05)
    assert result.figures["heating_lasts_s"] == pytest.approx(300, abs=3)


def test_a_runaway_gives_the_rig_and_a_scenario_that_repeats_it(fit):
    files, runaway = log_of(30, 900, factor=5)
    result = fit("trace", files, BASE, power="30 W", **KNOWN)
    assert {key: result.figures[key] for key in RIG} == pytest.approx(RIG, rel=0.1)
    again = screen(case(result.scenario, result.cell))
    assert again.events["runaway"].time_s == pytest.approx(runaway - 60, rel=0.01)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"rig": "film"}, "electrical power"),
        ({"rig": "film", "power": "20 W", "exposure": "ramp"}, "constant power"),
        ({"vary": "rig.losses", "power": "20 W"}, "preset"),
        ({"rig": "film", "power": "20 W", "vary": "rig.loss"}, "losses"),
    ],
)
def test_a_rig_that_cannot_be_fitted_is_refused_with_the_cause(fit, options, cause):
    with pytest.raises(InputError, match=cause):
        fit("trace", log_of(20, 300)[0], BASE, **options)
