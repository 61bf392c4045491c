"""The value at which a cell begins to run away."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from pydantic import BaseModel, ConfigDict

from kinetics.constants import ZERO_CELSIUS
from scenarios.case import Case
from scenarios.cells.resizing import with_values
from scenarios.inputs import paths, units
from scenarios.inputs.errors import InputError
from scenarios.inputs.schema import Measure
from scenarios.simulation.edges import PRECISION, Edge, Trial, find_edge
from scenarios.verdict import loss

OVEN_TEMPERATURE = "scenario.temperature"
OVEN_RANGE = (ZERO_CELSIUS, ZERO_CELSIUS + 600)
MESH_PRECISION = 2e-3  # where each trial is a solve on a mesh, whose own error is larger

_KEYS = {
    "scenario.gap": "critical_gap_mm",
    "scenario.power": "critical_heater_power_w",
    "scenario.convection": "critical_convection_w_per_m2_k",
}


class Critical(BaseModel):
    """Where runaway begins. `critical_value` is in `unit`, and None if no such value was found."""

    model_config = ConfigDict(frozen=True, extra="allow")

    vary: str
    critical_value: float | None
    unit: str
    runs_away_above: bool | None
    solved: bool  # false if a failed solve hides the answer
    summary: str

    def to_dict(self) -> dict[str, Any]:
        """With the value once more under a key such as `critical_oven_temperature_c`."""
        return self.model_dump(mode="json")


def unsafe(case: Case) -> tuple[np.ndarray, np.ndarray]:
    """A `Trial`'s answer for a batch. A failed solve is never taken for safe."""
    solution = case.simulate(search=True)
    lost = loss.is_lost(case.setup, solution)
    failed = ~loss.is_settled(case.setup, solution) & ~lost
    return lost | failed, failed


def trial_of(case: Case, changed: Callable[[Any], Case]) -> Trial:
    """Tries the cases that `changed` makes of values: all at once if it can, or else in turn."""
    if case.takes_arrays():
        return lambda values: unsafe(changed(values))

    def in_turn(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        bad, failed = np.concatenate([unsafe(changed(value)) for value in values.tolist()], axis=1)
        return bad, failed

    return in_turn


def at_oven_temperature(case: Case, temperature: np.ndarray) -> Case:
    """The case with its set points moved together, so that the hottest is `temperature`."""
    return case.hotter_by(temperature - case.scenario.set_point())


def critical_oven_temperature(case: Case) -> Edge:
    grid = np.union1d(np.linspace(*OVEN_RANGE, 16), [float(case.scenario.set_point() or 0)])
    return find_edge(trial_of(case, partial(at_oven_temperature, case)), grid)


def critical(case: Case, vary: str | None = None) -> Critical:
    """The value at `vary` at which runaway begins to occur within the case's duration.

    By default that is the oven temperature, a heater's power, a stack's barriers or a module's gap.
    """
    is_oven = case.scenario.set_point() is not None
    path = vary or (OVEN_TEMPERATURE if is_oven else case.scenario.critical_path())
    if path is None:
        raise InputError(f"kind: {case.scenario.kind} has no usual value to vary; name its path")
    if is_oven and path == OVEN_TEMPERATURE:
        edge = critical_oven_temperature(case)
        measure = Measure(units.TEMPERATURE, *OVEN_RANGE)
        return _report(path, edge, measure, "critical_oven_temperature_c", case)
    measure = paths.measure_at(case, path)
    together = [path] if vary else case.scenario.critical_paths()

    def changed(value: Any) -> Case:
        return with_values(case, dict.fromkeys(together, value))

    quick = case.takes_arrays()
    edge = find_edge(
        trial_of(case, changed),
        _grid(case, path, measure, 1 if quick else 3),
        # Less convection also slows an oven's heating; the cooling that is asked for is the upper.
        from_above=path.endswith("convection"),
        precision=PRECISION if quick or measure.dimension is units.TEMPERATURE else MESH_PRECISION,
        loaded=case.setup.in_service,
    )
    if case.scenario.cell_count() > 1:
        edge = _confirmed(edge, changed, measure)
    is_barrier = path.startswith("scenario.layers.") and path.endswith(".thickness")
    key = "critical_barrier_thickness_mm" if is_barrier else _KEYS.get(path)
    if path == "scenario.power" and case.setup.in_service:
        key = "critical_power_w"
    name = f"the thickness of all {len(together)} barriers" if len(together) > 1 else path
    return _report(path, edge, measure, key, case, name)


def _confirmed(edge: Edge, changed: Callable[[Any], Case], measure: Measure) -> Edge:
    """A search keeps to one mesh. Move its answer to where the refined mesh is safe too."""
    if edge.value is None:
        return edge
    for margin in MESH_PRECISION * 2.0 ** np.arange(9):
        value = edge.value * (1 + margin) ** (-1 if edge.unsafe_above else 1)
        there = changed(value := min(max(value, measure.low), measure.high))
        if hasattr(there.scenario, "volumes_per_cell"):
            there = paths.replace(there, "scenario.volumes_per_cell", None)
        solution = there.simulate(brief=True)
        if (loss.is_settled(there.setup, solution) & ~loss.is_lost(there.setup, solution))[0]:
            return Edge(float(value), edge.unsafe_above, True)
    return Edge(None, True, False)


def _grid(case: Case, path: str, measure: Measure, sparseness: int) -> np.ndarray:
    """Values over the field's whole range at which the case is valid, and the present one."""
    low, high = measure.low, measure.high
    if measure.dimension in (None, units.TEMPERATURE) or low < 0:
        grid = np.linspace(low, high, 46 // sparseness)
    else:
        grid = np.append(np.geomspace(low or high * 1e-7, high, 36 // sparseness), low)
    present = paths.value_at(case, path)
    if isinstance(present, float):
        grid = np.append(grid, np.clip(present * np.array([0.5, 1, 2]), low, high))
        if low < 0 and case.setup.in_service:  # a discharge stays one, and so does a charge
            grid = grid[grid * present > 0] if present else grid
    tried = np.unique(grid)
    faults = [paths.faults_along(with_values(case, {path: float(value)}), path) for value in tried]
    if all(faults):
        raise InputError(faults[0])
    return tried[[not found for found in faults]]


def _report(
    path: str, edge: Edge, measure: Measure, key: str | None, case: Case, name: str = ""
) -> Critical:
    dimension, lost = measure.dimension, loss.in_words(case.setup)
    value = dimension.in_unit(edge.value) if dimension and edge.value is not None else edge.value
    unit = dimension.units[0] if dimension else ""
    if not edge.solved:
        summary = f"No critical {path} was found: a solve failed on the way"
        if case.setup.in_service:
            summary += ", or the load was cut short"
        elif case.scenario.cell_count() > 1:
            summary += ", or its trigger set off no cell"
        summary += "."
    elif value is None:
        span = f"{path} from {measure.show(measure.low)} to {measure.show(measure.high)}"
        summary = f"{lost} at {'every' if edge.never_safe else 'no'} {span}."
    else:
        side = "above" if edge.unsafe_above else "below"
        summary = f"{lost} when {name or path} is {side} {f'{value:.5g} {unit}'.strip()}."
    return Critical(
        vary=path,
        critical_value=value,
        unit=unit,
        runs_away_above=None if value is None else edge.unsafe_above,
        solved=edge.solved,
        summary=summary,
        **({key: value} if key else {}),
    )
