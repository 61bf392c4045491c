"""NIST's interrupted heater tests (Tam et al. 2026, second-hand), and the cases that repeat them.

Each cell is its class's, with the temperatures at which it vents and runs away moved by a fit.
"""

import math
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from kinetics.cell import Values
from kinetics.constants import GAS_CONSTANT
from scenarios import words
from scenarios.case import Case, parse_case
from scenarios.cells.cell import Cell
from scenarios.cells.classes.kinetics import VENTING
from scenarios.kinds.heater import CutOff
from scenarios.tables import read_table

FILE = "nist-heater/interrupted_tests.csv"
# Chemistry, capacity in Ah and mass in g. A 21700 of 5 Ah is taken to be high-nickel.
CELLS = {"18650": ("nca", 3.5, 48.2), "21700": ("nmc-high-nickel", 5, 68.7)}
DURATION = 2400.0  # s
_SOCS = (0.0, 0.25, 0.5, 0.75, 1.0)
_EVIDENCE = {
    "measured": "Fitted to NIST's heater tests at 50 and 100 % charge, together with the rig: the "
    "two frequency factors and the short's trigger temperature. Only times were fitted and no "
    "temperature, so these values hold with this rig, and not in an oven or a calorimeter.",
    "assumed": "The shifts from the class follow straight lines through the two states of charge. "
    "The uncertainty of the fit. All other values are those of the cell's class.",
    "second_hand": "The times are a third party's reading of NIST's traces, copied by a model.",
}
_MAIN, _GAS = (f"reactions.{name}.frequency_factor" for name in ("electrodes", "electrolyte"))
# About 3 K on each fitted temperature, and 10 K more for an empty cell. The class adds its scatter.
_UNCERTAINTY = {
    "parameters": [
        {"path": "short.trigger_temperature", "relative_sd": 0.007},
        {"path": _MAIN, "log_sd": 0.2},
        {"path": _GAS, "log_sd": 0.5},
        {"path": _MAIN, "log_sd": 0.6, "below_soc": "100 %"},
    ],
    "correlations": [],
    "source": "Assumed for the fitted values. The scatter between cells is the class's.",
}


@dataclass(frozen=True)
class NistTest:
    """Times are in s. A cell that survived has no `ignition`."""

    format: str
    soc: float
    vent: float
    off: float
    ignition: float | None


class Shifts(NamedTuple):
    """From the class, K. The rises are what an empty cell adds to those at full charge."""

    vent: float = 0.0
    vent_rise: float = 0.0
    runaway: float = 0.0
    runaway_rise: float = 0.0
    short: float = 0.0  # besides the runaway's


def read_nist_tests(data: Path) -> list[NistTest]:
    table = read_table((data / FILE).read_bytes())
    records = (dict(zip(table.headers, cells, strict=False)) for _, cells in table.rows)
    return [
        NistTest(
            format=f"{float(row['format']):.0f}",
            soc=float(row["soc_pct"]) / 100,
            vent=float(row["heater_off_s"]) - float(row["delay_after_vent_s"]),
            off=float(row["heater_off_s"]),
            ignition=float(row["ignition_s"]) if float(row["ignited"]) else None,
        )
        for row in records
    ]


def _datasheet(format: str) -> dict[str, Any]:
    chemistry, capacity, mass = CELLS[format]
    sheet = {"chemistry": chemistry, "format": format, "capacity": f"{capacity} Ah"}
    return {"datasheet": sheet, "mass": f"{mass} g"}


def _scenario() -> dict[str, Any]:
    return {
        "kind": "heater",
        "power": "41 W",
        "rig": "film",
        "duration": f"{DURATION / 60:g} min",
        "cut_off": "runaway",
    }


@cache
def class_cell(format: str) -> Cell:
    return parse_case({"cell": _datasheet(format), "scenario": _scenario()}).cell


def cell_keys(format: str, shifts: Shifts) -> dict[str, Any]:
    """The datasheet, and the values that differ from its class's."""
    cells = {soc: class_cell(format).at_charge(soc) for soc in _SOCS}
    shorts = {soc: cell.short.trigger_temperature for soc, cell in cells.items() if cell.short}
    later = {soc: shifts.runaway + shifts.runaway_rise * (1 - soc) for soc in _SOCS}

    def factor(name: str, soc: float, temperature: float, shift: float) -> str:
        (own,) = (each for each in cells[soc].reactions if each.name == name)
        slope = own.activation_energy / GAS_CONSTANT
        moved = math.exp(slope / (temperature + shift) - slope / temperature)
        return f"{own.frequency_factor * moved:.3e} 1/s"

    def table(values: list[str]) -> dict[str, str]:
        return {f"{100 * soc:.0f} %": value for soc, value in zip(_SOCS, values, strict=True)}

    gas = [
        factor("electrolyte", s, VENTING, shifts.vent + shifts.vent_rise * (1 - s)) for s in _SOCS
    ]
    main = [factor("electrodes", soc, shorts[soc], later[soc]) for soc in _SOCS]
    triggers = [words.degrees(shorts[soc] + later[soc] + shifts.short) for soc in _SOCS]
    # The factors hold only with the values beside them, so those are written too.
    _, electrodes, electrolyte = class_cell(format).resolved()["reactions"]
    return _datasheet(format) | {
        "name": f"NIST's {format}",
        "reactions": {
            "electrodes": {"frequency_factor": table(main)}
            | {key: electrodes[key] for key in ("activation_energy", "heat")},
            "electrolyte": {"frequency_factor": table(gas)}
            | {key: electrolyte[key] for key in ("activation_energy", "gas")},
        },
        "short": {"trigger_temperature": table(triggers)},
        "valid_range": {"max_temperature": triggers[-1]},
        "tested_range": {"scenarios": "heater", "min_soc": "50 %", "max_soc": "100 %"},
        "evidence": _EVIDENCE,
        "uncertainty": _UNCERTAINTY,
    }


def case_keys(format: str, shifts: Shifts) -> dict[str, Any]:
    name = f"NIST's {format} under a 41 W pad"
    return {
        "name": name,
        "soc": "100 %",
        "scenario": _scenario(),
        "cell": cell_keys(format, shifts),
    }


def as_tested(case: Case, soc: float, off: Values) -> Case:
    """At this state of charge, with the heater switched off then, or at a runaway before that."""
    cut_off = CutOff.model_construct(time=off, runaway=True)
    scenario = case.scenario.model_copy(update={"cut_off": cut_off})
    return case.model_copy(update={"soc": soc, "scenario": scenario})
