"""What the thesis says that is no row of the record, because it is an input or has no figure."""

import numpy as np
import pytest

from kinetics.network.cooling import joint_conductance
from scenarios import parse_case
from scenarios.calibration import circuits
from scenarios.inputs.data_folder import data_folder
from scenarios.validation.rerun import obstacle
from scenarios.validation.sources import biswas_yao, ncr18650pf


def test_the_assumed_grease_and_roughness_give_the_greased_joints_of_table_5_1():
    faces = (biswas_yao.PLASTIC, biswas_yao.CELL)
    found = [joint_conductance(biswas_yao.PLATE, face, 1e5, biswas_yao.GREASE) for face in faces]
    assert found == pytest.approx([148230, 234380], rel=0.05)


def test_the_entropic_heat_of_a_discharge_first_cools_and_then_warms():
    discharge = {"cell": "biswas-yao-2016", "soc": 0.89, "scenario": {"kind": "load", "c_rate": 2}}
    trace = parse_case(discharge).simulate(trace=True).trace
    watts = trace["reversible_heating_w"][trace["current"] > 1]
    signs = np.sign(watts[watts != 0])
    assert signs[0] < 0
    assert np.count_nonzero(np.diff(signs)) == 1


@pytest.mark.slow
def test_two_rc_pairs_follow_a_measured_discharge_better_than_none():
    if missing := obstacle("ncr18650pf", data := data_folder()):
        pytest.skip(missing)
    fits = [circuits.fit_ncr18650pf(data, pairs) for pairs in (0, 2)]
    measured = circuits.read_one_c(data)
    none, two = (ncr18650pf.errors(fit.cell, fits[1].scenario, measured)[0] for fit in fits)
    assert two < none
