"""Solves in which the salt piles up or runs out, or a particle's surface fills or empties."""

import numpy as np
import pytest

from kinetics.electrochemistry.engine import pybamm
from kinetics.load import Stop
from scenarios import parse_case
from scenarios.kinds.porous.base import chemistry_of

POUCH = "amiribavandpour-pouch"
LG_M50 = {"base": "kim-2007", "mass": "69 g", "electrochemistry": "Chen2020"}
LG_M50 |= {"shape": {"kind": "cylinder", "diameter": "21 mm", "height": "70 mm"}}
SLOW = pytest.mark.slow


def case(load, cell=POUCH, **more):
    scenario = {"kind": "electrochemical", "load": load, "mesh": "coarse"} | more
    return parse_case({"cell": cell, "scenario": scenario})


def cold(celsius, film):
    return {"ambient": f"{celsius} °C", "convection": f"{film} W/m^2/K"}


@pytest.mark.parametrize(
    ("cell", "rate", "keys"),
    [
        (POUCH, 2, cold(-10, 60)),
        pytest.param(POUCH, 1, cold(-10, 30), marks=SLOW),
        pytest.param(POUCH, 2, {"ambient": "0 °C", "coupling": "decoupled"}, marks=SLOW),
        pytest.param("xu-2015", 0.3, cold(-25, 30), marks=SLOW),
    ],
)
def test_a_cold_discharge_reaches_its_cut_off(cell, rate, keys):
    assert case({"c_rate": rate}, cell, **keys).simulate().run.stop == Stop.LOW_VOLTAGE


@pytest.mark.parametrize("cell", [POUCH, pytest.param(LG_M50, marks=SLOW)])
def test_a_hard_short_is_followed_until_the_cell_is_too_hot(cell):
    run = case({"short_resistance": "10 mohm"}, cell).simulate().run
    assert run.stop == Stop.TOO_HOT
    lost = np.trapezoid(((run["open_circuit"] - run["voltage"]) * run["current"])[0], run.time)
    heat = np.trapezoid((run["electrical_heat"] - run["reversible_heat"])[0], run.time)
    assert 2 / 3 * lost < heat < lost  # the rest is still stored in the particles' gradients


@SLOW
def test_a_soft_short_draws_the_lithium_that_the_anode_holds():
    held = 0.728 * 80e-6 * 3.6 / 39 * 28746 / 1.15 * 96485
    run = case({"short_resistance": "80 mohm"}, convection="100 W/m^2/K").simulate().run
    assert run.stop == Stop.EMPTY
    assert run["charge"][0, -1] == pytest.approx(held, rel=2e-3)


def test_the_salts_diffusivity_is_valoen_and_reimers_until_near_its_pole():
    function = chemistry_of(case({"c_rate": 1})).values["Electrolyte diffusivity [m2.s-1]"]

    def at(molar, kelvin):
        return function(pybamm().Scalar(1e3 * molar), pybamm().Scalar(kelvin)).evaluate()

    assert at(1, 294) == pytest.approx(10 ** (-8.43 - 54 / 60 - 0.22), abs=1e-16)
    assert 0 < at(9, 270) <= at(4, 270)
    assert 0 < at(1, 233) <= at(1, 263)
