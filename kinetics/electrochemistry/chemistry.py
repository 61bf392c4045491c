"""A cell's electrochemical parameters, under PyBaMM's names and in SI but for A·h."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from kinetics.constants import FARADAY
from kinetics.electrochemistry.engine import pybamm
from kinetics.runtime.quiet import without_warnings

SIDES = ("Negative", "Positive")
LAYERS = (
    "Negative current collector",
    "Negative electrode",
    "Separator",
    "Positive electrode",
    "Positive current collector",
)

# PyBaMM calls each of these with the temperature last.
_OF_TEMPERATURE = (
    *(f"{side} particle diffusivity [m2.s-1]" for side in SIDES),
    *(f"{side} electrode exchange-current density [A.m-2]" for side in SIDES),
    *(f"{side} electrode conductivity [S.m-1]" for side in SIDES),
    "Electrolyte diffusivity [m2.s-1]",
    "Electrolyte conductivity [S.m-1]",
    "Cation transference number",
    "Thermodynamic factor",
    "Contact resistance [Ohm]",
)


@dataclass(frozen=True)
class Chemistry:
    """`values` describe the full cell until `at_charge` is applied."""

    values: Mapping[str, Any]
    options: Mapping[str, Any] = field(default_factory=dict)  # of PyBaMM's model

    @property
    def capacity(self) -> float:
        """The nominal capacity, A·s."""
        return 3600.0 * self.values["Nominal cell capacity [A.h]"]

    @property
    def area(self) -> float:
        """Of all the electrode pairs together, m²."""
        pairs = self.values["Number of electrodes connected in parallel to make a cell"]
        return pairs * self.values["Electrode height [m]"] * self.values["Electrode width [m]"]

    @property
    def cut_offs(self) -> tuple[float, float]:
        return self.values["Lower voltage cut-off [V]"], self.values["Upper voltage cut-off [V]"]

    @property
    def phases(self) -> tuple[str, ...]:
        """How many active materials each electrode has, as PyBaMM's option puts it."""
        return tuple("2" if self.main_phase(side) else "1" for side in SIDES)

    def main_phase(self, side: str) -> str:
        """What the names of the electrode's first active material begin with."""
        return "Primary: " * (f"Primary: {side} electrode OCP [V]" in self.values)

    def balanced_at(self, soc: float) -> "Chemistry":
        """At rest at this share of the charge between the two limits of voltage."""
        options = pybamm().BatteryModelOptions({"particle phases": self.phases})
        with without_warnings():  # its search strays past the ends of tables
            values = pybamm().ParameterValues(dict(self.values))
            found = values.set_initial_state(soc, options=options)
        names = (name for name in self.values if "Initial concentration in" in name)
        return self.changed({name: found[name] for name in names})

    def changed(self, values: Mapping[str, Any]) -> "Chemistry":
        return replace(self, values={**self.values, **values})

    def scaled(self, name: str, factor: float) -> "Chemistry":
        """With one value, which may be a function, multiplied."""
        value = self.values[name]
        if callable(value):
            return self.changed({name: lambda *arguments: factor * value(*arguments)})
        return self.changed({name: factor * value})

    def frozen_at(self, temperature: float) -> "Chemistry":
        """Gu and Wang's decoupled model: no property depends on temperature."""

        def frozen(function: Callable[..., Any]) -> Callable[..., Any]:
            return lambda *arguments: function(*arguments[:-1], pybamm().Scalar(temperature))

        given = {name: self.values.get(name) for name in _OF_TEMPERATURE}
        return self.changed({name: frozen(each) for name, each in given.items() if callable(each)})

    def with_salt_diffusion_by(self, exponent: float) -> "Chemistry":
        """Salt diffuses by this Bruggeman exponent; the layers' own are left to conduction."""
        name, layers = "Electrolyte diffusivity [m2.s-1]", LAYERS[1:4]
        free, factors = self.values[name], []
        for layer in layers:
            own = self.values[f"{layer} Bruggeman coefficient (electrolyte)"]
            factors.append(self.values[f"{layer} porosity"] ** (exponent - own))

        def diffusivity(salt: Any, temperature: Any) -> Any:
            parts = (
                pybamm().FullBroadcast(factor, layer.lower(), "current collector")
                for factor, layer in zip(factors, layers, strict=True)
            )
            value = free(salt, temperature) if callable(free) else free
            return pybamm().concatenation(*parts) * value

        return self.changed({name: diffusivity})

    def at_charge(self, soc: float) -> "Chemistry":
        """The full cell less 1 − soc of the nominal capacity, or nearly all that can move."""
        if "2" in self.phases:  # the materials of a blend do not empty in step
            return self.balanced_at(soc) if soc < 1 else self
        negative, positive = (_concentration("Initial", side) for side in SIDES)
        room = self.values[_concentration("Maximum", "Positive")] - self.values[positive]
        volumes = [self._active_volume(side) for side in SIDES]
        most = 0.995 * min(self.values[negative] * volumes[0], room * volumes[1])
        moles = min((1 - soc) * self.capacity / FARADAY, most)
        return self.changed(
            {
                negative: self.values[negative] - moles / volumes[0],
                positive: self.values[positive] + moles / volumes[1],
            }
        )

    def _active_volume(self, side: str) -> float:
        share = self.values[f"{side} electrode active material volume fraction"]
        return self.area * self.values[f"{side} electrode thickness [m]"] * share


def _concentration(which: str, side: str) -> str:
    return f"{which} concentration in {side.lower()} electrode [mol.m-3]"
