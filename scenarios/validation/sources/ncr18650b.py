"""The library's ncr18650b against the tests of Özdemir's thesis, other than Table 5.7."""

import math
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from scenarios.calibration import thesis
from scenarios.calibration.thesis import Observed, observe, oven_case
from scenarios.case import Case
from scenarios.cells.cell import Cell
from scenarios.cells.library import library_cell
from scenarios.inputs import paths
from scenarios.screening.batch import Batch
from scenarios.screening.monte_carlo import sampled_cells
from scenarios.validation import Comparison, Row
from scenarios.validation.ovens import runaway_rows, vent_rows

TITLE = "ncr18650b against Özdemir's tests"
METHOD = """The library's cell, with oven and cell heated together at 5 K/min under natural
convection, for 5 h. Runaway is the moment at which the surface temperature rises faster than 1 K/s.
The heater gives the cell all of its 30 W, for 20 min. The charged cells that ran away in ovens are
in the section that leaves one test out. Temperatures that repeated tests do not agree on may miss
by about half their range. The nominal empty cell runs away at both 185 and 200 °C, so the share of
real cells that did is compared with 384 sampled cells, within Jeffreys' 80 % interval for two of
four. That share is fitted: the scatter was set from these cells' peaks and cooling."""

_CELL = "ncr18650b"
_COOLING, _PEAK = 3.5, 82.5  # the tolerances, K
_LEAST_PEAK = 205.0  # °C: a cell that only follows the oven must miss
_ONE_REACTION = (
    "One reaction gives an empty cell both its gas and its heat, and it was fitted to the venting "
    "and to the peaks of all four cells, of which two did not run away. The nominal cell therefore "
    "reaches 1 K/s at too low a temperature, and can run away later and peak lower than a real "
    "one. No cell that gets past 160 °C is given a pass."
)


def rows(data: Path) -> Iterator[Row]:
    cell = library_cell(_CELL)
    yield from _mild_ovens(cell)
    yield from _stepped_oven(cell)
    yield from _hot_ovens(cell)
    yield from _heater(cell)


def _mild_ovens(cell: Cell) -> Iterator[Row]:
    """The cooler ovens of each figure follow from its hottest."""
    yield Comparison("ozdemir-2022, Fig. 5.8", "left_out", _CELL).fact(
        "Charged, ovens up to 115 °C: runs away", False, _ran_away(observe(oven_case(cell, 1, 115)))
    )
    vented = not math.isnan(observe(oven_case(cell, 0, 130)).vent_time)
    yield Comparison("ozdemir-2022, Fig. 5.10", "left_out", _CELL).fact(
        "Empty, ovens up to 130 °C: vents", False, vented
    )


def _stepped_oven(cell: Cell) -> Iterator[Row]:
    held, measured = observe(thesis.HELD.case(cell)), thesis.HELD.measured
    figure = Comparison("ozdemir-2022, Fig. 5.10", "fitted", _CELL)
    name = "Empty, 150 °C oven"
    yield figure.near(f"{name}: vent time", measured.vent_time, held.vent_time, "s", relative=0.1)
    yield figure.near(f"{name}: cooling", measured.cooling, held.cooling, "K", tolerance=_COOLING)
    case = thesis.stepped_case(cell)
    yield Comparison("ozdemir-2022, Fig. 5.10", "left_out", _CELL).fact(
        f"{name}, then 170 and 190 °C: runs away",
        False,
        _ran_away(observe(case)),
        reason=_what_would_save_it(case),
        unsafe="below",
        underdetermined=True,
    )


def _what_would_save_it(case: Case) -> str:
    path = "cell.vent.free_fraction"
    own = paths.value_at(case, path).at(0.0)
    for percent in range(5 * math.ceil(20 * own), 101, 5):
        if not _ran_away(drier := observe(paths.replace(case, path, percent / 100))):
            break
    return (
        "The thesis puts the survival of empty cells down to a second venting, but prints neither "
        "its time nor what it releases, and for this cell it reports only the first. That one "
        f"cannot have saved it: boiling off {percent} % of the electrolyte instead of "
        f"{100 * own:.0f} % stops the runaway, but cools the cell by {drier.cooling:.1f} K where "
        f"{thesis.HELD.measured.cooling:g} K was measured. Of the sampled cells, "
        f"{100 - _percent_running_away(case):.0f} % survive."
    )


def _hot_ovens(cell: Cell) -> Iterator[Row]:
    fitted = Comparison("ozdemir-2022, Table 5.6", "fitted", _CELL)
    left_out = Comparison("ozdemir-2022, Table 5.6", "left_out", _CELL)
    survivors = []
    for test in thesis.EMPTY:
        name, measured, model = test.label, test.measured, observe(test.case(cell))
        yield from vent_rows(fitted, test, model)
        yield fitted.between(
            f"{name}: peak, measured as {measured.peak:g} °C",
            max(measured.peak - _PEAK, _LEAST_PEAK),
            measured.peak + _PEAK,
            model.peak,
            "°C",
            around=measured.peak,
            reason=_ONE_REACTION,
            unsafe="below",
        )
        if _ran_away(measured):
            quantity = f"{name}: cooling"
            yield fitted.near(quantity, measured.cooling, model.cooling, "K", tolerance=_COOLING)
            yield from runaway_rows(left_out, test, model, _ONE_REACTION)
        else:
            survivors.append((measured.cooling, model.cooling))
    # The thesis gives one figure for both.
    published, cooling = np.mean(survivors, axis=0)
    quantity = "Empty, 185 and 200 °C ovens: cooling of the two cells that survived"
    yield fitted.near(quantity, published, cooling, "K", tolerance=_COOLING)
    share = np.mean([_percent_running_away(test.case(cell)) for test in thesis.EMPTY])
    quantity = "Empty, 185 and 200 °C ovens: share of cells that run away (two of four)"
    yield fitted.near(quantity, 50, float(share), "%", tolerance=27.5)


def _heater(cell: Cell) -> Iterator[Row]:
    figure = Comparison("ozdemir-2022, Fig. 5.2", "left_out", _CELL)
    for soc in (1, 0.5):
        model = observe(thesis.heater_case(cell, soc))
        in_turn = model.vent_time < model.runaway_time
        yield figure.fact(f"30 W heater at {100 * soc:.0f} %: vents, then runs away", True, in_turn)
    empty, capacity = observe(thesis.heater_case(cell, 0)), cell.mass * cell.specific_heat
    reason = (
        "The real cell also rose faster than 1 K/s, but the thesis does not count that as a "
        "runaway, since it vented several times and stayed within a rise of 300 K. Neither the "
        "power that reached it nor the heater's time is printed. All 30 W would by themselves heat "
        f"its {capacity:.0f} J/K at {30 / capacity:.2f} K/s."
    )
    yield figure.fact(
        "30 W heater, empty: runs away",
        False,
        _ran_away(empty),
        reason=reason,
        unsafe="below",
        underdetermined=True,
    )
    yield figure.between("30 W heater, empty: rise", None, 300, empty.peak - thesis.ROOM, "K")


def _ran_away(observed: Observed) -> bool:
    return not math.isnan(observed.runaway_time)


def _percent_running_away(case: Case) -> float:
    times = Batch(case, normals=sampled_cells(case)).nominal()["runaway_time_s"]
    return 100 * float(np.isfinite(times).mean())
