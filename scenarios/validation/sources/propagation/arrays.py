"""Arrays of cylindrical cells in which a runaway spread, from the literature table."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from scenarios.case import Case, parse_case
from scenarios.screening.single import screen
from scenarios.validation import Comparison, Row
from scenarios.validation.spreading import spreading

SLOW = True
TITLE = "Propagation in arrays of cylindrical cells"
METHOD = """Tests from the literature table, so second-hand. Each is a module of datasheet cells at
25 °C with every default, and an ideal heater of the stated power on one cell. The touching square
is one of two series to which the heat that passes between cylinders was fitted. The others' gaps
were known when the shares of the ejecta were assumed, and cans in a casing keep the greater contact
with the enclosed array's result in view. Few rows state a gap: where none is stated, the cans are
taken to touch. The stacked pairs lay one above the other, and the table records only that each test
had a runaway and a fire, so they are counted as tests that spread. The enclosure's steel is assumed
to be 3 mm thick, and one cell is heated where the test heated two. A delay is the median of those
of 128 sampled tests that spread, and must lie within a factor of 2 of those measured. Every test
had a fire or an explosion, and the model has no flames. Rows 1539 to 1545 and 2325 to 2331 state
gaps too, but appear to be simulations."""

_SOONER = (
    "The model spreads sooner, which is on the safe side. It starts a cell's short as soon as the "
    "layer under the can is hot enough."
)
_LATER = (
    "The model spreads later, which is on the unsafe side for a required delay. The test had "
    "flames, which the model leaves out."
)
_ENCLOSURE = {"solid": "steel", "thickness": "3 mm", "vent_area": "201 mm^2"}


class Array(NamedTuple):
    source: str
    name: str
    cell: str  # its chemistry, format and Ah
    soc: int  # %
    size: tuple[int, int]
    gap: float  # mm
    power: float  # W
    delays: tuple[float, float] | None = None  # the least and the most to the second runaway, s
    heated: int = 1
    casing: dict[str, Any] | None = None

    def case(self) -> Case:
        chemistry, form, capacity = self.cell.split()
        sheet = {"chemistry": chemistry, "format": form, "capacity": f"{capacity} Ah"}
        scenario = {
            "kind": "module",
            "rows": self.size[0],
            "columns": self.size[1],
            "gap": f"{self.gap} mm",
            "casing": self.casing,
            "trigger": {"kind": "heater", "cell": self.heated, "power": f"{self.power} W"},
            "duration": "1 h",
        }
        keys = {"cell": {"datasheet": sheet}, "soc": f"{self.soc} %", "scenario": scenario}
        return parse_case(keys)


_FOUR = "doi 10.1007/s10694-020-00984-0, rows 2639 to 2650"
_THREE = "doi 10.1016/j.ijthermalsci.2025.110047, rows 785 to 787"
_STACKED = "doi 10.1016/j.applthermaleng.2021.117399, rows 857 to 861"
_TAPED = "doi 10.1016/j.jlp.2024.105407, row 544"
_BLANK = "doi 10.1016/j.energy.2021.122087, row 205"
_CASED = "doi 10.1016/j.est.2024.115042, rows 1608 to 1611"
_NMC, _NCA = "nmc 18650 2.6", "nca 18650 3.5"
ARRAYS = (
    Array(_FOUR, "Four NMC 18650s in a square", _NMC, 100, (2, 2), 0, 200, (106, 117)),
    Array(_FOUR, "Four NMC 18650s in a row", _NMC, 100, (1, 4), 0, 200, (116, 116)),
    Array(_THREE, "Three NMC 21700s, 2 mm apart", "nmc 21700 5", 85, (1, 3), 2, 100, (3, 3), 2),
    Array(_STACKED, "Two stacked NCA 18650s, 4 mm apart", _NCA, 100, (1, 2), 4, 30),
    Array(_STACKED, "Two stacked NCA 18650s, 6 mm apart", _NCA, 100, (1, 2), 6, 30),
    Array(_STACKED, "Two stacked NCA 18650s, 4 mm apart at 80 % SOC", _NCA, 80, (1, 2), 4, 30),
    Array(_STACKED, "Two stacked NCA 18650s, 6 mm apart at 80 % SOC", _NCA, 80, (1, 2), 6, 30),
    Array(_TAPED, "Three touching NCA 18650s at 75 % SOC", _NCA, 75, (1, 3), 0, 150),
    Array(_BLANK, "Four 18650s at 75 % SOC, taken as NMC", _NMC, 75, (1, 4), 0, 200, (143, 143)),
    Array(
        _CASED,
        "25 NCA 18650s in steel",
        "nca 18650 3.2",
        100,
        (5, 5),
        0,
        58,
        (10, 75),
        13,
        _ENCLOSURE,
    ),
)


def rows(data: Path) -> Iterator[Row]:
    for array in ARRAYS:
        paper = Comparison(array.source, "fitted" if array is ARRAYS[0] else "left_out")
        case = array.case()
        verdict = screen(case).verdict
        yield paper.fact(f"{array.name}: given a pass", False, verdict == "pass")
        if array.delays:
            found, (least, most) = spreading(case), array.delays
            delay = found.delay()
            yield paper.between(
                f"{array.name}: delay, at a chance of {100 * found.chance:.0f} %",
                least / 2,
                2 * most,
                delay,
                "s",
                around=(least + most) / 2,
                reason=_SOONER if delay and delay < least else _LATER,
                unsafe="above",
            )
