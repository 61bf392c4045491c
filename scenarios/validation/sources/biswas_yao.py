"""Biswas and Yao's joints, and the time constant of their pack."""

import math
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from kinetics.network.cooling import Face, joint_conductance
from scenarios.calibration import packs
from scenarios.case import parse_case
from scenarios.validation import Comparison, Row

TITLE = "Biswas and Yao's 48 V pack"
METHOD = """Every published value here is the thesis's own calculation. Table 3.3 gives the cell no
roughness or hardness, and the grease a range. The values 0.4 µm and 0.4 W/m/K were taken from Table
5.1's two greased joints at 1 bar, which therefore have no rows, and polypropylene's hardness was
chosen to meet the dry one. The pack is that of examples/pack-48v.yaml, whose air speed was chosen
to give the thesis's 12.5 W/m²/K through the casing. The thesis's time constant is that of one node,
so the simulated cells are tied to one temperature. The pack as built cools more slowly, because its
inner cells lose heat by their edges alone. No tolerance is published, and 5 % is taken."""

CELL, PLASTIC = Face(0.8, 107.877e6, 0.4e-6), Face(0.14, 107.877e6, 0.8e-6)
PLATE, GREASE = Face(201, 1094e6, 0.4e-6), 0.4
_UNIT = "W/m²/K"

_CELL = "biswas-yao-2016"


def rows(data: Path) -> Iterator[Row]:
    table = "biswas-yao-2016, Table 5.1"
    dry = joint_conductance(CELL, PLASTIC, 1e5)
    yield Comparison(table, "fitted", _CELL, measured=False).near(
        "Cell and polypropylene, 1 bar", 8508.8, dry, _UNIT, relative=0.05
    )
    loose = Comparison(table, "left_out", _CELL, measured=False)
    evacuated = joint_conductance(CELL, PLASTIC, 100, gas_pressure=100)
    yield loose.near(
        "Cell and polypropylene, 100 Pa",
        70.9,
        joint_conductance(CELL, PLASTIC, 100),
        _UNIT,
        relative=0.05,
        reason="The thesis seems to put the contact pressure into Eq. 3.16, where the gas pressure "
        "belongs, which treats the joint as a vacuum. Here the air in the joint stays at one "
        f"atmosphere. With its air at 100 Pa, the joint would conduct {evacuated:.1f} {_UNIT}.",
        unsafe="above",
    )
    for name, other, published in (
        ("Plate and polypropylene", PLASTIC, 75849),
        ("Cell and plate", CELL, 119930),
    ):
        model = joint_conductance(PLATE, other, 100, GREASE)
        yield loose.near(f"{name}, greased, 100 Pa", published, model, _UNIT, relative=0.05)

    yield Comparison("biswas-yao-2016, section 5.2.4", "fitted", _CELL, measured=False).near(
        "Time constant of the pack, with its cells at one temperature",
        3528,
        _time_constant(),
        "s",
        relative=0.05,
    )


def _time_constant() -> float:
    """Heat passes freely from cell to cell, and meets the same resistances on its way out."""
    pack = packs.biswas_yao({"current": "0 A"}, 0.5, duration="3 h", initial_temperature="35 °C")
    pack["cell"] = {"base": pack["cell"], "conductivity": {"across": "400 W/m/K"}}
    pack["scenario"]["layers"] = [
        {"contact_resistance": "1e-6 m^2*K/W"} if "contact_resistance" in layer else layer
        for layer in pack["scenario"]["layers"]
    ]
    trace = parse_case(pack).simulate(trace=True).trace
    assert trace
    excess = np.mean([trace[f"cell_{n}_temperature"] for n in range(1, 14)], axis=0) - 298.15
    return float(np.interp(-10 / math.e, -excess, trace["time"]))
