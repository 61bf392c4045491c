"""The abuse tests of the NCR18650B in chapter 5 of Özdemir's thesis (2022), and their simulation.

Times are in s and temperatures in °C.
"""

from dataclasses import dataclass
from functools import cache

from scenarios.case import Case, parse_case
from scenarios.cells.cell import Cell
from scenarios.inputs import paths
from scenarios.inputs.units import celsius
from scenarios.screening import figures

# Oven and cell heat together. The thesis prints no ramp, but it was near this, K/min.
RAMP = 5.0
ROOM = 25.0  # where the starting temperature is not printed


@dataclass(frozen=True)
class Observed:
    """What a test or its simulation showed. NaN is for what did not happen."""

    vent_time: float
    vent_temperature: float
    cooling: float  # by the vent, K
    runaway_time: float
    runaway_temperature: float
    peak: float


@dataclass(frozen=True)
class OvenTest:
    figure: str
    soc: float
    oven: float
    start: float
    measured: Observed

    @property
    def label(self) -> str:
        return f"{'Charged' if self.soc else 'Empty'}, {self.oven} °C oven from {self.start:g} °C"

    def case(self, cell: Cell, ramp: float = RAMP) -> Case:
        case = oven_case(cell, self.soc, self.oven, self.start)
        return paths.replace(case, "scenario.ramp", ramp / 60)


_NAN = float("nan")
# A charged cell's dip is "instant and tiny", which is taken as 1 K. Its fire hid the peak.
CHARGED = (  # Table 5.7
    OvenTest("5.12a", 1, 155, 21.2, Observed(1858, 153.8, 1, 2771, 199.4, _NAN)),
    OvenTest("5.12b", 1, 155, 28.5, Observed(1871, 136.8, 1, 2810, 200.7, _NAN)),
    OvenTest("5.12c", 1, 185, 23.0, Observed(1816, 150.9, 1, 2299, 198.9, _NAN)),
    OvenTest("5.12d", 1, 185, 21.0, Observed(1806, 148.6, 1, 2254, 200.8, _NAN)),
)
EMPTY = (  # Table 5.6. The last cell had been heated before.
    OvenTest("5.10e", 0, 185, 28.4, Observed(2237, 169.4, 9, _NAN, _NAN, 214.1)),
    OvenTest("5.11a", 0, 185, 22.8, Observed(1897, 158.2, 9, 2543, 248.5, 359.7)),
    OvenTest("5.10f", 0, 200, 28.8, Observed(2336, 169.1, 9, _NAN, _NAN, 240.6)),
    OvenTest("5.11b", 0, 200, 23.1, Observed(2076, 174.9, 3.9, 2754, 263, 298.1)),
)
HELD = OvenTest("5.10d", 0, 150, ROOM, Observed(6000, _NAN, 8.5, _NAN, _NAN, _NAN))


def oven_case(cell: Cell, soc: float, oven: float, start: float = ROOM) -> Case:
    """For 5 h, as the longest tests lasted."""
    return _oven(soc, oven, start).model_copy(update={"cell": cell})


def heater_case(cell: Cell, soc: float) -> Case:
    """With all of the 30 W entering the cell: the net power is not printed."""
    return _heater(soc).model_copy(update={"cell": cell})


def stepped_case(cell: Cell) -> Case:
    """The test `HELD` in full: on to 170 °C after 9000 s and to 190 °C after 13,000 s, for 5 h."""
    steps = [
        {"temperature": f"{oven} °C", "ramp": f"{RAMP} K/min", "hold": f"{hold} s"}
        for oven, hold in ((150, 7500), (170, 3760), (190, 4760))
    ]
    return parse_case({"cell": cell, "soc": 0, "scenario": {"kind": "oven", "steps": steps}})


def observe(case: Case) -> Observed:
    solution = case.simulate(trace=True)
    vent, runaway, peak = (solution.events[name] for name in ("vent", "runaway", "peak"))
    return Observed(
        vent_time=vent.time[0],
        vent_temperature=celsius(vent.temperature[0]),
        cooling=figures.vent_cooling(solution),
        runaway_time=runaway.time[0],
        runaway_temperature=celsius(runaway.temperature[0]),
        peak=celsius(peak.temperature[0]),
    )


@cache
def _oven(soc: float, oven: float, start: float) -> Case:
    scenario = {"kind": "oven", "temperature": f"{oven} °C", "ramp": f"{RAMP} K/min"}
    scenario |= {"initial_temperature": f"{start} °C", "duration": "5 h"}
    return parse_case({"cell": "kim-2007", "soc": soc, "scenario": scenario})


@cache
def _heater(soc: float) -> Case:
    scenario = {"kind": "heater", "power": "30 W", "duration": "20 min", "cut_off": "runaway"}
    return parse_case({"cell": "kim-2007", "soc": soc, "scenario": scenario})
