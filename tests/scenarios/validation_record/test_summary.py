import pytest

from scenarios.validation import Comparison
from scenarios.validation_record import summary


def row(basis, model=10, measured=True, **miss):
    rows = Comparison("paper", basis, measured=measured)
    return rows.near("Rise", 10, model, "K", tolerance=1, **miss)


@pytest.mark.parametrize(
    ("model", "side", "unsafe"),
    [
        (5, "below", True),
        (15, "below", False),
        (15, "above", True),
        (None, "above", True),
        (5, "neither", False),
        (9.5, "below", None),
    ],
)
def test_a_miss_is_unsafe_if_the_model_lies_on_the_side_that_its_row_names(model, side, unsafe):
    assert row("fitted", model, unsafe=side).unsafe is unsafe


def test_only_a_miss_is_underdetermined():
    assert row("fitted", 5, underdetermined=True).underdetermined
    assert not row("fitted", 10, underdetermined=True).underdetermined


def test_only_an_unseen_measurement_counts_as_a_blind_prediction():
    rows = [
        row("predicted"),
        row("predicted", 5, unsafe="below", underdetermined=True),
        row("predicted", 15, unsafe="below"),
        row("predicted", measured=False),
        row("fitted", measured=False),
        row("left_out"),
        row("fitted"),
        row("solver"),
    ]
    assert list(summary.counts(rows).items()) == [
        (summary.BLIND, (3, 1, 1, 1)),
        (summary.LEFT_OUT, (1, 1, 0, 0)),
        (summary.FITTED, (1, 1, 0, 0)),
        (summary.SIMULATED, (2, 2, 0, 0)),
        (summary.SOLVER, (1, 1, 0, 0)),
    ]
    assert summary.in_words(rows).endswith("Misses on the unsafe side: 1 of 2.")


def test_a_record_of_fits_says_that_it_has_no_blind_prediction():
    assert summary.in_words([row("fitted")]) == (
        "Blind predictions of measurements: none. Fits to measurements: 1 of 1 within tolerance."
    )
