"""The heat and mass that ncr18650b gives off, against like cells in the failure databank."""

from collections.abc import Iterator
from pathlib import Path

from scenarios.calibration import databank
from scenarios.calibration.thesis import heater_case
from scenarios.cells.library import library_cell
from scenarios.validation import Comparison, Row

TITLE = "ncr18650b against the failure databank"
METHOD = """Runaway under a 30 W heater, against the commercial 18650s of 3.0 to 3.6 Ah in the
Battery Failure Databank (DOE/NREL/Alliance and NASA), which holds no NCR18650B. At 100 % state of
charge, the published range spans the medians of the eight types. At a lower state of charge it
spans the single tests, which cover two types at most. The mass lost at 60 and 100 % has no row,
because the cell takes its ejecta from those tests."""
DATA = (databank.FILE,)

_NOT_ALIGHT = (
    "At this charge the databank's cells gave off under 7 kJ and kept their mass: they did not "
    "burn out. The model's heater takes the whole cell past every reaction, which errs on the safe "
    "side."
)


def rows(data: Path) -> Iterator[Row]:
    cell, like_cells = library_cell("ncr18650b"), databank.read_databank(data)
    fitted = Comparison("failure-databank", "fitted", cell.name)
    left_out = Comparison("failure-databank", "left_out", cell.name)
    for percent in (100, 60, 40, 20, 0):
        tests = like_cells.by_type(100) if percent == 100 else like_cells.at(percent)
        heats, losses = [one.heat for one in tests], [100 * one.mass_lost for one in tests]
        heat, lost = databank.heat_and_mass_lost(heater_case(cell, percent / 100))
        name, reason = f"At {percent} % charge", _NOT_ALIGHT if percent <= 20 else None
        yield (fitted if percent == 100 else left_out).between(
            f"{name}: total heat", *_range(heats), heat, "kJ", reason=reason, unsafe="below"
        )
        if percent < 60:
            yield (fitted if percent == 20 else left_out).between(
                f"{name}: mass lost",
                *_range(losses),
                100 * lost,
                "%",
                reason=reason,
                unsafe="below",
            )


def _range(values: list[float]) -> tuple[float, float]:
    return round(min(values), 1), round(max(values), 1)
