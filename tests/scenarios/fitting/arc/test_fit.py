from functools import cache

import numpy as np
import pytest

from scenarios import InputError, parse_case, screen
from scenarios.fitting.library import CELLS, fitted_cell
from scenarios.inputs.documents import parse_document
from tests.calorimeters import (
    DATA,
    THREE_STEPS,
    arc_file,
    cell_of,
    heat_wait_seek,
    needs_data,
    temperature_at,
)
from tests.cases import case, oven

CHEMISTRIES = {
    "three steps": THREE_STEPS,
    "autocatalytic": [(1.7e15, 135, 45, 0.15, 1, 0), (6.7e13, 140, 300, 0.96, 1, 1)],
    "late and mild": [(1e12, 135, 20, 1, 1, 0), (3e11, 145, 230, 1, 2, 0)],
    "early": [(1e14, 112, 15, 1, 1, 0), (1e13, 122, 350, 1, 1, 0)],
    "stalls and resumes": [(1e14, 125, 45, 1, 1, 0), (1e15, 175, 300, 1, 1, 0)],
}
KEYS = {1 / 60: "one_kelvin_a_minute_at_c", 1 / 6: "ten_kelvin_a_minute_at_c", 1: "t2_c"}


@cache
def log_of(chemistry, phi=1.0):
    return heat_wait_seek(CHEMISTRIES[chemistry], phi)


def forward(result, soc=1.0, **settings):
    cell = parse_document(result.cell_file().encode())
    return screen(case({"kind": "arc"} | settings, cell, soc=soc)).details["arc"]


def assert_meets_landmarks(figures, rows, within=5):
    for rate, key in KEYS.items():
        assert figures[key] == pytest.approx(temperature_at(rows, rate), abs=within), key


def as_csv(rows, header="Time (s),Temperature (C)"):
    return (f"{header}\n" + "".join(f"{t:.2f},{value:.3f}\n" for t, value, *_ in rows)).encode()


@pytest.mark.parametrize("chemistry", CHEMISTRIES)
@pytest.mark.slow
def test_the_cell_meets_the_landmarks_and_the_peak_of_a_noisy_log(fit, chemistry):
    rows = log_of(chemistry)
    result = fit("arc", {"a.txt": arc_file(rows, noise=0.08)})
    assert result.figures["rms_log10_rate"] < 0.1
    figures = forward(result)
    assert_meets_landmarks(figures, rows)
    assert figures["t3_c"] == pytest.approx(rows[-1, 1], rel=0.05)


def test_a_whole_log_with_its_heat_steps_and_no_rates_gives_the_same_cell(fit):
    rows = log_of("three steps")
    result = fit("arc", {"a.csv": as_csv(rows)})
    assert any("heat steps" in note for note in result.notes)
    figures = forward(result)
    assert_meets_landmarks(figures, rows, within=2)
    assert figures["t1_c"] == pytest.approx(rows[rows[:, 3] > 0][0, 1], abs=5.5)


@pytest.mark.parametrize("chemistry", ["three steps", "late and mild"])
def test_the_cell_passes_a_mild_oven_but_none_in_which_the_true_one_runs_away(fit, chemistry):
    true = cell_of(CHEMISTRIES[chemistry])
    cell = fit("arc", {"a.txt": arc_file(log_of(chemistry), 0.05)}, true).cell
    critical = screen(case(oven(100), true)).critical_oven_temperature_c
    assert screen(case(oven(critical - 40), cell)).verdict == "pass"
    assert screen(case(oven(critical + 0.1), cell)).verdict != "pass"
    pair = cell["uncertainty"]["correlations"][0]
    assert pair["second"].endswith("activation_energy")
    assert pair["coefficient"] > 0.95


def test_a_holder_is_corrected_for(fit):
    result = fit("arc", {"a.txt": arc_file(log_of("three steps", 1.3))}, phi=1.3)
    assert_meets_landmarks(forward(result), log_of("three steps"))


def test_each_charge_keeps_its_own_curve_and_those_between_lie_between(fit):
    full, half = log_of("three steps"), log_of("late and mild")
    result = fit("arc", {"a_SOC100.txt": arc_file(full), "a_SOC50.txt": arc_file(half)})
    assert_meets_landmarks(forward(result), full)
    assert_meets_landmarks(forward(result, soc=0.5), half)
    assert temperature_at(full, 1) < forward(result, soc=0.75)["t2_c"] < temperature_at(half, 1)


def test_nothing_of_the_bases_chemistry_outlives_the_fit(fit):
    base = {"base": "example-vented", "valid_range": {"min_soc": 0}}
    result = fit("arc", {"a_SOC80.txt": arc_file(log_of("three steps"))}, base)
    assert not {"vent", "short"} & result.cell.keys()
    assert result.cell["valid_range"]["min_soc"] == result.cell["valid_range"]["max_soc"] == "80 %"
    assert any("vent and short" in warning for warning in result.warnings)
    assert screen(case(oven(60), result.cell)).verdict == "inconclusive"


def test_a_base_with_another_mass_gives_only_its_body(fit):
    files = {"a.txt": arc_file(log_of("three steps"))}
    base = {"base": "kim-2007", "mass": "60 g"}
    assert fit("arc", files, base).cell == fit("arc", files, base | {"reactions": []}).cell


def test_the_peak_is_no_ground_for_a_pass(fit):
    result = fit("arc", {"a.txt": arc_file(log_of("three steps"))})
    assert any("real peak may be far higher" in warning for warning in result.warnings)
    checks = [{"peak_temperature_below": "1000 degC"}]
    assert screen(case(oven(200), result.cell, checks=checks)).verdict == "inconclusive"


@pytest.mark.parametrize("last_rate", [0.1, 1.2])
def test_a_log_that_breaks_off_gives_a_cell_that_still_runs_away(fit, last_rate):
    rows = log_of("three steps")
    result = fit("arc", {"a.txt": arc_file(rows[rows[:, 2] < last_rate])})
    assert any("The peak temperature (T3) is a guess" in warning for warning in result.warnings)
    assert forward(result)["t2_c"] == pytest.approx(temperature_at(rows, 1), abs=10)


def test_a_runaway_that_the_log_missed_is_not_taken_for_heat_steps(fit):
    rows = log_of("three steps")
    rows = rows[rows[:, 2] < 0.01]
    after = [(rows[-1, 0] + 2400 + 1500 * k, 450 + k, 0.0005, 1) for k in range(3)]
    result = fit("arc", {"a.txt": arc_file(np.vstack([rows, after]))})
    assert any("run away unseen" in warning for warning in result.warnings)
    assert screen(case(oven(200), result.cell)).verdict != "pass"


def test_a_sudden_short_is_met_at_its_temperature(fit):
    rows = log_of("three steps")
    rows = rows[rows[:, 2] < 0.3]
    spike = [(rows[-1, 0] + k / 5, rows[-1, 1] + 2 + 60 * k, 200, 1) for k in range(6)]
    result = fit("arc", {"a.txt": arc_file(np.vstack([rows, spike]))})
    assert forward(result)["t2_c"] == pytest.approx(rows[-1, 1] + 2, abs=5)


def test_a_rate_in_another_unit_than_its_header_says_is_refused(fit):
    raw = arc_file(log_of("three steps")).replace(b"time / min", b"time / s")
    with pytest.raises(InputError, match="correct a unit"):
        fit("arc", {"a.txt": raw})


def test_a_slipped_digit_is_refused_with_its_line(fit):
    lines = arc_file(log_of("three steps")).split(b"\r\n")
    time, temperature, rate = lines[20].split(b"\t")
    lines[20] = b"\t".join([time, b"%.2f" % (10 * float(temperature)), rate])
    with pytest.raises(InputError, match="line 21"):
        fit("arc", {"a.txt": b"\r\n".join(lines)})


@needs_data
@pytest.mark.parametrize(
    ("name", "landmarks"),
    [
        ("NMC_SOC100_M1", (142.5, 173.7, 199.1)),
        ("NMC_SOC80_M2", (148.1, 180.3, 215.9)),
        ("NCA_HEI_SOC100_M1", (149.1, 178.4, 202.5)),
        ("LFP_SOC100_M1", (199.4, 237.7, 281.8)),
    ],
)
@pytest.mark.slow
def test_each_measured_log_is_met(fit, name, landmarks):
    result = fit("arc", {name: (DATA / "arc-21700" / f"{name}.txt").read_bytes()})
    assert result.figures["rms_log10_rate"] < 0.1
    figures = forward(result)
    assert [figures[key] for key in KEYS.values()] == pytest.approx(landmarks, abs=5)


@needs_data
@pytest.mark.parametrize("name", CELLS)
@pytest.mark.slow
def test_the_librarys_cells_are_what_their_command_writes(name):
    shipped, fresh = (screen(case(oven(100), cell)) for cell in (name, fitted_cell(name, DATA)))
    assert shipped.critical_oven_temperature_c == pytest.approx(
        fresh.critical_oven_temperature_c, abs=1
    )


@pytest.mark.parametrize("name", CELLS)
def test_the_librarys_cells_pass_a_mild_oven_and_fail_a_hot_one(name):
    verdicts = [screen(parse_case({"cell": name, "scenario": oven(t)})).verdict for t in (100, 220)]
    assert verdicts == ["pass", "fail"]
