import numpy as np
import pytest

from scenarios import InputError, parse_case, screen
from scenarios.kinds.profile import MAX_POINTS, from_text
from tests.cases import BENCH, case, faults


def profile(*points):
    ambient = [{"time": f"{time} s", "temperature": f"{value} C"} for time, value in points]
    return {"kind": "profile", "ambient": ambient} | BENCH


def test_a_profile_from_a_file_equals_the_ramped_oven(tmp_path):
    table = "Time (min);Oven (°C)\r\n10;28\r\n35,4;155\r\n130;155\r\n"
    (tmp_path / "log.csv").write_bytes(table.encode("cp1252"))
    scenario = {"kind": "profile", "ambient": "log.csv"} | BENCH
    result = screen(parse_case({"cell": "kim-2007", "scenario": scenario}, tmp_path))
    assert result.events["runaway"].time_s == pytest.approx(2465.1, rel=1e-3)
    assert "command line" in faults(scenario)["scenario.ambient"]


def test_a_brief_spike_in_a_long_profile_is_not_stepped_over():
    points = [(0, 28), (5e4, 28), (5e4, 900), (5e4 + 30, 900), (5e4 + 30, 28), (1e5, 28)]
    assert screen(case(profile(*points))).verdict == "fail"


def test_a_long_log_is_thinned_and_keeps_its_spike():
    times = np.arange(40_000)
    values = 60 + 30 * np.sin(times / 2000)
    values[23_456:23_459] = 400
    rows = "".join(f"{time},{value:.4f}\n" for time, value in zip(times, values, strict=True))
    points = from_text(f"time_s,ambient_c\n{rows}")["ambient"]
    kept = np.array([[float(text.split()[0]) for text in point.values()] for point in points])
    assert len(kept) <= MAX_POINTS
    assert np.interp(times, *kept.T) == pytest.approx(values, abs=0.5)


def test_time_may_not_run_backwards():
    assert "scenario.ambient.2.time" in faults(profile((0, 20), (9, 20), (5, 20), (20, 20)))
    with pytest.raises(InputError, match="line 4"):
        from_text("time_s,ambient_c\n0,20\n9,20\n5,20\n")
