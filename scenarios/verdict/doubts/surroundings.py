"""Surroundings that cool too well: milder than a standard's, or with air that is implausible."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from kinetics.constants import ROOM_TEMPERATURE, ZERO_CELSIUS
from kinetics.network.cooling import AIR_HEAT_CAPACITY
from scenarios.inputs.schema import NATURAL
from scenarios.verdict.codes import Code
from scenarios.verdict.doubts.base import Doubt
from scenarios.verdict.doubts.exposure import STILL_AIR, Completion
from scenarios.verdict.doubts.slips import Usual
from scenarios.verdict.subject import Subject
from scenarios.words import degrees

COOLEST_ROOM = ZERO_CELSIUS + 20
LEAVE_OUT_CONVECTION = (
    "Use natural convection, and change the design until the case passes. To screen only your "
    "own chamber, give its programme as an oven."
)
# By the keys that move the air: the most that is still air, and the value that stills it.
_DRAUGHTS = {
    "scenario.convection": (STILL_AIR, NATURAL),
    "scenario.air_speed": (0.0, None),
    "scenario.cell_cooling": (0.0, 0.0),
    "scenario.fan.flow": (0.0, 0.0),
}
_MOST_AIR = 0.1  # that a fan gives each cell, m³/s
_AIR_SPEED = Usual(high=30.0, unit="m/s")
_CHECK_THE_FAN = (
    "Check fan.flow and fan.section, and their units. If they are right, acknowledge this doubt."
)
_OPEN_THE_CASING = (
    "Count the fan's openings in vent_area. Leave out a fan that only stirs the air in the casing."
)
_LET_THE_AIR_IN = (
    "Count the openings for that air in vent_area, or leave out cell_cooling. If it stands for a "
    "liquid that carries the heat out of the casing, acknowledge this doubt."
)


def completions(case: Subject) -> Iterator[Completion]:
    if case.setup.in_still_air:
        yield from _in_still_air(case)
    elif case.setup.kind == "standard" and case.setup.convection is not None:
        # Moving air heats a cell sooner, but it also carries the cell's own heat away.
        yield Completion(
            np.ones(1, bool),
            {"scenario.convection": NATURAL},
            "The case states the chamber's convection, but a standard's test may be run in any.",
            "With natural convection",
            LEAVE_OUT_CONVECTION,
        )


def _in_still_air(case: Subject) -> Iterator[Completion]:
    """No such standard is solved as a batch, so each value is one number."""
    stated = case.stated_values()
    still = {path: calm for path, (most, calm) in _DRAUGHTS.items() if stated.get(path, 0) > most}
    warm = {
        path: ROOM_TEMPERATURE
        for path, value in stated.items()
        if path.endswith((".ambient", ".initial_temperature")) and value < COOLEST_ROOM
    }
    if changes := still | warm:
        yield Completion(
            np.ones(1, bool),
            changes,
            "The surroundings cool the cells more than those of the standard's test do.",
            f"In still air at {degrees(ROOM_TEMPERATURE)}" if warm else "In still air",
            f"Leave out {' and '.join(changes)}, and change the design until the case passes.",
        )


def air_slips(case: Subject) -> Iterator[tuple[str, Doubt]]:
    """By the path of a value. Each stands only if the case would not pass with that at zero."""
    stated = case.stated_values()
    opening = stated.get("scenario.casing.vent_area")
    for path, value in stated.items():
        if path.endswith("fan.flow"):
            yield from ((path, doubt) for doubt in _of_a_fan(case, value, opening))
        elif path.endswith(".cell_cooling") and opening is not None:
            yield path, _of_cell_cooling(case, value, opening)


def _of_a_fan(case: Subject, flow: float, opening: float | None) -> Iterator[Doubt]:
    code = Code.IMPLAUSIBLE_SCENARIO
    most = Usual(high=_MOST_AIR * case.setup.all_cells, unit="m³/s")
    yield most.doubt(code, "The fan's flow for so many cells", flow)
    speed = _AIR_SPEED.doubt(code, "The speed of the fan's air between the cells", case.fan_speed())
    yield replace(speed, advice=_CHECK_THE_FAN)
    if opening is not None:
        yield Doubt(
            code,
            flow > _AIR_SPEED.high * opening,
            lambda: (
                "The fan blows ambient air, but the casing's vent_area is too small to let it out."
            ),
            _OPEN_THE_CASING,
        )


def _of_cell_cooling(case: Subject, film: float, opening: float) -> Doubt:
    """Air can take no more heat than would warm it to the cells' temperature."""
    conductance = film * case.setup.all_cells * case.cell.shape.physics().area
    return Doubt(
        Code.IMPLAUSIBLE_SCENARIO,
        conductance > AIR_HEAT_CAPACITY * _AIR_SPEED.high * opening,
        lambda: (
            f"The key cell_cooling has ambient air cool the cells at {film:g} W/m²/K, but the "
            "casing's vent_area is too small to let that air through."
        ),
        _LET_THE_AIR_IN,
    )
