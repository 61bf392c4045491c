"""A cell's `electrochemistry` block: where its parameters come from, and what differs from them."""

import json
from collections.abc import Iterator, Mapping
from typing import Annotated, Any

from pydantic import BeforeValidator, ValidationInfo, model_validator

from kinetics.electrochemistry import engine
from kinetics.electrochemistry.chemistry import LAYERS, Chemistry
from kinetics.electrochemistry.extremes import with_bounded_diffusivity
from scenarios.cells.electrical.circuit import RESISTANCE
from scenarios.cells.electrochemistry import bpx_document, bpx_file, parameter_sets
from scenarios.inputs import units
from scenarios.inputs.documents import load_document
from scenarios.inputs.errors import Fault, InputError, quoted, unknown
from scenarios.inputs.limits import MAX_BPX_BYTES
from scenarios.inputs.schema import Measure, Name, Schema, entry, folder_of, named_file
from scenarios.inputs.text import size_in_words

THICKNESS = units.Dimension("length", "m", ("um", "µm", "mm", "nm"))
CONCENTRATION = units.Dimension("concentration", "mol/m^3", ("mol/m^3", "mol/L"))

Thickness = Annotated[float, Measure(THICKNESS, 1e-6, 2e-3)]
Share = Annotated[float, Measure(None, 0.01, 0.99, percent=True)]
Exponent = Annotated[float, Measure(None, 0, 10)]
Factor = Annotated[float, Measure(None, 1e-4, 1e4)]


class PorousLayer(Schema):
    """What differs from the parameter set in this layer."""

    thickness: Thickness | None = entry("Thickness", default=None)
    porosity: Share | None = entry("Porosity", default=None)
    bruggeman: Exponent | None = entry("Bruggeman exponent", default=None)

    def applied_to(self, chemistry: Chemistry, layer: str) -> Chemistry:
        return chemistry.changed(
            _given(
                {
                    f"{layer} thickness [m]": self.thickness,
                    f"{layer} porosity": self.porosity,
                    f"{layer} Bruggeman coefficient (electrolyte)": self.bruggeman,
                }
            )
        )


class PorousElectrode(PorousLayer):
    """What differs from the parameter set in this electrode."""

    active_fraction: Share | None = entry("Active material's volume fraction", default=None)
    particle_radius: Annotated[float, Measure(THICKNESS, 1e-9, 2e-4)] | None = entry(
        "Particle radius", default=None
    )
    rate_factor: Factor = entry("Factor on the exchange current", default=1)
    diffusivity_factor: Factor = entry("Factor on the particles' diffusivity", default=1)

    def applied_to(self, chemistry: Chemistry, layer: str) -> Chemistry:
        particle = layer.replace("electrode", "particle")
        own = {
            f"{layer} active material volume fraction": self.active_fraction,
            f"{particle} radius [m]": self.particle_radius,
        }
        factors = {
            f"{layer} exchange-current density [A.m-2]": self.rate_factor,
            f"{particle} diffusivity [m2.s-1]": self.diffusivity_factor,
        }
        changed = _given(own) or set(factors.values()) != {1}
        if changed and chemistry.main_phase(layer.split()[0]):
            message = "is a blended electrode, so only its thickness and its pores can be changed"
            raise InputError(message, layer.split()[0].lower())
        for name, factor in factors.items():
            chemistry = chemistry if factor == 1 else chemistry.scaled(name, factor)
        return super().applied_to(chemistry, layer).changed(_given(own))


def _read_bpx(value: object, info: ValidationInfo) -> object:
    if isinstance(value, str):
        try:
            value = load_document(named_file(value, folder_of(info)))
        except InputError as error:
            raise error.within(f"in {quoted(value)}") from None
    if not isinstance(value, Mapping):
        raise ValueError("expected a BPX document, or the path of one")
    bpx_document.standard_parts(value)
    kept = {key: item for key, item in value.items() if key != "Validation"}  # measured curves
    # So that a case with it, a profile and a load stays within what a request may hold.
    if len(json.dumps(kept, default=str, ensure_ascii=False)) > MAX_BPX_BYTES:
        raise ValueError(f"is larger than the limit of {size_in_words(MAX_BPX_BYTES)}")
    return kept


class Electrochemistry(Schema):
    """The parameters of a porous-electrode model. A set's name alone also does."""

    parameters: Name | None = entry(
        "Parameter set",
        "One of Tcrit's sets, such as gu-wang, or one of PyBaMM's, such as Chen2020. Give "
        "either this or a BPX document.",
        default=None,
    )
    bpx: Annotated[dict[str, Any], BeforeValidator(_read_bpx)] | None = entry(
        "BPX document",
        "Parameters in the Battery Parameter eXchange (BPX) format. A case file that is "
        "run on the command line may give the file's path instead.",
        default=None,
    )
    heat_of_mixing: bool | None = entry(
        "Heat of mixing",
        "It is included by default, except with the papers' parameter sets, whose models leave "
        "it out. A pass must hold with it in any case.",
        default=None,
        advanced=True,
    )
    negative: PorousElectrode = entry("Negative electrode", default={}, advanced=True)
    separator: PorousLayer = entry("Separator", default={}, advanced=True)
    positive: PorousElectrode = entry("Positive electrode", default={}, advanced=True)
    salt_concentration: Annotated[float, Measure(CONCENTRATION, 10, 5e3)] | None = entry(
        "Salt concentration", default=None, advanced=True
    )
    contact_resistance: Annotated[float, Measure(RESISTANCE, 0, 100)] | None = entry(
        "Contact resistance", default=None, advanced=True
    )

    @model_validator(mode="before")
    @classmethod
    def _read_short_form(cls, data: Any) -> Any:
        if not isinstance(data, str):
            return data
        return {"bpx" if data.lower().endswith(".json") else "parameters": data}

    def faults(self) -> Iterator[Fault]:
        if (self.parameters is None) == (self.bpx is None):
            yield Fault("parameters", "give exactly one of parameters and bpx")
        elif self.parameters is not None and not self.paper and engine.is_installed():
            names = parameter_sets.paper_names() + parameter_sets.pybamm_names()
            if self.parameters not in names:
                yield Fault("parameters", unknown("parameter set", self.parameters, names))

    @property
    def paper(self) -> parameter_sets.PaperSet | None:
        known = self.parameters in parameter_sets.paper_names()
        return parameter_sets.paper_set(self.parameters) if known else None

    @property
    def has_heat_of_mixing(self) -> bool:
        return not self.paper if self.heat_of_mixing is None else bool(self.heat_of_mixing)

    @property
    def is_aged(self) -> bool:
        return self.bpx is not None and bpx_document.is_aged(self.bpx)

    def in_words(self) -> str:
        if self.bpx is not None:
            return "a BPX document's parameters"
        return f"{'the' if self.paper else 'PyBaMM’s'} parameter set {self.parameters}"

    def physics(self) -> Chemistry:
        """The full cell. This imports PyBaMM."""
        paper = self.paper
        try:
            if self.bpx is not None:
                chemistry = bpx_file.chemistry_of(self.bpx)
            else:
                chemistry = (
                    paper.chemistry() if paper else parameter_sets.pybamm_set(self.parameters)
                )
        except InputError as error:
            raise error.under("parameters" if self.bpx is None else "bpx") from None
        blocks = (self.negative, self.separator, self.positive)
        for block, layer in zip(blocks, LAYERS[1:4], strict=True):
            chemistry = block.applied_to(chemistry, layer)
        own = {
            "Initial concentration in electrolyte [mol.m-3]": self.salt_concentration,
            "Contact resistance [Ohm]": self.contact_resistance,
        }
        chemistry = with_bounded_diffusivity(chemistry.changed(_given(own)))
        if paper and paper.salt_diffusion_exponent:
            chemistry = chemistry.with_salt_diffusion_by(paper.salt_diffusion_exponent)
        options = {**chemistry.options, "heat of mixing": str(self.has_heat_of_mixing).lower()}
        return Chemistry(chemistry.values, options)


def _given(values: Mapping[str, float | None]) -> dict[str, float]:
    return {name: float(value) for name, value in values.items() if value is not None}
