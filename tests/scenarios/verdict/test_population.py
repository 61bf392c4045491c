import pytest
from scipy.stats import binomtest

from scenarios.verdict.population import interval


@pytest.mark.parametrize("hits", [0, 1, 17, 384])
def test_the_interval_is_the_exact_binomial_one(hits):
    expected = binomtest(hits, 384).proportion_ci()
    assert interval(hits, 384) == pytest.approx((expected.low, expected.high))
