"""How well a fit determines its values, as a cell's `uncertainty` block."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from typing import Any

import numpy as np

from kinetics.constants import GAS_CONSTANT
from scenarios.fitting.stages import ENERGY, ENERGY_UNIT, LOG_HEAT, LOG_RATE, Problem, Stages

_MOST_CORRELATION = 0.97
_REACH = 2.5  # standard deviations, out to which the normal approximation is checked
_TRIALS = 100
# Sums of stages that follow a log equally well put the critical oven temperature about this far
# from the true one, which no residual shows. So all stages may also be shifted together by it, K.
OFFSET = 2.0
METHOD = (
    "From the curvature of the fit, with the noise enlarged for the residuals' autocorrelation. "
    "It does not hold the scatter between cells."
)
STAGES_METHOD = (
    f"{METHOD} A shift of all stages by {OFFSET:g} K stands for the error of their form."
)


def noise_variance(residuals: np.ndarray, fitted: int) -> float:
    """The variance of independent points that would tell as much as these correlated ones."""
    squares = float(residuals @ residuals)
    lagged = np.clip(residuals[1:] @ residuals[:-1] / max(squares, 1e-300), 0, _MOST_CORRELATION)
    return squares / max(len(residuals) - fitted, 1) * float((1 + lagged) / (1 - lagged))


def covariance(problem: Problem, stages: Stages) -> np.ndarray:
    """Of each stage's ln A, Ea as a share of itself, and ln heat, in that order."""
    size = 3 * len(stages)
    residuals = problem.residuals(stages)
    weights = np.ones(len(residuals))
    variance = max(noise_variance(residuals[: problem.measured], size), 0.1)
    weights[: problem.measured] = variance**-0.5
    jacobian = weights[:, None] * problem.jacobian(stages, 3)
    _, strengths, axes = np.linalg.svd(jacobian, full_matrices=False)
    axes = axes / strengths[:, None]

    def rise(shift: np.ndarray) -> float:
        values = stages.values.copy()
        values[:, :3] += shift.reshape(-1, 3)
        change = weights * (problem.residuals(replace(stages, values=values)) - residuals)
        return float(change[: problem.measured] @ change[: problem.measured])

    # Stages trade off along curved valleys, which a straight axis soon leaves for values that the
    # data rule out. Each axis is cut back until its ends are about as plausible as it claims.
    for axis in axes:
        for _ in range(30):
            if max(rise(_REACH * axis), rise(-_REACH * axis)) <= 2 * _REACH**2:
                break
            axis *= 0.8
    # Axes that are each harmless can be far from it together.
    normals = np.random.default_rng(0).normal(size=(_TRIALS, size))
    for _ in range(10):
        if np.quantile([rise(shift) for shift in normals @ axes], 0.97) <= 10 * size:
            break
        axes *= 0.8

    offset = np.zeros((1, len(stages), 3))
    offset[..., LOG_RATE] = OFFSET * stages.activation_energies / GAS_CONSTANT / stages.reference**2
    shifts = np.vstack([axes.reshape(size, -1, 3), offset])
    shifts[..., LOG_RATE] += shifts[..., ENERGY] * ENERGY_UNIT / GAS_CONSTANT / stages.reference
    shifts[..., ENERGY] /= stages.values[:, ENERGY]
    return shifts.reshape(-1, size).T @ shifts.reshape(-1, size)


def spreads(paths: Sequence[str], matrix: np.ndarray) -> dict[str, list[dict[str, Any]]]:
    """`parameters` and `correlations`. An activation energy is normal, and the rest log-normal."""
    deviations = np.sqrt(np.maximum(np.diag(matrix), 1e-24))
    coefficients = (matrix / np.outer(deviations, deviations)).clip(-1, 1)
    parameters = [
        {"path": path, "relative_sd": _rounded(min(deviation, 1))}
        if path.endswith("activation_energy")
        else {"path": path, "log_sd": _rounded(min(deviation, 100))}
        for path, deviation in zip(paths, deviations, strict=True)
    ]
    correlations = [
        {"first": paths[i], "second": paths[j], "coefficient": round(float(coefficients[i, j]), 8)}
        for i, j in combinations(range(len(paths)), 2)
    ]
    return {"parameters": parameters, "correlations": correlations}


def stage_paths(names: Sequence[str]) -> list[str]:
    keys = ("frequency_factor", "activation_energy", "heat")
    return [f"reactions.{name}.{key}" for name in names for key in keys]


def undetermined(names: Sequence[str], matrix: np.ndarray) -> Iterator[str]:
    """Warnings about the values that the data leave open."""
    deviations = np.sqrt(np.diag(matrix)).reshape(-1, 3)
    for column, limit, what in ((ENERGY, 0.2, "activation energy"), (LOG_HEAT, 0.4, "heat")):
        if open_ := [n for n, row in zip(names, deviations, strict=True) if row[column] > limit]:
            yield (
                f"The data leave the {what} of {', '.join(open_)} uncertain by over "
                f"{100 * limit:.0f} %. "
                "The stages describe the curve together, and do not each stand for one chemical "
                "reaction."
            )


def _rounded(value: float) -> float:
    return float(f"{value:.6g}")
