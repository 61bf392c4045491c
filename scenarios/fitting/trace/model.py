"""A case that repeats a logged test, with some of its values free."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from kinetics.solution import Settings, Solution
from scenarios.case import Case
from scenarios.fitting.trace.log import HeatingTest
from scenarios.inputs import paths, units
from scenarios.inputs.errors import InputError
from scenarios.tables.thinning import thin

REACTIVITY, CUT_OFF = "reactivity", "cut_off.time"
_AMBIENT_POINTS = 150
_SETTINGS = Settings(trace=True, stop_at_runaway=True, look_ahead=False)


@dataclass(frozen=True)
class Free:
    """A factor on some of the case's values. `width` is the prior deviation of its logarithm."""

    name: str
    paths: tuple[str, ...]
    width: float

    @property
    def is_of_cell(self) -> bool:
        return self.paths[0].startswith("cell.")


def free_value(case: Case, name: str) -> Free:
    if name == REACTIVITY:
        names = [r.name for r in case.cell.reactions if r.heat > 0 and r.frequency_factor > 0]
        if not names:
            raise InputError(
                "the base cell has no reactions whose reactivity could be fitted", "vary"
            )
        return Free(name, tuple(f"cell.reactions.{n}.frequency_factor" for n in names), 4.0)
    if name == "power" and getattr(case.scenario, "ramp", True):
        raise InputError("power can be fitted only with --exposure heater", "vary")
    path = (
        f"scenario.{name}"
        if name in ("power", "convection", CUT_OFF) or name.startswith("rig.")
        else f"cell.{name.removeprefix('cell.')}"
    )
    try:
        measure, value = paths.measure_at(case, path), paths.value_at(case, path)
    except InputError as error:
        raise InputError(f"{name}: {error.faults[0].message}", "vary") from None
    if not isinstance(value, int | float) or value == 0:
        raise InputError(f"{name} has no value in the base cell to start from", "vary")
    widths = {units.FREQUENCY: 8.0, units.MOLAR_ENERGY: 0.2, units.TEMPERATURE: 0.1}
    if name == CUT_OFF:
        return Free(name, (path,), 0.1)
    return Free(name, (path,), widths.get(measure.dimension, 1.0))  # type: ignore[arg-type]


def with_factors(case: Case, free: Sequence[Free], logarithms: np.ndarray) -> Case:
    for value, logarithm in zip(free, logarithms, strict=True):
        for path in value.paths:
            measure, scaled = paths.measure_at(case, path), paths.value_at(case, path)
            scaled = np.clip(scaled * np.exp(logarithm), measure.low, measure.high)
            case = paths.replace(case, path, float(scaled))
    return case


def scenario_of(
    test: HeatingTest, duration: float, convection: str, drive: dict[str, Any]
) -> dict[str, Any]:
    """The keys of the test's scenario. `drive` holds those of a heater."""
    log = test.log
    keys = {
        "initial_temperature": units.TEMPERATURE.show(log.initial),
        "duration": units.TIME.show(duration),
        "convection": convection,
    }
    if test.exposure != "oven":
        air = units.TEMPERATURE.show(float(np.median(test.ambient)))
        return {"kind": "heater", "ambient": air} | keys | drive
    if not isinstance(test.ambient, np.ndarray):
        return {"kind": "oven", "temperature": units.TEMPERATURE.show(test.ambient)} | keys
    # The runaway heats the oven's own sensor, which must not drive the model.
    rows = (log.runaway(log.first_rate) or len(log.times) - 1) + 1
    times, ambient = log.times[:rows] - log.times[0], test.ambient[:rows]
    points = [
        {
            "time": units.TIME.show(times[row], 9),
            "temperature": units.TEMPERATURE.show(ambient[row]),
        }
        for row in thin(times, ambient, _AMBIENT_POINTS)[0]
    ]
    return {"kind": "profile", "ambient": points} | keys


def run(case: Case) -> Solution:
    return case.scenario.simulate(case, _SETTINGS)


def temperatures_at(solution: Solution, times: np.ndarray) -> np.ndarray:
    assert solution.trace
    return np.interp(times, solution.trace["time"], solution.trace["temperature"])


def driven_rates(case: Case, test: HeatingTest) -> np.ndarray:
    """At each row of the log, the rate that the case's heater or oven alone would give the cell."""
    from kinetics import formulas

    cell, scenario, log = case.cell, case.scenario, test.log
    if test.exposure == "ramp":  # such a heater is off long before the cell runs away
        return np.zeros(len(log.times))
    convection = getattr(scenario, "convection", 0.0)
    coefficient = 10.0 if isinstance(convection, str) else convection
    flux = np.vectorize(formulas.surface_flux)(
        log.temperatures, test.ambient, coefficient, cell.emissivity
    )
    shape, capacity = cell.shape.physics(), cell.mass * cell.specific_heat
    watts = getattr(scenario, "power", 0.0) - shape.area * flux
    if stated := scenario.heater_rig():  # which is taken to keep pace with the cell
        rig = stated.physics(shape)
        watts += rig.area * flux - rig.losses * (log.temperatures - test.ambient)
        capacity += rig.heat_capacity
    return watts / capacity
