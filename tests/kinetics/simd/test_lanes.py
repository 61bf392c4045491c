import math

import numba
import numpy as np
import pytest

from kinetics.jit import power
from kinetics.simd.lanes import WIDTH
from kinetics.simd.views import Layout, floats_for, narrow, view_of

RECORD = Layout("x y exp log power")


@numba.njit(error_model="numpy")
def on_lanes(memory, x, y):
    wide, out = view_of(memory, RECORD), np.empty((3, len(x)))
    for first in range(0, len(x), WIDTH):
        for lane in range(WIDTH):
            narrow(wide, lane).x, narrow(wide, lane).y = x[first + lane], y[first + lane]
        wide.exp, wide.log, wide.power = math.exp(wide.y), math.log(wide.x), power(wide.x, wide.y)
        for lane in range(WIDTH):
            for row in range(3):
                out[row, first + lane] = narrow(wide, lane)[2 + row]
    return out


def evaluate(x, y):
    return on_lanes(np.zeros(floats_for(RECORD.size)), np.array(x, float), np.array(y, float))


def test_exp_log_and_power_agree_with_the_c_library():
    rng = np.random.default_rng(0)
    x, y = 10 ** rng.uniform(-299, 299, 4000), rng.uniform(-700, 700, 4000)
    exp, log, _ = evaluate(x, y)
    assert exp == pytest.approx(np.exp(y), rel=1e-13, abs=0)
    assert log == pytest.approx(np.log(x), rel=1e-14, abs=1e-14)
    x, y = rng.uniform(0, 2, 4000), rng.choice([0, 1, 0.5, 2.5, -0.2], 4000)
    assert evaluate(x, y)[2] == pytest.approx(x**y, rel=1e-13, abs=0)


def test_exp_is_exact_at_zero_underflows_to_zero_and_keeps_nan():
    exp = evaluate([1] * 8, [0, -800, -1e300, -math.inf, math.nan, 1e9, 0, 0])[0]
    assert list(exp[:4]) == [1, 0, 0, 0]
    assert math.isnan(exp[4])
    assert exp[5] > 1e300
