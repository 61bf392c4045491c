"""The name and the unit in a column's header, in every usual spelling."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from scenarios.inputs.units import CURRENT, POWER, SPEED, TEMPERATURE, TIME, VOLTAGE, Dimension

C_RATE = "C-rate"
# Each unit with its other spellings, in lower case and without spaces. These are the units that
# are recognised without brackets; between brackets any unit goes to the column's dimension.
_SPELLINGS = {
    "s": "sec secs second seconds sek sekunden secondes",
    "ms": "msec millis millisecond milliseconds",
    "min": "mins minute minutes minuten mn",
    "h": "hr hrs hour hours std stunden heures",
    "d": "day days",
    "°C": "c degc deg.c degreec degreesc celsius degcelsius degreecelsius degreescelsius oc gradc",
    "°F": "f degf deg.f degreef degreesf fahrenheit degreesfahrenheit",
    "K": "kelvin °k degk",
    "W": "watt watts",
    "A": "amp amps ampere amperes",
    C_RATE: "",
    "V": "volt volts",
    "km/h": "kmh kph kmph",
    "m/s": "mps",
    "mA": "mamps",
    "mV": "mvolts",
    "Ah": "a.h ahr amp-hr",
    "mAh": "ma.h mahr mamp-hr",
    "Wh": "w.h whr watt-hr",
    **dict.fromkeys(["mW", "kW", "uW", "kA", "uA", "kWh"], ""),
    **dict.fromkeys(["J", "kJ", "g", "mg", "kg", "mm", "km", "mph", "%", "ppm"], ""),
    **dict.fromkeys(["Pa", "kPa", "MPa", "bar", "mbar", "psi"], ""),
}
_UNITS = {
    spelling: unit
    for unit, others in _SPELLINGS.items()
    for spelling in (unit.lower(), *others.split())
}
_FORMAT = re.compile(r"(?:[ymd]{1,4}[-/. ]*){3,}.*|\[?[hm]{1,3}\]?(?::[ms]{1,3}){1,2}(?:[.,]\w+)?")
_BRACKETED = re.compile(r"[(\[{<]((?:[^()\[\]{}<>]|\([^()]*\))*)[)\]}>]")
_BREAK = re.compile(r"[\s_/,:.-]+|(?=°)")
_MAX_LENGTH = 200
_A_CURRENT = re.compile(r"(?:(?:cell|battery|pack|load|charge|discharge) )?(?:current|c ?rate)")


@dataclass(frozen=True)
class Heading:
    """A header taken apart. `unit` is empty where it gives none."""

    name: str
    unit: str = ""
    marked: bool = False  # brackets or a row say that it is a unit, unlike the `s` of `T_s`


def tidy(text: str) -> str:
    """The text on one line, with signs mended that went through the wrong code page."""
    text = re.sub("(?:Ã‚)?Â(?=[°ºµ²³·])", "", text)
    text = re.sub("â„ƒ|¡æ", "°C", text).replace("¡ã", "°")
    text = re.sub("[º˚]|(?:¬∞|ï¿½|[\ufffd¡ø?])(?=[CF]\\b)", "°", text)
    return " ".join(unicodedata.normalize("NFKC", text).split())


def words(name: str) -> tuple[str, ...]:
    """`BatteryTemp_2` as battery, temp, 2; without accents."""
    return _words(name[:_MAX_LENGTH])


@lru_cache(maxsize=4096)
def _words(name: str) -> tuple[str, ...]:
    name = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", name)
    plain = "".join(c for c in unicodedata.normalize("NFD", name) if not unicodedata.combining(c))
    return tuple(re.findall(r"[^\W\d_]+|\d+", plain.casefold()))


def known_unit(text: str) -> str:
    """The usual spelling of a unit or a quotient of two, or nothing if it is no such thing."""
    text = tidy(text[:_MAX_LENGTH]).strip("()[]{}<> ").replace("μ", "u").replace("−", "-")
    if text == "MW":  # milliwatts in capitals, or megawatts
        return ""
    text = text.lower()
    if _FORMAT.fullmatch(text):
        return text
    if whole := _UNITS.get(re.sub("[ _]", "", text)):
        return whole
    quotient = re.fullmatch(r"(.+?)(?: ?/ ?|[ _]per[ _])(.+)", text)
    quotient = quotient or re.fullmatch(r"(.+)[ ·⋅*.]([a-z]+)\^?-1", text)
    quotient = quotient or re.fullmatch(r"(m?w|k|°c)([a-z]+)\^?-1", text)
    quotient = quotient or re.fullmatch(r"(.+)_([a-z]+)", text)
    if not quotient:
        return ""
    above, below = (re.sub("[ _]", "", part) for part in quotient.groups())
    above, below = "m" if above == "m" else _UNITS.get(above, ""), _UNITS.get(below, "")
    is_rate = above in ("°C", "°F", "K", "km", "m") and below in ("s", "min", "h")
    is_specific = above.endswith(("W", "J")) and below.endswith("g")
    return f"{above}/{below}" if is_rate or is_specific else ""


def converts(dimension: Dimension, unit: str) -> bool:
    if dimension == TIME and _FORMAT.fullmatch(unit):
        return True
    try:
        dimension.conversion(unit)
    except ValueError:
        return False
    return True


def split_headers(headers: list[str], unit_row: list[str]) -> list[Heading]:
    headings = [_split(tidy(header[:_MAX_LENGTH])) for header in headers]
    # Beside `Temp B`, the last letter of `Temp C` is a label.
    lettered = {
        words(heading.name)[:-1]
        for heading in headings
        if re.search(r"[ _-][BEGbeg]$", heading.name) and not heading.unit
    }
    for index, (header, heading) in enumerate(zip(headers, headings, strict=True)):
        if words(heading.name) in lettered and re.search(r"[ _-][A-Za-z]$", header):
            headings[index] = Heading(tidy(header))
    for index, cell in enumerate(unit_row):
        if unit := known_unit(cell) or tidy(cell).strip("()[]{}<>- "):
            headings[index] = _with_unit(headings[index], headers[index], unit)
    return [_as_c_rate(heading) for heading in headings]


def _as_c_rate(heading: Heading) -> Heading:
    """The C of `Current (C)` is a C-rate, and not °C."""
    if heading.unit == "°C" and _A_CURRENT.fullmatch(" ".join(words(heading.name))):
        return Heading(heading.name, C_RATE, marked=True)
    return heading


def _with_unit(heading: Heading, header: str, unit: str) -> Heading:
    """The heading under a row of units. Two units that disagree make one that must be asked."""
    if known_unit(heading.unit) not in ("", unit) and (
        heading.marked
        or any(
            converts(dimension, heading.unit) and converts(dimension, unit)
            for dimension in (TIME, TEMPERATURE, CURRENT, VOLTAGE, POWER, SPEED)
        )
    ):
        return Heading(heading.name, f"{heading.unit} or {unit}", marked=True)
    return Heading(heading.name if heading.marked or heading.unit == unit else header, unit, True)


def _split(header: str) -> Heading:
    header = header.lstrip("#% ") if len(header) > 1 else header
    brackets = list(_BRACKETED.finditer(header))
    for bracket in reversed(brackets):
        if unit := known_unit(bracket[1]):
            name = f"{header[: bracket.start()]} {header[bracket.end() :]}"
            return Heading(name.strip(" /_,"), unit, marked=True)
    if brackets and brackets[-1].end() == len(header):
        name, unit = header[: brackets[-1].start()], brackets[-1][1].strip("- ")
        return Heading(name.strip(" /_,"), unit, marked=bool(unit))
    if len(header) > 1 and (unit := known_unit(header)):
        return Heading(header, unit)
    # The longest ending that is a unit, so that `rate K/min` is not a `rate K` in minutes.
    for gap in _BREAK.finditer(header):
        name = header[: gap.start()]
        if name and (unit := known_unit(header[gap.end() :])):
            return Heading(re.sub(r"[ _](?:in|en)$", "", name), unit, marked="/" in gap[0])
    joined = re.fullmatch(r"(.*[a-z]{3})([A-Z][A-Za-z]*)", header)
    if joined and (unit := known_unit(joined[2])):
        return Heading(joined[1], unit)
    return Heading(header)
