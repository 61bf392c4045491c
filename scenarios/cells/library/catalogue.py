"""The library by chemistry, format and evidence, with real cells apart from the rest."""

from dataclasses import dataclass

# Each group's heading, and what its cells are good for.
GROUPS = {
    "make": (
        "Real cells",
        "Each of these is one make of cell. Another make of the same chemistry may differ widely. "
        "ARC stands for accelerating rate calorimetry.",
    ),
    "class": (
        "Classes",
        "Each of these stands for any make of its chemistry and format, and includes the "
        "spread between makes.",
    ),
    "paper": (
        "The papers' cells",
        "These cells reproduce a publication. They say nothing about the safety of a real cell.",
    ),
    "example": ("Examples", "These cells demonstrate a feature, and describe no measured cell."),
}

_BORROWED = "Borrowed reactions"
_PUBLISHED = "Published kinetics"


@dataclass(frozen=True)
class Entry:
    name: str
    group: str
    chemistry: str
    format: str
    evidence: str  # for its behaviour under abuse


CATALOGUE = {
    row[0]: Entry(*row)
    for row in (
        ("lfp-21700", "make", "LFP", "21700", "ARC"),
        ("a123-26650", "make", "LFP", "26650", _BORROWED),
        ("ncr18650b", "make", "NCA", "18650", "Oven tests"),
        ("ncr18650pf", "make", "NCA", "18650", _BORROWED),
        ("nca-21700", "make", "NCA", "21700", "ARC"),
        ("nmc-21700", "make", "High-nickel NMC", "21700", "ARC"),
        ("lfp-prismatic-280ah", "class", "LFP", "prismatic", "Tests of its class"),
        ("nmc-prismatic-156ah", "class", "NMC", "prismatic", "Tests of its class"),
        ("kim-2007", "paper", "LCO", "18650", _PUBLISHED),
        ("peng-2016-lfp", "paper", "LFP", "18650", _PUBLISHED),
        ("amiribavandpour-26650", "paper", "LFP", "26650", _BORROWED),
        ("xu-2015", "paper", "LFP", "prismatic", _BORROWED),
        ("gu-wang", "paper", "LMO", "electrode pair", _BORROWED),
        ("ozdemir-2022", "paper", "NCA", "18650", _PUBLISHED),
        ("ozdemir-2022-circuit", "paper", "NCA", "18650", "Oven tests"),
        ("ozdemir-2022-porous", "paper", "NCA", "18650", _PUBLISHED),
        ("peng-2016-nmc111", "paper", "NMC", "18650", _PUBLISHED),
        ("amiribavandpour-pouch", "paper", "NMC", "pouch", _BORROWED),
        ("biswas-yao-2016", "paper", "NMC", "pouch", _BORROWED),
        ("example-vented", "example", "LCO", "18650", "None"),
        ("example-pouch", "example", "Unspecified", "pouch", "None"),
    )
}


def entries(group: str) -> list[Entry]:
    return [entry for entry in CATALOGUE.values() if entry.group == group]
