"""The statistics of the classes: robust to wrong rows, and as the one command writes them."""

import numpy as np
import pytest

from scenarios.calibration.classes import robust
from scenarios.calibration.classes.__main__ import rounded
from scenarios.calibration.classes.fit import DATA, fit_statistics, read_measurements
from scenarios.calibration.classes.literature import is_fresh, number_in
from scenarios.cells.classes.statistics import recorded_statistics
from scenarios.inputs.data_folder import data_folder


def test_a_regression_finds_its_line_although_a_tenth_of_the_rows_are_wrong():
    random = np.random.default_rng(0)
    sizes = random.uniform(-1, 1, 200)
    values = 200 - 15 * sizes + random.normal(0, 2, 200) + 300 * (np.arange(200) < 20)
    found = robust.regress(np.c_[np.ones(200), sizes], values, np.ones(200), [0, 0])
    assert found == pytest.approx([200, -15], abs=1)


def test_a_robust_spread_is_the_deviation_of_normal_rows():
    rows = np.random.default_rng(0).normal(0, 3, 4000)
    assert robust.spread(rows, np.ones(4000)) == pytest.approx(3, rel=0.04)


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("≈180 °C (cell)", 180),
        ("1,079 °C", 1079),
        ("177.1 ± 4 °C", 177.1),
        ("75–80 °C", None),
        (">500 °C", None),
    ],
)
def test_only_text_that_is_plainly_one_number_is_read(text, number):
    assert number_in(text, {"°C": 1}) == number


@pytest.mark.parametrize(
    ("label", "fresh"),
    [
        ("EV-ARC_SOC_100", True),
        ("Pouch_50SoC_ARC", True),
        ("Sheet_heater", True),
        ("OC_10pctSOC", False),
        ("Cell_OD_10", False),
        ("Batch_ISC135C", False),
        ("Aged_100_cycles_SOC_100", False),
    ],
)
def test_a_label_with_the_soc_is_not_taken_for_an_overcharged_cell(label, fresh):
    assert is_fresh(label) == fresh


def test_the_statistics_that_ship_are_those_of_the_measurements():
    if missing := [name for name in DATA if not (data_folder() / name).exists()]:
        pytest.skip(f"it needs the measurements {missing[0]}")
    found = fit_statistics(read_measurements(data_folder()))
    assert rounded(found.model_dump()) == recorded_statistics().model_dump()
