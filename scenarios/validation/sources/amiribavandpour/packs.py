"""Amiribavandpour's 4S4P pack on four drive cycles and with its fan, and the large pack."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from scenarios.calibration import packs
from scenarios.case import parse_case
from scenarios.cells.cell import Cell
from scenarios.fitting.reduction import reduce_cell
from scenarios.inputs.units import celsius
from scenarios.screening import published
from scenarios.validation import Comparison, Row

TITLE = "Amiribavandpour's packs on drive cycles"
METHOD = """The cell is the circuit that `tcrit reduce` makes of the thesis's porous-electrode cell,
on the coarse mesh. As in the thesis, the air between the cells cools them at 4 W/m²/K, besides what
they conduct to the casing. The thesis shows its currents only as a figure. Tcrit therefore turns
the default vehicle's power on each cycle into a current, with the same mean C-rate for all cycles,
and repeats it until the cut-off. That C-rate is fitted to the rise on UDDS with no fan. The fan's
free section is not printed, and 16 × 65 mm was chosen with the published rises known. Tcrit's fan
adds to the 4 W/m²/K and its air warms, whereas the thesis's replaces it and its air does not. The
gap of 2 mm and the large pack as one square of 64 cells are assumed. Each figure is the peak of a
middle cell, where the thesis has its thermocouple, or of the large pack's hottest cell. It must be
within 25 % of the published rise. All rows count as fitted, because the model's form was changed
after they were seen."""
DATA = ("drive-cycles/udds.csv", "drive-cycles/hwfet.csv")
EXTRA = ("electrochem", "pybamm")
SLOW = True

_CELL = "amiribavandpour-26650"
_SECTION = 16 * 65  # of one fan's air, mm²
_MIDDLE = 5  # a cell of the small pack
_CURRENTS = (
    "The thesis shows each cycle's current only as a figure, and calls ECE-15 the most aggressive. "
    "The published rise needs a mean of {needed:.2g}C, against the {rate:g}C fitted on UDDS."
)
_LARGE = (
    "The published value is the thesis's own simulation, with a current and a layout that it does "
    "not print. On the load fitted to the small pack, cells that lose no heat at all rise by "
    "{adiabatic:.1f} K, against the published {rise:.1f} K. The large pack would have to keep "
    "{large:.0%} of that heat, where the measured small pack, with {cooling}, kept {small:.0%} at "
    "20 °C."
)
_MORE_HEAT = (
    " No layout keeps more than all of it, so the thesis's cells make more heat than Tcrit's. "
    "Their rise also grows with the ambient temperature, while Tcrit's falls."
)


@dataclass(frozen=True)
class _Pack:
    cell: dict[str, Any]
    speed: str
    rate: float = 0.0
    ambient: float = 20
    fan: float = 0  # CFM for each 16 cells
    large: bool = False

    def keys(self) -> dict[str, Any]:
        keys = packs.amiribavandpour(self.speed, self.rate, self.ambient, self.fan, self.large)
        keys["scenario"]["fan"]["section"] = f"{_SECTION * (4 if self.large else 1)} mm^2"
        keys["scenario"]["cell_cooling"] = "4 W/m^2/K"
        return keys | {"cell": self.cell | {"emissivity": 0}}

    def rise(self, **changes: Any) -> float:
        keys = self.keys()
        keys["scenario"] |= changes
        cells = parse_case(keys).simulate().cells
        assert cells
        peak = cells.peak_mean.max() if self.large else cells.peak_mean[_MIDDLE]
        return float(celsius(peak)) - self.ambient

    def adiabatic_rise(self) -> float:
        none = "0 W/m^2/K"
        return self.rise(casing=None, fan=None, convection=none, cell_cooling=none)

    def rate_for(self, rise: float) -> float:
        from scipy.optimize import brentq

        found = brentq(lambda rate: replace(self, rate=rate).rise() - rise, 0.1, 0.6, xtol=5e-4)
        return round(float(found), 3)


def rows(data: Path) -> Iterator[Row]:
    udds, highway = ((data / name).read_text(encoding="utf-8") for name in DATA)
    cell: Cell = published.PAPER_CASES[f"{_CELL}-1c"].case().cell
    pack = _Pack(reduce_cell(cell, "coarse").cell, udds)
    pack = replace(pack, rate=pack.rate_for(5.26))

    paper = Comparison("amiribavandpour-2017, Fig. 4-7", "fitted", _CELL)
    yield paper.near(
        f"UDDS at a mean of {pack.rate:g}C: rise", 5.26, pack.rise(), "K", relative=0.25
    )
    for name, speed, rise in (
        ("Japan's 10-15 mode", "japan-10-15", 6.90),
        ("ECE-15", "ece-15", 9.15),
        ("The highway cycle", highway, 4.36),
    ):
        other = replace(pack, speed=speed)
        yield paper.near(
            f"{name}: rise",
            rise,
            other.rise(),
            "K",
            relative=0.25,
            reason=_CURRENTS.format(needed=other.rate_for(rise), rate=pack.rate),
            unsafe="below",
            underdetermined=True,
        )
    paper = Comparison("amiribavandpour-2017, Fig. 4-9", "fitted", _CELL)
    for name, flow, rise in (("medium", 2.1, 3.40), ("full", 5.4, 2.15)):
        ours = replace(pack, fan=flow).rise()
        yield paper.near(f"UDDS, {name} fan: rise", rise, ours, "K", relative=0.25)
    yield from _large(pack)


def _large(small: _Pack) -> Iterator[Row]:
    paper = Comparison("amiribavandpour-2017, Fig. 4-13", "fitted", _CELL, measured=False)
    adiabatic = {each: replace(small, ambient=each).adiabatic_rise() for each in (20, 30, 40)}
    for fan, name, cooling, measured, ends in (
        (0.0, "no fan", "no fan either", 5.26, (38.47, 49.58, 60.34)),
        (5.4, "full fans", "the same fan", 2.15, (27.69, 38.93, 49.01)),
    ):
        for ambient, end in zip(adiabatic, ends, strict=True):
            rise = round(end - ambient, 2)
            reason = _LARGE.format(
                adiabatic=adiabatic[ambient],
                rise=rise,
                large=rise / adiabatic[ambient],
                cooling=cooling,
                small=measured / adiabatic[20],
            )
            yield paper.near(
                f"Large pack on UDDS at {ambient} °C, {name}: rise",
                rise,
                replace(small, ambient=ambient, fan=fan, large=True).rise(),
                "K",
                relative=0.25,
                reason=reason.replace("%", " %") + _MORE_HEAT * (rise > adiabatic[ambient]),
                unsafe="below",
                underdetermined=True,
            )
