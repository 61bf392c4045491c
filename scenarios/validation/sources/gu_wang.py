"""Gu and Wang's tall LiMn₂O₄ cell."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from scenarios.screening import published
from scenarios.validation import Comparison, Row

TITLE = "Gu and Wang's tall cell"
METHOD = """A 3C discharge of the 50 cm cell from 25 °C, as 40 porous-electrode units between its
foils. The values are Table II's, with its misprints corrected. The paper prints neither its 1C
current nor its cut-off: 22.6 A/m² is the lithium that its anode holds, and 2.2 V is assumed."""
EXTRA = ("electrochem", "pybamm")
SLOW = True


def rows(data: Path) -> Iterator[Row]:
    paper = Comparison("gu-wang, Figs. 6 to 8", "predicted", "gu-wang")
    names = ("tabs", "sides", "short", "adiabatic", "decoupled", "isothermal")
    tabs, sides, short, coupled, decoupled, isothermal = (
        published.solved(f"gu-wang-{name}") for name in names
    )
    for figure in published.PAPER_CASES["gu-wang-tabs"].figures:
        quantity = f"{figure.quantity}, cooled through the tabs"
        yield paper.near(quantity, figure.published, figure.read(tabs), "K", relative=0.15)
    yield paper.between("Mean rise with side cooling", None, 15, published.end_rise(sides), "K")
    cooler = published.end_rise(short) < published.end_rise(tabs)
    yield paper.fact("A smaller aspect ratio gives a smaller rise", True, cooler)
    gain = 100 * (published.delivered(tabs) / published.delivered(isothermal) - 1)
    yield paper.between("Charge gained over the isothermal cell", 10, None, gain, "%")

    paper = Comparison("gu-wang, Fig. 2", "predicted", "gu-wang")
    times = np.linspace(0.05, 1, 50) * decoupled.run.time[-1]

    def excess(name: str) -> np.ndarray:
        both = (decoupled.run, coupled.run)
        return np.subtract(*(np.interp(times, run.time, run[name].mean(axis=0)) for run in both))

    yield paper.fact("The decoupled model is hotter", True, (excess("unit_temperature") > 0).all())
    yield paper.fact("The decoupled model's voltage is lower", True, (excess("voltage") < 0).all())
