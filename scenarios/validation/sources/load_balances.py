"""That charge and energy are conserved under load, and Özdemir's heater test under load."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from kinetics.load import CircuitDelivery
from scenarios.calibration import packs
from scenarios.case import parse_case
from scenarios.validation import Comparison, Row

TITLE = "Balances under load, and Özdemir's lumped model"
METHOD = """The balances are those of the 4S4P pack on ECE-15, with scatter between its cells. The
energy delivered at the terminals is integrated from the trace. For Özdemir's heater test the cell
is ozdemir-2022-circuit, whose open-circuit voltage and resistance are substitutes for values that
the thesis shows only as figures. The level of that resistance was fitted to the surface temperature
that the thesis simulates at 1.5C, which is counted once, for the porous-electrode model."""
SLOW = True


def rows(data: Path) -> Iterator[Row]:
    keys = packs.amiribavandpour("ece-15", 1.0)
    keys["scenario"]["wiring"]["scatter"] = {"capacity": "2 %", "resistance": "10 %"}
    solution = parse_case(keys).simulate(trace=True)
    trace, delivery = solution.trace, solution.delivery
    assert trace
    assert isinstance(delivery, CircuitDelivery)
    pack, cells, totals = delivery.pack, delivery.cells, solution.totals
    drawn = np.trapezoid(trace["current"], trace["time"])
    lost = (delivery.duty.socs - cells["soc"]) @ cells["capacity"] / 4
    amperes, volts, spans = trace["current"], trace["voltage"], np.diff(trace["time"])
    delivered = np.trapezoid(amperes * volts, trace["time"])
    # Current and voltage are straight between rows, so their product is a parabola.
    delivered -= spans @ (np.diff(amperes) * np.diff(volts)) / 6
    gone = delivered + pack["ohmic"] + pack["polarisation"]
    released = sum(heat[0] for heat in solution.heat_released.values())
    stray = totals["heat_stored"][0] - totals["heat_received"][0] - released
    laws = Comparison("Conservation laws", "solver")
    for name, share in (
        ("Charge at the terminals against that gone from the cells", drawn / lost - 1),
        (
            "Energy delivered and made heat against the open-circuit energy",
            gone / pack["chemical"] - 1,
        ),
        ("Heat unaccounted for, of the electrical heat", stray / cells["heat_made"].sum()),
    ):
        yield laws.near(name, 0, round(100 * share, 4), "%", tolerance=0.1)

    yield from _heater_under_load()


def _heater_under_load() -> Iterator[Row]:
    cell = "ozdemir-2022-circuit"
    heater = {"kind": "heater", "power": "30 W", "duration": "10 min", "load": {"c_rate": 1.5}}
    solution = parse_case({"cell": cell, "scenario": heater}).simulate()
    assert isinstance(solution.delivery, CircuitDelivery)
    vent, runaway = (solution.events[name].time[0] for name in ("vent", "runaway"))
    figure = Comparison("ozdemir-2022, Fig. 5.6", "left_out", cell)
    yield figure.fact("30 W at 1.5C: vents, then runs away", True, vent < runaway)
    stop, pack = solution.delivery.stop_time, solution.delivery.pack
    yield figure.fact(
        "30 W at 1.5C: the current flows until the cell vents",
        True,
        stop >= vent - 1,
        reason="The model stops the current at 110 °C, where cells at rest lost their voltage in "
        f"slow ovens. That is {vent - stop:.0f} s before it vents. Until then the current makes "
        f"{(pack['ohmic'] + pack['polarisation']) / stop:.1f} W, beside the heater's 30 W.",
        unsafe="below",
    )
