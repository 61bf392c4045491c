"""Özdemir's four charged cells, each against a calibration that left it out."""

from collections.abc import Iterator
from pathlib import Path

from scenarios.calibration import databank, thesis
from scenarios.validation import Comparison, Row
from scenarios.validation.ovens import runaway_rows, vent_rows

TITLE = "ncr18650b, leaving one test out"
METHOD = """The whole calibration is repeated four times from its priors, each time without one
charged test, which is then simulated with the oven ramp that was fitted to the other tests. Each
test has a twin in the same oven that stays in, so this shows repeatability, not extrapolation to
another oven. The model's form and its priors were chosen with all four tests in view. These
are the record's only rows for Table 5.7: the library's cell was fitted to all four tests."""
DATA = (databank.FILE,)
SLOW = True


def rows(data: Path) -> Iterator[Row]:
    from scenarios.calibration.fit import fit

    table = Comparison("ozdemir-2022, Table 5.7", "left_out", "ncr18650b")
    like_cells = databank.read_databank(data)
    for test in thesis.CHARGED:
        refit = fit(like_cells, left_out=test)
        model = thesis.observe(test.case(refit.cell, refit.values["ramp"]))
        yield from runaway_rows(table, test, model)
        yield from vent_rows(table, test, model)
