"""What is drawn from a cell or a pack. Discharge is positive."""

import math
from collections.abc import Iterator
from typing import Annotated, Any

import numpy as np

from kinetics.load import Control, Demand
from scenarios import words
from scenarios.cells.electrical.circuit import RESISTANCE, CellVoltage
from scenarios.inputs import units
from scenarios.inputs.errors import Fault
from scenarios.inputs.schema import MAX_DURATION, Duration, Measure, Schema, entry, or_infinity
from scenarios.loads.signal import OrSignal, Signal
from scenarios.loads.vehicle import Vehicle
from scenarios.tables.logs.provenance import Provenance

MAX_PULSES, MAX_REPEATS = 200, 100_000
UNTIL_CUT_OFF = "until_cut_off"

CURRENT = OrSignal(units.CURRENT, -1e5, 1e5, role="current")
POWER = OrSignal(units.POWER, -1e7, 1e7, role="power")
SPEED = OrSignal(units.SPEED, 0, 150, role="speed")
SIGNALS = {signal.role: signal for signal in (CURRENT, POWER, SPEED)}

_DRIVES = ("current", "c_rate", "power", "pulses", "speed", "charge", "short_resistance")
_SAME_VOLTAGE = 1e-9  # V: what a change of unit may add
_CHARGERS_ERROR = 0.01  # V above the cell's limit, which puts in under 1 % more


class _CRate(Measure):
    """A number, which may end in C."""

    def parse(self, value: object) -> Any:
        return super().parse(value.strip().removesuffix("C") if isinstance(value, str) else value)


class _Repeats(Measure):
    def parse(self, value: object) -> Any:
        number = super().parse(value)
        if not isinstance(number, str) and number != int(number):
            raise ValueError(f"must be a whole number, or '{self.word}'")
        return number if isinstance(number, str) else int(number)

    def __get_pydantic_json_schema__(self, schema: Any, handler: Any) -> dict[str, Any]:
        times = {"type": "integer", "title": "A number of times"}
        return {"anyOf": [times, {"const": self.word, "title": "Until the cut-off"}]}


CRate = Annotated[float, _CRate(None, -1000, 1000)]
Rate = Annotated[float, _CRate(None, 1e-3, 1000)]


class Pulse(Schema):
    """One of current, C-rate and power; with none, a rest."""

    duration: Duration = entry("Duration")
    current: Annotated[float, Measure(units.CURRENT, -1e5, 1e5)] | None = entry(
        "Current", default=None
    )
    c_rate: CRate | None = entry("C-rate", default=None)
    power: Annotated[float, Measure(units.POWER, -1e7, 1e7)] | None = entry("Power", default=None)

    def faults(self) -> Iterator[Fault]:
        if sum(value is not None for value in (self.current, self.c_rate, self.power)) > 1:
            yield Fault("current", "give only one of current, c_rate and power")

    def level(self, one_c: float) -> float:
        return self.current or self.power or (self.c_rate or 0.0) * one_c


class Charge(Schema):
    """At constant current, and then at constant voltage."""

    c_rate: Rate | None = entry("C-rate", "Give either the C-rate or the current.", default=None)
    current: Annotated[float, Measure(units.CURRENT, 1e-6, 1e5)] | None = entry(
        "Current", default=None
    )
    voltage: CellVoltage | None = entry(
        "Voltage",
        "The voltage of the constant-voltage phase, for each cell in series. The "
        "default is the cell's highest voltage.",
        default=None,
    )
    until_c_rate: Rate = entry("Ends at a C-rate of", default=0.05)

    def faults(self) -> Iterator[Fault]:
        if (self.c_rate is None) == (self.current is None):
            yield Fault("c_rate", "give exactly one of c_rate and current")


class Load(Schema):
    """Exactly one of current, C-rate, power, pulses, speed, charge and short."""

    current: Annotated[Any, CURRENT] | None = entry(
        "Current", "Discharge is positive.", default=None
    )
    c_rate: CRate | None = entry(
        "C-rate", "A constant C-rate. Discharge is positive.", default=None
    )
    power: Annotated[Any, POWER] | None = entry("Power", "Discharge is positive.", default=None)
    speed: Annotated[Any, SPEED] | None = entry(
        "Drive cycle",
        "A vehicle's speed over time. Also give a scale or a mean C-rate.",
        default=None,
    )
    short_resistance: Annotated[float, Measure(RESISTANCE, 0, 1e4)] | None = entry(
        "External short", "The resistance of the short circuit.", default=None
    )
    pulses: list[Pulse] | None = entry("Pulses", default=None, max_length=MAX_PULSES)
    charge: Charge | None = entry("Charging", default=None)
    repeat: Annotated[Any, _Repeats(None, 1, MAX_REPEATS, word=UNTIL_CUT_OFF)] = entry(
        "Repeat", "How often a table, a drive cycle or the pulses are run.", default=1
    )
    scale: Annotated[float, Measure(None, -1e6, 1e6, percent=True)] | None = entry(
        "Scale",
        "A factor that multiplies the load. Use it for this pack's share of a vehicle's power, "
        "or give −1 if discharge is negative in your table and nothing else in the file shows "
        "that.",
        default=None,
    )
    mean_c_rate: Rate | None = entry(
        "Mean C-rate",
        "Turns the load into a current of the same shape that has this mean C-rate.",
        default=None,
    )
    vehicle: Vehicle | None = entry("Vehicle", default=None, advanced=True)
    min_voltage: CellVoltage | None = entry(
        "Lower cut-off",
        "The current stops when any cell reaches this voltage. A load with no end of "
        "its own uses the cell's voltage limits by default.",
        default=None,
    )
    max_voltage: CellVoltage | None = entry(
        "Upper cut-off",
        "The current stops when any cell reaches this voltage. A load with no end of "
        "its own uses the cell's voltage limits by default.",
        default=None,
    )
    stop_after: Duration | None = entry("Stop the current after", default=None, advanced=True)

    def faults(self) -> Iterator[Fault]:
        given = [name for name in _DRIVES if getattr(self, name) not in (None, [])]
        if len(given) != 1:
            message = f"give exactly one of {', '.join(_DRIVES[:-1])} and {_DRIVES[-1]}"
            yield Fault(given[-1] if given else "current", message)
            return
        if len({each.power is None for each in self.pulses or () if each.level(1.0)}) > 1:
            yield Fault("pulses", "must either all give a power, or all give a current or a C-rate")
        if self.vehicle and self.speed is None:
            yield Fault("vehicle", "applies only to a drive cycle; give a speed too")
        if self.speed is not None and self.scale is None and self.mean_c_rate is None:
            message = "is required with a speed: this pack's share of the vehicle's power, up to "
            yield Fault("scale", message + "100 %; or give mean_c_rate")
        if not self.is_cycle():
            for name, plain in (("repeat", 1), ("scale", None), ("mean_c_rate", None)):
                if getattr(self, name) != plain:
                    yield Fault(name, "applies only to a table, a speed or pulses")
        if (self.min_voltage or 0) >= or_infinity(self.max_voltage):
            yield Fault("min_voltage", "must be below max_voltage")
        if self.mean_c_rate and self.is_cycle() and not _is_net_discharge(*self._shape(1.0)[1:]):
            yield Fault("mean_c_rate", "needs a load that discharges the cell on average")

    def is_cycle(self) -> bool:
        signals = (self.current, self.power, self.speed)
        return bool(self.pulses) or any(isinstance(each, Signal) for each in signals)

    def is_open_ended(self) -> bool:
        """Whether only a cut-off, or the cell's running empty, ends it."""
        return self.repeat == UNTIL_CUT_OFF or not self.is_cycle()

    def charges(self) -> bool:
        """Whether any part of it does, even one that a run does not reach."""
        return bool(self.demand(3600.0, (0.0, math.inf)).values.min() < 0)

    def demand(
        self, capacity: float, voltages: tuple[float, float], full: float | None = None
    ) -> Demand:
        """For a pack of this rated capacity in A·s, whose cells have this range of voltage.

        `full` is the most that a charger may hold, if that is not the top of the range.
        """
        one_c, full = capacity / 3600, full or voltages[1]
        control, times, values = self._shape(one_c)
        if self.mean_c_rate:
            mean = np.trapezoid(values, times) / times[-1]
            control, values = Control.CURRENT, values * self.mean_c_rate * one_c / mean
        low, high, hold, end = -math.inf, math.inf, math.inf, 0.0
        target = math.inf  # the voltage that the case says it charges to
        if self.charge:
            hold, end = self.charge.voltage or voltages[1], self.charge.until_c_rate * one_c
            target = hold
        elif self.is_open_ended() and control != Control.RESISTANCE:
            charging = _is_net_discharge(times, -values)
            low, high = (low, voltages[1]) if charging else (voltages[0], high)
            target = or_infinity(self.max_voltage) if charging else target
        is_its_own = target <= full + _CHARGERS_ERROR + _SAME_VOLTAGE < math.inf
        return Demand(
            control,
            times,
            values,
            math.inf if self.repeat == UNTIL_CUT_OFF else round(self.repeat),
            or_infinity(self.stop_after),
            low if self.min_voltage is None else self.min_voltage,
            high if self.max_voltage is None else self.max_voltage,
            hold,
            end,
            max(full, target) + _SAME_VOLTAGE if is_its_own else -math.inf,
        )

    def _shape(self, one_c: float) -> tuple[Control, np.ndarray, np.ndarray]:
        control = Control.CURRENT if self.power is None else Control.POWER
        level = self.current if self.power is None else self.power
        if isinstance(level, Signal):
            times, values = level.times, level.values
        elif self.speed is not None:
            control = Control.POWER
            times, values = (self.vehicle or Vehicle.model_validate({})).power(self.speed)
        elif self.pulses:
            if any(pulse.power for pulse in self.pulses):
                control = Control.POWER
            times = np.repeat(np.cumsum([0.0, *(pulse.duration for pulse in self.pulses)]), 2)[1:-1]
            values = np.repeat([pulse.level(one_c) for pulse in self.pulses], 2)
        else:
            if self.short_resistance is not None:
                control, level = Control.RESISTANCE, self.short_resistance
            elif self.charge:
                level = -(self.charge.current or (self.charge.c_rate or 0.0) * one_c)
            elif self.c_rate is not None:
                level = self.c_rate * one_c
            times, values = np.array([0.0, MAX_DURATION]), np.full(2, level or 0.0)
        return control, times, values * self._factor()

    def provenances(self) -> dict[str, Provenance]:
        """How the load's table was read, by its role."""
        signals = {role: getattr(self, role) for role in SIGNALS}
        return {
            role: each.provenance
            for role, each in signals.items()
            if isinstance(each, Signal) and each.provenance
        }

    def while_charging(self, log: Provenance) -> tuple[float | None, float | None]:
        """The coldest and the hottest cell that the log shows then. A scale may reverse it."""
        if np.all(self._factor() < 0):
            return log.coldest_discharge, log.hottest_discharge
        return log.coldest_charge, log.hottest_charge

    def notes(self) -> list[str]:
        notes = [
            f"The table of {role}: {each.in_words()}" for role, each in self.provenances().items()
        ]
        if self.scale is not None and self._factor() != self.scale:
            notes.append("The negative scale does not reverse the table a second time.")
        return notes

    def _factor(self) -> Any:
        """A negative scale says that discharge is negative, which reading may have seen to."""
        if self.scale is None:
            return 1.0
        return abs(self.scale) if any(p.sign for p in self.provenances().values()) else self.scale

    def in_words(self) -> str:
        text = self._drive_in_words()
        if self.mean_c_rate:
            text += f", as a current with a mean of {self.mean_c_rate:g}C"
        elif self.scale is not None:
            text += f", times {self._factor():g}"
        if self.repeat != 1:
            again = (
                "until the cut-off" if self.repeat == UNTIL_CUT_OFF else f"{self.repeat:g} times"
            )
            text += f", repeated {again}"
        if self.stop_after:
            text += f", for at most {words.time_span(self.stop_after)}"
        return text

    def _drive_in_words(self) -> str:
        for role in SIGNALS:
            if isinstance(signal := getattr(self, role), Signal):
                if "\n" not in signal.text and ":" not in signal.text:
                    return f"a vehicle's power on the {signal.text} cycle"
                what = "a vehicle's power on a speed" if role == "speed" else f"a {role}"
                span = words.time_span(signal.times[-1])
                return f"{what} trace of {len(signal.times):,} rows over {span}"
        if self.pulses:
            return f"{len(self.pulses)} pulse{'s' * (len(self.pulses) > 1)}"
        if self.short_resistance is not None:
            return f"an external short of {1e3 * self.short_resistance:g} mΩ"
        if charge := self.charge:
            rate = f"{charge.c_rate:g}C" if charge.c_rate else f"{charge.current:g} A"
            return f"a charge at {rate}, then at constant voltage down to {charge.until_c_rate:g}C"
        levels = {"C": self.c_rate, " A": self.current, " W": self.power}
        unit, level = next((unit, level) for unit, level in levels.items() if level is not None)
        return f"a {'charge' if level < 0 else 'discharge'} at {abs(level):g}{unit}"


def _is_net_discharge(times: np.ndarray, values: np.ndarray) -> bool:
    return bool(np.trapezoid(values, times) > 1e-6 * np.trapezoid(np.abs(values), times))
