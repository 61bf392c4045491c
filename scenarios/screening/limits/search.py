"""The values at which a cell begins to run away, and its case to fail and to stop passing."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from kinetics.constants import ZERO_CELSIUS
from kinetics.solution import Solution
from scenarios.case import Case
from scenarios.cells.resizing import is_of_body, with_values
from scenarios.inputs import paths, units
from scenarios.inputs.errors import InputError
from scenarios.inputs.schema import Measure
from scenarios.kinds.shorts.fuse import just_holding
from scenarios.screening.limits.critical_report import Critical, report
from scenarios.screening.limits.varied import Varied
from scenarios.screening.limits.ventilation import VENTILATION, flows, gas_edge, is_of_the_room
from scenarios.screening.limits.verdict_edges import find_verdict_edges
from scenarios.screening.narrowing.conditioning import narrowed
from scenarios.simulation.edges import PRECISION, Edge, Trial, edge_near, find_edge
from scenarios.verdict import loss
from scenarios.verdict.plausibility import DENSITIES
from scenarios.verdict.unknowns import has_gradient_bound

OVEN_TEMPERATURE = "scenario.temperature"
OVEN_RANGE = (ZERO_CELSIUS, ZERO_CELSIUS + 600)
MESH_PRECISION = 2e-3  # where each trial is a solve on a mesh, whose own error is larger
_OVEN_ON_A_MESH = 2e-4  # under 0.1 K

_KEYS = {
    VENTILATION: "critical_ventilation_m3_per_s",
    "scenario.gap": "critical_gap_mm",
    "scenario.power": "critical_heater_power_w",
    "scenario.convection": "critical_convection_w_per_m2_k",
}
# Where no value shows which way is the harsher, it is less of these and more of any other.
_PROTECTIVE = (
    *("convection", "gap", "thickness", "resistance", "latent_heat", "failure_temperature"),
    *("ventilation", "room.volume", "lfl", "release_time"),
)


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
    if at_once := case.takes_arrays():  # its tables are evaluated once, for all the solves
        case = case.model_copy(update={"cell": case.cell.at_charge(case.highest_soc())})
    trial = trial_of(case, partial(at_oven_temperature, case))
    # A mesh is too slow for the whole scan, so the search starts from the lumped cell's edge.
    if has_gradient_bound(case) and (near := critical_oven_temperature(case.lumped())).value:
        edge = edge_near(trial, near.value, OVEN_RANGE, _OVEN_ON_A_MESH)
        if edge and near.unsafe_above:
            return edge
    return find_edge(trial, _oven_grid(case), at_once=at_once)


def _oven_grid(case: Case) -> np.ndarray:
    return np.union1d(np.linspace(*OVEN_RANGE, 16), [float(case.scenario.set_point() or 0)])


def critical(case: Case, vary: str | None = None) -> Critical:
    """The values at `vary` at which runaway begins, the case begins to fail, and it stops passing.

    By default that is the oven temperature, a heater's power, a stack's barriers or a module's gap.
    In a case with a check on gas it is the room's ventilation.
    """
    vary = vary or (VENTILATION if case.follows_gas else None)
    case, set_point = narrowed(case), case.scenario.set_point()
    path = vary or (case.scenario.critical_path() if set_point is None else OVEN_TEMPERATURE)
    if path is None:
        raise InputError(f"kind: {case.scenario.kind} has no usual value to vary; name its path")
    together = [path] if vary or set_point is not None else case.scenario.critical_paths()
    key: str | None
    if set_point is not None and path == OVEN_TEMPERATURE:
        measure = Measure(units.TEMPERATURE, *OVEN_RANGE)
        varied = Varied(case, at_oven_temperature, measure, _oven_grid(case), float(set_point))
        edge, key = critical_oven_temperature(case), "critical_oven_temperature_c"
    elif is_of_the_room(path) and case.follows_gas:
        varied = _varied(case.remembering(), together)
        edge, key = gas_edge(varied), _KEYS.get(path)
    else:
        varied = _varied(case, together)
        edge, key = _runaway_edge(varied, path), _key(case, path)
    above = not path.endswith(_PROTECTIVE) if edge.value is None else edge.unsafe_above
    name = f"the thickness of all {len(together)} barriers" if len(together) > 1 else path
    return report(varied, edge, find_verdict_edges(varied, above, edge.value), path, name, key)


def _varied(case: Case, together: list[str]) -> Varied:
    def change(case: Case, value: Any) -> Case:
        return with_values(case, dict.fromkeys(together, value))

    path, (own, *others) = together[0], (paths.value_at(case, each) for each in together)
    measure = paths.measure_at(case, path)
    grid = _grid(case, path, measure, 1 if case.takes_arrays() else 3)
    is_one_number = isinstance(own, float) and all(each == own for each in others)
    return Varied(case, change, measure, grid, float(own) if is_one_number else None)


def _runaway_edge(varied: Varied, path: str) -> Edge:
    case, measure, changed = varied.case, varied.measure, partial(varied.change, varied.case)
    fine = case.takes_arrays() or measure.dimension is units.TEMPERATURE
    edge = find_edge(
        trial_of(case, changed),
        varied.grid,
        # Less convection also slows an oven's heating; the cooling that is asked for is the upper.
        from_above=path.endswith("convection"),
        precision=PRECISION if fine else MESH_PRECISION,
        loaded=case.setup.in_service,
        at_once=case.takes_arrays(),
    )
    return _confirmed(edge, changed, measure) if case.scenario.cell_count() > 1 else edge


def _key(case: Case, path: str) -> str | None:
    if path == "scenario.power" and case.setup.in_service:
        return "critical_power_w"
    is_barrier = path.startswith(("scenario.layers.", "scenario.barrier.")) and path.endswith(
        ".thickness"
    )
    return "critical_barrier_thickness_mm" if is_barrier else _KEYS.get(path)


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
    if is_of_body(path):
        low, high = _plausible_bodies(case, path, measure)
        grid = np.geomspace(low, high, 18 // sparseness)
    elif path == VENTILATION:
        grid = flows(case)
        low, high = grid[0], np.inf
    elif measure.dimension in (None, units.TEMPERATURE) or low < 0:
        grid = np.linspace(low, high, 46 // sparseness)
    else:
        grid = np.append(np.geomspace(low or high * 1e-7, high, 36 // sparseness), low)
    if path.endswith("short_resistance") and not case.setup.porous:

        def solve(ohms: float) -> Solution:
            return with_values(case, {path: max(ohms, low)}).simulate(search=True)

        grid = np.append(grid, just_holding(case.cell, solve, high))
    present = paths.value_at(case, path)
    if isinstance(present, float):
        grid = np.append(grid, np.clip(present * np.array([0.5, 1, 2]), low, high))
        if low < 0 and case.setup.in_service:  # a discharge stays one, and so does a charge
            grid = grid[grid * present > 0] if present else grid
    return valid_values(lambda value: with_values(case, {path: value}), path, grid)


def valid_values(changed: Callable[[float], Case], path: str, values: np.ndarray) -> np.ndarray:
    """Those, rising, at which the blocks that hold `path` have no fault."""
    tried = np.unique(values)
    faults = [paths.faults_along(changed(float(value)), path) for value in tried]
    if all(faults):
        raise InputError(faults[0])
    return tried[[not found for found in faults]]


def _plausible_bodies(case: Case, path: str, measure: Measure) -> tuple[float, float]:
    """The masses or sizes that give a plausible density, which goes with a power of either."""
    own = float(paths.value_at(case, path))
    cells = (paths.replace(case, path, value).cell for value in (own, 2 * own))
    density, doubled = (cell.mass / cell.shape.physics().volume for cell in cells)
    ends = own * (np.array(DENSITIES) / density) ** (1 / np.log2(doubled / density))
    # A little inside, so that no rounding makes an end implausible.
    low, high = np.clip(np.sort(ends) * [1.001, 0.999], measure.low, measure.high)
    return float(low), float(high)
