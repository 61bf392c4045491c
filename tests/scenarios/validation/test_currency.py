import pytest

from scenarios.validation import Comparison, currency
from scenarios.validation_record.sections import Section

PAPER = Comparison("paper", "fitted")


def section(*rows, name="paper"):
    return Section(name=name, title="", method="", rows=list(rows))


@pytest.fixture
def changes(monkeypatch):
    def between(then, now):
        monkeypatch.setattr(currency, "recorded", lambda: {"paper": section(*then)})
        return list(currency.changes(section(*now)))

    return between


@pytest.mark.parametrize(
    ("row", "same", "moved"),
    [
        (lambda x: PAPER.near("Peak", 200, x, "°C", tolerance=5), 200.09, 200.11),
        (lambda x: PAPER.between("Delay", 100, 400, x, "s"), 200.9, 201.1),
        (lambda x: PAPER.between("Error", None, 300, x, "mV"), 201.4, 201.6),
        (lambda x: PAPER.near("Cells", 200, x, "", tolerance=0), 200, 201),
        (lambda x: PAPER.between("Time", 100, None, x, "s"), 200, None),
    ],
)
def test_a_value_that_moves_within_its_tolerance_makes_the_record_stale(changes, row, same, moved):
    assert changes([row(200)], [row(same)]) == []
    (change,) = changes([row(200)], [row(moved)])
    assert "has moved from 200" in change


def test_a_known_miss_that_grows_or_closes_makes_the_record_stale(changes):
    then, worse, closed = (PAPER.near("Rise", 10, x, "K", tolerance=1) for x in (13, 14, 10))
    assert changes([then], [worse]) == ["paper: 'Rise' has moved from 13 K to 14 K."]
    assert changes([then], [closed])


def test_a_row_that_is_added_dropped_relabelled_or_given_more_tolerance_is_a_change(changes):
    row = PAPER.near("Rise", 10, 10, "K", tolerance=1)
    assert changes([], [row]) == ["paper: 'Rise' is not in the record."]
    assert changes([row], []) == ["paper: 'Rise' is in the record, but was not computed."]
    for key, value in (("basis", "predicted"), ("tolerance", 2.0), ("published", 10.5)):
        assert key in changes([row], [row.model_copy(update={key: value})])[0]
    assert list(currency.changes(section(row, name="new"))) == ["new is not in the record."]


def test_a_figure_in_a_reason_is_checked_to_its_last_digit(changes):
    then, rounded, moved, reworded = (
        [PAPER.near("Rise", 10, 13, "K", tolerance=1, reason=reason)]
        for reason in ("It makes 7.2 W.", "It makes 7.3 W.", "It makes 7.4 W.", "It takes 7.2 W.")
    )
    assert changes(then, rounded) == []
    assert changes(then, moved) == changes(then, reworded) != []
