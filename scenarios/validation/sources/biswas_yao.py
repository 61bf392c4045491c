"""Biswas and Yao's joints, the time constant of their pack, and its entropic heat."""

import math
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from kinetics.network.cooling import Face, joint_conductance
from scenarios.calibration import packs
from scenarios.case import parse_case
from scenarios.validation import Comparison, Row

TITLE = "Biswas and Yao's 48 V pack"
METHOD = """Table 3.3 gives the cell no roughness or hardness, and the grease a range. The values
0.4 µm, polypropylene's hardness and 0.4 W/m/K were chosen to meet Table 5.1 at 1 bar, so those rows
are fitted. The pack is that of examples/pack-48v.yaml, whose air speed gives the thesis's 12.5
W/m²/K through the casing. The cell's tables are only figures in the thesis, so biswas-yao-2016 has
stand-ins, whose entropic coefficient was made to change sign at 45 % charge: the rows on it show
only that the heat has the right sign. No tolerance is published, and 5 % is taken. The comparison
of two RC pairs with none is among the rows of ncr18650pf."""

_CELL, _PLASTIC = Face(0.8, 107.877e6, 0.4e-6), Face(0.14, 107.877e6, 0.8e-6)
_PLATE = Face(201, 1094e6, 0.4e-6)
_JOINTS = (
    ("Cell and polypropylene", _CELL, _PLASTIC, None, 8508.8, 70.9),
    ("Plate and polypropylene, greased", _PLATE, _PLASTIC, 0.4, 148230, 75849),
    ("Cell and plate, greased", _CELL, _PLATE, 0.4, 234380, 119930),
)
_VACUUM = (
    "The thesis seems to put the contact pressure into Eq. 3.16, where the gas pressure belongs, "
    "which treats the joint as a vacuum. Here the air in the joint stays at one atmosphere. The "
    "next row follows the thesis."
)
_MORE_MASS = (
    "The thesis's Eq. 5.2 counts only the cells' heat capacity and takes them at one temperature. "
    "The simulated pack also has plates and a casing, and its inner cells cool by their edges "
    "alone."
)


def rows(data: Path) -> Iterator[Row]:
    unit = "W/m²/K"
    fitted = Comparison("biswas-yao-2016, Table 5.1", "fitted")
    predicted = Comparison("biswas-yao-2016, Table 5.1", "predicted")
    for name, one, other, grease, pressed, loose in _JOINTS:
        model = joint_conductance(one, other, 1e5, grease)
        yield fitted.near(f"{name}, 1 bar", pressed, model, unit, relative=0.05)
        model = joint_conductance(one, other, 100, grease)
        yield predicted.near(f"{name}, 100 Pa", loose, model, unit, relative=0.05, reason=_VACUUM)
        if grease is None:
            model = joint_conductance(one, other, 100, gas_pressure=100)
            yield fitted.near(f"{name}, with its air at 100 Pa", loose, model, unit, relative=0.05)

    cooling = packs.biswas_yao({"current": "0 A"}, 0.5, duration="3 h", initial_temperature="35 °C")
    case = parse_case(cooling)
    solution = case.simulate(trace=True)
    assert solution.trace
    means = [solution.trace[f"cell_{number}_temperature"] for number in range(1, 14)]
    excess = np.mean(means, axis=0) - 298.15
    seconds = np.interp(-10 / math.e, -excess, solution.trace["time"])
    lumped = 13 * case.cell.mass * case.cell.specific_heat / (0.44677 * 0.1276 + 12.5 * 0.1038)
    section = "biswas-yao-2016, section 5.2.4"
    yield Comparison(section, "solver").near(
        "Time constant by Eq. 5.2", 3528, lumped, "s", relative=0.05
    )
    yield Comparison(section, "predicted").near(
        "Time constant of the simulated pack", 3528, seconds, "s", relative=0.05, reason=_MORE_MASS
    )

    discharge = {"cell": "biswas-yao-2016", "soc": 0.89, "scenario": {"kind": "load", "c_rate": 2}}
    trace = parse_case(discharge).simulate(trace=True).trace
    assert trace
    watts = trace["reversible_heating_w"][trace["current"] > 1]
    signs = np.sign(watts[watts != 0])
    yield Comparison("biswas-yao-2016, Fig. 5.11", "fitted", "biswas-yao-2016").fact(
        "At 2C the entropic heat first cools, changes sign once, and warms (stand-in table)",
        True,
        signs[0] < 0 and np.count_nonzero(np.diff(signs)) == 1,
    )
