"""A heater's rig: its own heat capacity, its contact with the cell, and its losses."""

from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import PlainValidator, ValidationInfo

from kinetics import exposure as physics
from kinetics.cell import Box, Cylinder, Values
from scenarios.cells.materials import WORD_OR_BLOCK
from scenarios.inputs import units
from scenarios.inputs.documents import load_document
from scenarios.inputs.errors import Fault, unknown
from scenarios.inputs.schema import Measure, Schema, entry

IDEAL, PRESETS = "ideal", ("film", "plate")
PRESET_FILE = Path(__file__).with_name("rigs.yaml")
QUANTITIES = ("heat_capacity", "contact", "losses")
# Assumed for a value that is given without its uncertainty: the deviation of its logarithm.
_USUAL_UNCERTAINTY = {"heat_capacity": 0.1, "contact": 0.3, "losses": 0.2}

Deviation = Annotated[float, Measure(None, 0, 2, percent=True)]


@cache
def preset(name: str) -> dict[str, Any]:
    """Its `values` for each m² that it covers, their `uncertainty`, and their `source`."""
    presets: Any = load_document(PRESET_FILE)
    return presets[name]


class RigUncertainty(Schema):
    """The standard deviations of the values' natural logarithms: 0.1 is about 10 %."""

    heat_capacity: Deviation | None = entry("Uncertainty of the heat capacity", default=None)
    contact: Deviation | None = entry("Uncertainty of the contact", default=None)
    losses: Deviation | None = entry("Uncertainty of the losses", default=None)


class Rig(Schema):
    """The heater's own body, which takes the power and passes it on to the cell."""

    model_config = Schema.model_config | {"title": "Your own values"}

    base: Literal["film", "plate"] | None = entry(
        "Preset to start from", "The preset supplies any value that you leave out.", default=None
    )
    heat_capacity: Annotated[float, Measure(units.HEAT_CAPACITY, 1e-3, 1e6)] | None = entry(
        "Heat capacity of the rig",
        "Include everything that warms up together with the heater.",
        default=None,
    )
    contact: Annotated[float, Measure(units.CONDUCTANCE, 1e-4, 1e5)] | None = entry(
        "Contact", "The thermal conductance from the heater to the cell.", default=None
    )
    losses: Annotated[float, Measure(units.CONDUCTANCE, 0, 1e3)] | None = entry(
        "Losses", "The thermal conductance from the heater to the surroundings.", default=None
    )
    uncertainty: RigUncertainty | None = entry(
        "Uncertainty of the rig",
        "The default is the preset's uncertainty. For values that you give, it is 0.1 for the "
        "heat capacity, 0.3 for the contact and 0.2 for the losses.",
        default=None,
        advanced=True,
    )

    _factors: tuple[Values, ...] = (1.0, 1.0, 1.0)  # on the quantities, in a sample

    def faults(self) -> Iterator[Fault]:
        for name in () if self.base else QUANTITIES:
            if getattr(self, name) is None:
                yield Fault(name, f"is required, unless a base is given: {' or '.join(PRESETS)}")

    def deviations(self) -> list[Values]:
        """Of the logarithm of each of `QUANTITIES`."""

        def deviation(name: str) -> Values:
            if (stated := getattr(self.uncertainty, name, None)) is not None:
                return stated
            inherited = self.base and getattr(self, name) is None
            return (preset(self.base)["uncertainty"] if inherited else _USUAL_UNCERTAINTY)[name]

        return list(map(deviation, QUANTITIES))

    def is_uncertain(self) -> bool:
        return any(map(np.any, self.deviations()))

    def certain(self) -> Self:
        none = RigUncertainty.model_construct(heat_capacity=0.0, contact=0.0, losses=0.0)
        return self.model_copy(update={"uncertainty": none})

    def vary(self, normals: np.ndarray) -> Self:
        """A batch of rigs from standard normals, with a column for each of `QUANTITIES`."""
        rig = self.certain()
        rig._factors = tuple(
            np.exp(a * b) for a, b in zip(self.deviations(), normals.T, strict=True)
        )
        return rig

    def physics(self, shape: Box | Cylinder, covered_area: Values = 0.0) -> physics.Rig:
        """With no area it covers a cylinder's side, or one large face of a box."""
        area = covered_area + (covered_area == 0) * shape.heated_area
        values = [
            preset(self.base)["values"][name] * area if own is None else own
            for name, own in ((name, getattr(self, name)) for name in QUANTITIES)
        ]
        capacity, contact, losses = (a * b for a, b in zip(values, self._factors, strict=True))
        return physics.Rig(capacity, contact, losses, area)

    def in_words(self, shape: Box | Cylinder, covered_area: float = 0.0) -> str:
        rig = self.physics(shape, covered_area)
        text = (
            f"The heater's rig covers {units.AREA.show(rig.area, 3).replace('^2', '²')}, and has a "
            f"heat capacity of {_figure(rig.heat_capacity)} J/K, a contact of "
            f"{_figure(rig.contact)} W/K and losses of {_figure(rig.losses)} W/K."
        )
        if self.is_uncertain():
            factors = "{:.2f}, {:.2f} and {:.2f}".format(*np.exp(self.deviations()))
            text += f" They are uncertain by factors of {factors} (one standard deviation)."
        if self.base and None in (getattr(self, name) for name in QUANTITIES):
            text += f" It starts from the preset {self.base}. {preset(self.base)['source']}"
        return text


def _figure(value: float) -> str:
    return f"{float(f'{value:.3g}'):,g}"


def _read(value: Any, info: ValidationInfo) -> Rig | str:
    if isinstance(value, Mapping | Rig):
        return Rig.model_validate(value, context=info.context)
    if (word := str(value).strip().lower()) not in (IDEAL, *PRESETS):
        known = unknown("rig", value, (IDEAL, *PRESETS))
        raise ValueError(f"{known} You can also give a block with {', '.join(QUANTITIES)}.")
    return word


AnyRig = Annotated[
    Rig | str,
    PlainValidator(_read, json_schema_input_type=Literal["ideal", "film", "plate"] | Rig),
    WORD_OR_BLOCK,
]


def rig_entry(*, advanced: bool = False) -> Any:
    return entry(
        "Heater rig",
        "An ideal heater has no mass and loses nothing. A film or a plate warms the cell later, "
        "and goes on warming it after the cut-off.",
        default=IDEAL,
        advanced=advanced,
    )


@cache
def _block_of(name: str) -> Rig:
    return Rig.model_validate({"base": name})


def rig_of(value: Rig | str) -> Rig | None:
    """The block that a word stands for. An ideal heater has none."""
    if isinstance(value, Rig):
        return value
    return None if value == IDEAL else _block_of(value)
