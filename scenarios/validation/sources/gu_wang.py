"""Gu and Wang's tall LiMn₂O₄ cell."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from kinetics.electrochemistry.handover import LoadedSolution
from scenarios.screening import published
from scenarios.validation import Comparison, Row

TITLE = "Gu and Wang's tall cell"
METHOD = """A 3C discharge of the 50 cm cell from 25 °C, as 40 porous-electrode units between its
foils. The values are Table II's, with its misprints corrected. The paper prints neither its 1C
current nor its cut-off: 22.6 A/m² is the lithium that its anode holds, and 2.2 V is assumed. Both
were chosen with the paper's results in view, so the rows that give a number are fitted. Every
published value is the paper's own simulation. The profiles are means over the height of the
adiabatic cell at 60 % depth of discharge, and a profile's unevenness is its range within each
electrode."""
EXTRA = ("electrochem", "pybamm")
SLOW = True


def rows(data: Path) -> Iterator[Row]:
    paper = Comparison("gu-wang, Figs. 6 and 8", "fitted", "gu-wang", measured=False)
    names = ("tabs", "sides", "short", "isothermal")
    tabs, sides, short, isothermal = (published.solved(f"gu-wang-{name}") for name in names)
    for figure in published.PAPER_CASES["gu-wang-tabs"].figures:
        quantity = f"{figure.quantity}, cooled through the tabs"
        yield paper.near(quantity, figure.published, figure.read(tabs), "K", relative=0.15)
    yield paper.between("Mean rise with side cooling", None, 15, published.end_rise(sides), "K")
    gain = 100 * (published.delivered(tabs) / published.delivered(isothermal) - 1)
    yield paper.between("Charge gained over the isothermal cell", 10, None, gain, "%")
    cooler = published.end_rise(short) < published.end_rise(tabs)
    yield _trend("Fig. 7").fact("A smaller aspect ratio gives a smaller rise", True, cooler)
    yield from _coupled_against_decoupled()


def _trend(where: str) -> Comparison:
    return Comparison(f"gu-wang, {where}", "predicted", "gu-wang", measured=False)


def _with_profiles(name: str) -> tuple[LoadedSolution, dict[str, Any]]:
    case = published.PAPER_CASES[name].case()
    solution = case.simulate(trace=True)
    assert isinstance(solution, LoadedSolution)
    (moment,) = case.scenario.summarise(case, solution).details["profiles"]["moments"]
    return solution, moment


def _coupled_against_decoupled() -> Iterator[Row]:
    (coupled, warm), (decoupled, cold) = map(
        _with_profiles, ("gu-wang-adiabatic", "gu-wang-decoupled")
    )
    paper = _trend("Fig. 2")
    times = np.linspace(0.05, 1, 50) * decoupled.run.time[-1]

    def excess(name: str) -> np.ndarray:
        both = (decoupled.run, coupled.run)
        return np.subtract(*(np.interp(times, run.time, run[name].mean(axis=0)) for run in both))

    yield paper.fact("The decoupled model is hotter", True, (excess("unit_temperature") > 0).all())
    yield paper.fact("The decoupled model's voltage is lower", True, (excess("voltage") < 0).all())

    def is_less(key: str, measure: Callable[..., np.ndarray] = np.ptp) -> bool:
        """Whether the coupled model's is, in both electrodes."""
        count = coupled.system.mesh.electrode
        ours, theirs = (
            measure([each[key][:count], each[key][-count:]], axis=1) for each in (warm, cold)
        )
        return bool((np.abs(ours) < np.abs(theirs)).all())

    paper = _trend("Fig. 4")
    yield paper.fact("The coupled model's salt is more uniform", True, is_less("salt_mol_per_l"))
    yield paper.fact(
        "The coupled model's lithium at the particles' surface is more uniform",
        True,
        is_less("surface_lithium_mol_per_l"),
    )
    paper = _trend("Fig. 5")
    yield paper.fact(
        "The coupled model's surface overpotential is smaller",
        True,
        is_less("surface_overpotential_v", np.mean),
    )
    yield paper.fact(
        "The coupled model's electrolyte potential is flatter",
        True,
        is_less("electrolyte_potential_v"),
    )
    reaction = "reaction_current_a_per_cm3"
    count = coupled.system.mesh.electrode
    ranges = [np.ptp(each[reaction][-count:]) for each in (warm, cold)]
    yield paper.fact(
        "The coupled model's reaction current is more uniform",
        True,
        is_less(reaction),
        reason=f"That holds in the negative electrode. In the positive one its range is "
        f"{ranges[0]:.2f} A/cm³, against {ranges[1]:.2f} A/cm³ in the decoupled model. The likely "
        "cause is that faster kinetics let the current follow the steps of the open-circuit "
        "potential.",
        unsafe="neither",
    )
