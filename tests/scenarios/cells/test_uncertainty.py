import numpy as np
import pytest

from tests.cases import case, faults, oven

FACTOR, ENERGY = "reactions.anode.frequency_factor", "reactions.anode.activation_energy"
BLOCK = {
    "parameters": [{"path": FACTOR, "log_sd": 2}, {"path": ENERGY, "relative_sd": "5 %"}],
    "correlations": [{"first": FACTOR, "second": ENERGY, "coefficient": 0.99}],
    "scatter": [{"path": "mass", "relative_sd": "1 %"}],
}


def test_sampled_cells_have_the_stated_spreads_and_correlation():
    cell = case(oven(100), {"base": "kim-2007", "uncertainty": BLOCK}).cell
    batch = cell.uncertainty.vary(cell, np.random.default_rng(1).standard_normal((20_000, 3)))
    anode = batch.reactions[1]
    drawn = np.array([np.log(anode.frequency_factor), anode.activation_energy, batch.mass])
    assert drawn.std(axis=1) == pytest.approx([2, 0.05 * 135_080, 0.01 * cell.mass], rel=0.02)
    assert np.corrcoef(drawn)[0] == pytest.approx([1, 0.99, 0], abs=0.02)


def test_a_spread_must_name_a_number_of_the_cell():
    block = {"scatter": [{"path": "reactions.anod.heat", "relative_sd": 0.1}]}
    found = faults(oven(100), {"base": "kim-2007", "uncertainty": block})
    assert "'anode'" in found["cell.uncertainty.scatter.0.path"]
