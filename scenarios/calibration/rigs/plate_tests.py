"""Prismatic cells under a heating plate of stated power, from the table of the literature."""

import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from scenarios.calibration.classes.literature import Test, number_in, read_literature

_CHARGED = 0.9
_CONTACT_HEATER = re.compile(r"heat", re.I)
# The preset is one plate on a large face.
_OTHER_HEATER = re.compile(r"bottom|both|radiant|induct|indirect|propagation|polyimide", re.I)
_LATER_CELL = re.compile(r"cell_?#?[2-9]", re.I)
_FLUX = re.compile(r"[^W]*W\s*/")
_SECONDS = {"s": 1.0, "min": 60.0, "h": 3600.0}


@dataclass(frozen=True)
class PlateTest:
    """One type of cell at one power in one paper, with the median of its times to runaway."""

    paper: str
    chemistry: str
    capacity: float  # Ah
    power: float
    time: float


def read_plate_tests(data: Path) -> list[PlateTest]:
    times = defaultdict(list)
    for test in filter(_is_under_a_plate, read_literature(data)):
        power = number_in(test.text["heating_power"], {"W": 1.0, "kW": 1e3})
        time = number_in(re.sub(r"^Cell ?\w: ", "", test.text["time_to_TR"]), _SECONDS)
        if power and time and not _FLUX.match(test.text["heating_power"]):
            times[test.paper, test.chemistry, test.capacity, power].append(time)
    return [PlateTest(*key, median(found)) for key, found in times.items()]


def _is_under_a_plate(test: Test) -> bool:
    row = test.text
    heater = f"{row['trigger_method']} {row['heating_position']}"
    return (
        test.format == "prismatic"
        and test.soc >= _CHARGED
        and row["tr_occurred"] == "1"
        and bool(_CONTACT_HEATER.search(heater))
        and not _OTHER_HEATER.search(heater)
        and not _LATER_CELL.search(row["group_id"])
    )
