"""Seeded quasi-random points, and what a sample of them shows."""

import math
from functools import lru_cache
from itertools import count, islice, takewhile

import numpy as np

PERCENTILES = (5, 50, 95)
_MOST_POINTS = 2**24


def points(start: int, stop: int, dimensions: int, seed: int = 0) -> np.ndarray:
    """Rows `start` to `stop` of Halton's sequence with its digits permuted at random, in (0, 1).

    SciPy has this too, but importing `scipy.stats` takes longer than a whole screening may.
    """
    found = np.empty((stop - start, dimensions))
    for column, base in enumerate(_primes(dimensions)):
        permutations, tail = _scrambling(base, seed)
        index, value, weight = np.arange(start, stop), np.zeros(stop - start), 1.0
        for permutation in permutations:
            index, digit = np.divmod(index, base)
            weight /= base
            value += permutation[digit] * weight
        found[:, column] = value + tail * weight
    return found


def standard_normal(shares: np.ndarray) -> np.ndarray:
    from scipy.special import ndtri

    return ndtri(shares)


def ranks(size: int) -> list[int]:
    """Where each of `PERCENTILES` stands in a sorted sample."""
    return [math.ceil(size * percent / 100) - 1 for percent in PERCENTILES]


def percentiles(values: np.ndarray) -> dict[str, float | None]:
    """NaN, for what never happened, sorts last; a percentile that falls there is None."""
    chosen = np.sort(values)[ranks(len(values))]
    return {
        f"p{percent}": float(value) if math.isfinite(value) else None
        for percent, value in zip(PERCENTILES, chosen, strict=True)
    }


@lru_cache(maxsize=32)
def _primes(wanted: int) -> tuple[int, ...]:
    def is_prime(number: int) -> bool:
        return all(number % each for each in takewhile(lambda n: n * n <= number, count(2)))

    return tuple(islice(filter(is_prime, count(2)), wanted))


@lru_cache(maxsize=1024)
def _scrambling(base: int, seed: int) -> tuple[list[np.ndarray], float]:
    """A permutation for each digit, and what stands for the digits after those."""
    random = np.random.default_rng([seed, base])
    digits = math.ceil(math.log(_MOST_POINTS, base))
    return [random.permutation(base) for _ in range(digits)], random.uniform(0.01, 0.99)
