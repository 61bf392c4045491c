"""Abuse tests of whole lithium-ion cells, from a second-hand table of the literature.

Every column is free text. A value is taken only where the text is plainly one number.
"""

import csv
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

import numpy as np

from kinetics.constants import ZERO_CELSIUS

FILE = "literature/abuse_tests.csv"
LEAST_CAPACITY = 0.8  # Ah: below it are laboratory cells

_NUMBER = re.compile(
    r"(?:[≈~∼]|approx\w*\.?|about|around)?\s*(\d+(?:\.\d+)?)\s*(?:±\s*[\d.]+\s*)?([A-Za-z°%]+)"
)
_CALORIMETER = re.compile(r"ARC|[Aa]diabatic|[Aa]ccelerat|[Hh]eat.[Ww]ait")
_NOT_A_CALORIMETER = re.compile(r"ramp|oven|constant|programmed|ARC-like|ARC/PAC", re.I)
_NOT_MEASURED = re.compile(r"simulat|model|numerical|DSC|TGA", re.I)
_OTHER_ANODE = re.compile(r"metal|LTO|titan|Ti5|hard|soft|magnes", re.I)
# Aged or abused beforehand, or not a complete cell as it is sold. In a label, OC and OD stand for
# overcharge and over-discharge, and ISC for an internal short circuit.
_NOT_FRESH = re.compile(
    r"aged|SOH_?[5-9]|[5-9]\d_SoH|cycle|storage|EoL|partial|anode|cathode|electrolyte|separator"
    r"|(?<![a-z])(ISC|O[CD]_|H[SE]E)|_[1-9](\.\d)?C$|4\.5V|C-PI|^2[SP]_|two|dendrit|bare",
    re.I,
)
_HIGH_NICKEL = re.compile(r"(?<![\d.])(811|9\d{2,3})|NCMA|Ni_?0\.[789]|high.ni", re.I)


@dataclass(frozen=True)
class Test:
    """Temperatures are in K. `text` is the table's row."""

    paper: str
    chemistry: str
    format: str | None
    capacity: float  # Ah
    soc: float
    in_calorimeter: bool
    onset: float | None
    runaway: float | None
    peak: float | None
    mass_lost: float | None
    text: Mapping[str, str]

    @property
    def cell(self) -> tuple[str, str, str | None, float]:
        """What tests of one type of cell in one paper have in common."""
        return self.paper, self.text["cathode"], self.format, self.capacity


def read_every_report(data: Path) -> list[Test]:
    """The tests of fresh cells of a known class, once for each paper that reports them."""
    with (data / FILE).open(encoding="utf-8-sig", newline="") as file:
        return [test for row in csv.DictReader(file) if (test := _test_of(row))]


def is_fresh(label: str) -> bool:
    return "fresh" in label.lower() or not _NOT_FRESH.search(label)


def read_literature(data: Path) -> list[Test]:
    """The tests of fresh cells of a known class. One that several papers report counts once."""
    first: dict[tuple, str] = {}
    return [
        test
        for test in read_every_report(data)
        if test.runaway is None
        or first.setdefault((test.capacity, round(test.runaway, 1)), test.paper) == test.paper
    ]


class Published(Protocol):
    @property
    def paper(self) -> str: ...


def paper_weights(tests: Sequence[Published]) -> np.ndarray:
    """Each paper weighs 1, however many of these tests are its."""
    counts = Counter(test.paper for test in tests)
    return np.array([1 / counts[test.paper] for test in tests])


def number_in(text: str, factors: Mapping[str, float]) -> float | None:
    """The number with which the text starts, if its unit is one of these, times that factor."""
    found = _NUMBER.match(re.sub(r"(?<=\d),(?=\d{3})", "", text.strip()))
    return float(found[1]) * factors[found[2]] if found and found[2] in factors else None


def _temperature(text: str) -> float | None:
    in_celsius = number_in(text, {"°C": 1})
    return number_in(text, {"K": 1}) if in_celsius is None else in_celsius + ZERO_CELSIUS


def _test_of(row: Mapping[str, str]) -> Test | None:
    method, chemistry = row["trigger_method"], _chemistry(row["cathode"])
    capacity = number_in(row["nominal_capacity"], {"Ah": 1, "mAh": 1e-3})
    soc = number_in(row["SOC"], {"%": 0.01}) if row["SOC"] else 1.0
    if not (chemistry and capacity and soc is not None and soc <= 1 and capacity >= LEAST_CAPACITY):
        return None
    if _NOT_MEASURED.search(method) or _OTHER_ANODE.search(row["anode"]):
        return None
    if not is_fresh(row["group_id"]):
        return None
    onset, runaway = _temperature(row["T_onset"]), _temperature(row["T_trigger"])
    ran_away = row["tr_occurred"] == "1"
    return Test(
        paper=re.sub(r"^.*?(?=10\.\d{4})", "", row["paper_id"]).lower(),
        chemistry=chemistry,
        format=_format(row["form_factor"]),
        capacity=capacity,
        soc=soc,
        in_calorimeter=bool(_CALORIMETER.search(method)) and not _NOT_A_CALORIMETER.search(method),
        # A paper that gives one temperature as both has named neither.
        onset=None if onset == runaway else onset,
        runaway=None if onset == runaway or not ran_away else runaway,
        peak=_temperature(row["max_temperature"]) if ran_away else None,
        mass_lost=number_in(row["mass_loss_percent"], {"%": 0.01}) if ran_away else None,
        text=row,
    )


def _chemistry(cathode: str) -> str | None:
    if re.search(r"Na|LMO|Mn2O4|LMFP|\+|xLiM", cathode):
        return None
    if re.search(r"LFP|FePO|iron phos", cathode, re.I):
        return "lfp"
    if re.search(r"NCA|Ni[\d.]*Co[\d.]*Al", cathode):
        return "nca"
    if re.search(r"NMC|NCM|Ni.*(Co.*Mn|Mn.*Co)", cathode):
        return "nmc-high-nickel" if _HIGH_NICKEL.search(cathode) else "nmc"
    return "lco" if re.search(r"LCO|LiCoO2|cobalt oxide", cathode, re.I) else None


def _format(text: str) -> str | None:
    names = ("18650", "21700", "26650", "4680", "pouch", "prismatic", "cylindrical")
    found = next((name for name in names if name in text.lower()), None)
    return found or ("cylindrical" if re.match(r"\d{5}", text) else None)
