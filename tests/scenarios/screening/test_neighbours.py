import numpy as np
import pytest

from scenarios.screening import judging
from scenarios.screening.batch import Batch
from tests.cases import case, heater, oven


@pytest.mark.parametrize(
    ("scenario", "path", "values"),
    [
        (oven(140), "scenario.temperature", np.linspace(410, 415, 60)),
        (oven(140), "scenario.convection", np.linspace(12, 2, 60)),
        (heater(5, "2 h"), "scenario.power", np.linspace(6, 7.5, 60)),
    ],
)
def test_rows_that_are_filled_in_have_the_verdict_of_their_own_solves(
    monkeypatch, scenario, path, values
):
    batch, solved, try_variants = Batch(case(scenario), {path: values}), [], judging._try_variants
    monkeypatch.setattr(
        judging, "_try_variants", lambda *given: solved.append(1) or try_variants(*given)
    )
    together = judging.judge(batch).columns
    spent = len(solved)
    alone = [judging.judge(batch.take([row])).columns for row in range(len(batch))]
    for name in ("outcome", "doubt"):
        assert together[name].tolist() == [each[name][0] for each in alone]
    assert len(set(together["doubt"])) > 1
    assert spent < len(solved) - spent
