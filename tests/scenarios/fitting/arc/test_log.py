"""A log keeps its self-heating and loses its heat steps, however it was logged."""

from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.signal import lfilter

from app.presentation.fit_charts import overlay_charts
from scenarios import tables
from scenarios.fitting.arc.comparison import misses, run_beside
from scenarios.fitting.request import FitRequest
from scenarios.inputs.schema import parse
from tests.calorimeters import THREE_STEPS, ZERO, R, cell_of, heat_wait_seek, temperature_at

LOGS = Path(__file__).parent / "logs"
CHEMISTRIES = {
    "three steps": THREE_STEPS,
    "runaway, then an exotherm": [(2e11, 125, 170, 1, 1, 0), (1e13, 195, 60, 1, 1, 0)],
    "no runaway": [(3e10, 115, 110, 1, 1, 0)],
}


@cache
def rows_of(chemistry):
    return heat_wait_seek(CHEMISTRIES[chemistry])


def as_csv(times, temperatures):
    lines = (f"{t:.2f},{value:.3f}\n" for t, value in zip(times, temperatures, strict=True))
    return ("Time (s),Temperature (C)\n" + "".join(lines)).encode()


def read(raw, **options):
    (reading,) = parse(FitRequest, {"fit": {"kind": "arc"} | options}).read([("SOC100.csv", raw)])
    return reading.content[1], reading


def by_the_clock(rows, every, lag, noise):
    """A row `every` so many seconds until the cell is fast. It follows a step with a `lag`."""
    times, temperatures, rates, _ = rows.T
    clock = np.arange(0, times[-1], 5.0)
    own, found = (np.interp(clock, times, column) for column in (rates, temperatures))
    pace = np.gradient(found, clock)
    driven = 5 * np.where((pace > 0.01) & (own < 0.002), pace - own, 0).cumsum()
    keep = np.exp(-5 / lag)
    found += lfilter([1 - keep], [1, -keep], driven) - driven
    slow = (own <= 0.03) & (clock % every == 0)
    both = np.vstack([np.c_[clock, found][slow], rows[rates > 0.03, :2]])
    both = both[np.argsort(both[:, 0], kind="stable")]
    return as_csv(both[:, 0], both[:, 1] + np.random.default_rng(1).normal(0, noise, len(both)))


def by_the_kelvin(rows, every):
    kept = [rows[0]]
    for row in rows:
        kept += [row] * int(row[1] >= kept[-1][1] + every - 1e-3)
    return as_csv(*np.array([*kept, rows[-1]]).T[:2])


def assert_is_the_self_heating(log, rows, within):
    found = log.sampled_temperatures - ZERO
    true = np.interp(found, np.maximum.accumulate(rows[:, 1]), np.log(rows[:, 2] + 1e-12))
    # Where the cell burns out, the last kelvin's mean rate is far below that at its middle.
    assert np.abs(np.log(log.rates) - true)[: None if log.runaway else -1].max() < np.log(2)
    before_runaway = rows[np.maximum.accumulate(rows[:, 2]) < 0.7]
    followed = before_runaway[(before_runaway[:, 2] > 0.025 / 60) & (before_runaway[:, 3] > 0), 1]
    assert np.abs(followed[:, None] - found).min(axis=1).max() < within
    assert (log.runaway is None) == (rows[:, 2].max() < 1)
    assert not log.has_hole


@pytest.mark.parametrize("chemistry", CHEMISTRIES)
@pytest.mark.parametrize(
    ("every", "lag", "noise"), [(10, 1, 0.05), (30, 400, 0.02), (60, 700, 0), (600, 1, 0)]
)
def test_a_whole_log_gives_its_self_heating_and_no_step(chemistry, every, lag, noise):
    log, _ = read(by_the_clock(rows_of(chemistry), every, lag, noise))
    assert_is_the_self_heating(log, rows_of(chemistry), within=5)


@pytest.mark.parametrize("chemistry", CHEMISTRIES)
@pytest.mark.parametrize("every", [1, 3, 5, 8])
def test_thinned_exotherms_keep_their_slow_start(chemistry, every):
    rows = rows_of(chemistry)
    log, _ = read(by_the_kelvin(rows[rows[:, 3] > 0], every))
    assert_is_the_self_heating(log, rows, within=every + 1)


def test_rows_that_could_be_heat_steps_are_asked_about():
    rows = rows_of("three steps")
    rows = rows[rows[:, 2] > 0.15 / 60]
    steps = [(rows[0, 0] - 2400 * k, rows[0, 1] - 5 * k, 0, 0) for k in range(6, 0, -1)]
    raw = by_the_kelvin(np.vstack([steps, rows]), 1)
    with pytest.raises(tables.Ambiguity, match="--sparse-rows") as asked:
        read(raw)
    own, stepped = (read(raw, sparse_rows=answer)[0] for answer in asked.value.options)
    assert own.sampled_temperatures[0] - ZERO == pytest.approx(rows[0, 1] - 27.5, abs=0.1)
    assert stepped.sampled_temperatures[0] - ZERO == pytest.approx(rows[0, 1], abs=1)


def test_a_runaway_that_a_later_exotherm_follows_is_fitted(fit):
    result = fit("arc", {"SOC100.csv": (LOGS / "runaway-then-exotherm.csv").read_bytes()})
    model = {row.quantity: row.model for row in result.agreements}
    landmarks = [model[name] for name in ("1 K/min", "10 K/min", "1 K/s")]
    assert landmarks == pytest.approx([187, 224, 260], abs=3)
    assert not any("unseen" in warning for warning in result.warnings)


def test_a_sparse_log_gives_a_cell_with_its_time_to_runaway(fit):
    result = fit("arc", {"SOC100.csv": (LOGS / "sparse.csv").read_bytes()}, cell_of([]))
    a, energy, heat = (
        np.array([float(each[key].split()[0]) for each in result.cell["reactions"]])
        for key in ("frequency_factor", "activation_energy", "heat")
    )

    def by_temperature(celsius, state):
        rates = a * np.exp(-1e3 * energy / R / (celsius + ZERO)) * state[1:]
        return np.r_[1, -rates] / (heat @ rates)

    found = solve_ivp(by_temperature, (120, 200), np.r_[0, np.ones(len(a))], "LSODA", rtol=1e-6)
    assert found.y[0, -1] / 60 == pytest.approx(146, rel=0.2)
    assert any("No self-heating below 99 °C" in warning for warning in result.warnings)
    timed = [row for row in result.agreements if row.unit == "min"]
    assert [row.model for row in timed] == pytest.approx([row.measured for row in timed], rel=0.2)
    assert timed[1].measured == pytest.approx((34651 - 25430) / 60, rel=0.01)  # from 119 °C


@pytest.mark.parametrize(("factor", "side"), [(1, None), (3, "safe"), (1 / 3, "unsafe")])
def test_a_cell_is_checked_against_the_logs_own_clock(factor, side):
    rows = rows_of("three steps")
    log, _ = read(by_the_kelvin(rows[rows[:, 3] > 0], 1))
    log = replace(log, rises=log.rises * [1, 1, factor])
    run = run_beside(cell_of(THREE_STEPS), 1.0, 1.0, log)
    said = list(misses([("a.csv", run)]))
    assert [line.split()[-2] for line in said] == ([side] if side else [])
    ceiling = 100 if side == "unsafe" else temperature_at(rows, 1)
    assert run.holds_up_to - ZERO <= ceiling + 2
    assert (run.holds_up_to == log.runaway) == (side != "unsafe")


def test_the_chart_draws_the_heat_steps_that_were_left_out(fit):
    result = fit("arc", {"a.csv": by_the_kelvin(rows_of("three steps"), 1)})
    chart = next(overlay_charts(result))
    (line,) = (line for line in chart.lines if line.label == "Left out")
    assert np.median(line.y[line.x < 80]) == pytest.approx(2, rel=0.05)  # the heater's K/min
    assert chart.y.span[1] > line.y.max()


def test_an_answer_of_heat_steps_keeps_the_sparse_self_heating_above_them():
    rows = rows_of("three steps")
    log, _ = read(by_the_clock(rows, 1800, 1, 0), sparse_rows="heat-steps")
    assert_is_the_self_heating(log, rows, within=8)
