"""The classes of cells against ARC tests in papers that were left out of their fit."""

from collections.abc import Iterator, Sequence
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from scenarios.case import parse_case
from scenarios.cells.classes.body import Given
from scenarios.cells.classes.recipe import class_keys
from scenarios.inputs.errors import InputError
from scenarios.inputs.schema import parse
from scenarios.inputs.units import celsius
from scenarios.screening.narrowing.conditioning import narrowed
from scenarios.screening.narrowing.summary import calorimetry
from scenarios.validation import Comparison, Row
from scenarios.validation.bands import coverage, shares

if TYPE_CHECKING:
    from scenarios.calibration.classes.literature import Test

TITLE = "Classes of cells"
METHOD = """Each ARC test of a fresh, whole cell in the literature table (second-hand) is predicted
from its chemistry, format and capacity, by classes that were fitted without its paper. The band
runs from the 5th to the 95th percentile of 384 cells in `kind: arc`. Where a test was repeated, the
first result narrows the class and the others are predicted. Tests count as repeats if their labels
differ only by a last number. Which rows are fresh cells, and which are repeats, is model-labelled
by rules that were written with the whole table in view. The target for T2 at full charge is applied
to T1 and to lower states of charge too. No row is blind: after a first run, the effect of the state
of charge was fitted to more papers, and the main reaction was kept from showing below the lowest
measured onset."""
DATA = (
    "literature/abuse_tests.csv",
    "failure-databank/fractional_calorimetry_data.csv",
    "arc-21700",
)
SLOW = True

_NAMES = {"runaway": "T2", "onset": "T1"}
_ONSET = (
    "The main reaction shows before the latest onsets of the SEI, so the simulated band is "
    "narrower than the fitted spread. Papers also differ in the rate that counts as an onset."
)
_LOWER_SOC = (
    "Few papers test a lower state of charge, and they disagree on its effect, so test the "
    "cell at the state of charge in question."
)
_OTHER_CELLS = (
    "Eight of these tests are of one paper's nine cells, whose T2 ranges over 33 K and T1 over "
    "56 K; they may not be alike. The band holds the scatter of typical repeats, and not that "
    "between electrolytes or suppliers: with such cells added, it holds {1:.0f} % of {0} tests."
)


def rows(data: Path) -> Iterator[Row]:
    from scenarios.calibration.classes import landmarks
    from scenarios.calibration.classes.fit import fit_statistics, read_measurements

    measured = read_measurements(data)
    band = partial(_band, cache(lambda paper: fit_statistics(measured.without(paper))))
    left_out = Comparison("literature", "left_out")
    in_arc = [test for test in measured.tests if test.in_calorimeter]
    for landmark, name in _NAMES.items():
        for which, is_full in (("full charge", True), ("lower states of charge", False)):
            tests = [t for t in in_arc if getattr(t, landmark) and (t.soc == 1) == is_full]
            found = np.array([(getattr(t, landmark), *band(t, landmark)) for t in tests])
            label = f"{name} from the datasheet, {_counted(tests)} at {which}"
            if landmark == "runaway" and is_full:
                label += f", in a band of {np.mean(found[:, 2] - found[:, 1]):.0f} K on average"
            yield coverage(left_out, label, found, _ONSET if is_full else _LOWER_SOC)
    yield from _after_one_test(left_out, band, landmarks.at_full_charge(in_arc, "runaway"))


def _after_one_test(rows: Comparison, band: Any, full: list["Test"]) -> Iterator[Row]:
    from scenarios.calibration.classes import landmarks

    def others(groups: list[list["Test"]]) -> np.ndarray:
        """Each later test of a group, its band after the first, and its band before that."""
        found = []
        for first, *later in groups:
            after, before = band(first, "runaway", first.runaway), band(first, "runaway")
            found += [(test.runaway, *after, *before) for test in later]
        return np.array(found)

    groups = landmarks.repeats(full)
    found, alike = others(groups), others(landmarks.of_like_cells(full))
    tests = [test for group in groups for test in group[1:]]
    share = 100 * np.mean((found[:, 2] - found[:, 1]) / (found[:, 4] - found[:, 3]))
    label = (
        f"T2 after one test of the cell, {_counted(tests)} that repeat it, in a band "
        f"{share:.0f} % as wide as the class's"
    )
    reason = _OTHER_CELLS.format(len(alike), shares(alike[:, :3])[0])
    yield coverage(rows, label, found[:, :3], reason)


def _counted(tests: Sequence["Test"]) -> str:
    return f"{len(tests)} tests in {len({test.paper for test in tests})} papers"


def _band(
    statistics: Any, test: "Test", landmark: str, known: float | None = None
) -> tuple[float, float]:
    """In K. `statistics` gives those without a paper, and `known` is another cell's T2."""
    sheet = {"chemistry": test.chemistry, "capacity": f"{test.capacity} Ah"}
    try:
        given = parse(Given, {"datasheet": sheet | {"format": test.format or "pouch"}})
        cell = class_keys(given, statistics(test.paper))
    except InputError:  # the table's capacity is not that of its format
        given = parse(Given, {"datasheet": sheet | {"format": "cylindrical"}})
        cell = class_keys(given, statistics(test.paper))
    if known:
        cell["tests"] = [{"scenario": {"kind": "arc"}, "runaway_temperature": f"{known} K"}]
    case = narrowed(parse_case({"cell": cell, "soc": test.soc, "scenario": {"kind": "arc"}}))
    found = calorimetry(case)[f"{landmark}_temperature_c"] - celsius(0.0)
    low, high = np.percentile(np.nan_to_num(found, nan=1e4), (5, 95))
    return float(low), float(high)
