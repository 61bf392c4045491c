"""`tcrit fit`, and the cells that it gave the library, against public measurements."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from scenarios.case import parse_case
from scenarios.inputs.schema import parse
from scenarios.validation import Comparison, Row

if TYPE_CHECKING:
    from scenarios.fitting.report import FitResult

TITLE = "Fits to calorimetry"
METHOD = """Each 21700 of the library is run through `kind: arc` with the usual settings, beside the
heat-wait-seek log of Ohneseit et al. (2023) to which it was fitted. The measured temperature at a
given self-heating rate is that of the first row to reach the rate. The cathode scans
(DENG-MIT/CRNN, adapted from J. Power Sources 230582) are fitted four at a time and the fifth is
predicted; a published peak is the highest row, and rows are 6 K apart there. The weight of a peak's
position in a DSC fit was chosen after seeing these scans."""

# The cell, its charge, and the temperatures at 1 K/min, 10 K/min and 1 K/s.
_ARC = {
    "NMC_SOC100_M1": ("nmc-21700", 1.0, 142.5, 173.7, 199.1),
    "NMC_SOC80_M2": ("nmc-21700", 0.8, 148.1, 180.3, 215.9),
    "NCA_HEI_SOC100_M1": ("nca-21700", 1.0, 149.1, 178.4, 202.5),
    "LFP_SOC100_M1": ("lfp-21700", 1.0, 199.4, 237.7, 281.8),
}
_PEAKS = {2: 279.9, 5: 285.7, 10: 293.8, 15: 299.5, 20: 302.4}  # °C by K/min
_SCANS = {ramp: f"dsc-cathode/cath_1_{ramp}.csv" for ramp in _PEAKS}

DATA = (*(f"arc-21700/{name}.txt" for name in _ARC), *_SCANS.values())
SLOW = True


def rows(data: Path) -> Iterator[Row]:
    yield from _arc_rows(data)
    yield from _dsc_rows(data)


def _fit(files: Sequence[Path]) -> "FitResult":
    from scenarios.fitting.request import FitRequest

    request = parse(FitRequest, {"fit": {"kind": "dsc"}, "base": "kim-2007"})
    return request.run([(file.name, file.read_bytes()) for file in files])


def _details(cell: Any, soc: float, scenario: dict[str, Any]) -> dict[str, Any]:
    case = parse_case({"cell": cell, "soc": soc, "scenario": scenario})
    return case.scenario.summarise(case, case.simulate(trace=True)).details[scenario["kind"]]


def _arc_rows(data: Path) -> Iterator[Row]:
    from scenarios.fitting.arc.comparison import run_beside
    from scenarios.fitting.request import FitRequest

    keys = ("one_kelvin_a_minute_at_c", "ten_kelvin_a_minute_at_c", "t2_c")
    for name, (cell, soc, *landmarks) in _ARC.items():
        log = Comparison(f"arc-21700, {name}", "fitted", cell)
        raw = (data / "arc-21700" / f"{name}.txt").read_bytes()
        (reading,) = parse(FitRequest, {"fit": {"kind": "arc"}}).read([(name, raw)])
        rms, which = (
            run_beside(cell, soc, 1.0, reading.content[1]).rms,
            f"{cell} at {100 * soc:.0f} %",
        )
        yield log.between(f"{which}: RMS error in log₁₀(rate)", None, 0.1, rms, "")
        figures = _details(cell, soc, {"kind": "arc"})
        for rate, key, published in zip(
            ("1 K/min", "10 K/min", "1 K/s"), keys, landmarks, strict=True
        ):
            yield log.near(f"{which}: {rate}", published, figures[key], "°C", tolerance=5)


def _dsc_rows(data: Path) -> Iterator[Row]:
    scans = Comparison("dsc-cathode", "left_out")
    for ramp, published in _PEAKS.items():
        cell = _fit([data / file for other, file in _SCANS.items() if other != ramp]).cell
        scenario = {"kind": "dsc", "ramp": f"{ramp} K/min", "sample": "cathode"}
        yield scans.near(
            f"Peak at {ramp} K/min, from the other four rates",
            published,
            _details(cell, 1.0, scenario)["peak_temperature_c"],
            "°C",
            tolerance=3,
            reason="The peak is broad, so its highest data point locates it poorly: at 5 K/min a "
            "parabola through the top three rows peaks 2.6 K above it. Peaks also lean "
            "differently from rate to rate, which no sum of Arrhenius reactions follows exactly.",
            unsafe="above",
        )
