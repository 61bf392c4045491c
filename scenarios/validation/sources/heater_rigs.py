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

if TYPE_CHECKING:
    from scenarios.calibration.rigs.nist import NistTest

TITLE = "Heater rigs"
METHOD = """`plate`: each charged prismatic cell under one plate of stated power in the literature
table (second-hand) is predicted from its chemistry and capacity alone, with a preset that was
fitted without its paper. Every paper has the same weight. Which rows count is model-labelled, by
rules that were written with the table in view; a cell in a module is simulated as a single cell.
The classes are not refitted, and three of these papers also gave them ARC tests. `film`: NIST's 24
interrupted tests (Tam et al. 2026, second-hand). The pad and five temperatures of each cell are
fitted together. The fitted rows are those of the two examples. For the predicted ones, every third
test is left out in turn, which shows repeatability. The last rows predict 50 % charge from the
tests at 100 % alone. The fit counts a missed ignition as three false alarms. Ignition is taken as
runaway, and a band runs from the 5th to the 95th percentile. It has no upper end where over 5 % of
cells survive."""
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

    tests, predicted = read_plate_tests(data), Comparison("literature", "predicted")
    misses, weights = plate.Misses.of(tests), paper_weights(tests)
    presets = [misses.fit(without=test.paper) for test in tests]
    found = np.log([*map(plate.time_ratio, tests, presets)])
    ideal = np.log([plate.time_ratio(test, None) for test in tests])
    is_lfp = np.array([test.chemistry == "lfp" for test in tests])

    def ratio(name: str, values: np.ndarray, weights: np.ndarray, reason: str = _SCATTER) -> Row:
        quantity = f"{name}: median time to runaway, modelled over measured"
        middle = math.exp(median(values, weights))
        return predicted.between(quantity, 0.5, 2, middle, "", reason=reason)

    name = f"Plate, {len(tests)} tests in {round(weights.sum())} papers"
    yield ratio(name, found, weights)
    factor = math.exp(median(np.abs(found), weights))
    quantity = f"{name}: the median factor by which a time is missed"
    yield predicted.between(quantity, None, 2, factor, "", reason=_SCATTER)
    yield ratio("Plate, LFP alone", found[is_lfp], weights[is_lfp])
    yield ratio("Plate, NMC alone", found[~is_lfp], weights[~is_lfp])
    bands = map(_band, map(plate.case_of, tests, presets))
    inside = [_holds(band, test.time) for band, test in zip(bands, tests, strict=True)]
    share = 100 * np.average(inside, weights=weights)
    yield predicted.between(f"{name}: inside the 90 % band", 80, None, share, "%", reason=_SCATTER)
    yield ratio(
        "The same with an ideal heater",
        ideal,
        weights,
        "An ideal heater has no heat capacity and no losses, and the real one has both.",
    )


def _band(case: Case) -> dict[str, float | None]:
    """As a screening's percentiles, from solves that stop at the runaway."""
    normals = monte_carlo.sampled_cells(case, 0, _BAND_CELLS)
    cells = Batch(case.on_trial(volumes=_BAND_VOLUMES), normals=normals)
    found = cells.solve(lambda one: {"time": one.simulate(search=True).events["runaway"].time})
    return sampling.percentiles(found["time"])


def _holds(band: dict[str, float | None] | None, time: float) -> bool:
    return bool(band and (band["p5"] or math.inf) <= time <= (band["p95"] or math.inf))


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

    def screened(tried: Sequence["NistTest"], known: Sequence["NistTest"]) -> Iterator[_Screened]:
        fit = fit_film(known)
        for test in tried:
            result = screen(as_tested(fit.case(test.format), test.soc, test.off))
            events = (result.events[name] for name in ("vent", "runaway"))
            vent, ignition = (event.time_s if event else math.inf for event in events)
            yield _Screened(test, result.verdict, vent, ignition, result.uncertainty.runaway_time_s)

    def left_out(tried: Sequence["NistTest"]) -> list[_Screened]:
        return [*screened(tried, [test for test in tests if test not in tried])]

    fitted, predicted = Comparison("nist-heater", "fitted"), Comparison("nist-heater", "predicted")
    yield from _film_rows(fitted, "Film", [*screened(tests, tests)], _FEW_TESTS)
    folds = [each for fold in range(_FOLDS) for each in left_out(tests[fold::_FOLDS])]
    yield from _film_rows(predicted, "Film, tests left out", folds, _FEW_TESTS)
    half = left_out([test for test in tests if test.soc < 1])
    yield from _film_rows(predicted, "Film, 50 % charge left out", half, _CLASS_SLOPE)


def _film_rows(kind: Comparison, name: str, found: list[_Screened], reason: str) -> Iterator[Row]:
    ignited = [(each, each.test.ignition) for each in found if each.test.ignition]
    survived = [each for each in found if not each.test.ignition]

    def at_most(quantity: str, most: float, value: float, unit: str = "") -> Row:
        model = value if math.isfinite(value) else None
        return kind.between(f"{name}: {quantity}", None, most, model, unit, reason=reason)

    for event, ratios in (
        ("venting", [each.vent / each.test.vent for each in found]),
        ("ignition", [each.ignition / time for each, time in ignited]),
    ):
        error = 100 * float(np.median(np.abs(np.subtract(ratios, 1))))
        yield at_most(f"median error of {len(ratios)} times to {event}", 10, error, "%")
    passes = sum(each.verdict == "pass" for each, _ in ignited)
    yield at_most(f"passes among {len(ignited)} cells that ignited", 0, passes)
    fails = sum(each.verdict == "fail" for each in survived)
    yield at_most(f"fails among {len(survived)} cells that survived", len(survived) / 2, fails)
    inside = sum(_holds(each.band, time) for each, time in ignited)
    quantity = f"{name}: of {len(ignited)} ignitions, those inside the 90 % band"
    yield kind.between(quantity, math.floor(0.8 * len(ignited)), None, inside, "", reason=reason)
