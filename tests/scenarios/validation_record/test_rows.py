import math

import pytest

from scenarios.validation import Comparison

PAPER = Comparison("paper", "predicted")


@pytest.mark.parametrize(("model", "within"), [(93, True), (107, True), (107.1, False)])
def test_a_relative_tolerance_is_a_share_of_the_published_value(model, within):
    row = PAPER.near("time", 100, model, "s", relative=0.07, reason="late")
    assert (row.within, row.tolerance, row.target) == (within, 7, "100 s ± 7 %")
    assert row.reason == (None if within else "late")


def test_a_range_is_its_middle_and_half_its_width():
    row = PAPER.between("vent", 135, 156, 157, "°C")
    assert (row.published, row.tolerance, row.within) == (145.5, 10.5, False)


def test_a_bound_has_one_open_side():
    assert PAPER.between("rise", None, 300, -5, "K").within
    assert not PAPER.between("rise", 300, None, 299, "K").within


@pytest.mark.parametrize("nothing", [None, math.nan])
def test_what_did_not_happen_in_the_model_misses(nothing):
    rows = [PAPER.near("t", 1, nothing, "s", tolerance=9), PAPER.between("t", 0, None, nothing, "")]
    assert [(row.within, row.model, row.outcome) for row in rows] == [(False, None, "none")] * 2


def test_a_fact_is_within_when_it_agrees():
    assert [PAPER.fact("vents", False, model).within for model in (False, True)] == [True, False]
