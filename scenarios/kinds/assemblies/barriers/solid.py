"""The material of a barrier or a filler, which may change with temperature, melt, dry and fail."""

import math
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Annotated, Any, Literal

import yaml
from pydantic import PlainValidator, ValidationInfo

from kinetics.constants import STEFAN_BOLTZMANN
from kinetics.network import meshes
from kinetics.network.substance import Curve, Latent, Substance
from scenarios.cells import materials
from scenarios.inputs import units
from scenarios.inputs.errors import Fault
from scenarios.inputs.schema import Measure, Schema, entry, parse
from scenarios.kinds.assemblies.barriers.tables import (
    ByTemperature,
    HotTemperature,
    TemperatureTable,
    curve,
)
from scenarios.verdict.assumptions import DENSEST_GAS
from scenarios.verdict.subject import Loss
from scenarios.words import degrees

_NARROWEST = 0.1  # range of a latent heat, K
# In a gradual loss, the conductivity rises by so many W/m/K over so many kelvins.
_NO_RESISTANCE, _FRONT = 20.0, 25.0
_NOTES = {"source", "service_limit"}  # the keys of a named material that a solid lacks


class LatentHeat(Schema):
    """Heat that the material absorbs evenly between two temperatures."""

    latent_heat: Annotated[float, Measure(units.SPECIFIC_ENERGY, 0, 1e7)] = entry(
        "Latent heat", "Per mass of the whole material."
    )
    start: Annotated[float, HotTemperature] = entry("Starts at")
    end: Annotated[float, HotTemperature] = entry("Ends at")

    def faults(self) -> Iterator[Fault]:
        if self.end - self.start < _NARROWEST - 1e-9:
            yield Fault("end", f"must be at least {_NARROWEST} K above the start")

    def physics(self, density: float) -> Latent:
        return Latent(density * self.latent_heat, self.start, self.end)

    def in_words(self) -> str:
        span = f"between {degrees(self.start)} and {degrees(self.end)}"
        return f"absorbs {self.latent_heat / 1e3:.4g} J/g {span}"


class BarrierSolid(Schema):
    """A material's own values."""

    model_config = materials.OWN_VALUES

    conductivity: Annotated[Any, ByTemperature(units.CONDUCTIVITY, 1e-3, 1e6)] = entry(
        "Conductivity", "A value, or a table such as 25 °C: 0.02 W/m/K; 600 °C: 0.09 W/m/K."
    )
    density: materials.Density = entry("Density")
    specific_heat: Annotated[Any, ByTemperature(units.SPECIFIC_HEAT, 50, 1e5)] = entry(
        "Specific heat", "A value, or a table over the temperature."
    )
    failure_temperature: Annotated[float, HotTemperature] | None = entry(
        "Failure temperature",
        "The whole layer is lost once either face is this hot. Give the temperature at which it "
        "melts away, burns or crumbles.",
        default=None,
    )
    melting: LatentHeat | None = entry(
        "Melting", "The heat is given back on cooling.", default=None
    )
    dehydration: LatentHeat | None = entry(
        "Dehydration", "The material gives off its water, once only.", default=None
    )

    @property
    def tables(self) -> list[TemperatureTable]:
        values = (self.conductivity, self.specific_heat)
        return [each for each in values if isinstance(each, TemperatureTable)]

    @property
    def varies(self) -> bool:
        return bool(self.tables or self.melting or self.dehydration or self.failure_temperature)

    def substance(self, loss: Loss = "sudden", across: float = 0.0, gap: bool = True) -> Substance:
        """A gradual loss needs the m `across` the layer, and whether it leaves a `gap`."""
        if self.density < DENSEST_GAS:  # it stands for an open gap, and has nothing to consume
            loss = "sudden"
        conductivities, failure = curve(self.conductivity), self.failure_temperature or math.inf
        if loss == "gradual" and self.failure_temperature:
            left = 4 * STEFAN_BOLTZMANN * failure**3 * across if gap else _NO_RESISTANCE
            conductivities = _consumed(conductivities, failure, left)
        return Substance(
            conductivities,
            curve(self.specific_heat, self.density),
            self.melting.physics(self.density) if self.melting else None,
            self.dehydration.physics(self.density) if self.dehydration else None,
            failure if loss == "sudden" else math.inf,
        )

    def physics(self, loss: Loss, across: float, gap: bool) -> Substance | meshes.Solid:
        if self.varies:
            return self.substance(loss, across, gap)
        return meshes.Solid(self.conductivity, self.density * self.specific_heat)

    def in_words(self) -> str:
        """What follows the material's name in a sentence."""
        conductivity, heat = _span(self.conductivity, "W/m/K"), _span(self.specific_heat, "J/kg/K")
        said = [f"is taken as {conductivity}, {self.density:g} kg/m³ and {heat}."]
        if self.melting:
            said.append(f"In melting it {self.melting.in_words()}.")
        if self.dehydration:
            said.append(f"In giving off its water it {self.dehydration.in_words()}, once.")
        if self.failure_temperature:
            said.append(f"It fails at {degrees(self.failure_temperature)}.")
        else:
            said.append("It does not fail here.")
        return " ".join(said)


def _consumed(conductivities: Curve, failure: float, left: float) -> Curve:
    """Only what is hotter than the failure temperature stops insulating, and conducts `left`."""
    last = conductivities.at(failure)
    rows = [row for row in zip(*conductivities, strict=True) if row[0] < failure]
    rows += [(failure, last), (failure + _FRONT, last + left)]
    return Curve(*zip(*rows, strict=True))


def hints_beside(key: str) -> dict[str, str]:
    """For the keys of a solid that are written beside the `key` that holds it."""
    example = (
        f"{key}: {{conductivity: 0.05 W/m/K, density: 200 kg/m^3, specific_heat: 1000 J/kg/K, "
        "failure_temperature: 650 degC}"
    )
    hint = f"goes inside {key}, whose own values then replace a material's name, as in {example}"
    return dict.fromkeys(BarrierSolid.model_fields, hint)


def _span(value: TemperatureTable | float, unit: str) -> str:
    if not isinstance(value, TemperatureTable):
        return f"{value:g} {unit}"
    first, last = (
        f"{value.values[at]:g} {unit} at {degrees(value.temperatures[at])}" for at in (0, -1)
    )
    return f"{first} to {last}"


NO_AIR_GAP = (
    "a stack has no open gaps, so put a solid between its cells, as in barrier: {solid: aerogel, "
    "thickness: 3 mm}, or leave the barrier out to screen them as touching"
)


def _read(value: Any, info: ValidationInfo) -> BarrierSolid | str:
    if isinstance(value, materials.Solid):
        value = value.resolved()
    if isinstance(value, Mapping | BarrierSolid):
        return BarrierSolid.model_validate(value, context=info.context)
    if str(value).strip().lower() == "air":
        in_a_module = "leave the filler out, since air then fills the gaps"
        raise ValueError(
            f"air is no solid; {in_a_module if info.field_name == 'filler' else NO_AIR_GAP}"
        )
    return materials.name_of(value)


BarrierMaterial = Annotated[
    BarrierSolid | str,
    PlainValidator(
        _read, json_schema_input_type=Literal[tuple(materials.MATERIALS)] | BarrierSolid
    ),
    materials.WORD_OR_BLOCK,
]


@cache
def _when_hot() -> dict[str, dict[str, Any]]:
    return yaml.safe_load(Path(__file__).with_name("when_hot.yaml").read_text(encoding="utf-8"))


@cache
def _named(name: str) -> BarrierSolid:
    conductivity, density, specific_heat, _ = materials.MATERIALS[name]
    constants = {
        "conductivity": f"{conductivity} W/m/K",
        "density": f"{density} kg/m^3",
        "specific_heat": f"{specific_heat} J/kg/K",
    }
    hot = _when_hot().get(name, {})
    return parse(BarrierSolid, constants | {key: hot[key] for key in hot.keys() - _NOTES})


def service_limit(material: BarrierSolid | str) -> float:
    """Of a named refractory sheet, which degrades above it but does not fail."""
    limit = (
        _when_hot().get(material, {}).get("service_limit") if isinstance(material, str) else None
    )
    return HotTemperature.parse(limit) if limit else math.inf


def values_of(material: BarrierSolid | str) -> BarrierSolid:
    return _named(material) if isinstance(material, str) else material


def sources_in_words(used: list[BarrierSolid | str]) -> list[str]:
    said = []
    for material in used:
        if isinstance(material, BarrierSolid):
            said += [f"A solid of the case's own {material.in_words()}"] * material.varies
        elif hot := _when_hot().get(material):
            said.append(f"{material.capitalize()} {_named(material).in_words()} {hot['source']}")
        else:
            said += materials.sources_in_words([material])
    return list(dict.fromkeys(said))
