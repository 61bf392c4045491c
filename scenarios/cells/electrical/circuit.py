"""The circuit of a cell: Biswas and Yao's RC pairs, Özdemir's overpotentials, or both."""

import math
from collections.abc import Iterator
from typing import Annotated, Self

import numpy as np

from kinetics import load as physics
from kinetics.constants import GAS_CONSTANT
from scenarios.cells.electrical.circuit_tables import (
    ByState,
    Curve,
    Surface,
    Tabled,
    curves_of,
    numbers_of,
    on_grid,
)
from scenarios.inputs import units
from scenarios.inputs.errors import Fault
from scenarios.inputs.schema import Measure, Note, Schema, Temperature, entry

MAX_PAIRS = 4
# How far above their measured range resistances go on falling, K. Beyond that they are level.
REACH = 10.0
# A cell that is full above the first voltage and up to the second is taken for LFP. Its voltage
# rises so steeply at the end that a charger may hold the second, wherever its table stops.
_LEAST_LFP, LFP_CHARGER = 3.25, 3.65

RESISTANCE = units.Dimension("resistance", "ohm", ("mohm", "ohm"))
CAPACITANCE = units.Dimension("capacitance", "F", ("F", "kF"))
ENTROPIC = units.Dimension("entropic coefficient", "V/K", ("mV/K", "V/K"))

CellVoltage = Annotated[float, Measure(units.VOLTAGE, 0, 6)]
Capacity = Annotated[float, Measure(units.CHARGE, 3.6, 3.6e7)]

_COLDEST, _HOTTEST, _SPACING = 213.15, 473.15, 2.5  # of the solver's table, K


def is_lfp(full_voltage: float, chemistry: str | None) -> bool:
    """The voltage decides only if the cell states no other chemistry."""
    return chemistry in (None, "lfp") and _LEAST_LFP < full_voltage <= LFP_CHARGER


class Pair(Schema):
    """A resistor beside a capacitor."""

    resistance: Annotated[float, ByState(RESISTANCE, 0, 100)] = entry("Resistance")
    time_constant: Annotated[float, ByState(units.TIME, 1e-3, 1e6)] | None = entry(
        "Time constant", "Give either the time constant or the capacitance.", default=None
    )
    capacitance: Annotated[float, ByState(CAPACITANCE, 1e-3, 1e9)] | None = entry(
        "Capacitance", default=None
    )

    def faults(self) -> Iterator[Fault]:
        if (self.time_constant is None) == (self.capacitance is None):
            yield Fault("time_constant", "give exactly one of time_constant and capacitance")


class Circuit(Schema):
    """How the cell's voltage and heat follow from its current."""

    capacity: Capacity = entry("Capacity", "The charge that is drawn from 100 % to 0 % SOC.")
    rated_capacity: Capacity | None = entry(
        "Rated capacity",
        "The capacity that C-rates refer to. The default is the capacity.",
        default=None,
    )
    min_voltage: CellVoltage | None = entry(
        "Lowest voltage", "The default is the lowest open-circuit voltage.", default=None
    )
    max_voltage: CellVoltage | None = entry(
        "Highest voltage", "The default is the highest open-circuit voltage.", default=None
    )
    open_circuit_voltage: Annotated[float, ByState(units.VOLTAGE, 0.1, 6)] = entry(
        "Open-circuit voltage"
    )
    resistance: Annotated[float, ByState(RESISTANCE, 1e-6, 100)] = entry("Series resistance")
    pairs: list[Pair] = entry("RC pairs", default=[], max_length=MAX_PAIRS)
    entropic_coefficient: Annotated[float, ByState(ENTROPIC, -0.01, 0.01)] = entry(
        "Entropic coefficient",
        "∂U/∂T of the open-circuit voltage. Where it is negative, the reversible heat "
        "of a discharge warms the cell. A plain 0 means that it is unknown.",
        default="0 mV/K",
    )
    exchange_current: Annotated[float, ByState(None, 1e-3, 1e4)] | None = entry(
        "Exchange current", "Give it as a C-rate to add an activation overpotential.", default=None
    )
    diffusion_time: Annotated[float, Measure(units.TIME, 1e-2, 1e6)] | None = entry(
        "Diffusion time",
        "Give it to add a concentration overpotential and the heat of mixing.",
        default=None,
    )
    resistance_factor: Annotated[float, Measure(None, 0.01, 100, percent=True)] = entry(
        "Factor on the resistances",
        "It multiplies the resistances, for an aged cell or to vary them in a study.",
        default=1,
    )
    reference_temperature: Temperature = entry(
        "Reference temperature",
        "The temperature at which the values hold that are given without one.",
        default="25 °C",
    )
    activation_energy: Annotated[float, Measure(units.MOLAR_ENERGY, 0, 1e5)] = entry(
        "Activation energy",
        "It sets how the resistances change away from the temperatures at which they are given.",
        default="0 J/mol",
    )
    min_temperature: Temperature | None = entry(
        "Coldest measurement",
        "By default, it is taken from the temperatures of the tables.",
        default=None,
    )
    max_temperature: Temperature | None = entry(
        "Hottest measurement",
        "By default, it is taken from the temperatures of the tables.",
        default=None,
    )
    max_current: Annotated[float, Measure(units.CURRENT, 1e-3, 1e5)] | None = entry(
        "Highest current measured", default=None
    )
    source: Note | None = entry("Source", default=None)

    _assumed_entropic: Tabled = 0.0

    def with_reversible_heat(self, entropic: Tabled) -> Self:
        """With the heat of this entropic coefficient added, but with the same voltages."""
        copy = self.model_copy()
        copy._assumed_entropic = entropic
        return copy

    @property
    def rated(self) -> float:
        return self.rated_capacity or self.capacity

    def faults(self) -> Iterator[Fault]:
        for curve in curves_of(self.open_circuit_voltage):
            if (np.maximum.accumulate(curve.values) - curve.values).max() > 0.02:
                message = "falls as the SOC rises; is it a table over the depth of discharge?"
                yield Fault("open_circuit_voltage", message)
                break
        low, high = self.voltage_range()
        if low >= high:
            yield Fault("min_voltage", "must be below max_voltage")
        low, high = self.temperature_range()
        if low > high:
            yield Fault("min_temperature", "is above max_temperature, or the tables share none")

    def voltage_range(self) -> tuple[float, float]:
        """A voltage that does not depend on the charge sets no limit."""
        known = [each for curve in curves_of(self.open_circuit_voltage) for each in curve.values]
        low, high = min(known, default=0.0), max(known, default=0.0)
        if low == high:
            low, high = 0.0, math.inf
        return low if self.min_voltage is None else self.min_voltage, self.max_voltage or high

    def charging_voltage(self, chemistry: str | None) -> float:
        """The highest that a charger may hold without overcharging the cell."""
        high = self.voltage_range()[1]
        if not is_lfp(max(numbers_of(self.open_circuit_voltage)), chemistry):
            return high
        return max(high, LFP_CHARGER) if math.isfinite(high) else LFP_CHARGER

    def soc_range(self) -> tuple[float, float]:
        """What every table covers."""
        curves = [curve for value in self._values() for curve in curves_of(value)]
        low = max((curve.socs[0] for curve in curves), default=0.0)
        return low, min((curve.socs[-1] for curve in curves), default=1.0)

    def temperature_range(self) -> tuple[float, float]:
        """As stated, or what every table covers, or else the reference temperature alone."""
        axes = [value.temperatures for value in self._values() if isinstance(value, Surface)]
        low = max((axis[0] for axis in axes), default=self.reference_temperature)
        high = min((axis[-1] for axis in axes), default=self.reference_temperature)
        low, high = self.min_temperature or low, self.max_temperature or high
        return low if self.min_temperature or axes else min(low, high), (
            high if self.max_temperature or axes else max(low, high)
        )

    def physics(self) -> physics.Circuit:
        values = [*self._values(), self._assumed_entropic]
        knots = [soc for value in values for curve in curves_of(value) for soc in curve.socs]
        socs = np.unique([0.0, 1.0, *knots])
        level = self.temperature_range()[1] + REACH
        own = [at for value in values if isinstance(value, Surface) for at in value.temperatures]
        own += [self.reference_temperature, level, _HOTTEST]
        kelvin = np.unique(np.round([*np.arange(_COLDEST, level, _SPACING), *own], 9))

        def plain(value: Tabled) -> np.ndarray:
            return on_grid(value, kelvin, socs)

        def resistance(value: Tabled) -> np.ndarray:
            axis = value.temperatures if isinstance(value, Surface) else None
            axis = axis or (self.reference_temperature,)
            taken = np.minimum(kelvin, max(level, axis[-1]))
            colder = 1 / taken - 1 / np.clip(kelvin, axis[0], axis[-1])
            arrhenius = np.exp(self.activation_energy / GAS_CONSTANT * colder)
            return plain(value) * arrhenius[:, None] * self.resistance_factor

        entropic, voltage = plain(self.entropic_coefficient), plain(self.open_circuit_voltage)
        if not isinstance(self.open_circuit_voltage, Surface):  # Özdemir's Eq. 3.3
            voltage = voltage + entropic * (kelvin - self.reference_temperature)[:, None]
        entropic = entropic + plain(self._assumed_entropic)
        exchange = plain(self.exchange_current or math.inf) * self.rated / 3600
        columns = [voltage, entropic, resistance(self.resistance), 0.5 / exchange]
        for pair in self.pairs:
            ohms = resistance(pair.resistance)
            seconds = plain(pair.time_constant or 0.0) + ohms * plain(pair.capacitance or 0.0)
            columns += [ohms, np.maximum(seconds, 1e-6)]
        table = np.stack(columns, axis=-1)
        return physics.Circuit(self.capacity, socs, kelvin, table, self.diffusion_time or 0.0)

    def in_words(self) -> str:
        parts = ["a series resistance"]
        if self.pairs:
            parts.append(f"{len(self.pairs)} RC pair{'s' * (len(self.pairs) > 1)}")
        if self.exchange_current is not None:
            parts.append("an activation overpotential")
        if self.diffusion_time:
            parts.append("diffusion in a particle")
        return (
            "The cell's equivalent circuit has "
            f"{', '.join(parts[:-1])}{' and ' * (len(parts) > 1)}" + (f"{parts[-1]}.")
        )

    def _values(self) -> list[Tabled]:
        blocks = (self, *self.pairs)
        values = (value for block in blocks for value in vars(block).values())
        return [value for value in values if isinstance(value, Surface | Curve)]
