"""The prismatic LiFePO₄ cell of Xu et al."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from kinetics.electrochemistry.handover import LoadedSolution
from scenarios.kinds.porous import figures
from scenarios.screening import published
from scenarios.validation import Comparison, Row

TITLE = "Xu's prismatic cell"
METHOD = """Adiabatic discharges of a grid of porous-electrode units between two foils. The tabs'
size is only in a figure: 15 by 15 mm is assumed. The open-circuit potentials and entropies also
appear only as figures, so substitutes are used. The rises of Fig. 4 are those at 0.5, 1 and 2C; the
differences of Fig. 15 are those at 1, 2 and 5C. The rows marked fitted test why the others miss,
and do not describe the cell as it ships."""
EXTRA = ("electrochem", "pybamm")
SLOW = True

# Chosen after seeing Fig. 15's differences: one shape for all three rates.
_SLENDER = {"width": "5 mm", "length": "25 mm"}


def rows(data: Path) -> Iterator[Row]:
    runs = {rate: published.solved(f"xu-{rate}c") for rate in (1, 2, 5)}
    paper = Comparison("xu-2015, Figs. 12 and 18", "predicted", "xu-2015")
    opposite = published.solved("xu-1c-opposite")
    indices = [figures.uniformity_index(found.run).max() for found in (opposite, *runs.values())]
    yield paper.fact("Opposite tabs are more uniform", True, indices[0] < indices[1])
    yield paper.fact(
        "A faster discharge is less uniform", True, indices[1] < indices[2] < indices[3]
    )
    early, late = (_height_of_greatest_current(runs[1], time) for time in (180, 3420))
    yield paper.fact("The greatest current moves away from the tabs", True, late < 0.5 < early)
    yield from _differences(runs)
    yield from _rises()


def _height_of_greatest_current(found: LoadedSolution, time: float) -> float:
    """As a share of the height. The units are counted from the bottom row."""
    density = found.run["current_density"][:, np.abs(found.run.time - time).argmin()]
    return (density.argmax() + 0.5) / len(density)


def _differences(runs: dict[int, LoadedSolution]) -> Iterator[Row]:
    paper = Comparison("xu-2015, Fig. 15", "predicted", "xu-2015")
    trial = Comparison("xu-2015, Fig. 15", "fitted")
    for rate, run in runs.items():
        name = f"xu-{rate}c"
        (figure,) = published.PAPER_CASES[name].figures
        flush = published.solved(name, mesh="coarse", tabs={"width": "15 mm"})
        reason = (
            "The difference is set by the positive tab, whose size is not printed. With no "
            f"protruding tab it is {figure.read(flush):.2g} K; for a slender one, see the next row."
        )
        quantity = f"{figure.quantity} at {rate}C"
        yield paper.near(
            quantity, figure.published, figure.read(run), "K", relative=0.3, reason=reason
        )
        slender = figure.read(published.solved(name, mesh="coarse", tabs=_SLENDER))
        quantity += ", with tabs of 5 by 25 mm"
        yield trial.near(quantity, figure.published, slender, "K", relative=0.3)


def _rises() -> Iterator[Row]:
    paper = Comparison("xu-2015, Fig. 4", "predicted", "xu-2015")
    trial = Comparison("xu-2015, Fig. 4", "fitted")
    for rate in ("0.5", "1", "2"):
        name = f"xu-{rate}c-rise"
        (figure,) = published.PAPER_CASES[name].figures
        found = published.solved(name, rows=4, columns=2)  # the mean needs no finer a grid
        run, capacity = found.run, found.system.assembly.network.capacities.sum()
        reversible = np.trapezoid(run["reversible_heat"].sum(axis=0), run.time) / capacity
        rise = figure.read(found)
        reason = (
            f"{reversible:.1f} K of the rise is reversible heat. That rests on assumed entropies, "
            f"since the paper gives them only as Fig. 3. See the next row."
        )
        yield paper.near(
            f"Mean rise at {rate}C", figure.published, rise, "K", relative=0.3, reason=reason
        )
        quantity = f"Mean rise at {rate}C, less the reversible heat"
        yield trial.near(quantity, figure.published, rise - reversible, "K", relative=0.3)
