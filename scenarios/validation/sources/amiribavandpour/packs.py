"""Amiribavandpour's 4S4P pack on four drive cycles and with its fan, and the large pack."""

from collections.abc import Iterator
from pathlib import Path

from scenarios.calibration import packs
from scenarios.case import parse_case
from scenarios.inputs.units import celsius
from scenarios.validation import Comparison, Row

TITLE = "Amiribavandpour's packs on drive cycles"
METHOD = """The cells are a123-26650, whose resistances come from another laboratory's test and
whose open-circuit voltage is a stand-in. The thesis shows its currents only as a figure. Tcrit
therefore turns the default vehicle's power on each cycle into a current, with the same mean C-rate
for all cycles, and repeats it until the cut-off. That C-rate is fitted to the rise of 5.26 K on
UDDS with no fan, and is the only value fitted. The gap of 2 mm, the fan's free section, and the
large pack as one square of 64 cells are assumed. Each figure is the hottest cell's peak, and must
be within 25 % of the published rise."""
DATA = ("drive-cycles/udds.csv", "drive-cycles/hwfet.csv")
SLOW = True

_CURRENTS = (
    "The thesis's currents are not printed. At the one low mean current that is assumed in their "
    "place, most of the heat is reversible and the same on every cycle, so the cycles differ far "
    "less than measured."
)
_FAN = (
    "The free section in Eq. 4-6 and the air's path are not printed. Here the air passes between "
    "all the cells, and cools them more than the measured pack's fan did. This errs on the unsafe "
    "side."
)
_LARGE = (
    "The published value is the thesis's own simulation, of a layout that it does not print, and "
    "its rise is 3.5 times the small pack's. A square of 64 cells keeps most of its cooling for "
    "each cell, through lid and floor. If the thesis is right, this errs on the unsafe side."
)


def rows(data: Path) -> Iterator[Row]:
    from scipy.optimize import brentq

    udds, highway = ((data / name).read_text(encoding="utf-8") for name in DATA)

    def peak(
        speed: str, rate: float, ambient: float = 20, fan: float = 0, large: bool = False
    ) -> float:
        case = parse_case(packs.amiribavandpour(speed, rate, ambient, fan, large))
        return float(celsius(case.simulate().events["peak"].temperature[0]))

    rate = round(brentq(lambda trial: peak(udds, trial) - 25.26, 0.05, 1.0, xtol=1e-3), 3)
    fan = "amiribavandpour-2017, Fig. 4-9"
    yield Comparison(fan, "fitted").near(
        f"UDDS at a mean of {rate:g}C, no fan: rise",
        5.26,
        peak(udds, rate) - 20,
        "K",
        relative=0.25,
    )
    for name, flow, rise in (("medium", 2.1, 3.40), ("full", 5.4, 2.15)):
        model = peak(udds, rate, fan=flow) - 20
        yield Comparison(fan, "predicted").near(
            f"UDDS, {name} fan: rise", rise, model, "K", relative=0.25, reason=_FAN
        )
    for name, speed, end in (
        ("UDDS", udds, 25.26),
        ("Japanese 10-15", "japan-10-15", 26.90),
        ("ECE-15", "ece-15", 29.15),
        ("Highway", highway, 24.36),
    ):
        cycles = Comparison(
            "amiribavandpour-2017, Fig. 4-7", "fitted" if speed is udds else "predicted"
        )
        model, allowed = peak(speed, rate), (end - 20) / 4
        yield cycles.near(
            f"{name}: end temperature", end, model, "°C", tolerance=allowed, reason=_CURRENTS
        )
    large = Comparison("amiribavandpour-2017, Fig. 4-13", "predicted")
    for ambient, end in ((20, 38.47), (30, 49.58), (40, 60.34)):
        model, allowed = peak(udds, rate, ambient, large=True), (end - ambient) / 4
        name = f"Large pack on UDDS at {ambient} °C: end temperature"
        yield large.near(name, end, model, "°C", tolerance=allowed, reason=_LARGE)
