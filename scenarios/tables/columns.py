"""The columns that a caller may ask for, and the names by which files know them."""

from dataclasses import dataclass, replace

from scenarios.inputs import units
from scenarios.inputs.units import Dimension
from scenarios.tables.headers import words


@dataclass(frozen=True)
class Column:
    """A column to look for. Names match in any case and with any punctuation between words."""

    role: str
    dimension: Dimension
    names: tuple[str, ...] = ()
    required: bool = True
    hints: tuple[str, ...] = ()  # names that serve a required column if none of `names` is there
    unlike: tuple[str, ...] = ()  # words that mark a header as something else
    preferred: tuple[str, ...] = ()  # names that win over the others
    known_as: str = ""  # the role that instruments declare for it, if that is not `role`
    contested: bool = False  # whether a header that only contains a name rivals an exact one
    not_of: tuple[str, ...] = ()  # things whose own column is no rival of one that has a name

    def optional(self) -> "Column":
        return replace(self, required=False)


def _names(text: str) -> tuple[str, ...]:
    return tuple(text.split(", "))


def _temperatures(places: str) -> tuple[str, ...]:
    patterns = ("{} temperature", "{} temp", "temperature {}", "temp {}", "T {}", "T{}")
    return tuple(pattern.format(place) for place in places.split() for pattern in patterns)


_PLAIN_TEMPERATURE = _names("temperature, temp, T, temperatur, temperatura")
_NO_TEMPERATURE = _names("rate, rise, delta, diff, difference, gradient, slope, dt, ΔT, Δ")

TIME = Column(
    "time",
    units.TIME,
    _names(
        "time, t, elapsed, elapsed time, test time, testtime, total time, run time, runtime, "
        "cumulative time, zeit, temps, tiempo, tempo, 时间"
    ),
    hints=_names("timestamp, time stamp, datetime, date time, clock, date, uhrzeit, heure, datum"),
    unlike=_names("stamp, date, zone, step, cycle, hold, dwell, soak, ramp, pulse, rest, segment"),
    # Beside one of these, a plain `Time` is the clock of a step or of the day.
    preferred=_names("test time, testtime, total time, cumulative time"),
)
TEMPERATURE = Column(
    "temperature",
    units.TEMPERATURE,
    (*_PLAIN_TEMPERATURE, *_temperatures("cell battery sample"), "zelltemperatur"),
    hints=_names("tc, thermocouple"),
    unlike=_NO_TEMPERATURE,
)
AMBIENT_TEMPERATURE = Column(
    "ambient_temperature",
    units.TEMPERATURE,
    (
        *_names("ambient, oven, chamber, umgebungstemperatur, ofentemperatur"),
        *_temperatures("ambient amb ambiante oven chamber furnace air coolant"),
    ),
    hints=_PLAIN_TEMPERATURE,
    contested=True,  # `Ambient` may be the room, beside the `Chamber Air`
    not_of=_names("cell, battery, batt, sample, surface, core, can, tab"),
    unlike=_NO_TEMPERATURE,
)
HEATING_RATE = Column(
    "heating_rate",
    units.HEATING_RATE,
    _names("rate, temperature rate, temp rate, self heating rate, self heat rate, shr, dT/dt"),
    unlike=_names("pressure, flow, release, c rate"),
)
HEAT_FLOW = Column(
    "heat_flow",
    units.SPECIFIC_POWER,
    _names("heatflow, dsc, normalized heat flow, specific heat flow, wärmestrom"),
    hints=_names("q, hf, heat, signal"),
)
CURRENT = Column("current", units.CURRENT, _names("I, cell current, strom, courant"))
VOLTAGE = Column(
    "voltage",
    units.VOLTAGE,
    _names("V, U, cell voltage, terminal voltage, ecell, spannung, tension"),
)
POWER = Column("power", units.POWER, _names("leistung, puissance"), hints=("P",))
SPEED = Column(
    "speed", units.SPEED, _names("velocity, vehicle speed, geschwindigkeit, vitesse"), hints=("v",)
)

# Words that tell a header from a title or a row of units.
COMMON_WORDS = frozenset(
    word
    for column in (TIME, TEMPERATURE, HEATING_RATE, HEAT_FLOW, CURRENT, VOLTAGE, POWER, SPEED)
    for name in (column.role, *column.names)
    if len(words(name)) == 1
    for word in words(name)
) | {"ambient", "oven", "flow"}
