"""The charge that Amiribavandpour's pouch cells deliver on drive cycles in the cold."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from kinetics.electrochemistry.handover import LoadedSolution
from kinetics.electrochemistry.porous import open_circuit_voltage
from kinetics.load import Stop
from scenarios.kinds.porous.base import chemistry_of
from scenarios.screening import published
from scenarios.validation import Comparison, Row

TITLE = "Amiribavandpour's pouch cells on drive cycles in the cold"
METHOD = """Table 5-2 gives the charge that four cells in series deliver down to 12.5 V, as a share
of that at 20 °C. Tcrit simulates one cell in place of the four, on the coarse mesh and down to
3.125 V. The thesis shows its currents only as a figure, so they follow the power of Tcrit's default
car, scaled to the table's mean C-rate. To save time, a discharge at 0.1C or at 20 °C begins at the
lowest tenth of the charge from which it lasts 1400 s, which is longer than any of the cycles. That
can move its end by about one cycle. Nothing is fitted to the table. Its caption names both
simulation and experiment but it gives one figure for each case, which is taken as measured. More
charge than was published counts as the unsafe side."""
DATA = ("drive-cycles/udds.csv", "drive-cycles/hwfet.csv")
EXTRA = ("electrochem", "pybamm")
SLOW = True

_CASE = published.PAPER_CASES["amiribavandpour-pouch-1c"]
_CUT_OFF, _CAPACITY, _SETTLED = 3.125, 3.6, 1400.0  # V, Ah and s
# % of the charge at 20 °C, by the mean C-rate, at 0 and at −10 °C.
_SHARES = {
    "ECE-15": {0.1: (42, 21), 0.3: (32, 13)},
    "UDDS": {0.1: (54, 35), 0.3: (43, 25)},
    "the highway cycle": {0.1: (65, 56), 0.3: (52, 48)},
    "Japan's 10-15 mode": {0.1: (45, 22), 0.3: (35, 15)},
}
_PEAKS = (
    "The cut-off is met at {rate:.2g}C, which takes the cell {ours:.2f} V below its "
    "open-circuit voltage. The published charge needs a drop of {theirs:.2f} V. The drop is set by "
    "the peaks of current and by the rate constants and diffusivities. Of these the thesis prints "
    "only activation energies."
)


class Discharge(NamedTuple):
    charge: float  # Ah
    last_rate: float  # C


def rows(data: Path) -> Iterator[Row]:
    udds, highway = ((data / name).read_text(encoding="utf-8") for name in DATA)
    paper = Comparison("amiribavandpour-2017, Table 5-2", "predicted", "amiribavandpour-pouch")
    for name, speed in zip(_SHARES, ("ece-15", udds, highway, "japan-10-15"), strict=True):
        for mean, shares in _SHARES[name].items():
            warm = discharge(speed, mean, 20).charge
            for ambient, share in zip((0, -10), shares, strict=True):
                cold = discharge(speed, mean, ambient)
                ours, theirs = _drop(cold.charge), _drop(warm * share / 100)
                yield paper.near(
                    f"Charge on {name} at {mean:g}C and {ambient} °C".replace(" -", " −"),
                    share,
                    100 * cold.charge / warm,
                    "%",
                    relative=0.25,
                    reason=_PEAKS.format(rate=cold.last_rate, ours=ours, theirs=theirs),
                    unsafe="above",
                    underdetermined=True,
                )


def discharge(speed: str, mean: float, ambient: int) -> Discharge:
    load = {"speed": speed, "mean_c_rate": mean, "repeat": "until_cut_off"}
    load |= {"min_voltage": f"{_CUT_OFF} V"}
    case = _CASE.case(load=load, ambient=f"{ambient} °C", mesh="coarse")
    is_long = mean == 0.1 or ambient == 20
    for tenths in range(1 if is_long else 10, 11):
        solution = case.model_copy(update={"soc": tenths / 10}).simulate()
        assert isinstance(solution, LoadedSolution)
        if (run := solution.run).time[-1] >= _SETTLED:
            break
    assert run.stop == Stop.LOW_VOLTAGE
    charge = (1 - tenths / 10) * _CAPACITY + run["charge"][0, -1] / 3600
    return Discharge(charge, run["current"][0, -1] / _CAPACITY)


def _drop(charge: float) -> float:
    """From the open-circuit voltage after so many Ah to the cut-off, V."""
    chemistry = chemistry_of(_CASE.case()).at_charge(1 - charge / _CAPACITY)
    return open_circuit_voltage(chemistry) - _CUT_OFF
