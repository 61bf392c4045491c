"""A heater's rig among the values that a log is fitted for."""

from collections.abc import Sequence

import numpy as np

from scenarios.case import Case
from scenarios.fitting.trace.model import Free
from scenarios.kinds.rig import QUANTITIES, RigUncertainty

RIG = "rig"
RIG_VALUES = tuple(f"{RIG}.{name}" for name in QUANTITIES)
# One log does not show how a rig differs from test to test. Assumed, of the logarithms.
_LEAST_DEVIATION, _MOST_DEVIATION = 0.1, 2.0


def spelt_out(names: Sequence[str]) -> list[str]:
    """`rig` stands for all three of its values."""
    return [each for name in names for each in (RIG_VALUES if name == RIG else [name])]


def with_own_values(case: Case) -> Case:
    """The case with its preset's values written out for its cell, so that they can be varied."""
    if not (rig := case.scenario.heater_rig()):
        return case
    own = rig.physics(case.cell.shape.physics())
    values = {name: float(getattr(own, name)) for name in QUANTITIES}
    spread = RigUncertainty.model_validate(dict(zip(QUANTITIES, rig.deviations(), strict=True)))
    return case.with_rig(rig.model_copy(update=values | {"base": None, "uncertainty": spread}))


def to_its_twin(case: Case, free: Sequence[Free]) -> np.ndarray | None:
    """The step in the `free` values' deviations to the other rig that warms a cell in the same way.

    A light rig with a poor contact delays the heat by its losses as a heavy one does by its mass.
    """
    pair = [value.name in RIG_VALUES[:2] for value in free]
    if sum(pair) < 2 or not (stated := case.scenario.heater_rig()):
        return None
    cell, rig = case.cell, stated.physics(case.cell.shape.physics())
    factor = cell.mass * cell.specific_heat * rig.losses / (rig.heat_capacity * rig.contact)
    return np.log(factor) * np.divide(pair, [value.width for value in free])


def with_fitted_uncertainty(case: Case, free: Sequence[Free], covariance: np.ndarray) -> Case:
    """The rig's values are taken as independent, although a log ties them to each other."""
    if not ((rig := case.scenario.heater_rig()) and rig.uncertainty):
        return case
    deviations = np.sqrt(np.diag(covariance)).clip(_LEAST_DEVIATION, _MOST_DEVIATION).round(2)
    fitted = {
        value.name.removeprefix(f"{RIG}."): float(deviation)
        for value, deviation in zip(free, deviations, strict=True)
        if value.name in RIG_VALUES
    }
    spread = rig.uncertainty.model_copy(update=fitted)
    return case.with_rig(rig.model_copy(update={"uncertainty": spread}))
