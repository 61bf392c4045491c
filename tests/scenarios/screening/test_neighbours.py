import numpy as np
import pytest

from scenarios.screening import judging
from scenarios.screening.batch import Batch
from tests.cases import case, heater, oven


@pytest.mark.parametrize(
    ("scenario", "path", "values"),
    [
        (oven(140), "scenario.temperature", np.linspace(412, 417, 60)),
        (oven(140), "scenario.convection", np.linspace(12, 2, 150)),
        (heater(5, "2 h"), "scenario.power", np.linspace(6.3, 7.8, 60)),
    ],
)
def test_rows_that_are_filled_in_have_the_verdict_of_their_own_solves(
    monkeypatch, scenario, path, values
):
    batch, solved, try_variants = Batch(case(scenario), {path: values}), [], judging.try_variants
    monkeypatch.setattr(
        judging, "try_variants", lambda *given: solved.append(1) or try_variants(*given)
    )
    together = judging.judge(batch).columns
    spent = len(solved)
    alone = [judging.judge(batch.take([row])).columns for row in range(len(batch))]
    for name in ("outcome", "doubt"):
        assert together[name].tolist() == [each[name][0] for each in alone]
    assert len(set(together["doubt"])) > 1
    assert spent < len(solved) - spent


def test_a_row_on_a_hump_between_two_that_pass_is_judged_by_itself():
    # More convection heats the cell sooner, and then takes its own heat away.
    cell, checks = {"base": "ncr18650b", "uncertainty": None}, ["no_runaway"]
    scenario = {"kind": "oven", "temperature": "120 degC", "duration": "40 min"}
    hot = case(scenario, cell, checks=[*checks, {"peak_temperature_below": "123.25 degC"}])
    batch = Batch(hot, {"scenario.convection": np.array([5.0, 10.0, 30.0])})
    alone = [judging.judge(batch.take([row])).columns["outcome"][0] for row in range(3)]
    assert alone[0] == alone[2] != alone[1]
    assert judging.judge(batch).columns["outcome"].tolist() == alone
