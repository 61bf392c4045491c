"""The library's ncr18650b against the tests of Özdemir's thesis."""

import math
from collections.abc import Iterator
from pathlib import Path

from scenarios.calibration import thesis
from scenarios.calibration.thesis import observe, oven_case
from scenarios.case import parse_case
from scenarios.cells.cell import Cell
from scenarios.cells.library import library_cell
from scenarios.inputs.units import celsius
from scenarios.screening.single import screen
from scenarios.validation import Comparison, Row
from scenarios.validation.ovens import runaway_rows, vent_rows

TITLE = "ncr18650b against Özdemir's tests"
METHOD = """The library's cell, with oven and cell heated together at 5 K/min under natural
convection, for 5 h. Runaway is the moment at which the surface temperature rises faster than 1 K/s.
The heater gives the cell all of its 30 W, for 20 min. Rows marked predicted were not in the fit,
but were known when the model's form was chosen. The two standards were not run on this cell: a
commercial cell is expected to pass them. They count as fitted, because the prior on the cathode's
activation energy was narrowed from 10 % to 5.7 %, on other data, after iec-62133-2 had come out
inconclusive."""

_CELL = "ncr18650b"
_TWO_OF_FOUR = (
    "Of four empty cells in these ovens, two ran away and two were saved by a second venting. The "
    "model vents once, and one reaction gives both its gas and its heat, so it always runs away, "
    "and at a lower temperature. Its time can be late, which is why no cell that gets past 160 °C "
    "is given a pass."
)
_HEATER = (
    "The real cell vented several times, and less than 30 W reached it, for a time that is not "
    "printed. The model errs on the safe side."
)


def rows(data: Path) -> Iterator[Row]:
    cell = library_cell(_CELL)
    yield from _charged(cell)
    yield from _empty(cell)
    yield from _heater(cell)
    for name in ("iec-62133-2", "ul-1642"):
        case = parse_case({"cell": cell, "scenario": {"kind": "standard", "name": name}})
        passes = screen(case).verdict == "pass"
        yield Comparison(name, "fitted", _CELL).fact(f"{name} passes", True, passes)


def _charged(cell: Cell) -> Iterator[Row]:
    table = Comparison("ozdemir-2022, Table 5.7", "fitted", _CELL)
    for test in thesis.CHARGED:
        model = observe(test.case(cell))
        yield from runaway_rows(table, test, model)
        yield from vent_rows(table, test, model)
    calm = Comparison("ozdemir-2022, Fig. 5.8", "predicted", _CELL)
    events = {oven: oven_case(cell, 1, oven).simulate().events for oven in (90, 95, 110, 115)}
    for oven, own in events.items():
        yield calm.fact(f"Charged, {oven} °C oven: runs away", False, own["runaway"].occurred[0])
    lost = celsius(events[115]["voltage_loss"].temperature[0])
    yield Comparison("ozdemir-2022, Table 5.5", "fitted", _CELL).between(
        "Charged, 115 °C oven: voltage loss is flagged at", 109, 111, lost, "°C"
    )


def _empty(cell: Cell) -> Iterator[Row]:
    calm = Comparison("ozdemir-2022, Fig. 5.10", "predicted", _CELL)
    for oven in (95, 120, 130):
        vented = not math.isnan(observe(oven_case(cell, 0, oven)).vent_time)
        yield calm.fact(f"Empty, {oven} °C oven: vents", False, vented)
    held, measured = observe(thesis.HELD.case(cell)), thesis.HELD.measured
    figure = Comparison("ozdemir-2022, Fig. 5.10", "fitted", _CELL)
    name = "Empty, 150 °C oven"
    yield figure.near(f"{name}: vent time", measured.vent_time, held.vent_time, "s", relative=0.1)
    yield figure.between(f"{name}: cooling (measured 8.5 K)", 3, 10, held.cooling, "K")
    ran_away = _ran_away(observe(thesis.stepped_case(cell)))
    yield calm.fact(f"{name}, then 170 and 190 °C: runs away", False, ran_away, reason=_TWO_OF_FOUR)

    fitted = Comparison("ozdemir-2022, Table 5.6", "fitted", _CELL)
    predicted = Comparison("ozdemir-2022, Table 5.6", "predicted", _CELL)
    for test in thesis.EMPTY:
        name, measured, model = test.label, test.measured, observe(test.case(cell))
        for key, words, low, high, unit in (
            ("vent_temperature", "vent temperature", 155, 180, "°C"),
            ("cooling", "cooling", 3, 10, "K"),
            ("peak", "peak", 205, 370, "°C"),
        ):
            quantity = f"{name}: {words} (measured {getattr(measured, key):g} {unit})"
            yield fitted.between(quantity, low, high, getattr(model, key), unit)
        yield fitted.fact(f"{name}: a clean pass", False, screen(test.case(cell)).verdict == "pass")
        if _ran_away(measured):
            yield from runaway_rows(predicted, test, model, _TWO_OF_FOUR)
        else:
            yield predicted.fact(f"{name}: runs away", False, _ran_away(model), reason=_TWO_OF_FOUR)


def _heater(cell: Cell) -> Iterator[Row]:
    figure = Comparison("ozdemir-2022, Fig. 5.2", "predicted", _CELL)
    for soc in (1, 0.5):
        model = observe(thesis.heater_case(cell, soc))
        in_turn = model.vent_time < model.runaway_time
        yield figure.fact(f"30 W heater at {100 * soc:.0f} %: vents, then runs away", True, in_turn)
    empty = observe(thesis.heater_case(cell, 0))
    yield figure.fact("30 W heater, empty: runs away", False, _ran_away(empty), reason=_HEATER)
    rise = empty.peak - thesis.ROOM
    yield figure.between("30 W heater, empty: rise", None, 300, rise, "K", reason=_HEATER)


def _ran_away(observed: thesis.Observed) -> bool:
    return not math.isnan(observed.runaway_time)
