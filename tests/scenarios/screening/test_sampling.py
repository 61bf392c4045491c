import numpy as np
from scipy.stats import qmc

from scenarios.screening import sampling


def test_the_points_are_as_even_as_scipys_and_far_more_than_random_ones():
    ours = qmc.discrepancy(sampling.points(0, 1024, 5))
    assert ours < 2 * qmc.discrepancy(qmc.Halton(5, rng=0).random(1024))
    assert ours < 0.1 * qmc.discrepancy(np.random.default_rng(0).random((1024, 5)))


def test_a_point_depends_only_on_its_index_and_the_seed():
    whole = sampling.points(0, 100, 30, seed=3)
    assert np.array_equal(whole[40:], sampling.points(40, 100, 30, seed=3))
    assert not np.any(whole == sampling.points(0, 100, 30, seed=4))
    assert 0 < whole.min() < whole.max() < 1


def test_cells_that_never_run_away_count_towards_the_percentiles():
    times = np.append(np.arange(1.0, 61), np.full(40, np.nan))
    assert sampling.percentiles(times) == {"p5": 5, "p50": 50, "p95": None}
