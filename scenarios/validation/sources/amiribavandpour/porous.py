"""Amiribavandpour's pouch cell, with porous electrodes."""

from collections.abc import Iterator
from pathlib import Path

from scenarios.kinds.porous import figures
from scenarios.screening import published
from scenarios.validation import Comparison, Row

TITLE = "Amiribavandpour's porous-electrode cells"
METHOD = """PyBaMM's solver stands in for the thesis's circuit-analogy method. Chapter 5 prints the
pouch cell's design, but not its shape, kinetics or diffusivities; those of another NMC pouch cell
are used instead. Its contact resistance is fitted to the printed ohmic resistances. It is cooled by
radiation and by the 4 W/m²/K of Eq. 4-6. The radiation was added after seeing the published
temperature rises, so those rows count as fitted too. Its cut-off is an assumed 2.5 V, and not the
3.125 V a cell that the thesis prints for its pack. The resistances and the charge in the cold are
from the thesis's own simulation."""
EXTRA = ("electrochem", "pybamm")
SLOW = True

_POUCH = "amiribavandpour-pouch"
_COLD = (
    "The cut-off, the cooling and the cell's rate constants and diffusivities decide this charge. "
    "Of these the thesis prints only activation energies. The cell warms itself by {rise:.0f} K. "
    "It delivers {cooled:.1f} Ah with 60 W/m²/K, and {printed:.1f} Ah down to the pack's "
    "3.125 V in "
    "place of 2.5 V. From 20 to −10 °C, the substitutes make the kinetic resistance {kinetic:.1f} "
    "times as great and the concentration resistance {concentration:.1f} times, against the "
    "thesis's 30 and 10."
)


def rows(data: Path) -> Iterator[Row]:
    paper = Comparison("amiribavandpour-2017, section 5-3-1", "fitted", _POUCH)
    for rate, rise in ((1, 12), (2, 21)):
        ours = published.end_rise(published.solved(f"{_POUCH}-{rate}c"))
        yield paper.near(f"Rise at {rate}C", rise, ours, "K", relative=0.25)

    paper = Comparison("amiribavandpour-2017, section 5-4-1", "fitted", _POUCH, measured=False)
    warm, cold = (
        figures.area_resistances(published.solved(f"{_POUCH}-0.2c{suffix}").run)
        for suffix in ("", "-cold")
    )
    for parts, ambient, leader in ((warm, "20", "ohmic"), (cold, "−10", "kinetic")):
        quantity = f"The {leader} resistance leads at 0.2C and {ambient} °C"
        yield paper.fact(quantity, True, parts[leader] == max(parts.values()))

    name = f"{_POUCH}-2c-cold"
    hard = published.solved(name)
    reason = _COLD.format(
        rise=published.end_rise(hard),
        cooled=published.delivered(published.solved(name, convection="60 W/m^2/K")),
        printed=published.delivered(
            published.solved(name, load={"c_rate": 2, "min_voltage": "3.125 V"})
        ),
        **{part: cold[part] / warm[part] for part in warm},
    )
    yield paper.near(
        "Charge delivered at 2C and −10 °C",
        1.5,
        published.delivered(hard),
        "Ah",
        relative=0.25,
        reason=reason,
        unsafe="above",
        underdetermined=True,
    )
