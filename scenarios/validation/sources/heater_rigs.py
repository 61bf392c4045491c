"""The presets of a heater's rig, against tests that were left out of their fit."""

import math
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from scenarios.case import Case
from scenarios.screening import monte_carlo, sampling
from scenarios.screening.batch import Batch
from scenarios.screening.single import screen
from scenarios.validation import Comparison, Row
from scenarios.validation.bands import coverage
from scenarios.validation_record.rows import Miss

if TYPE_CHECKING:
    from scenarios.calibration.rigs.nist import NistTest

TITLE = "Heater rigs"
METHOD = """`plate`: each charged prismatic cell under one plate of stated power in the literature
table (second-hand) is predicted from its chemistry and capacity alone, with a preset that was
fitted without its paper. Every paper has the same weight. Which rows count is model-labelled, by
rules that were written with the table in view; a cell in a module is simulated as a single cell.
The classes are not refitted, and three of these papers also gave them ARC tests. `film`: NIST's 24
interrupted tests (Tam et al. 2026, second-hand). The pad and five temperatures of each cell are
fitted together. At full charge every third test is left out in turn, which shows repeatability. The
tests at 50 % charge are predicted from those at 100 % alone, although the two examples are fitted
to both. The presets' form was chosen with all these tests in view. The fit counts a missed ignition
as three false alarms. Ignition is taken as runaway, and a band runs from the 5th to the 95th
percentile. It has no upper end where over 5 % of cells survive."""
DATA = ("literature/abuse_tests.csv", "nist-heater/interrupted_tests.csv")
SLOW = True

_FOLDS, _BAND_CELLS, _BAND_VOLUMES = 3, 64, 6
_SCATTER = (
    "Papers use thin sheets and heavy blocks alike, and seldom say which. One preset is also late "
    "for NMC, which is the unsafe side, and early for LFP. Give your plate's heat capacity."
)
_FEW_TESTS = "Tests near the latest cut-off that a cell survives go either way, and they are few."
_CLASS_SLOPE = (
    "The class's effect of the state of charge is not this cell's. The examples are fitted at both "
    "states of charge, and no test has checked them at any other."
)


def rows(data: Path) -> Iterator[Row]:
    yield from _plate(data)
    yield from _film(data)


def _plate(data: Path) -> Iterator[Row]:
    from scenarios.calibration.classes.literature import paper_weights
    from scenarios.calibration.classes.robust import median
    from scenarios.calibration.rigs import plate
    from scenarios.calibration.rigs.plate_tests import read_plate_tests

    tests, left_out = read_plate_tests(data), Comparison("literature", "left_out")
    misses, weights = plate.Misses.of(tests), paper_weights(tests)
    presets = [misses.fit(without=test.paper) for test in tests]
    found = np.log([*map(plate.time_ratio, tests, presets)])
    is_lfp = np.array([test.chemistry == "lfp" for test in tests])
    lfp, nmc = (math.exp(median(found[some], weights[some])) for some in (is_lfp, ~is_lfp))
    name = f"Plate, {len(tests)} tests in {round(weights.sum())} papers"
    late: Miss = {"reason": _SCATTER, "unsafe": "above"}
    quantity = f"{name}: median time to runaway over that measured (LFP {lfp:.1f}, NMC {nmc:.1f})"
    yield left_out.between(quantity, 0.5, 2, math.exp(median(found, weights)), "", **late)
    quantity = f"{name}: the median factor by which a time is missed"
    yield left_out.between(quantity, None, 2, math.exp(median(np.abs(found), weights)), "", **late)
    bands = map(_band, map(plate.case_of, tests, presets))
    times = [(test.time, *_ends(band)) for band, test in zip(bands, tests, strict=True)]
    yield coverage(left_out, name, np.array(times), _SCATTER, weights)


def _band(case: Case) -> dict[str, float | None]:
    """As a screening's percentiles, from solves that stop at the runaway."""
    normals = monte_carlo.sampled_cells(case, 0, _BAND_CELLS)
    cells = Batch(case.on_trial(volumes=_BAND_VOLUMES), normals=normals)
    found = cells.solve(lambda one: {"time": one.simulate(search=True).events["runaway"].time})
    return sampling.percentiles(found["time"])


def _ends(band: dict[str, float | None] | None) -> tuple[float, float]:
    return (band or {}).get("p5") or math.inf, (band or {}).get("p95") or math.inf


class _Screened(NamedTuple):
    test: "NistTest"
    verdict: str
    vent: float  # infinite where it does not happen
    ignition: float
    band: dict[str, float | None] | None


def _film(data: Path) -> Iterator[Row]:
    from scenarios.calibration.rigs.film import fit_film
    from scenarios.calibration.rigs.nist import as_tested, read_nist_tests

    tests = sorted(read_nist_tests(data), key=lambda test: (test.format, test.soc, test.off))

    def screened(left_out: Sequence["NistTest"], soc: float) -> Iterator[_Screened]:
        fit = fit_film([test for test in tests if test not in left_out])
        for test in (test for test in left_out if test.soc == soc):
            result = screen(as_tested(fit.case(test.format), test.soc, test.off))
            events = (result.events[name] for name in ("vent", "runaway"))
            vent, ignition = (event.time_s if event else math.inf for event in events)
            yield _Screened(test, result.verdict, vent, ignition, result.uncertainty.runaway_time_s)

    full = [each for fold in range(_FOLDS) for each in screened(tests[fold::_FOLDS], 1.0)]
    yield from _film_rows("Film, full charge", full, _FEW_TESTS)
    half = screened([test for test in tests if test.soc < 1], 0.5)
    yield from _film_rows("Film, 50 % charge", [*half], _CLASS_SLOPE)


def _film_rows(name: str, found: list[_Screened], reason: str) -> Iterator[Row]:
    nist = Comparison("nist-heater", "left_out")
    ignited = [(each, each.test.ignition) for each in found if each.test.ignition]
    survived = [each for each in found if not each.test.ignition]

    def at_most(quantity: str, most: float, value: float, unit: str, unsafe: bool) -> Row:
        model = value if math.isfinite(value) else None
        miss: Miss = {"reason": reason, "unsafe": "above" if unsafe else "neither"}
        return nist.between(f"{name}: {quantity}", None, most, model, unit, **miss)

    for event, ratios in (
        ("venting", [each.vent / each.test.vent for each in found]),
        ("ignition", [each.ignition / time for each, time in ignited]),
    ):
        error, is_late = 100 * np.median(np.abs(np.subtract(ratios, 1))), np.median(ratios) > 1
        yield at_most(
            f"median error of {len(ratios)} times to {event}", 10, error, "%", bool(is_late)
        )
    passes = sum(each.verdict == "pass" for each, _ in ignited)
    yield at_most(f"passes among {len(ignited)} cells that ignited", 0, passes, "", True)
    fails, most = sum(each.verdict == "fail" for each in survived), len(survived) / 2
    yield at_most(f"fails among {len(survived)} cells that survived", most, fails, "", False)
    times = np.array([(time, *_ends(each.band)) for each, time in ignited])
    yield coverage(nist, f"{name}, {len(ignited)} times to ignition", times, reason)
