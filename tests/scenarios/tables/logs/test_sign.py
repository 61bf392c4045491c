import numpy as np
import pytest

from scenarios import InputError
from scenarios.fitting.request import FitRequest
from scenarios.inputs.schema import parse
from scenarios.loads.load import Load
from scenarios.tables import Ambiguity
from tests import dialects

TIMES, AMPERES, VOLTS, *_ = TEST = dialects.pulse_test(3)
MODES = np.select([AMPERES > 0, AMPERES < 0], ["Discharge", "Charge"], "Rest")


def text(**columns):
    columns = {"time_s": TIMES[: len(next(iter(columns.values())))]} | columns
    rows = (",".join(map(str, row)) for row in zip(*columns.values(), strict=True))
    return "\n".join([",".join(columns), *rows])


def drawn(table, role="current", **keys):
    load = parse(Load, {role: table} | keys)
    values = load.demand(3600, (2, 4)).values
    assert list(parse(Load, load.resolved()).demand(3600, (2, 4)).values) == list(values)
    return values


@pytest.mark.parametrize("sign", [1, -1])
def test_a_plain_table_has_discharge_positive(sign):
    assert drawn(text(current_a=sign * AMPERES)) == pytest.approx(sign * AMPERES)
    assert drawn(text(current_a=-AMPERES), scale=-1) == pytest.approx(AMPERES)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    "evidence", [{"voltage_v": VOLTS}, {"mode": MODES}, {"U": np.roll(VOLTS, 1)}]
)
def test_the_voltage_or_the_mode_gives_the_sign(sign, evidence):
    assert drawn(text(current_a=sign * AMPERES, **evidence)) == pytest.approx(AMPERES)
    assert drawn(text(power_w=sign * AMPERES, **evidence), "power") == pytest.approx(AMPERES)


def test_a_negative_scale_does_not_reverse_a_table_twice():
    table = text(current_a=-AMPERES, voltage_v=VOLTS)
    assert drawn(table, scale=-2) == pytest.approx(2 * AMPERES)
    assert "second time" in parse(Load, {"current": table, "scale": -2}).notes()[1]


def test_a_steady_current_is_told_by_the_drift_of_the_voltage():
    noisy = 2 + np.random.default_rng(0).normal(0, 0.02, 40).round(3)
    assert drawn(text(current_a=noisy, voltage_v=np.linspace(3.5, 4.1, 40))) == pytest.approx(
        -noisy
    )
    assert drawn(text(current_a=noisy, voltage_v=np.linspace(4.1, 3.5, 40))) == pytest.approx(noisy)


def test_the_voltage_across_a_shunt_is_no_evidence():
    assert drawn(text(current_a=AMPERES, shunt_voltage_mv=AMPERES)) == pytest.approx(AMPERES)


def test_a_magnitude_takes_its_direction_from_the_mode_or_is_refused():
    assert drawn(text(current_a=abs(AMPERES), state=MODES)) == pytest.approx(AMPERES)
    with pytest.raises(InputError, match="has one sign, but the voltage moves both ways"):
        drawn(text(current_a=abs(AMPERES), voltage_v=VOLTS))


def test_a_cyclers_format_gives_the_sign_where_the_voltage_is_silent():
    flat = (TIMES, AMPERES, np.full(len(TIMES), 3.7), *TEST[3:])
    assert drawn(dialects.arbin(flat)) == pytest.approx(AMPERES)


def test_evidence_that_disagrees_is_asked_about_on_each_route(tmp_path):
    turned = dialects.arbin((TIMES, -AMPERES, *TEST[2:]))
    (tmp_path / "log.csv").write_text(turned)
    with pytest.raises(InputError, match=r"current: \{file: log.csv, discharge: positive\}"):
        parse(Load, {"current": "log.csv"}, tmp_path)
    load = parse(Load, {"current": {"file": "log.csv", "discharge": "positive"}}, tmp_path)
    assert load.current.values == pytest.approx(AMPERES)

    files = [("log.csv", turned.encode())]
    with pytest.raises(Ambiguity, match="positive by the voltage but negative by the format"):
        parse(FitRequest, {"fit": {"kind": "pulse"}}).read(files)
    (reading,) = parse(FitRequest, {"fit": {"kind": "pulse", "discharge": "positive"}}).read(files)
    assert reading.content.current == pytest.approx(AMPERES)
