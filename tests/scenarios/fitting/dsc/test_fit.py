import numpy as np
import pytest

from scenarios import InputError, screen
from scenarios.fitting.request import FitRequest
from scenarios.inputs.schema import parse
from scenarios.tables import Ambiguity
from tests.calorimeters import DATA, needs_data, scan
from tests.cases import case, oven

TEMPERATURES = np.arange(80.0, 420, 1.5)
TWO_PEAKS = [(1e12, 135, 300, 1, 1, 0), (1e15, 200, 120, 1, 1.5, 0)]
AUTOCATALYTIC = [(6.667e13, 139.6, 314, 0.96, 1, 1)]


def file_of(reactions, ramp, header="", factor=1.0, offset=0.0):
    flows = scan(reactions, ramp, TEMPERATURES)
    flows += 0.005 * flows.max() * np.random.default_rng(ramp).normal(size=len(flows))
    rows = zip(TEMPERATURES, factor * flows + offset, strict=True)
    return (header + "".join(f"{t:.2f},{flow:.6f}\n" for t, flow in rows)).encode()


def figures_at(result, ramp):
    scenario = {"kind": "dsc", "ramp": f"{ramp} K/min", "sample": "cathode"}
    return screen(case(scenario, result.cell)).details["dsc"]


@pytest.mark.parametrize("reactions", [TWO_PEAKS, AUTOCATALYTIC])
def test_three_rates_predict_a_far_slower_one(fit, reactions):
    result = fit("dsc", {f"scan_{ramp}.csv": file_of(reactions, ramp) for ramp in (5, 10, 20)})
    fine = np.arange(80.0, 420, 0.1)
    figures = figures_at(result, 0.5)
    assert figures["peak_temperature_c"] == pytest.approx(
        fine[scan(reactions, 0.5, fine).argmax()], abs=3
    )
    assert figures["heat_j_per_g"] == pytest.approx(sum(r[2] * r[3] for r in reactions), rel=0.03)
    assert "scan_5.csv: The heating rate is 5 K/min, according to the file's name" in "\n".join(
        result.notes
    )
    names = [reaction["name"] for reaction in result.cell["reactions"]]
    assert names[:4] == ["sei", "anode", "electrolyte", "cathode"]


def test_milliwatts_that_point_down_from_a_baseline_give_the_same_heat(fit):
    files = {"a.csv": file_of(AUTOCATALYTIC, 10, "Temp (C),Heat flow (mW)\n", -4, offset=3)}
    options = {"ramp": "10 K/min", "sample_mass": "4 mg"}
    with pytest.raises(Ambiguity, match="--exotherm"):
        fit("dsc", files, **options)
    result = fit("dsc", files, exotherm="down", **options)
    assert figures_at(result, 10)["heat_j_per_g"] == pytest.approx(314 * 0.96, rel=0.03)
    assert any("three heating rates" in warning for warning in result.warnings)


def test_a_curve_that_is_inverted_against_its_flag_gives_no_pass_until_that_is_settled(fit):
    melt = 4 * np.exp(-(((TEMPERATURES - 140) / 8) ** 2))
    header = "#EXO:-1\n##Temp./°C,DSC/(mW/mg)\n"
    files = {"scan_10.csv": file_of(AUTOCATALYTIC, 10, header, offset=-melt)}
    misread = fit("dsc", files)
    assert any("inverted" in warning for warning in misread.warnings)
    assert screen(case(oven(70), misread.cell)).verdict != "pass"
    settled = fit("dsc", files, exotherm="up")
    assert screen(case(oven(70), settled.cell)).verdict == "pass"


@pytest.mark.parametrize("row", ["9999,0.1", "400,0.1", "155,9999", "155,-1.#IND00"])
def test_a_broken_row_of_a_scan_is_named_and_is_no_peak(row):
    lines = file_of(AUTOCATALYTIC, 10, "Temp (C),Heat flow (W/g)\n").decode().split("\n")
    lines[51] = row
    request = parse(FitRequest, {"fit": {"kind": "dsc"}})
    [reading] = request.read([("scan_10.csv", "\n".join(lines).encode())])
    read = reading.content
    heat = np.trapezoid(read.flows, read.temperatures) / read.ramp
    assert heat == pytest.approx(314e3 * 0.96, rel=0.03)
    assert any("line 52" in warning for warning in reading.warnings)


def test_a_scan_with_no_heating_rate_names_the_option(fit):
    with pytest.raises(InputError, match="--ramp"):
        fit("dsc", {"scan.csv": file_of(TWO_PEAKS, 10)})


def test_rates_are_one_for_all_files_or_one_for_each(fit):
    with pytest.raises(InputError, match="one for each of 3"):
        fit("dsc", dict.fromkeys("abc", file_of(TWO_PEAKS, 10)), ramp="1 K/min; 2 K/min")


@needs_data
def test_four_measured_rates_predict_the_middle_one(fit):
    paths = [DATA / "dsc-cathode" / f"cath_1_{ramp}.csv" for ramp in (2, 5, 15, 20)]
    result = fit("dsc", {path.name: path.read_bytes() for path in paths}, base=None)
    assert figures_at(result, 10)["peak_temperature_c"] == pytest.approx(293.8, abs=3)
