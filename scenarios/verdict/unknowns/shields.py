"""Hot or cold air that a coefficient, and not a real body, keeps from the cells."""

from collections.abc import Iterator
from functools import reduce
from typing import NamedTuple

import numpy as np

from kinetics.cell import Values
from kinetics.constants import ROOM_TEMPERATURE
from kinetics.solution import Solution
from scenarios.inputs.schema import NATURAL
from scenarios.verdict import assumptions
from scenarios.verdict.checks.base import Checked
from scenarios.verdict.checks.electrical import LoadCheck
from scenarios.verdict.doubts.exposure import (
    GIVE_STILL_AIR,
    STILL_AIR,
    Change,
    Completion,
    radiation,
)
from scenarios.verdict.subject import Subject, Trial
from scenarios.verdict.unknowns.air import is_hot

# Any real surface in hot air takes at least this by convection and radiation together, W/m²/K.
LEAST_TRANSFER = 10.0
# Slower air along a large cell gives less than that, m/s.
_LEAST_SPEED = 2.0
# Air reaches this share of the faces between touching cylinders, and all once a gap makes it up.
_OPEN_WHEN_TOUCHING = 0.3


class _Shield(NamedTuple):
    applies: Values
    changes: dict[str, Change]  # which take it away
    fault: str  # a clause
    without: str  # follows "With"
    advice: str


def completions(case: Checked, solution: Solution) -> Iterator[Completion]:
    trial, set_point = case.trial or Trial(), case.setup.set_point
    if trial.unshielded:
        return
    airs = [*case.stated_temperatures(), *([] if set_point is None else [set_point])]
    hottest = reduce(np.maximum, airs, trial.air_within[0])
    peak = solution.events["peak"].temperature
    if solution.cells:
        peak = solution.cells.events["peak"].temperature.min(keepdims=True)
    is_cooler = is_hot(case, hottest) & (peak < hottest - 1)
    yield from _unshielded(case, hottest, is_cooler, "the cell does not get as hot as the air")
    if solution.delivery:
        coldest = reduce(np.minimum, airs, trial.air_within[1])
        # The cold plates lithium in a charge, and lowers the voltage in a discharge.
        matters = solution.delivery.demand.values.min() < 0
        matters |= any(isinstance(check, LoadCheck) for check in case.all_checks())
        is_cold = np.atleast_1d(matters & (coldest < assumptions.coldest_charge(case.cell)))
        yield from _unshielded(case, coldest, is_cold, "that keeps cold air from the cell")


def _unshielded(case: Subject, air: Values, rows: np.ndarray, effect: str) -> Iterator[Completion]:
    """All that shields the cells goes at once, since each part may be enough on its own."""
    if not rows.any():
        return
    shields = [*_of_the_body(case), *_of_open_gaps(case, air), *_of_a_heater(case, air)]
    shields = [each for each in shields if np.any(each.applies)]
    calm = _weak_convection(case, air)
    # The rows of a batch cannot mix natural convection with a coefficient.
    if np.any(calm.applies):
        yield _without([calm, *shields], rows & calm.applies, effect)
    if shields:
        shielded = np.any(np.broadcast_arrays(*(each.applies for each in shields)), axis=0)
        yield _without(shields, rows & shielded & np.logical_not(calm.applies), effect)


def _without(shields: list[_Shield], applies: np.ndarray, effect: str) -> Completion:
    faults = ", ".join(each.fault for each in shields)
    return Completion(
        applies,
        {path: value for each in shields for path, value in each.changes.items()},
        f"{faults[0].upper()}{faults[1:]}, and {effect}.",
        f"With {' and '.join(each.without for each in shields)}",
        " ".join(each.advice for each in shields),
        {"unshielded": True},
    )


def _weak_convection(case: Subject, air: Values) -> _Shield:
    setup, stated = case.setup, case.stated_values()
    changes: dict[str, Change] = {"scenario.convection": NATURAL}
    film, advice = np.inf if setup.convection is None else setup.convection, GIVE_STILL_AIR
    if stated.get("scenario.air_speed", np.inf) < _LEAST_SPEED:
        film, changes = 0.0, {"scenario.air_speed": None}
        advice = "Leave out so low an air_speed."
    emissivity = np.minimum(case.cell.emissivity, stated.get("scenario.casing.emissivity", 1.0))
    transfer = film + setup.radiates * radiation(emissivity, air)
    return _Shield(
        (film < STILL_AIR) & (transfer < LEAST_TRANSFER),
        changes,
        "the convection is below that of still air",
        "natural convection",
        advice,
    )


def _of_the_body(case: Subject) -> Iterator[_Shield]:
    yield _Shield(
        not case.setup.radiates,
        {"scenario.radiation": True},
        "radiation is switched off",
        "radiation",
        "Set radiation: true.",
    )
    yield _Shield(
        case.setup.adiabatic_ends,
        {"scenario.ends": "convective"},
        "the stack's ends are adiabatic",
        "the ends open to the air",
        "Set ends: convective, and give any insulation at the ends as layers.",
    )
    most = 1 / LEAST_TRANSFER
    contacts: dict[str, Change] = {
        path: most
        for path, value in case.stated_values().items()
        if path.endswith(".contact_resistance") and value > most
    }
    yield _Shield(
        bool(contacts),
        contacts,
        "a contact resistance insulates better than a gap of air",
        f"contact resistances of at most {most:g} m²·K/W",
        "Give the insulation as a layer of its material.",
    )


def _of_open_gaps(case: Subject, air: Values) -> Iterator[_Shield]:
    """The model lets the air meet only the outward sides of cylinders, even with no casing."""
    setup, stated, shape = case.setup, case.stated_values(), case.cell.shape
    if (own := stated.get(path := "scenario.cell_cooling")) is None or shape.kind != "cylinder":
        return
    is_gas = stated.get("scenario.filler.density", np.inf) < assumptions.DENSEST_GAS
    is_closed = (setup.filled and not is_gas) or "scenario.casing.thickness" in stated
    if is_closed or setup.all_cells == 1:
        return
    # A fan adds to this, since its air carries no radiation and may be too little to count.
    film = LEAST_TRANSFER if setup.convection is None else max(setup.convection, STILL_AIR)
    film += radiation(case.cell.emissivity, max(air, ROOM_TEMPERATURE))
    film *= min(_OPEN_WHEN_TOUCHING + stated["scenario.gap"] / shape.diameter, 1.0)
    yield _Shield(
        own < film,
        {path: film, **({"scenario.filler": None} if is_gas else {})},
        "the faces between the cells are closed to the air, although there is no casing",
        f"{film:.0f} W/m²/K on those faces",
        "If the cells have a casing, give it. Otherwise make the exposure or the load milder.",
    )


def _of_a_heater(case: Subject, air: Values) -> Iterator[_Shield]:
    """An ideal heater is a perfect insulator, and so is a rig with no losses."""
    setup, shape = case.setup, case.cell.shape.physics()
    for path, value in case.stated_values().items():
        if path.endswith(".covered_area") and not setup.rigged:
            yield _Shield(
                value > 0,
                {path: 0.0},
                "the surface under the heater takes no heat from the air",
                "that surface open to the air",
                "Give the heater a rig, or leave out covered_area.",
            )
        elif path.endswith(".rig.losses"):
            area = setup.covered_area + (setup.covered_area == 0) * shape.heated_area
            bare = (STILL_AIR + radiation(case.cell.emissivity, air)) * area
            weak = value < LEAST_TRANSFER * area
            yield _Shield(
                weak,
                {path: np.where(weak, np.maximum(bare, value), value)},
                "the heater's rig takes less heat from the air than a bare surface does",
                "the losses of a bare surface on the rig",
                "Give the rig's losses as they are in that air.",
            )
