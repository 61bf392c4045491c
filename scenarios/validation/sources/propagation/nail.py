"""The nail against indentation tests of pouch cells, and the databank's nailed cylinders."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import Any

from kinetics.solution import Solution
from scenarios.calibration.databank import FILE as DATABANK
from scenarios.case import Case, parse_case
from scenarios.screening.batch import Batch
from scenarios.screening.judging import judge
from scenarios.tables import read_table
from scenarios.validation import Comparison, Row
from scenarios.verdict.checks.base import Outcome

DATA = (DATABANK,)
SLOW = True
TITLE = "The nail"
METHOD = """Every cell is a datasheet cell under `{kind: nail}`, with nothing else given. Two
constants were fitted: the nail's resistance times its length, in a full and in an empty cell. One
alone missed by a step of 5 %. They were set by trial so that the median cells meet the three
results of ORNL's and Sandia's indentation tests (doi 10.17632/sn2kv34r4h, second-hand). The NMC
cell's 10 Ah, and all shapes and masses, are assumed. The nailed cylinders of the Battery Failure
Databank (NREL and NASA) were left out of that fit, but were known, and the classes' heat and ejecta
at full charge come from that databank. A test there is taken to have run away if it left under 90 %
of its heat in the cell's body, and gave over 10 kJ. In the model a nail and a heater release the
same reactions and the same stored energy, so it does not explain why some nailed cells give up to
28 % more."""

_INDENTED = Comparison("ORNL and Sandia, indentation", "fitted")
_NAILED = Comparison("Battery Failure Databank", "left_out")
_OF_CLASS = Comparison("Battery Failure Databank", "fitted")
_CYLINDERS = {
    "LG 18650-MJ1 (Korean)": ("18650", 3.5),
    "LG 21700-M50 (BV)": ("21700", 5.0),
    "MOLiCEL 18650-P28A": ("18650", 2.8),
}
_TOO_READY = (
    "The model errs on the safe side. Its nail drains the whole cell, and a class's short then "
    "sets in at any state of charge. These cells gave off only a part of their stored energy."
)
_ONE_SHARE = (
    "The class has one share of ejected heat for every trigger, and the heat that the nail gives "
    "before the runaway stays in the body as well."
)


def rows(data: Path) -> Iterator[Row]:
    yield from _indentation()
    tests = _nailed(data)
    for name, (size, capacity) in _CYLINDERS.items():
        cell, short = _cell("nmc-high-nickel", size, capacity), name.split(" (")[0]
        nailed = _case(cell, 100).simulate()
        left = 100 - sum(nailed.totals[f"heat_in_{each}"][0] for each in ("ejecta", "vapour")) / (
            10 * _heat(nailed)
        )
        what = f"{short}: heat left in the body"
        yield _OF_CLASS.between(what, 25, 41, left, "%", reason=_ONE_SHARE, unsafe="below")
        for soc in sorted(soc for own, soc in tests if own == name):
            yield from _at_charge(short, _case(cell, soc), tests[name, soc])


def _indentation() -> Iterator[Row]:
    for chemistry, capacity, low, high in (("lco", 4, 45, 50), ("nmc", 10, 70, 85)):
        cell = _cell(chemistry, "pouch", capacity)
        least = next((soc for soc in range(10, 101, 5) if _runs_away(_case(cell, soc))), None)
        name = f"{capacity} Ah {chemistry.upper()}"
        what = f"{name}: least SOC that runs away, in steps of 5 %"
        yield _INDENTED.between(what, low, high, least, "%")
    full = _case(_cell("lfp", "pouch", 15), 100)
    yield _INDENTED.fact("15 Ah LFP: runs away at 100 %", False, _runs_away(full))


def _at_charge(name: str, case: Case, tests: list[tuple[float, float]]) -> Iterator[Row]:
    burnt = sum(heat > 10 and in_body < 90 for heat, in_body in tests)
    lead = f"{name} at {100 * case.soc:.0f} %"
    count = f"{burnt} of {len(tests)} ran away"
    if burnt:
        yield _NAILED.fact(f"{lead}, where {count}: no pass", True, not _passes(case))
    else:
        yield _NAILED.fact(
            f"{lead}, where {count}: runs away",
            False,
            _runs_away(case),
            reason=_TOO_READY,
            unsafe="below",
        )
    if 2 * burnt > len(tests) and case.soc < 1:
        measured, model = median(heat for heat, _ in tests), _heat(case.simulate())
        reason = "A class's heat falls in a straight line with the state of charge."
        yield _NAILED.near(
            f"{lead}: heat", measured, model, "kJ", relative=0.3, reason=reason, unsafe="below"
        )


def _nailed(data: Path) -> dict[tuple[str, int], list[tuple[float, float]]]:
    """Each test's heat in kJ and the percentage of it in the body, by the cell and its charge."""
    table, found = read_table((data / DATABANK).read_bytes()), defaultdict(list)
    for _, cells in table.rows:
        test = dict(zip(table.headers, cells, strict=False))
        heat, in_body = test["Corrected-Total-Energy-Yield-kJ"], test["Energy-Percent-Cell-Body-%"]
        if test["Trigger-Mechanism"] == "Nail" and not {heat, in_body} & {"-", ""}:
            key = test["Cell-Description"], round(float(test["Pre-Test-State-of-Charge-%"]))
            found[key].append((float(heat), float(in_body)))
    return found


def _cell(chemistry: str, size: str, capacity: float) -> dict[str, Any]:
    return {"datasheet": {"chemistry": chemistry, "format": size, "capacity": f"{capacity} Ah"}}


def _case(cell: dict[str, Any], soc: int) -> Case:
    return parse_case({"cell": cell, "soc": f"{soc} %", "scenario": {"kind": "nail"}})


def _heat(solution: Solution) -> float:
    return float(sum(each[0] for each in solution.heat_released.values())) / 1e3


def _runs_away(case: Case) -> bool:
    return bool(case.simulate(search=True).events["runaway"].occurred[0])


def _passes(case: Case) -> bool:
    return bool(judge(Batch(case)).columns["outcome"][0] == Outcome.PASSED)
