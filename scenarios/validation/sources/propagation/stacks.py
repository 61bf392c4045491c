"""Stacks of prismatic and pouch cells from their datasheets, against published tests."""

from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import TYPE_CHECKING

from scenarios.case import parse_case
from scenarios.cells.classes.datasheet import CHEMISTRIES
from scenarios.screening.single import screen
from scenarios.validation import Basis, Comparison, Row

if TYPE_CHECKING:
    from scenarios.calibration.stacks.fit import Course
    from scenarios.calibration.stacks.measured import StackTest

TITLE = "Propagation in stacks of large cells"
METHOD = """Each test of the literature table (second-hand, and model-labelled) is a stack of
datasheet cells with `rig: plate` and every default. Sizes and masses are estimated where the table
has none, a heater of unknown power has 600 W, and a barrier is the nearest named material. Where
the table reports no surviving cell, the runaway is taken to have propagated. Six values of the
classes were fitted to the delays and peaks of nine tests: the speed of a runaway across LFP cells
and across the others, the heat that large LFP cells keep, two for the contact between cells, and
the ejecta's heat that passes a barrier. The other tests were left out of that fit. They are not
blind, since the model's form was chosen with their results in view. The plate was fitted to first
runaways in 23 papers, which include several of these. A delay's target is a factor of 2, and a peak
is a cell's hottest point. Rows are for the median cell, but for the count of passes."""
SLOW = True

_HEATER = (
    "Papers use thin sheets and heavy blocks alike, and the table does not say which. Give your "
    "plate's heat capacity."
)
_DELAY = (
    "The table does not say how a stack was clamped and insulated. Near the limit of propagation, "
    "small differences in either change a delay severalfold."
)
_FLAMES = (
    "The median cell's neighbour survives, though not that of every sampled cell. The model has no "
    "flames, and the table does not say how the stack was insulated and clamped."
)
_POUCH = (
    "All formats share one law of contact and one speed, which the prismatic cells decide. The "
    "delay is too short, which is on the safe side."
)
_WRAPPED = "The test's stack was wrapped in insulation, and the model's stands in open air."
_PEAK = "The model's hottest point lies inside the cell, and a thermocouple on its face."
_TOO_EASILY = (
    "The class's median cell passes its runaway on where this make did not, which is on the safe "
    "side."
)


def rows(data: Path) -> Iterator[Row]:
    from scenarios.calibration.stacks import measured

    for test in measured.FITTED:
        yield from fitted_rows(test)
        if test in (measured.LFP_280, measured.NMC_156):
            yield from _first_runaway(test)
    yield from _left_out_rows((measured.LFP_280_AT_80, *measured.LEFT_OUT))


def fitted_rows(test: "StackTest") -> Iterator[Row]:
    fitted, name = _source(test, "fitted"), _name(test)
    (course, lost), expected = _run(test), test.cells if test.spread else 1
    reason = _FLAMES if test.spread else _TOO_EASILY
    yield fitted.near(
        f"{name}: cells that run away",
        expected,
        lost,
        "",
        tolerance=0,
        reason=reason,
        unsafe="below",
    )
    if test.neighbour and lost == 1:
        yield _neighbour(fitted, test, course)
    if test.delays:
        yield _delay(fitted, test, course)
    if test.peaks:
        peak = median(test.peaks)
        yield fitted.near(
            f"{name}: median peak",
            peak,
            course.peak,
            "°C",
            relative=0.2,
            reason=_PEAK,
            unsafe="below",
        )


def _first_runaway(test: "StackTest") -> Iterator[Row]:
    assert test.first
    name, first = f"{_name(test)}: first runaway, measured at {test.first} s", _run(test)[0].first
    yield _within_a_factor_of_two(_source(test, "fitted"), name, test.first, first, _HEATER)


def _left_out_rows(tests: tuple["StackTest", ...]) -> Iterator[Row]:
    firsts, peaks, passes = [], [], 0
    for test in tests:
        left_out, (course, lost) = _source(test, "left_out"), _run(test)
        reason = _FLAMES if test.spread else _TOO_EASILY
        yield left_out.fact(
            f"{_name(test)}: propagates", test.spread, lost > 1, reason=reason, unsafe="below"
        )
        if test.delays and lost > 1:
            yield _delay(left_out, test, course)
        if test.neighbour and lost == 1:
            yield _neighbour(left_out, test, course)
        if test.spread and lost <= 1:
            passes += screen(parse_case(test.case())).verdict == "pass"
        firsts += [course.first / test.first] if test.first else []
        peaks += [course.peak / median(test.peaks)] if test.peaks else []
    together, spread = Comparison("literature", "left_out"), sum(test.spread for test in tests)
    name = f"Passes among the {spread} other stacks in which runaway propagated"
    yield together.between(name, None, 0, passes, "", reason=_FLAMES, unsafe="above")
    name = f"First runaway in {len(firsts)} other stacks: median of modelled over measured"
    yield Comparison("literature", "fitted").between(
        name, 0.5, 2, median(firsts), "", reason=_HEATER, unsafe="above"
    )
    name = f"Peak in °C of {len(peaks)} other stacks: median of modelled over measured"
    yield together.between(name, 0.8, 1.25, median(peaks), "", reason=_PEAK, unsafe="below")


def _delay(kind: Comparison, test: "StackTest", course: "Course") -> Row:
    delay, reason = median(test.delays), _POUCH if test.format == "pouch" else _DELAY
    name = f"{_name(test)}: median delay, measured as {delay:g} s"
    return _within_a_factor_of_two(kind, name, delay, course.delay, reason)


def _within_a_factor_of_two(
    kind: Comparison, name: str, time: float, model: float | None, reason: str
) -> Row:
    return kind.between(
        name, time / 2, 2 * time, model, "s", around=time, reason=reason, unsafe="above"
    )


def _neighbour(kind: Comparison, test: "StackTest", course: "Course") -> Row:
    assert test.neighbour
    name = f"{_name(test)}: peak of the surviving neighbour"
    return kind.near(
        name, test.neighbour, course.neighbour, "°C", relative=0.2, reason=_WRAPPED, unsafe="below"
    )


def _run(test: "StackTest") -> tuple["Course", int]:
    """The median cell's course, and how many cells run away."""
    from scenarios.calibration.stacks.fit import Course

    solution = parse_case(test.case()).simulate()
    assert solution.cells
    return Course.of(solution), int(solution.cells.events["runaway"].occurred.sum())


def _source(test: "StackTest", basis: Basis) -> Comparison:
    return Comparison(f"literature, row{'s' * (' ' in test.rows)} {test.rows}", basis)


def _name(test: "StackTest") -> str:
    name = f"{test.capacity:g} Ah {CHEMISTRIES[test.chemistry].label} {test.format}"
    name += f" at {100 * test.soc:.0f} % SOC" if test.soc < 1 else ""
    return name + (" with {1:g} mm of {0}".format(*test.barrier) if test.barrier else "")
