import math

import numpy as np
import pytest

from kinetics.electrochemistry.loading import MAX_POINTS, greatest_gain, unrolled
from kinetics.load import Control, Demand

PULSES = Demand(Control.CURRENT, np.array([0.0, 10, 10, 30]), np.array([-3.0, -3, 2, 2]), 4)


def test_repeats_are_written_out_with_their_charge_kept():
    table = unrolled(PULSES, math.inf, 3600, 1)
    assert (np.diff(table.times) > 0).all()
    assert table.times[-1] == pytest.approx(120)
    assert np.trapezoid(table.values, table.times) == pytest.approx(4 * (40 - 30), abs=0.01)


def test_the_greatest_gain_is_that_of_the_first_charging_pulse():
    assert greatest_gain(unrolled(PULSES, 100, 3600, 1), 1) == pytest.approx(30, abs=0.01)


def test_an_endless_load_is_bounded():
    endless = Demand(Control.CURRENT, np.array([0.0, 1, 2]), np.array([1.0, -1, 1]), math.inf)
    assert len(unrolled(endless, 1e9, 3600, 1).times) <= MAX_POINTS
