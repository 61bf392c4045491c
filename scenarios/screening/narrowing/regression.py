"""Small regressions, which stand in for solves that would take too long."""

from dataclasses import dataclass

import numpy as np

_RIDGE = 2.0  # as so many points that show no slope
_LEAST_POINTS = 3


@dataclass(frozen=True)
class Line:
    """A linear regression, with the error of its predictions for points that were left out."""

    centre: np.ndarray
    mean: float
    slopes: np.ndarray
    error: float

    @classmethod
    def through(cls, points: np.ndarray, values: np.ndarray) -> "Line":
        """NaN values are left out. With hardly any others, every prediction is NaN."""
        known = np.isfinite(values)
        if known.sum() < _LEAST_POINTS:
            return cls(points[0], np.nan, np.zeros(points.shape[1]), 0.0)
        centre, mean = points[known].mean(axis=0), float(values[known].mean())
        points, values = points[known] - centre, values[known] - mean
        inverse = np.linalg.solve(points.T @ points + _RIDGE * np.eye(len(centre)), points.T)
        leverage = np.einsum("ij,ji->i", points, inverse) + 1 / len(values)
        misses = (values - points @ inverse @ values) / np.maximum(1 - leverage, 0.01)
        return cls(centre, mean, inverse @ values, float(np.sqrt(np.mean(misses**2))))

    def at(self, points: np.ndarray) -> np.ndarray:
        return self.mean + (points - self.centre) @ self.slopes


@dataclass(frozen=True)
class Logistic:
    """The chance of an outcome, from points whose columns have a deviation of about 1."""

    level: float
    slopes: np.ndarray

    @classmethod
    def through(cls, points: np.ndarray, came: np.ndarray) -> "Logistic":
        design, found = np.c_[np.ones(len(points)), points], np.zeros(points.shape[1] + 1)
        ridge = np.r_[0.01, np.full(points.shape[1], 0.5)]
        for _ in range(25):  # Newton's method
            chance = _expit(design @ found)
            curvature = design.T * (chance * (1 - chance)) @ design + np.diag(ridge)
            found += np.linalg.solve(curvature, design.T @ (came - chance) - ridge * found)
        return cls(float(found[0]), found[1:])

    def at(self, points: np.ndarray) -> np.ndarray:
        return _expit(self.level + points @ self.slopes)


def _expit(logit: np.ndarray) -> np.ndarray:
    return 1 / (1 + np.exp(-np.clip(logit, -30, 30)))
