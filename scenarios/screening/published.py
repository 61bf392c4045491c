"""The papers' own cases, with the figures that they publish for each."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from kinetics.electrochemistry.handover import LoadedSolution
from kinetics.solution import Solution
from scenarios.case import Case, parse_case
from scenarios.inputs.schema import Schema
from scenarios.kinds.porous import figures
from scenarios.kinds.porous.pack import ElectrochemicalPack

# These change how finely a case is solved or shown, and not which case it is.
_FINENESS = {"mesh", "rows", "columns", "maps_at", "places", "profiles"}


@dataclass(frozen=True)
class Figure:
    quantity: str
    published: float
    unit: str
    source: str
    read: Callable[[LoadedSolution], float]


@dataclass(frozen=True)
class PaperCase:
    paper: str
    title: str
    cell: Any
    scenario: Mapping[str, Any]
    figures: tuple[Figure, ...] = ()

    def case(self, **changes: Any) -> Case:
        name = f"{self.paper}: {self.title}"
        return parse_case(
            {"name": name, "cell": self.cell, "scenario": {**self.scenario, **changes}}
        )


def solved(name: str, **changes: Any) -> LoadedSolution:
    """One of the papers' cases, with these keys of its scenario changed."""
    solution = PAPER_CASES[name].case(**changes).simulate()
    assert isinstance(solution, LoadedSolution)
    return solution


def beside_ours(case: Case, solution: Solution) -> list[dict[str, Any]]:
    """The published figures, if the case is one of the papers'."""
    if not isinstance(solution, LoadedSolution):
        return []
    return [
        {
            "quantity": f"{figure.quantity} ({figure.unit})",
            "published": figure.published,
            "model": figure.read(solution),
            "source": f"{known.paper}, {figure.source}",
        }
        for name, known in PAPER_CASES.items()
        if known.scenario["kind"] == case.scenario.kind and _is_same(case, _parsed(name))
        for figure in known.figures
    ]


@cache
def _parsed(name: str) -> Case:
    return PAPER_CASES[name].case()


def _is_same(case: Case, known: Case) -> bool:
    body: tuple[str, ...] = ("shape", "mass", "specific_heat", "emissivity", "electrochemistry")
    body += ("conductivity", "mandrel", "shell")
    return _alike(
        [case.soc, case.resolution, case.scenario, *(getattr(case.cell, name) for name in body)],
        [
            known.soc,
            known.resolution,
            known.scenario,
            *(getattr(known.cell, name) for name in body),
        ],
    )


def _alike(one: Any, other: Any) -> bool:
    if isinstance(one, Schema) and type(one) is type(other):
        return all(_alike(value, getattr(other, key)) for key, value in one if key not in _FINENESS)
    if isinstance(one, list) and isinstance(other, list):
        return len(one) == len(other) and all(map(_alike, one, other))
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=1e-6)
    return type(one) is type(other) and bool(np.all(one == other))


def end_rise(solution: LoadedSolution) -> float:
    return figures.mean_rise(solution)[-1]


def end_surface(solution: LoadedSolution) -> float:
    return solution.surface[len(solution.run.time) - 1]


def delivered(solution: LoadedSolution) -> float:
    return solution.run["charge"][0, -1] / 3600


def delivered_percent(solution: LoadedSolution) -> float:
    return 100 * solution.run["drawn"][:, -1].mean()


def end_spread(solution: LoadedSolution) -> float:
    return figures.spread(solution)[-1]


def spread_after(time: float) -> Callable[[LoadedSolution], float]:
    return lambda found: float(
        np.interp(time, found.run.time, figures.spread(found), right=math.nan)
    )


def resistance(part: str) -> Callable[[LoadedSolution], float]:
    return lambda found: 1e4 * figures.area_resistances(found.run).get(part, math.nan)


def _ozdemir(rate: float, *found: Figure, ambient: int = 20) -> PaperCase:
    scenario = {"kind": "electrochemical", "load": {"c_rate": rate}, "ambient": f"{ambient} °C"}
    return PaperCase(
        "Özdemir", f"{rate:g}C at {ambient} °C", "ozdemir-2022-porous", scenario, found
    )


def _inner(difference: float) -> Figure:
    return Figure("Difference inside the cell", difference, "K", "section 4.3.3.1", end_spread)


_INSULATED = {"convection": "0 W/m^2/K", "radiation": False}


def _gu_wang(title: str, changes: dict[str, Any], *found: Figure) -> PaperCase:
    scenario = {"kind": "electrode_sheet", "load": {"c_rate": 3}, "ambient": "25 °C", **_INSULATED}
    scenario |= {"tabs": {"cooled": True}, "rows": 40}
    scenario |= {"profiles": {"depths_of_discharge": ["60 %"]}}  # as in Figs. 4 and 5
    return PaperCase("Gu and Wang", f"3C, {title}", "gu-wang", scenario | changes, found)


def _xu(rate: float, start: int, *found: Figure, sides: str = "same") -> PaperCase:
    scenario = {
        "kind": "electrode_sheet",
        "load": {"c_rate": rate},
        "ambient": f"{start} °C",
        **_INSULATED,
    }
    tabs = {"sides": sides, "width": "15 mm", "length": "15 mm"}
    scenario |= {"depth_of_discharge": "100 %", "tabs": tabs}
    title = f"{rate:g}C from {start} °C" + ", opposite tabs" * (sides != "same")
    return PaperCase("Xu et al.", title, "xu-2015", scenario, found)


def _xu_spread(difference: float, time: int) -> Figure:
    return Figure(
        f"Greatest difference after {time} s", difference, "K", "Fig. 15", spread_after(time)
    )


def _xu_rise(rise: float) -> Figure:
    return Figure("Mean rise", rise, "K", "Fig. 4", end_rise)


def _amiribavandpour(cell: str, rate: float, ambient: int, *found: Figure) -> PaperCase:
    scenario = {"kind": "electrochemical", "load": {"c_rate": rate}, "ambient": f"{ambient} °C"}
    scenario |= {"convection": "4 W/m^2/K"}  # Eq. 4-6
    title = f"the {cell} cell at {rate:g}C and {ambient} °C"
    return PaperCase("Amiribavandpour", title, f"amiribavandpour-{cell}", scenario, found)


_4S4P = ElectrochemicalPack.example | {"cell_cooling": "4 W/m^2/K"}  # Eq. 4-6


def _cycle(mean: float) -> dict[str, Any]:
    return {"speed": "ece-15", "mean_c_rate": mean, "repeat": "until_cut_off"}


def _pouch_pack(title: str, load: dict[str, Any], ambient: int, *found: Figure) -> PaperCase:
    scenario = {"kind": "electrochemical_pack", "series": 4, "ambient": f"{ambient} °C"}
    scenario |= {"load": load | {"min_voltage": "3.125 V"}, "convection": "4 W/m^2/K"}
    title = f"the pack of four pouch cells, {title} and {ambient} °C"
    return PaperCase("Amiribavandpour", title, "amiribavandpour-pouch", scenario, found)


def _pouch_rise(rise: float) -> Figure:
    return Figure("Rise", rise, "K", "section 5-3-1", end_rise)


def _ohmic(value: float) -> Figure:
    return Figure("Ohmic resistance", value, "Ω·cm²", "section 5-4-1", resistance("ohmic"))


PAPER_CASES: dict[str, PaperCase] = {
    "ozdemir-0.5c": _ozdemir(0.5, _inner(0.18)),
    "ozdemir-1c": _ozdemir(1, _inner(0.68)),
    "ozdemir-1.5c": _ozdemir(
        1.5,
        Figure("Mean surface temperature", 321.87, "K", "section 4.3.3.1", end_surface),
        _inner(1.41),
    ),
    "ozdemir-1.5c-nylon": PaperCase(
        "Özdemir",
        "1.5C at 20 °C, nylon mandrel",
        {"base": "ozdemir-2022-porous", "mandrel": {"solid": "nylon"}},
        {"kind": "electrochemical", "load": {"c_rate": 1.5}, "ambient": "20 °C"},
        (Figure("Mean surface temperature", 322.3, "K", "section 4.3.3.1", end_surface),),
    ),
    "ozdemir-heater": PaperCase(
        "Özdemir",
        "1.5C under a 30 W film heater",
        "ozdemir-2022-porous",
        {
            "kind": "electrochemical",
            "load": {"c_rate": 1.5},
            "heater": {"power": "30 W"},
            "duration": "10 min",
        },
    ),
    "ozdemir-1.5c-50": _ozdemir(1.5, ambient=50),
    "gu-wang-tabs": _gu_wang(
        "cooled through its tabs",
        {},
        Figure("Mean rise", 40, "K", "Fig. 6", end_rise),
        Figure("Spread at 15 % discharge", 10, "K", "text at Fig. 8", spread_after(0.15 * 1200)),
        Figure("Spread at 75 % discharge", 40, "K", "text at Fig. 8", spread_after(0.75 * 1200)),
    ),
    "gu-wang-sides": _gu_wang(
        "cooled through tabs and sides",
        {"convection": "1 W/m^2/K"},
        Figure("Mean rise, at most", 15, "K", "Fig. 6", end_rise),
    ),
    "gu-wang-adiabatic": _gu_wang("adiabatic", {"tabs": {}}),
    "gu-wang-decoupled": _gu_wang("adiabatic and decoupled", {"tabs": {}, "coupling": "decoupled"}),
    "gu-wang-isothermal": _gu_wang("isothermal", {"tabs": {}, "coupling": "isothermal"}),
    "gu-wang-short": _gu_wang("a quarter of the aspect ratio", {"aspect_ratio": 298}),
    "xu-1c": _xu(1, 25, _xu_spread(0.3, 1020)),
    "xu-2c": _xu(2, 25, _xu_spread(1, 990)),
    "xu-5c": _xu(5, 25, _xu_spread(7.2, 360)),
    "xu-1c-opposite": _xu(1, 25, sides="opposite"),
    "xu-0.5c-rise": _xu(0.5, 20, _xu_rise(10)),
    "xu-1c-rise": _xu(1, 20, _xu_rise(20)),
    "xu-2c-rise": _xu(2, 20, _xu_rise(35)),
    "amiribavandpour-26650-1c": _amiribavandpour("26650", 1, 20),
    "amiribavandpour-26650-4c": _amiribavandpour("26650", 4, 20),
    "amiribavandpour-pouch-0.2c": _amiribavandpour("pouch", 0.2, 20, _ohmic(20)),
    "amiribavandpour-pouch-1c": _amiribavandpour("pouch", 1, 20, _pouch_rise(12)),
    "amiribavandpour-pouch-2c": _amiribavandpour("pouch", 2, 20, _pouch_rise(21)),
    "amiribavandpour-pouch-0.2c-cold": _amiribavandpour("pouch", 0.2, -10, _ohmic(115)),
    "amiribavandpour-pouch-2c-cold": _amiribavandpour(
        "pouch", 2, -10, Figure("Charge delivered", 1.5, "Ah", "section 5-4-1", delivered)
    ),
    "amiribavandpour-4s4p": PaperCase(
        "Amiribavandpour",
        "the 4S4P pack at 1C and 20 °C",
        "amiribavandpour-26650",
        _4S4P,
    ),
    "amiribavandpour-4s4p-ece": PaperCase(
        "Amiribavandpour",
        "the 4S4P pack on ECE-15 at a mean of 0.5C",
        "amiribavandpour-26650",
        _4S4P | {"load": _cycle(0.5), "mesh": "coarse"},
    ),
    "amiribavandpour-4s-2c": _pouch_pack("2C", {"c_rate": 2}, 20),
    "amiribavandpour-4s-ece": _pouch_pack("ECE-15 at a mean of 0.3C", _cycle(0.3), 20),
    "amiribavandpour-4s-ece-cold": _pouch_pack(
        "ECE-15 at a mean of 0.3C",
        _cycle(0.3),
        -10,
        Figure(
            "Charge delivered, of the nominal",
            13,
            "%",
            "Table 5-2, of the charge at 20 °C",
            delivered_percent,
        ),
    ),
}
