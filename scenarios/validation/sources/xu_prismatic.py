"""The prismatic LiFePO₄ cell of Xu et al."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from kinetics.electrochemistry.chemistry import LAYERS
from kinetics.electrochemistry.handover import LoadedSolution
from scenarios.cells.electrochemistry.parameter_sets import paper_set
from scenarios.kinds.porous import figures, places
from scenarios.screening import published
from scenarios.validation import Comparison, Row

TITLE = "Xu's prismatic cell"
METHOD = """Adiabatic discharges of a grid of porous-electrode units between two foils. Only the
rises of Fig. 4 are measurements; the other values are the paper's own simulation. The open-circuit
potentials and entropies appear only as figures, so substitutes are used. The graphite's entropy was
chosen to meet the rises, so the rows on the amount of heat are fitted. The tabs' size and the
paper's three places also appear only in figures. The tabs are assumed to be 15 by 15 mm, and the
places to lie on the centre line at 90, 50 and 10 % of the height. Early, middle and late are 5, 50
and 95 % of a discharge, as in the paper's maps. No tolerance is published, and 30 % is taken."""
EXTRA = ("electrochem", "pybamm")
SLOW = True

_CELL = "xu-2015"
_WIDTH, _HEIGHT = 0.07, 0.116
_NEAR, _MIDDLE, _FAR = ((_WIDTH / 2, share * _HEIGHT) for share in places.USUAL_HEIGHTS)
_UNDER_THE_POSITIVE_TAB = (0.75 * _WIDTH, _HEIGHT)
# Chosen after seeing Fig. 15's differences: one shape for all three rates.
_SLENDER = {"width": "5 mm", "length": "25 mm"}

Runs = dict[int, LoadedSolution]


def rows(data: Path) -> Iterator[Row]:
    runs = {rate: published.solved(f"xu-{rate}c") for rate in (1, 2, 5)}
    paper = _simulated("Figs. 12 and 18")
    opposite = published.solved("xu-1c-opposite")
    indices = [figures.uniformity_index(found.run).max() for found in (opposite, *runs.values())]
    yield paper.fact("Opposite tabs are more uniform", True, indices[0] < indices[1])
    yield paper.fact(
        "A faster discharge is less uniform", True, indices[1] < indices[2] < indices[3]
    )
    early, late = (_height_of_greatest_current(runs[1], time) for time in (180, 3420))
    yield paper.fact("The greatest current moves away from the tabs", True, late < 0.5 < early)
    yield from _order_of_places(runs)
    yield from _heat_at_a_place(runs)
    yield _foil_heat(runs[1])
    yield from _differences(runs)
    yield from _rises()


def _simulated(where: str) -> Comparison:
    return Comparison(f"xu-2015, {where}", "predicted", _CELL, measured=False)


def _of_layers(quantity: str) -> np.ndarray:
    entries = paper_set(_CELL).entries
    return np.array([float(entries[f"{layer} {quantity}"].value) for layer in LAYERS])


def _mean(found: LoadedSolution, values: np.ndarray) -> float:
    return np.trapezoid(values, found.run.time) / found.run.time[-1]


def _height_of_greatest_current(found: LoadedSolution, time: float) -> float:
    """As a share of the height. The units are counted from the bottom row."""
    density = found.run["current_density"][:, np.abs(found.run.time - time).argmin()]
    return (density.argmax() + 0.5) / len(density)


def _near_less_far(found: LoadedSolution, name: str) -> np.ndarray:
    """Early, in the middle and late."""
    near, far = (places.histories(found, place)[name] for place in (_NEAR, _FAR))
    return np.interp(np.array([0.05, 0.5, 0.95]) * found.run.time[-1], found.run.time, near - far)


def _order_of_places(runs: Runs) -> Iterator[Row]:
    early, middle, late = 1e3 * _near_less_far(runs[1], "overpotential_v")
    yield _simulated("Fig. 11").fact(
        "At 1C the greatest overpotential moves away from the tabs late in the discharge",
        True,
        min(early, middle) > 0 > late,
        reason=f"The place near the tabs leads by {early:.2f} mV early and by {late:.2f} mV late. "
        "When that lead ends depends on the slopes of the open-circuit potentials, for which "
        "substitutes are used.",
        unsafe="neither",
    )
    currents = [_near_less_far(runs[rate], "current_density_a_per_m2") for rate in (2, 5)]
    yield _simulated("Fig. 13").fact(
        "At 2C and 5C the current is greatest near the tabs early, and far from them late",
        True,
        all(each[0] > 0 > each[-1] for each in currents),
    )
    heats = [_near_less_far(found, "heat_kw_per_m3") for found in runs.values()]
    foils = [
        sum(rows for name, rows in places.heats(runs[1], place).items() if name.endswith("foil"))
        for place in (_NEAR, _FAR)
    ]
    in_foils = _mean(runs[1], np.array(foils[0] - foils[1]))
    yield _simulated("Fig. 14").fact(
        "The greatest heat moves away from the tabs late in the discharge",
        True,
        all(min(each[:2]) > 0 > each[-1] for each in heats),
        reason=f"Late at 1C the place near the tabs still makes {heats[0][-1]:.2f} kW/m³ more, "
        f"because its foils make {in_foils:.2f} kW/m³ more. The shift "
        "of the current is too small to outweigh that.",
        unsafe="neither",
    )


def _heat_at_a_place(runs: Runs) -> Iterator[Row]:
    paper = Comparison("xu-2015, Fig. 14", "fitted", _CELL, measured=False)
    heats = {rate: places.histories(runs[rate], _MIDDLE)["heat_kw_per_m3"] for rate in runs}

    def at(rate: int, time: float) -> float:
        return float(np.interp(time, runs[rate].run.time, heats[rate]))

    for rate, value in ((1, 10), (2, 40), (5, 200)):
        found = runs[rate]
        reason = (
            "The paper gives one round figure for a curve. The model's heat rises from "
            f"{heats[rate][0]:.3g} to {heats[rate][-1]:.3g} kW/m³, and is "
            f"{at(rate, found.run.time[-1] / 2):.3g} kW/m³ half-way. Its temperature rises are "
            "also higher than those measured."
        )
        yield paper.near(
            f"Mean heat in the middle of the sheet at {rate}C",
            value,
            _mean(found, heats[rate]),
            "kW/m³",
            relative=0.3,
            reason=reason,
            unsafe="below",
        )
    yield paper.fact(
        "At 1C and 2C the heat falls at first",
        True,
        at(1, 400) < at(1, 0) and at(2, 250) < at(2, 0),
        reason=f"At 1C it goes from {at(1, 0):.1f} to {at(1, 400):.1f} kW/m³ in the first 400 s. "
        "Its course depends on the entropies, for which substitutes are used.",
        unsafe="neither",
    )
    yield paper.fact(
        "At every rate the heat rises late in the discharge",
        True,
        all(at(rate, 3420 / rate) > at(rate, 2500 / rate) for rate in runs),
    )


def _foil_heat(found: LoadedSolution) -> Row:
    """Each layer's heat for its own volume, which favours the thin foils."""
    thicknesses = _of_layers("thickness [m]")
    names = ("negative_foil", "negative_electrode", "separator", "positive_electrode")
    heats = places.heats(found, _UNDER_THE_POSITIVE_TAB)
    means = np.array([_mean(found, heats[name]) for name in (*names, "positive_foil")])
    own = means * thicknesses.sum() / thicknesses
    return _simulated("Fig. 16").fact(
        "Near the tabs the positive foil is the greatest source of heat",
        True,
        own.argmax() == len(own) - 1,
        reason=f"With Table 2's foils, the positive one makes {own[-1]:.1f} kW/m³ of its own "
        f"volume at 1C, even in the unit under its tab. The positive electrode makes {own[-2]:.0f} "
        "kW/m³. The foil leads only where the current crowds into the tab, and neither the tab's "
        "size nor the paper's place is printed.",
        unsafe="below",
        underdetermined=True,
    )


def _differences(runs: Runs) -> Iterator[Row]:
    along = _of_layers("thickness [m]") @ _of_layers("thermal conductivity [W.m-1.K-1]")
    conductance = along * _WIDTH / _HEIGHT  # of one pair, from its top to its bottom
    for rate, found in runs.items():
        name = f"xu-{rate}c"
        (figure,) = published.PAPER_CASES[name].figures
        pairs = found.run.area / (_WIDTH * _HEIGHT)
        heat = _mean(found, found.run["link_heat"].sum(axis=0)) / pairs
        slender = figure.read(published.solved(name, mesh="coarse", tabs=_SLENDER))
        reason = (
            f"The foils and tabs of one electrode pair make {1e3 * heat:.2g} mW, and the pair "
            f"conducts {1e3 * conductance:.1f} mW/K from top to bottom. If all that heat entered "
            f"at the top edge, the difference would be {heat / conductance / 2:.2g} K. The "
            "published one needs a hotter tab, whose size is not printed: tabs of 5 by 25 mm "
            f"would give {slender:.2g} K."
        )
        yield _simulated("Fig. 15").near(
            f"{figure.quantity} at {rate}C",
            figure.published,
            figure.read(found),
            "K",
            relative=0.3,
            reason=reason,
            unsafe="below",
            underdetermined=True,
        )


def _rises() -> Iterator[Row]:
    paper = Comparison("xu-2015, Fig. 4", "fitted", _CELL)
    for rate in ("0.5", "1", "2"):
        name = f"xu-{rate}c-rise"
        (figure,) = published.PAPER_CASES[name].figures
        found = published.solved(name, rows=4, columns=2)  # the mean needs no finer a grid
        run, capacity = found.run, found.system.assembly.network.capacities.sum()
        reversible = np.trapezoid(run["reversible_heat"].sum(axis=0), run.time) / capacity
        for_an_error = 1e-5 * run["charge"][0, -1] * run["unit_temperature"].mean() / capacity
        reason = (
            f"{reversible:.1f} K of the rise is reversible heat. The paper gives the entropies "
            f"only as Fig. 3, and an error of 0.01 mV/K in their substitutes moves the rise by "
            f"{for_an_error:.2f} K. The model also lacks the heat capacity of the can, which is "
            "not printed."
        )
        yield paper.near(
            f"Mean rise at {rate}C",
            figure.published,
            figure.read(found),
            "K",
            relative=0.3,
            reason=reason,
            unsafe="below",
            underdetermined=True,
        )
