"""The kinetics that Özdemir's thesis prints, against the tests of the same thesis."""

from collections.abc import Iterator
from pathlib import Path

from scenarios.calibration import thesis
from scenarios.cells.cell import Cell
from scenarios.cells.library import library_cell
from scenarios.validation import Comparison, Row

TITLE = "ozdemir-2022 against Özdemir's tests"
METHOD = """The NCR18650B with the thesis's Table 5.1 as printed, in the same ovens as ncr18650b. It
does not describe this cell, which is why it is not the default. The charged ovens of Table 5.7 are
counted once, for ncr18650b, so the reason below gives what Table 5.1 makes of them."""


def rows(data: Path) -> Iterator[Row]:
    cell = library_cell("ozdemir-2022")
    runaway = thesis.oven_case(cell, 0, 130).simulate().events["runaway"]
    yield Comparison("ozdemir-2022, Fig. 5.10", "predicted", cell.name).fact(
        "Empty, 130 °C oven: runs away",
        False,
        runaway.occurred[0],
        reason=_other_cells(cell),
        unsafe="below",
    )


def _other_cells(cell: Cell) -> str:
    pairs = [(test.measured, thesis.observe(test.case(cell))) for test in thesis.CHARGED]
    early = [measured.runaway_time - model.runaway_time for measured, model in pairs]
    cooler = [measured.runaway_temperature - model.runaway_temperature for measured, model in pairs]
    return (
        "Table 5.1 holds kinetics from studies of other cells, at high loadings, with no vent and "
        "no state of charge. It runs away far too early. In the four charged ovens it does so "
        f"{round(min(early), -1):.0f} to {round(max(early), -1):.0f} s before the real "
        f"cells, and {min(cooler):.0f} to {max(cooler):.0f} K cooler."
    )
