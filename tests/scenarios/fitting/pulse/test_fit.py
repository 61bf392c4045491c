"""The pulse fit recovers circuits from their analytic responses."""

from pathlib import Path

import numpy as np
import pytest

from scenarios import InputError, parse_case
from scenarios.fitting.request import FitRequest
from scenarios.inputs.schema import parse

CAPACITY = 7200.0


def csv(*columns, header="Time,Current,Voltage,Temperature (°C),Ah"):
    rows = (",".join(f"{value:.6f}" for value in row) for row in zip(*columns, strict=True))
    return "\n".join([header, *rows]).encode()


def pulse_test(celsius=25, factor=1.0, sign=-1, counter=True):
    """Sets of two 20 s pulses, with the discharges between the sets left out of the log."""
    logs = []
    for place, soc in enumerate(np.arange(1, 0.05, -0.1)):
        time = np.r_[np.arange(0, 120, 0.5), np.arange(120, 600, 5)]
        time = np.r_[time, 600 + time]
        current, lag, drawn = np.zeros((3, len(time)))
        for start, amperes in ((10.25, 2), (610.25, 4)):
            on = np.clip(time - start, 0, 20)
            current += amperes * ((on > 0) & (on < 20))
            drawn += amperes * on
            left = np.exp(-np.maximum(time - start - 20, 0) / 15)
            lag += amperes * 0.02 * (1 - np.exp(-on / 15)) * left
        ohmic = current * (0.05 - 0.02 * soc)
        volts = 3 + soc - drawn / CAPACITY - factor * (ohmic + lag)
        hours = sign * ((1 - soc) * CAPACITY + drawn) / 3600
        logs.append([time + 4000 * place, sign * current, volts, 0 * time + celsius, hours])
    columns = np.hstack(logs)
    if counter:
        return f"pulses{celsius}.csv", csv(*columns)
    return "pulses.csv", csv(*columns[:4], header="Time,Current,Voltage,Temperature (°C)")


def slow_discharge():
    time = np.linspace(0, 72_000, 500)
    volts = 4 - time / 72_000 - 0.006
    return "slow.csv", csv(time, -0.1 + 0 * time, volts, header="time_s,current_a,voltage_v")


def fit(*files, **options):
    request = parse(FitRequest, {"fit": {"kind": "pulse"} | options, "base": "kim-2007"})
    return request.run(files)


def voltage_after_a_minute(cell, celsius=25):
    load = {"kind": "load", "current": "3 A", "ambient": f"{celsius} °C", "duration": "60 s"}
    case = parse_case({"cell": cell, "soc": 0.6, "scenario": load | {"convection": "1e4 W/m^2/K"}})
    return case.simulate(trace=True).trace["voltage"][-1]


def expected(factor=1.0):
    return 3.575 - factor * 3 * (0.05 - 0.02 * 0.575 + 0.02 * (1 - np.exp(-4)))


@pytest.mark.parametrize(("sign", "counter"), [(-1, True), (1, True), (-1, False)])
def test_a_fitted_cell_predicts_a_load_that_it_has_not_seen(sign, counter):
    found = fit(pulse_test(sign=sign, counter=counter), slow_discharge())
    assert found.figures["capacity_ah"] == pytest.approx(2, rel=0.01)
    assert voltage_after_a_minute(found.cell) == pytest.approx(expected(), abs=0.006)


def test_tests_at_two_temperatures_make_a_table_over_temperature():
    found = fit(pulse_test(), pulse_test(0, factor=2), slow_discharge(), pairs=1)
    assert voltage_after_a_minute(found.cell, 0) == pytest.approx(expected(2), abs=0.012)
    energy = 8.314 * np.log(2) / (1 / 273.15 - 1 / 298.15) / 1e3
    assert float(found.cell["circuit"]["activation_energy"].split()[0]) == pytest.approx(
        energy, rel=0.03
    )


def test_pulses_alone_give_the_voltage_from_their_rests():
    found = fit(pulse_test(), capacity="2 Ah")
    assert voltage_after_a_minute(found.cell) == pytest.approx(expected(), abs=0.006)


def test_files_that_cannot_give_a_circuit_are_refused():
    with pytest.raises(InputError, match="need a pulse test"):
        fit(slow_discharge())
    with pytest.raises(InputError, match="nothing says what was drawn"):
        fit(pulse_test(counter=False))
    with pytest.raises(InputError, match="check the capacity"):
        fit(pulse_test(), capacity="1 Ah")


@pytest.mark.parametrize("options", [{"soc": "0 %"}, {}, {"capacity": "2.9 Ah"}])
def test_a_test_that_charges_from_empty_gets_the_capacity_that_it_spans(options):
    found = fit(
        ("log.csv", (Path(__file__).parent / "logs/from-empty.csv").read_bytes()), **options
    )
    assert found.figures["capacity_ah"] == pytest.approx(2.9, rel=0.01)
    assert found.figures["voltage_error_v"] < 0.002
    assert any("charges the cell first" in w for w in found.warnings) == ("soc" not in options)


@pytest.mark.parametrize("start", [0.0, 0.02, 0.5])
def test_pulses_that_only_charge_get_the_capacity_that_fills_the_cell(start):
    time = np.arange(0, 7200 * (1 - start) + 1, 2.0)
    current = 2.0 * (time % 72 >= 36)
    volts = 3 + start + np.cumsum(current) * 2 / CAPACITY + 0.05 * current
    log = csv(time, current, volts, header="time_s,current_a,voltage_v")
    assert fit(("a.csv", log), soc=start).figures["capacity_ah"] == pytest.approx(2, rel=0.01)
