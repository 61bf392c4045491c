"""Amiribavandpour's two cells with porous electrodes."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from scenarios.kinds.porous import figures
from scenarios.screening import published
from scenarios.validation import Comparison, Row

TITLE = "Amiribavandpour's porous-electrode cells"
METHOD = """PyBaMM's solver stands in for the thesis's circuit-analogy method. Chapter 5 prints the
pouch cell's design, but not its shape, kinetics or diffusivities; those of another NMC pouch cell
are used instead. Its contact resistance is fitted to the printed ohmic resistances. It is cooled by
radiation and by the 4 W/m²/K of Eq. 4-6. The radiation was added after seeing the published
temperature rises, so those rows count as fitted too."""
EXTRA = ("electrochem", "pybamm")
SLOW = True

_POUCH = "amiribavandpour-pouch"
_COLD = (
    "The thesis's cell is limited by diffusion in the cold, with diffusivities that it does not "
    "print. With the assumed diffusivities the model's cell is not limited in this way, and its "
    "own heat warms it by {:.0f} K."
)


def rows(data: Path) -> Iterator[Row]:
    paper = Comparison("amiribavandpour-2017, section 5-3-1", "fitted", _POUCH)
    for rate, rise in ((1, 12), (2, 21)):
        ours = published.end_rise(published.solved(f"{_POUCH}-{rate}c"))
        yield paper.near(f"Rise at {rate}C", rise, ours, "K", relative=0.25)

    paper = Comparison("amiribavandpour-2017, section 5-4-1", "fitted", _POUCH)
    for suffix, ambient, leader in (("", "20", "ohmic"), ("-cold", "−10", "kinetic")):
        parts = figures.area_resistances(published.solved(f"{_POUCH}-0.2c{suffix}").run)
        quantity = f"The {leader} resistance leads at 0.2C and {ambient} °C"
        yield paper.fact(quantity, True, parts[leader] == max(parts.values()))

    paper = Comparison("amiribavandpour-2017, section 5-4-1", "predicted", _POUCH)
    cold = published.solved(f"{_POUCH}-2c-cold")
    quantity, reason = "Charge delivered at 2C and −10 °C", _COLD.format(published.end_rise(cold))
    yield paper.near(quantity, 1.5, published.delivered(cold), "Ah", relative=0.25, reason=reason)

    paper = Comparison("amiribavandpour-2017, section 4-4-1", "predicted", "amiribavandpour-26650")
    pack = published.solved("amiribavandpour-4s4p").run["unit_temperature"][:, -1]
    yield paper.fact(
        "A middle cell of the 4S4P pack is the hottest", True, pack.argmax() in (5, 6, 9, 10)
    )
    yield from _convergence()


def _convergence() -> Iterator[Row]:
    """Against the thesis's own measure of its method: 0.096 % from the measured voltage."""
    paper = Comparison("amiribavandpour-2017, section 3-3", "solver", "amiribavandpour-26650")
    fine = published.solved("amiribavandpour-26650-1c", mesh="fine").run
    times = np.linspace(0, 0.99 * fine.time[-1], 200)
    reference = np.interp(times, fine.time, fine["voltage"][0])
    for mesh in ("coarse", "standard"):
        run = published.solved("amiribavandpour-26650-1c", mesh=mesh).run
        error = np.abs(np.interp(times, run.time, run["voltage"][0]) / reference - 1).mean()
        quantity = f"Mean voltage error at 1C, {mesh} against fine mesh"
        yield paper.between(quantity, None, 0.096, 100 * error, "%")
