import numpy as np
import pytest

from scenarios import tables
from scenarios.tables import HEATING_RATE, TEMPERATURE, TIME, Ambiguity, read_table
from tests.calorimeters import DATA, needs_data

pytestmark = needs_data


def read(name):
    return read_table((DATA / name).read_bytes(), name)


@pytest.mark.parametrize(
    "name", ["LFP_SOC100_M1", "NCA_HEI_SOC100_M1", "NMC_SOC100_M1", "NMC_SOC80_M2"]
)
def test_arc_files_agree_with_numpy_in_every_row(name):
    name = f"arc-21700/{name}.txt"
    minutes, celsius, rate = np.genfromtxt(
        DATA / name, delimiter="\t", skip_header=1, encoding="cp1252"
    ).T
    series = read(name).series([TIME, TEMPERATURE, HEATING_RATE.optional()])
    np.testing.assert_allclose(series["time"], minutes * 60)
    np.testing.assert_allclose(series["temperature"], celsius + 273.15)
    np.testing.assert_allclose(series["heating_rate"], rate / 60)


@pytest.mark.parametrize(("rate", "peak"), [(2, 279.9), (5, 285.7), (10, 293.8), (20, 302.4)])
def test_dsc_files_without_a_header_peak_where_they_were_measured_to(rate, peak):
    series = read(f"dsc-cathode/cath_1_{rate}.csv").series(
        [TEMPERATURE, tables.HEAT_FLOW], assume={"temperature": "1:degC", "heat_flow": "2:W/g"}
    )
    assert series.lines[0] == 1
    found = series["temperature"][series["heat_flow"].argmax()]
    assert found == pytest.approx(peak + 273.15, abs=0.05)


def test_the_heater_log_asks_for_a_cell_and_drops_its_untimed_rows():
    table = read("heater-9540a/Cell_Level_Experiment.csv")
    with pytest.raises(Ambiguity) as asked:
        table.series([TIME, TEMPERATURE])
    assert list(asked.value.columns) == list(range(10, 19))
    series = table.series([TIME, TEMPERATURE], {"temperature": "Cell 5 Temperature"})
    assert list(series["time"]) == list(range(5946))
    assert series["temperature"][1760] == pytest.approx(179 + 273.15, abs=0.5)


@pytest.mark.parametrize(
    ("name", "rows"), [("5Pulse_HPPC.mat", 102_800), ("C20_OCV.csv", 2453), ("Dis1C_1.csv", 380)]
)
def test_cycler_files_tell_the_cell_from_the_chamber(name, rows):
    series = read(f"ncr18650pf/25degC_{name}").series(
        [TIME, tables.CURRENT, tables.VOLTAGE, TEMPERATURE, tables.AMBIENT_TEMPERATURE],
        assume={"time": ":s", "current": ":A", "voltage": ":V"},
    )
    assert len(series) == rows
    assert [source.header for source in series.sources.values()] == [
        *("Time", "Current", "Voltage", "Battery_Temp_degC", "Chamber_Temp_degC")
    ]


def test_the_a123_current_needs_its_unit_said():
    table = read("a123-26650/hev1_voltage_current.csv")
    with pytest.raises(Ambiguity, match="current=2:A"):
        table.series([TIME, tables.CURRENT])
    assert len(table.series([TIME, tables.CURRENT], {"current": ":A"})) == 9394


def test_wltc_covers_its_official_distance():
    series = read("drive-cycles/wltc_3b.csv").series([TIME, tables.SPEED])
    assert np.trapezoid(series["speed"], series["time"]) == pytest.approx(23_266, abs=1)


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        ("failure-databank/fractional_calorimetry_data.csv", 365),
        ("m50-propagation/m50_two_cell_tests.csv", 16),
    ],
)
def test_tables_of_tests_keep_every_test(name, rows):
    assert len(read(name).rows) == rows
