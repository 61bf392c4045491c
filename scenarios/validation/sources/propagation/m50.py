"""Two LG M50 cells in contact, one of them nailed: Fransson et al. (2024), Tables 3 and 4."""

from collections.abc import Iterator
from pathlib import Path

from scenarios.case import Case, parse_case
from scenarios.tables import read_table
from scenarios.validation import Comparison, Row
from scenarios.validation.spreading import spreading

TESTS = "m50-propagation/m50_two_cell_tests.csv"
DATA = (TESTS,)
SLOW = True
TITLE = "Propagation between two LG M50 cells"
METHOD = """Fransson et al., J. Power Sources 617 (2024) 234916, CC BY 4.0: 16 pairs of cells in
contact, one nailed. The model is a module of two touching datasheet cells (high-nickel NMC, 21700,
5 Ah) in open air at 25 °C, with the vents facing away and a nail in one cell. It has no holder,
and no current flows between the cells. The chance of spreading is that of 128 sampled tests. The
predicted interval is the binomial one of 95 %, for 16 tests at that chance. Three values were
fitted to the 9 of 16, to the median delay and to a square of 18650s: the conductance between cans
that touch, the share of the ejecta's heat that lingers, and its time constant."""

_SOURCE = "Fransson et al. 2024"
_CELL = {"datasheet": {"chemistry": "nmc-high-nickel", "format": "21700", "capacity": "5 Ah"}}
_SOONER = (
    "The model spreads sooner, which is on the safe side. The tests are of one make at the edge of "
    "spreading, where delays are longest, and the sample holds more sensitive makes too. A cell "
    "also shorts as soon as the layer under its can is hot enough."
)


def rows(data: Path) -> Iterator[Row]:
    from scipy.stats import binom

    table = read_table((data / TESTS).read_bytes())
    tests = [dict(zip(table.headers, cells, strict=False)) for _, cells in table.rows]
    measured = [float(t["time_to_propagation_s"]) for t in tests if t["propagated"] == "Yes"]
    fitted, found = Comparison(_SOURCE, "fitted"), spreading(_pair())
    low, high = binom.interval(0.95, len(tests), found.chance)
    name = (
        f"{len(measured)} of {len(tests)} lies in the predicted interval: "
        f"{low:.0f} to {high:.0f}, at a chance of {100 * found.chance:.0f} %"
    )
    yield fitted.fact(name, True, low <= len(measured) <= high)
    reason = f"{_SOONER} 90 % of its delays are {found.delay(5):.0f} to {found.delay(95):.0f} s."
    least, most = min(measured), max(measured)
    yield fitted.between(
        "Median delay", least, most, found.delay(), "s", reason=reason, unsafe="above"
    )


def _pair() -> Case:
    scenario = {"kind": "module", "rows": 1, "columns": 2, "gap": "0 mm", "duration": "30 min"}
    return parse_case({"cell": _CELL, "scenario": scenario | {"trigger": {"kind": "nail"}}})
