"""What the numbers, functions and tables of a BPX document can physically be.

`bpx` checks that a number is one, and not that it could be a thickness. The ranges are assumed, and
wide: they catch a wrong sign, a placeholder and most slips of unit.
"""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from kinetics.constants import FARADAY
from kinetics.electrochemistry.expression import Expression
from scenarios.inputs.errors import Fault

PARAMETERS = "Parameterisation"
ELECTRODES = ("Negative electrode", "Positive electrode")
OCP = "OCP [V]"
CONTACT_RESISTANCE = "Contact resistance [Ohm]"

Range = tuple[float, float]
Block = Mapping[str, Any]

_SHARE, _OPEN_SHARE = (0.0, 1.0), (1e-3, 0.999)
_TEMPERATURE, _SALT, _ACTIVATION = (173.15, 473.15), (10.0, 1e4), (0.0, 3e5)
_LAYER = {
    "Thickness [m]": (1e-6, 5e-3),
    "Porosity": _OPEN_SHARE,
    "Transport efficiency": (1e-4, 1),
}
_ELECTRODE = _LAYER | {
    "Conductivity [S.m-1]": (1e-5, 1e8),
    "Particle radius [m]": (1e-9, 2e-4),
    "Surface area per unit volume [m-1]": (1e2, 3e9),
    "Maximum concentration [mol.m-3]": (1e3, 5e5),
    "Minimum stoichiometry": _SHARE,
    "Maximum stoichiometry": _SHARE,
    "Diffusivity [m2.s-1]": (1e-24, 1e-8),
    "Diffusivity activation energy [J.mol-1]": _ACTIVATION,
    "Reaction rate constant [mol.m-2.s-1]": (1e-11, 1),
    "Reaction rate constant activation energy [J.mol-1]": _ACTIVATION,
    "Entropic change coefficient [V.K-1]": (-0.01, 0.01),
    "OCP hysteresis decay constant": (0, 1e6),
}
_POTENTIALS = (OCP, "OCP (lithiation) [V]", "OCP (delithiation) [V]")
_RANGES: dict[str, dict[str, Range]] = {
    "Cell": {
        "Electrode area [m2]": (1e-6, 1e3),
        "Number of electrode pairs connected in parallel to make a cell": (1, 1e4),
        "External surface area [m2]": (1e-6, 10),
        "Volume [m3]": (1e-10, 0.1),
        "Nominal cell capacity [A.h]": (1e-6, 1e4),
        "Lower voltage cut-off [V]": (0, 6),
        "Upper voltage cut-off [V]": (1, 6),
        "Reference temperature [K]": _TEMPERATURE,
        "Initial temperature [K]": _TEMPERATURE,
        "Ambient temperature [K]": _TEMPERATURE,
        "Density [kg.m-3]": (100, 2e4),
        "Specific heat capacity [J.K-1.kg-1]": (100, 5e3),
        "Thermal conductivity [W.m-1.K-1]": (0.01, 500),
    },
    "Electrolyte": {
        "Initial concentration [mol.m-3]": _SALT,
        "Cation transference number": _OPEN_SHARE,
        "Conductivity [S.m-1]": (1e-4, 100),
        "Conductivity activation energy [J.mol-1]": _ACTIVATION,
        "Diffusivity [m2.s-1]": (1e-14, 1e-7),
        "Diffusivity activation energy [J.mol-1]": _ACTIVATION,
    },
    ELECTRODES[0]: _ELECTRODE | dict.fromkeys(_POTENTIALS, (-0.2, 4.0)),
    ELECTRODES[1]: _ELECTRODE | dict.fromkeys(_POTENTIALS, (1.0, 6.0)),
    "Separator": _LAYER,
    "User-defined": {CONTACT_RESISTANCE: (0, 100)},
    "Initial conditions": {
        "Initial state-of-charge": _SHARE,
        "Initial temperature [K]": _TEMPERATURE,
        "Initial electrolyte concentration [mol.m-3]": _SALT,
        "Initial hysteresis state: Negative electrode": (-1, 1),
        "Initial hysteresis state: Positive electrode": (-1, 1),
    },
    "Thermal environment": {
        "Ambient temperature [K]": _TEMPERATURE,
        "Heat transfer coefficient [W.m-2.K-1]": (0, 1e6),
    },
}
_OF_STOICHIOMETRY = (*_POTENTIALS, "Diffusivity [m2.s-1]", "Entropic change coefficient [V.K-1]")
_MAY_VARY: dict[str, tuple[str, ...]] = dict.fromkeys(ELECTRODES, _OF_STOICHIOMETRY)
_MAY_VARY["Electrolyte"] = ("Conductivity [S.m-1]", "Diffusivity [m2.s-1]")
_POINTS = 201
_EDGE = 0.002  # of stoichiometry; fitted potentials are often singular at 0 and 1
_MOST_MISMATCH = 2.0  # between the nominal capacity and an electrode's


def is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def window(electrode: Block) -> np.ndarray:
    """Stoichiometries from the electrode's least to its greatest."""
    ends = [electrode["Minimum stoichiometry"], electrode["Maximum stoichiometry"]]
    least, greatest = np.clip(ends, _EDGE, 1 - _EDGE)
    return np.linspace(least, greatest, _POINTS)


def sampled(value: Any, x: np.ndarray) -> np.ndarray:
    """A number, a function or a table at `x`. A table goes on straight, as in the solver."""
    if isinstance(value, Mapping):
        order = np.argsort(value["x"])
        xs, ys = (np.array(value[axis], float)[order] for axis in "xy")
        at = np.searchsorted(xs, x).clip(1, len(xs) - 1)
        return ys[at - 1] + (x - xs[at - 1]) * np.diff(ys)[at - 1] / np.diff(xs)[at - 1]
    with np.errstate(all="ignore"):
        return np.zeros_like(x) + (value(x) if isinstance(value, Expression) else value)


def held_capacity(parameters: Block, name: str) -> float:
    """What an electrode holds between its two stoichiometries, A·h."""
    cell, own = parameters["Cell"], parameters[name]
    pairs = cell["Number of electrode pairs connected in parallel to make a cell"]
    volume = cell["Electrode area [m2]"] * pairs * own["Thickness [m]"] * _active_share(own)
    swing = own["Maximum stoichiometry"] - own["Minimum stoichiometry"]
    return volume * own["Maximum concentration [mol.m-3]"] * swing * FARADAY / 3600


def faults_of_form(document: Block) -> Iterator[Fault]:
    """Numbers that are out of range or are none, and tables that are no function."""
    for path, section, name, value in _values(document):
        low, high = _RANGES[section][name]
        may_vary = name in _MAY_VARY.get(section, ())
        if is_number(value):
            if not low <= value <= high and (name, value) != (OCP, 0):  # 0 is a placeholder
                shown = f"{value:g}" if abs(value) < 1e300 else "so large a number"
                yield Fault(path, f"must be between {low:g} and {high:g}, not {shown}")
        elif may_vary and isinstance(value, Mapping):
            if message := _table_fault(value, never_negative=low > 0 and name not in _POTENTIALS):
                yield Fault(path, message)
        elif not (may_vary and isinstance(value, Expression)):
            yield Fault(path, "must be a number" + ", an expression in x or a table" * may_vary)


def faults_of_curves(document: Block, salt: float) -> Iterator[Fault]:
    """Of a document whose form is right: each function and table over the range that it serves."""
    for path, section, name, value in _values(document):
        if is_number(value):
            continue
        if section in ELECTRODES:
            x, variable = window(document[PARAMETERS][section]), "stoichiometry"
            usual = float(np.median(x))
        else:
            x, variable, usual = salt * np.linspace(0.1, 2, _POINTS), "concentration", salt
        (low, high), found = _RANGES[section][name], sampled(value, x)
        if isinstance(value, Mapping) and not min(value["x"]) <= usual <= max(value["x"]):
            covered = f"x from {min(value['x']):g} to {max(value['x']):g}"
            yield Fault(path, f"has {covered}, which leaves out the {variable} {usual:.4g}")
        elif isinstance(value, Mapping) and section in ELECTRODES and max(value["x"]) > 1.5:
            yield Fault(path, f"has x up to {max(value['x']):g}, but a stoichiometry is at most 1")
        elif len(odd := np.flatnonzero(~((found >= low) & (found <= high)))):
            where = f"is {found[odd[0]]:.4g} at the {variable} {x[odd[0]]:.4g}"
            yield Fault(path, f"must be between {low:g} and {high:g}, but {where}")


def faults_between(parameters: Block) -> Iterator[Fault]:
    """Of numbers that are each possible alone."""
    cell = parameters["Cell"]
    if cell["Lower voltage cut-off [V]"] >= cell["Upper voltage cut-off [V]"]:
        yield Fault(f"{PARAMETERS}.Cell.Lower voltage cut-off [V]", "must be below the upper one")
    for name in ELECTRODES:
        own, path = parameters[name], f"{PARAMETERS}.{name}"
        nominal, held = cell["Nominal cell capacity [A.h]"], held_capacity(parameters, name)
        if held <= 0:
            yield Fault(f"{path}.Minimum stoichiometry", "must be below the maximum")
        elif (active := _active_share(own)) + own["Porosity"] > 1.02:
            yield Fault(
                path,
                f"its particles fill {100 * active:.0f} % of it (surface area per unit volume × "
                f"radius / "
                f"3) and its pores {100 * own['Porosity']:.0f} %, which is more than the whole",
            )
        elif not 1 / _MOST_MISMATCH <= held / nominal <= _MOST_MISMATCH:
            yield Fault(
                path,
                f"holds {held:.3g} Ah between its stoichiometries, but the nominal capacity is "
                f"{nominal:.3g} Ah; check that, the electrode area and the number of pairs",
            )


def faults_of_voltage(parameters: Block, potentials: Mapping[str, np.ndarray]) -> Iterator[Fault]:
    """`potentials` are each electrode's OCP over its `window`."""
    for name, volts in potentials.items():
        if volts[-1] > volts[0]:
            message = f"rises from {volts[0]:.3f} V to {volts[-1]:.3f} V, but must fall with x"
            yield Fault(f"{PARAMETERS}.{name}.{OCP}", message)
    full = potentials[ELECTRODES[1]][0] - potentials[ELECTRODES[0]][-1]
    low, high = (parameters["Cell"][f"{end} voltage cut-off [V]"] for end in ("Lower", "Upper"))
    if not low < full < high + 0.3:
        yield Fault(
            PARAMETERS,
            f"the OCPs and stoichiometries give the full cell {full:.2f} V, but its cut-offs are "
            f"{low:g} V and {high:g} V",
        )


def _active_share(electrode: Block) -> float:
    return electrode["Surface area per unit volume [m-1]"] * electrode["Particle radius [m]"] / 3


def _values(document: Block) -> Iterator[tuple[str, str, str, Any]]:
    """The path, section, name and value of all that has a range. `bpx` refuses any other key."""
    for top in (PARAMETERS, "State"):
        for section, block in document.get(top, {}).items():
            for name, value in block.items() if isinstance(block, Mapping) else ():
                if name in _RANGES.get(section, ()):
                    yield f"{top}.{section}.{name}", section, name, value


def _table_fault(table: Block, never_negative: bool) -> str | None:
    xs, ys = table.get("x"), table.get("y")
    if len(table) != 2 or not (isinstance(xs, list) and isinstance(ys, list)):
        return "a table must hold the two lists x and y"
    if len(xs) != len(ys) or len(xs) < 2:
        return f"a table needs two points or more, and has {len(xs)} of x and {len(ys)} of y"
    if not all(is_number(value) and abs(value) < 1e300 for value in (*xs, *ys)):
        return "a table may hold only numbers"
    if len(set(xs)) < len(xs):
        return "a table may not have the same x twice"
    return f"must be above zero, not {min(ys):g}" if never_negative and min(ys) < 0 else None
