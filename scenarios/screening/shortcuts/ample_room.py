"""Spares following the gas of sampled cells, where the room would hold all of it at once.

Each such sample passes its checks on gas whatever its solve shows. The other checks need no trace,
so their samples are solved together, as in a case with no room.
"""

import numpy as np

from scenarios.case import Case
from scenarios.cells.classes.vent_gas import DRAWS
from scenarios.screening.batch import Columns
from scenarios.verdict import room_air
from scenarios.verdict.checks.gas import GasCheck, only_about_gas


def without_gas(case: Case, normals: np.ndarray) -> Case | None:
    """The single case less its checks on gas, if those hold for each of these samples."""
    if only_about_gas(case) or not case.follows_gas or not (gas := case.vent_gas()):
        return None
    spreads = case.cell.uncertainty.spreads if case.cell.uncertainty else []
    if any(each.path.startswith(("gas.", "mass")) for each in spreads):
        return None
    if gas.is_uncertain:  # a make that is as harsh in each respect as the harshest sample
        gas = gas.drawn(*normals[:, -DRAWS:].max(axis=0))
    checks, share = case.all_checks(), room_air.all_at_once(case, gas)
    others = [check for check in checks if not check.follows_gas]
    plain = case.model_copy(update={"checks": others})
    cells = plain
    if spreads:  # they differ in their solvent
        sampled = case.cell.sampled(normals[:, : len(spreads)], case.highest_soc())
        cells = plain.model_copy(update={"cell": sampled})
    held = (check.holds(share, gas, cells) for check in checks if isinstance(check, GasCheck))
    return plain if all(held) else None


def as_of(case: Case, found: Columns) -> Columns:
    """With `missed` as a place among all of the case's checks."""
    places = [at for at, check in enumerate(case.all_checks()) if not check.follows_gas]
    return found | {"missed": np.array([*places, -1], np.int8)[found["missed"]]}
