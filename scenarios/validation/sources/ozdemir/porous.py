"""The NCR18650B's porous-electrode model on the resolved cylinder: Özdemir's chapter 4."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from kinetics.electrochemistry.chemistry import LAYERS, Chemistry
from kinetics.electrochemistry.handover import LoadedSolution
from scenarios.case import Case
from scenarios.cells.electrochemistry.design import Electrochemistry
from scenarios.inputs import paths
from scenarios.screening import published
from scenarios.validation import Comparison, Row

TITLE = "Özdemir's porous-electrode model"
METHOD = """Discharges at 20 °C on the axisymmetric cylinder, with a nickel mandrel unless said
otherwise. The thesis prints no electrode area, no electrolyte and five cathode diffusivities;
these, and the exponent for the salt's diffusion, were chosen after seeing the 1.5C result, so the
temperatures are fitted. Tables 4.7 to 4.9 give each change's RMS error against measurements that
are printed only as curves. Tcrit's changes at 1.5C are measured against its own unchanged run
instead, and only their order is compared. The nine changes of foils and thermal conductivities do
next to nothing in either model, and are left out. Two choices were made with the published order in
view, so the ranking by temperature is fitted. The thesis seems to apply a heat per volume to a
fixed cylinder, so area and current are scaled by 398 µm over the changed stack's thickness. The
large cathode particles, and no other change, are compared with the heat of mixing included."""
EXTRA = ("electrochem", "pybamm")
SLOW = True

_CELL = "ozdemir-2022-porous"
_DESIGN = "cell.electrochemistry."
_STACK = 398e-6  # the five layers of Table 4.6, m


class Change(NamedTuple):
    """A value in SI, with the published RMS error of the temperature at 1.5C, K."""

    path: str
    value: float
    temperature: float
    heat_of_mixing: bool = False


class _InTheSameCan(Electrochemistry):
    """A thicker stack has less area, and is discharged at the same current density."""

    def physics(self) -> Chemistry:
        chemistry = super().physics()
        factor = _STACK / sum(chemistry.values[f"{layer} thickness [m]"] for layer in LAYERS)
        narrower = chemistry.scaled("Electrode width [m]", factor)
        return narrower.scaled("Nominal cell capacity [A.h]", factor)


CHANGES = (
    Change(_DESIGN + "separator.thickness", 25e-6, 1.63),
    Change(_DESIGN + "negative.thickness", 42.6e-6, 8.10),
    Change(_DESIGN + "negative.thickness", 243e-6, 0.94),
    Change(_DESIGN + "positive.thickness", 32.8e-6, 2.48),
    Change(_DESIGN + "positive.thickness", 200e-6, 0.72),
    Change(_DESIGN + "negative.particle_radius", 2e-6, 2.13),
    Change(_DESIGN + "negative.particle_radius", 18e-6, 1.37),
    Change(_DESIGN + "positive.particle_radius", 0.25e-6, 0.87),
    Change(_DESIGN + "positive.particle_radius", 8.5e-6, 6.69, heat_of_mixing=True),
    Change(_DESIGN + "negative.active_fraction", 0.58, 0.67),
    Change(_DESIGN + "positive.active_fraction", 0.5, 0.23),
    Change(_DESIGN + "negative.porosity", 0.485, 0.76),
    Change(_DESIGN + "negative.porosity", 0.31, 0.74),
    Change(_DESIGN + "positive.porosity", 0.4, 4.72),
    Change(_DESIGN + "separator.porosity", 0.4, 0.91),
    Change(_DESIGN + "separator.porosity", 0.724, 0.66),
    Change(_DESIGN + "negative.rate_factor", 5.04 / 1.76, 1.41),
    Change(_DESIGN + "positive.rate_factor", 0.233, 1.10),
    Change(_DESIGN + "separator.bruggeman", 1.5, 0.60),
    Change(_DESIGN + "separator.bruggeman", 4, 1.86),
    Change(_DESIGN + "positive.bruggeman", 1.5, 5.55),
    Change(_DESIGN + "salt_concentration", 1000, 1.20),
    Change("cell.specific_heat", 700, 0.75),
    Change("cell.specific_heat", 868.12, 0.74),
)


def rows(data: Path) -> Iterator[Row]:
    paper = Comparison("ozdemir-2022, section 4.3.3.1", "fitted", _CELL, measured=False)
    runs = {rate: published.solved(f"ozdemir-{rate}c") for rate in ("0.5", "1", "1.5")}
    nickel, nylon = runs["1.5"], published.solved("ozdemir-1.5c-nylon")
    surface = published.end_surface(nickel)
    yield paper.near("Surface temperature after 1.5C", 321.87, surface, "K", tolerance=1.5)
    yield paper.near(
        "Surface temperature after 1.5C, with a nylon mandrel",
        322.3,
        published.end_surface(nylon),
        "K",
        tolerance=1.5,
        reason=f"The nickel cell is already {321.87 - surface:.1f} K too cool. Nylon adds "
        f"{published.end_surface(nylon) - surface:.2f} K here, and 0.43 K in the thesis.",
        unsafe="below",
    )
    for (rate, run), difference in zip(runs.items(), (0.18, 0.68, 1.41), strict=True):
        quantity = f"Difference inside the cell after {rate}C"
        yield paper.near(quantity, difference, published.end_spread(run), "K", relative=0.3)
    paper = Comparison("ozdemir-2022, section 4.3.3.1", "predicted", _CELL, measured=False)
    hotter = nylon.events["peak"].temperature[0] > nickel.events["peak"].temperature[0]
    yield paper.fact("The hottest point is hotter with a nylon mandrel", True, hotter)
    warm = published.end_rise(published.solved("ozdemir-1.5c-50"))
    yield Comparison("ozdemir-2022, section 4.3.3.2", "left_out", _CELL).fact(
        "The rise is less at 50 °C", True, warm < published.end_rise(nickel)
    )
    yield from _ranking(published.PAPER_CASES["ozdemir-1.5c"].case())


def _ranking(case: Case) -> Iterator[Row]:
    from scipy.stats import spearmanr

    source = "ozdemir-2022, Tables 4.7 to 4.9"
    paper = Comparison(source, "fitted", _CELL, measured=False)
    volts, kelvin = np.transpose(list(_effects(case)))
    theirs = np.array([change.temperature for change in CHANGES])
    agreement = spearmanr(theirs, kelvin).statistic
    quantity = f"Rank correlation of {len(CHANGES)} changes' effects on temperature"
    yield paper.between(quantity, 0.7, None, agreement, "")
    their_order, our_order = np.argsort(-theirs), np.argsort(-kelvin)
    in_order = int(np.cumprod(their_order == our_order).sum())
    fifth, sixth = their_order[4:6]
    reason = (
        f"The first {in_order} come in the published order. The thin cathode is the thesis's fifth "
        f"with {theirs[fifth]:.2f} K, and the small anode particles its sixth with "
        f"{theirs[sixth]:.2f} K; here they give {kelvin[fifth]:.1f} and {kelvin[sixth]:.1f} K. The "
        "published figures are errors against curves that are not tabulated, and that the "
        f"unchanged model misses by 0.50 K, so their gap of {theirs[fifth] - theirs[sixth]:.2f} K "
        "does not settle which change does more. The entropies are not printed either."
    )
    yield paper.near(
        "Of the five changes that move temperature most, those that also do here",
        5,
        len(set(their_order[:5]) & set(our_order[:5])),
        "",
        tolerance=0,
        reason=reason,
        unsafe="neither",
        underdetermined=True,
    )
    thickest = CHANGES[volts.argmax()].path.endswith(("negative.thickness", "positive.thickness"))
    yield Comparison(source, "predicted", _CELL, measured=False).fact(
        "An electrode's thickness moves the voltage most", True, thickest
    )


def _effects(case: Case) -> Iterator[np.ndarray]:
    """Each change's RMS effect on voltage and surface temperature, while both discharges last."""
    cases = {
        mixing: paths.replace(
            case,
            "cell.electrochemistry",
            _InTheSameCan(parameters="ozdemir-2022", heat_of_mixing=mixing),
        )
        for mixing in (False, True)
    }
    baselines = {mixing: _solved(each) for mixing, each in cases.items()}
    for change in CHANGES:
        baseline = baselines[change.heat_of_mixing]
        changed = _solved(
            paths.replace(cases[change.heat_of_mixing], change.path, float(change.value))
        )
        times = np.linspace(0, min(changed.run.time[-1], baseline.run.time[-1]), 200)
        yield np.sqrt(np.mean((_curves(changed, times) - _curves(baseline, times)) ** 2, axis=1))


def _solved(case: Case) -> LoadedSolution:
    solution = case.simulate()
    assert isinstance(solution, LoadedSolution)
    return solution


def _curves(found: LoadedSolution, times: np.ndarray) -> np.ndarray:
    own = found.run.time
    both = (found.run["voltage"][0], found.surface[: len(own)])
    return np.array([np.interp(times, own, values) for values in both])
