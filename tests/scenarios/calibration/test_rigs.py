from pathlib import Path

import numpy as np
import pytest
from scipy.interpolate import RegularGridInterpolator

from scenarios import parse_case
from scenarios.calibration.rigs.plate import Misses
from scenarios.calibration.rigs.plate_tests import PlateTest
from scenarios.inputs.documents import load_document

EXAMPLES = Path(__file__).parents[3] / "examples"


def events(format, soc, cut_off="runaway"):
    keys = load_document(EXAMPLES / f"nist-{format}.yaml") | {"soc": soc}
    keys["scenario"]["cut_off"] = cut_off
    return parse_case(keys).on_trial(volumes=6).simulate(search=True).events


@pytest.mark.parametrize(("format", "measured"), [("18650", (333, 285)), ("21700", (683, 549))])
def test_nists_cells_vent_on_time_and_ignite_later_with_less_charge(format, measured):
    """The means of Tam et al. (2026) at 50 and 100 %. With the heater on, every cell ignited."""
    found = [events(format, soc) for soc in (0.25, 0.5, 0.75, 1)]
    assert [each["vent"].time[0] for each in found[1::2]] == pytest.approx(measured, rel=0.1)
    for name in ("vent", "runaway"):
        assert (np.diff([each[name].time[0] for each in found]) < 0).all()


def test_the_plates_fit_weighs_papers_alike_and_can_leave_one_out():
    """Each time goes as the heat capacity, and one paper of many tests wants a light plate."""
    papers = [f"paper {number}" for number in range(30)] + ["odd"] * 60
    tests = [PlateTest(paper, "lfp", 100, 500, 1000) for paper in papers]
    wanted = np.log([40e3] * 30 + [4e3] * 60)
    axes = [np.array([0.0, 20.0])] * 3
    table = np.broadcast_to(axes[0][:, None, None, None] - wanted, (2, 2, 2, 90))
    misses = Misses(tests, RegularGridInterpolator(axes, table))
    both, without = misses.fit().values[0], misses.fit(without="odd").values[0]
    assert 38e3 < both < without == pytest.approx(40e3, rel=0.01)
