"""The network solver: the three-cell stack against SciPy's BDF, and modules of growing size.

python -m benchmarks.conduction [--cells 1000]
"""

import argparse
import resource
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy import sparse
from scipy.integrate import solve_ivp

from kinetics.constants import GAS_CONSTANT, ZERO_CELSIUS
from kinetics.solution import Settings
from scenarios import Case, parse_case, screen
from scenarios.cells.interior import interior_of
from scenarios.validation.sources.conduction import THREE_CELLS

LEVEL = ZERO_CELSIUS + 200
VOLUMES = 35


def timed(work: Callable[[], Any], repeats: int = 1) -> tuple[float, Any]:
    spent = []
    for _ in range(repeats):
        start = time.process_time()
        result = work()
        spent.append(time.process_time() - start)
    return min(spent), result


def arrivals(times: np.ndarray, means: np.ndarray) -> np.ndarray:
    """When each cell's mean reaches 200 °C."""
    return np.array([np.interp(LEVEL, np.maximum.accumulate(own), times) for own in means.T])


def by_tcrit(case: Case, tolerance: float) -> np.ndarray:
    settings = Settings(trace=True, tolerance=tolerance)
    solution = case.scenario.solve(case, interior_of(case.cell), 0, VOLUMES, settings)
    return arrivals(solution.trace["time"], solution.cells.means)


def by_scipy(case: Case, tolerance: float) -> np.ndarray:
    """The same finite volumes in temperature and amount, with the exact sparse Jacobian."""
    cell = case.physical_cell()
    network = case.scenario.build(cell, interior_of(case.cell), VOLUMES, None).network
    ambient, reaction, capacity = case.scenario.ambient, cell.reactions[0], network.capacities
    mesh, count = network.pack(ambient), network.size
    cooling = mesh.surfaces["area"] * mesh.surfaces["coefficient"]
    cooling = np.bincount(mesh.surfaces["node"], cooling, count) / capacity
    linear = -sparse.diags_array(1 / capacity) @ network.conductance_matrix()
    linear = (linear - sparse.diags_array(cooling)).tocsr()
    rise = reaction.energy * network.reactants / capacity
    activation = reaction.activation_energy / GAS_CONSTANT

    def constant(temperature: np.ndarray) -> np.ndarray:
        return (rise > 0) * reaction.frequency_factor * np.exp(-activation / abs(temperature))

    def slope(_: float, state: np.ndarray) -> np.ndarray:
        rate = constant(state[:count]) * state[count:]
        return np.concatenate([linear @ state[:count] + cooling * ambient + rise * rate, -rate])

    def jacobian(_: float, state: np.ndarray) -> Any:
        by_amount = constant(state[:count])
        by_temperature = by_amount * state[count:] * activation / state[:count] ** 2
        main = np.concatenate([rise * by_temperature, -by_amount])
        bands = [-by_temperature, main, rise * by_amount]
        return padded + sparse.diags_array(bands, offsets=[-count, 0, count], format="csc")

    padded = sparse.block_diag([linear, sparse.csc_array((count, count))], format="csc")
    start = np.concatenate([mesh.values[0], np.ones(count)])
    found = solve_ivp(slope, (0, 100), start, "BDF", jac=jacobian, rtol=tolerance, atol=tolerance)
    return arrivals(found.t, np.array([found.y[nodes].mean(axis=0) for nodes in network.cells]).T)


def stack() -> None:
    case = parse_case(THREE_CELLS)
    exact = by_scipy(case, 1e-6)
    by_tcrit(case, Settings.tolerance)
    ours, found = timed(lambda: by_tcrit(case, Settings.tolerance), 5)
    error = np.abs(found - exact).max()
    print(f"Three-cell stack, {VOLUMES} volumes a cell; error in the times to 200 °C")
    print(f"  Tcrit               {ours:7.3f} s   error {error:.3f} s")
    for tolerance in (1e-2, 3e-3, 1e-3, 3e-4, 1e-4, 1e-5):
        theirs, found = timed(partial(by_scipy, case, tolerance))
        gap = np.abs(found - exact).max()
        print(f"  BDF at rtol {tolerance:<7g} {theirs:7.3f} s   error {gap:.3f} s")
        if gap <= error:
            break
    print(f"  At equal accuracy Tcrit is {theirs / ours:.0f} times as fast")


def module(cells: int, resolved: bool) -> Case:
    """One in which every cell burns, which is the most work."""
    rows = round((cells / 1.6) ** 0.5)
    conductivity = {"conductivity": {"across": "1 W/m/K", "along": "25 W/m/K"}}
    scenario = {
        "kind": "module",
        "rows": rows,
        "columns": round(cells / rows),
        "grid": "hexagonal",
        "gap": "0.5 mm",
        "ejecta_share": "50 %",
        "trigger": {"kind": "short"},
        "duration": "2 h",
    }
    cell = {"base": "example-vented"} | (conductivity if resolved else {})
    return parse_case({"cell": cell, "scenario": scenario})


def modules(largest: int) -> None:
    print("Modules of one node a cell")
    for cells in (largest // 16, largest // 4, largest):
        case = module(cells, False)
        spent, solution = timed(case.simulate)
        count, steps = case.scenario.cell_count(), solution.steps[0]
        burnt = solution.cells.events["runaway"].occurred.sum()
        print(
            f"  {count:5} cells, {burnt:5} burn: {spent:6.2f} s, {steps:6} steps, "
            f"{1e6 * spent / steps / count:.2f} µs a step and cell"
        )
    spent, result = timed(lambda: screen(module(largest, True)))
    print(
        f"Screening {count} radially resolved cells, of which "
        f"{result.details['propagation']['cells_that_run_away']} burn: {spent:.1f} s"
    )
    print(f"Peak memory {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cells", type=int, default=1000, help="in the largest module")
    largest = parser.parse_args().cells
    stack()
    modules(largest)
