"""Turns result keys, which end in their unit, and their values into words for people."""

import math
import re
import zlib
from datetime import datetime

from scenarios.tables.logs.provenance import Provenance

# Longer suffixes first: `_k_per_s` also ends in `_s`.
_UNITS = {
    "_w_per_m2_k": "W/m²/K",
    "_kw_per_m3": "kW/m³",
    "_a_per_m2": "A/m²",
    "_k_per_min": "K/min",
    "_k_per_s": "K/s",
    "_per_s": "1/s",
    "_kj_per_mol": "kJ/mol",
    "_w_per_g": "W/g",
    "_j_per_g": "J/g",
    "_percent": "%",
    "_mmol": "mmol",
    "_mol": "mol",
    "_kpa": "kPa",
    "_mohm": "mΩ",
    "_ohm": "Ω",
    "_ah": "Ah",
    "_wh": "Wh",
    "_kg": "kg",
    "_kj": "kJ",
    "_mm": "mm",
    "_ml": "mL",
    "_a": "A",
    "_c": "°C",
    "_g": "g",
    "_j": "J",
    "_k": "K",
    "_l": "L",
    "_m": "m",
    "_s": "s",
    "_v": "V",
    "_w": "W",
}
_SPELLINGS = {
    "sei": "SEI",
    "soc": "SOC",
    "arc": "ARC",
    "dsc": "DSC",
    "lfl": "LFL",
    "co": "CO",
    "ptc": "PTC",
    "cid": "CID",
}
_NOISY = re.compile(r"(?<![\w.])(?=[\d.]{17})\d+\.\d*(?:0{8}|9{8})\d{1,2}(?![\d.])")
ABSENT = "–"
SECONDS_IN = {"s": 1.0, "min": 60.0, "h": 3600.0}


def words(name: str) -> str:
    """`separator_melt` as "Separator melt"."""
    parts = re.sub(r"(self|second)_(?=heating|accelerating|hand)", r"\1-", name).split("_")
    text = " ".join(_SPELLINGS.get(word, word) for word in parts)
    return text[:1].upper() + text[1:]


def label_and_unit(key: str) -> tuple[str, str]:
    """`peak_pressure_kpa` as ("Peak pressure", "kPa")."""
    for suffix, unit in _UNITS.items():
        if key.endswith(suffix):
            return words(key.removesuffix(suffix)), unit
    return words(key), ""


def number(value: float) -> str:
    """Four significant digits, with an exponent only for the very large and very small."""
    return f"{value:.0f}" if 1e4 <= abs(value) < 1e7 else f"{value:.4g}"


def rounded(value: float | None, unit: str, digits: int = 3) -> str:
    """A figure that deserves only a few digits, with its unit."""
    return ABSENT if value is None else f"{float(f'{value:.{digits}g}'):,.12g} {unit}".strip()


def time_unit(seconds: float) -> tuple[str, float]:
    """The unit in which a span of time reads best, and its size in seconds."""
    if seconds > 2 * 3600:
        return "h", 3600.0
    return ("min", 60.0) if seconds >= 120 else ("s", 1.0)


def quantity(value: object, unit: str = "") -> str:
    """Any value of a result, with its unit."""
    if value is None:
        return ABSENT
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if not isinstance(value, int | float) or not math.isfinite(value):
        return str(value)
    if unit == "s":
        if 0 < value < 0.01:
            return "under 0.01 s"
        unit, size = time_unit(abs(value))
        value /= size
    elif unit == "J" and abs(value) >= 1000:
        value, unit = value / 1000, "kJ"
    text = f"{value:.1f}" if unit in ("°C", "K", "min") else number(value)
    return f"{text} {unit}".strip()


def when(seconds: float) -> str:
    """Of an event. A cell that only cools has its peak within the solver's first steps."""
    return "at the start" if seconds < 0.1 else f"at {quantity(seconds, 's')}"


def numbered(path: str) -> str:
    """`layers.1.thickness` as `layer_2.thickness`: people count from 1, as the forms do."""
    return re.sub(r"s?\.(\d+)(?=\.|$)", lambda found: f"_{int(found[1]) + 1}", path)


def path_in_words(path: str) -> str:
    """`cell.reactions.sei.heat` as "Cell › Reactions › SEI › Heat". Lists count from 1."""
    path = {"cell.name": "cell", "soc": "state_of_charge"}.get(path, path)
    parts = map(words, numbered(path).split("."))
    return " › ".join(parts)


def tidy(text: str) -> str:
    """The text without the rounding noise that release 0.1.0 stored, as in 0.23850000000000002."""
    return _NOISY.sub(lambda found: f"{float(found[0]):.15g}", text)


def as_written(value: object) -> str:
    """An input, with every digit that it was given. A long table is only told from others."""
    if value is None or isinstance(value, bool):
        return quantity(value)
    if isinstance(value, str) and value.startswith("# "):
        value = Provenance.split(value)[1].lstrip()  # the result's notes say how a table was read
    if isinstance(value, str) and len(value) > 300 and (value.count("\n") > 9 or " " not in value):
        return f"A table, in the case file (CRC-32 {zlib.crc32(value.encode()):08x})"
    return f"{value:.15g}" if isinstance(value, float) else tidy(str(value)).replace("degC", "°C")


def input_value(path: str, value: object) -> str:
    """Likewise, but a state of charge as a percentage."""
    if re.search(r"(^|[._])soc$", path) and isinstance(value, int | float):
        return f"{100 * value:.12g} %"
    return as_written(value)


def moment(when: datetime) -> str:
    return f"{when:%Y-%m-%d %H:%M} UTC"


def versioned(name: str, version: int | None) -> str:
    return f"{name}, version {version}" if version else name


def spreadsheet_text(text: str) -> str:
    """Text that a spreadsheet will not take for a formula."""
    return f"'{text}" if text.startswith(("=", "+", "-", "@", "\t", "\r")) else text
