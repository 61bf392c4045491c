"""The papers' parameter sets, which ship as data, and those that PyBaMM knows by name."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib.metadata import entry_points
from pathlib import Path
from typing import Any

from kinetics.electrochemistry.chemistry import SIDES, Chemistry
from kinetics.electrochemistry.engine import pybamm
from kinetics.electrochemistry.expression import Expression
from scenarios.inputs.documents import load_document
from scenarios.inputs.errors import InputError

BASES = ("printed", "corrected", "supplied", "fitted")

_FOLDER = Path(__file__).with_name("sets")
# What an expression is a function of, by a word in its parameter's name.
_VARIABLES = {
    "OCP": ("x",),
    "particle diffusivity": ("x", "T"),
    "exchange-current": ("c", "cs", "cmax", "T"),
    "Contact resistance": ("T",),
    "": ("c", "T"),
}
# PyBaMM asks for these, and they are the same for any one cell.
_ONE_CELL = {
    "Number of cells connected in series to make a battery": 1.0,
    "Number of electrodes connected in parallel to make a cell": 1.0,
    "Negative electrode charge transfer coefficient": 0.5,
    "Positive electrode charge transfer coefficient": 0.5,
    # The sets give each solid's conductivity as the effective one.
    "Negative electrode Bruggeman coefficient (electrode)": 0.0,
    "Positive electrode Bruggeman coefficient (electrode)": 0.0,
}
# They place the foils in PyBaMM's geometry, and change no equation of one cell.
_FOILS = {f"{side} current collector thickness [m]": 0.0 for side in SIDES}


@dataclass(frozen=True)
class Entry:
    """One value of a paper's set: a number, an expression, or the name of a PyBaMM set."""

    value: Any
    basis: str
    source: str

    def physics(self, name: str) -> Any:
        if isinstance(self.value, Mapping):
            return _pybamm_values(self.value["pybamm"])[name]
        if not isinstance(self.value, str):
            return float(self.value)
        variables = next(names for word, names in _VARIABLES.items() if word in name)
        expression = Expression.parse(self.value, variables)
        return expression if expression.constant is None else expression.constant


@dataclass(frozen=True)
class PaperSet:
    source: str
    entries: Mapping[str, Entry]
    options: Mapping[str, Any]
    salt_diffusion_exponent: float | None

    def by_basis(self) -> list[dict[str, str]]:
        """The values that are not as printed, for a result."""
        return [
            {"parameter": name, "basis": entry.basis, "source": entry.source}
            for basis in reversed(BASES[1:])
            for name, entry in self.entries.items()
            if entry.basis == basis
        ]

    def chemistry(self) -> Chemistry:
        values = {name: entry.physics(name) for name, entry in self.entries.items()}
        return Chemistry(_ONE_CELL | _FOILS | values, self.options)


@cache
def paper_names() -> list[str]:
    return sorted(path.stem for path in _FOLDER.glob("*.yaml"))


@cache
def pybamm_names() -> list[str]:
    return sorted(point.name for point in entry_points(group="pybamm_parameter_sets"))


@cache
def paper_set(name: str) -> PaperSet:
    document: Any = load_document(_FOLDER / f"{name}.yaml")
    entries = dict(paper_set(document["base"]).entries) if "base" in document else {}
    for key, row in document["values"].items():
        (basis,) = row.keys() & BASES
        entries[key] = Entry(row[basis], basis, row["source"])
    exponent = entries.get("Bruggeman coefficient (salt diffusion)")
    return PaperSet(
        document["source"],
        entries,
        document.get("options", {}),
        exponent.value if exponent else None,
    )


@cache
def pybamm_set(name: str) -> Chemistry:
    """The set at full charge, which is not the state in which all of them are published."""
    chemistry = Chemistry(_FOILS | _pybamm_values(name))
    needed = [
        f"{chemistry.main_phase(side)}{value}"
        for side in SIDES
        for value in (
            f"Initial concentration in {side.lower()} electrode [mol.m-3]",
            f"{side} electrode OCP [V]",
        )
    ]
    if not all(key in chemistry.values for key in needed):
        raise InputError(
            f"PyBaMM's {name} does not describe a full cell for the Doyle-Fuller-Newman model"
        )
    return chemistry.balanced_at(1.0)


@cache
def _pybamm_values(name: str) -> dict[str, Any]:
    return dict(pybamm().ParameterValues(name).items())
