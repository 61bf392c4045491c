"""The charge that Amiribavandpour's pouch cells deliver on drive cycles in the cold."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from scenarios.screening import published
from scenarios.validation import Comparison, Row

TITLE = "Amiribavandpour's pouch cells on drive cycles in the cold"
METHOD = """Table 5-2 gives the charge that four cells in series deliver down to 12.5 V, as a share
of that at 20 °C. Tcrit simulates one cell in place of the four, on the coarse mesh and down to
3.125 V. The thesis does not print its currents, so they follow the power of Tcrit's default car,
scaled to a mean of 0.3C. Nothing is fitted to the table. Its rows at 0.1C are not run."""
EXTRA = ("electrochem", "pybamm")
SLOW = True

_SHARES = {"ece-15": {0: 32, -10: 13}, "japan-10-15": {0: 35, -10: 15}}  # % by °C
_NAMES = {"ece-15": "ECE-15", "japan-10-15": "Japan's 10-15 mode"}
_PEAKS = (
    "The cut-off is met in an acceleration, at {0.last_rate:.1f}C after {0.time:.0f} s, so the "
    "peaks of current decide how much charge is drawn. Those peaks come from an assumed car. The "
    "cell's kinetics are assumed too, and its contact resistance was fitted at 0.2C."
)


class _Discharge(NamedTuple):
    charge: float  # Ah
    time: float  # s
    last_rate: float  # C


def rows(data: Path) -> Iterator[Row]:
    paper = Comparison("amiribavandpour-2017, Table 5-2", "predicted", "amiribavandpour-pouch")
    for cycle, shares in _SHARES.items():
        warm = _discharge(cycle, 20)
        for ambient, share in shares.items():
            cold = _discharge(cycle, ambient)
            ours = 100 * cold.charge / warm.charge
            quantity = f"Charge on {_NAMES[cycle]} at {ambient} °C".replace(" -", " −")
            reason = _PEAKS.format(cold)
            yield paper.near(quantity, share, ours, "%", relative=0.25, reason=reason)


def _discharge(cycle: str, ambient: int) -> _Discharge:
    load = {"speed": cycle, "mean_c_rate": 0.3, "repeat": "until_cut_off", "min_voltage": "3.125 V"}
    found = published.solved(
        "amiribavandpour-pouch-1c", load=load, ambient=f"{ambient} °C", mesh="coarse"
    )
    rate = 3600 * found.run["current"][0, -1] / found.run.capacity
    return _Discharge(published.delivered(found), found.run.time[-1], rate)
