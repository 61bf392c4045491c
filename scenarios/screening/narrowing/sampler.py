"""Sequential Monte Carlo: standard normals, conditioned on one likelihood after another.

A likelihood is brought in by degrees. After each the rows are resampled, and then moved by
Metropolis steps so that they differ again (Del Moral, Doucet and Jasra 2006).
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

# The logarithm of a likelihood for each row. It is never above zero.
Likelihood = Callable[[np.ndarray], np.ndarray]

_KEPT = 0.4  # the effective share of the rows that one degree leaves
_MOST_DEGREES = 12
_MOVES, _LAST_MOVES = 2, 5
_STEP = 0.7  # of a move, where 1 forgets the row's place
# A direction whose variance is above this is taken to be one that no test has narrowed.
_NARROWED = 0.6


@dataclass(frozen=True)
class Cloud:
    """`terms` has a column for each of the `likelihoods` that the rows already obey."""

    rows: np.ndarray
    likelihoods: Sequence[Likelihood] = ()
    terms: np.ndarray | None = None

    def with_term(self, likelihood: Likelihood, values: np.ndarray) -> "Cloud":
        terms = values[:, None] if self.terms is None else np.c_[self.terms, values]
        return Cloud(self.rows, (*self.likelihoods, likelihood), terms)

    def take(self, chosen: np.ndarray) -> "Cloud":
        assert self.terms is not None
        return replace(self, rows=self.rows[chosen], terms=self.terms[chosen])


def weigh(cloud: Cloud, likelihood: Likelihood, random: np.random.Generator) -> Cloud:
    """Condition on a likelihood that may take any value."""
    cloud, power = cloud.with_term(likelihood, likelihood(cloud.rows)), 0.0
    for degree in range(_MOST_DEGREES):
        assert cloud.terms is not None
        own = cloud.terms[:, -1] - cloud.terms[:, -1].max()
        rise = 1 - power if degree == _MOST_DEGREES - 1 else _next_rise(own, 1 - power)
        cloud = cloud.take(random.permutation(_resample(np.exp(rise * own), random)))
        done = rise == 1 - power
        power = 1.0 if done else power + rise
        for _ in range(_LAST_MOVES if done else _MOVES):
            cloud = _move(cloud, np.arange(len(own)), power, random)
        if done:
            break
    return cloud


def sift(
    cloud: Cloud, likelihood: Likelihood, values: np.ndarray, random: np.random.Generator
) -> Cloud:
    """Condition on a likelihood of 0 or 1, whose `values` for these rows are known.

    The rows that it allows stay, which saves most solves. Moved copies replace the rest.
    """
    allowed, chosen = np.flatnonzero(values == 0), np.arange(len(values))
    copies = np.flatnonzero(values != 0)
    chosen[copies] = np.resize(random.permutation(allowed), len(copies))
    cloud = cloud.with_term(likelihood, values).take(chosen)
    for _ in range(_LAST_MOVES if len(copies) > len(allowed) else _MOVES):
        cloud = _move(cloud, copies, 1.0, random)
    return cloud


def _next_rise(terms: np.ndarray, most: float) -> float:
    def kept(rise: float) -> float:
        weights = np.exp(rise * terms)
        return weights.sum() ** 2 / (weights**2).sum() / len(terms)

    if kept(most) >= _KEPT:
        return most
    low, high = 0.0, most
    for _ in range(30):
        middle = (low + high) / 2
        low, high = (middle, high) if kept(middle) >= _KEPT else (low, middle)
    return high


def _resample(weights: np.ndarray, random: np.random.Generator) -> np.ndarray:
    marks = (random.uniform() + np.arange(len(weights))) / len(weights)
    return np.searchsorted(np.cumsum(weights) / weights.sum(), marks).clip(max=len(weights) - 1)


def _move(cloud: Cloud, which: np.ndarray, power: float, random: np.random.Generator) -> Cloud:
    """One step that leaves a normal distribution like the cloud's unchanged (Crank-Nicolson)."""
    assert cloud.terms is not None
    mean = cloud.rows.mean(axis=0)
    variances, axes = np.linalg.eigh(np.atleast_2d(np.cov(cloud.rows.T)))
    scales = np.sqrt(np.where(variances < _NARROWED, np.maximum(variances, 1e-8), 1.0))
    rows, terms = cloud.rows.copy(), cloud.terms.copy()
    before = (rows[which] - mean) @ axes / scales
    after = np.sqrt(1 - _STEP**2) * before + _STEP * random.standard_normal(before.shape)
    moved, powers = mean + (after * scales) @ axes.T, np.r_[np.ones(terms.shape[1] - 1), power]

    def excess(points: np.ndarray, standard: np.ndarray) -> np.ndarray:
        return ((standard**2).sum(axis=1) - (points**2).sum(axis=1)) / 2

    # What the likelihoods may lose before a step is refused. Refused rows take no more solves.
    slack = excess(moved, after) - excess(rows[which], before) - terms[which] @ powers
    slack -= np.log(random.uniform(size=len(which)))
    found = np.zeros((len(which), len(powers)))
    for column, likelihood in enumerate(cloud.likelihoods):
        if (alive := slack > 0).any():
            found[alive, column] = likelihood(moved[alive])
            slack += powers[column] * found[:, column]
    rows[which[slack > 0]], terms[which[slack > 0]] = moved[slack > 0], found[slack > 0]
    return replace(cloud, rows=rows, terms=terms)
