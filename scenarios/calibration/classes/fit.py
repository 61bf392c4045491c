"""The statistics of the classes, from the literature, the failure databank and ARC logs."""

import csv
import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from kinetics.constants import GAS_CONSTANT
from scenarios.calibration import databank
from scenarios.calibration.classes import landmarks, literature, robust
from scenarios.calibration.classes.literature import Test, paper_weights
from scenarios.cells.classes.datasheet import CHEMISTRIES
from scenarios.cells.classes.kinetics import SPECIFIC_HEAT, amount_left
from scenarios.cells.classes.statistics import Aftermath, Statistics
from scenarios.fitting.library import CELLS, FOLDER
from scenarios.fitting.request import FitRequest
from scenarios.inputs.schema import parse

LOGS = [f"{FOLDER}/{file}" for *_, files in CELLS.values() for file in files]
DATA = (literature.FILE, databank.FILE, *LOGS)

# The databank's other types were built to test a safety feature, and are not on sale.
_PROTOTYPES = ("Test Cell", "Soteria")
# The cells of which so many papers give the mass lost are described by their own.
_ENOUGH_PAPERS = 3
_RATES = (1 / 60, 0.7)  # K/s, between which the logs' self-heating is one reaction


@dataclass(frozen=True)
class Burnt:
    """The medians of one type of cell in the databank, at one state of charge."""

    type: str
    soc: int  # per cent
    reaction_heat: float  # besides the stored energy, over the mass, J/kg
    heat_ratio: float  # of all the heat to the stored energy at full charge
    mass_lost: float
    heat_kept: float  # by the body, over its mass, J/kg


@dataclass(frozen=True)
class Measurements:
    tests: list[Test]
    burnt: list[Burnt]
    logs: list[tuple[np.ndarray, np.ndarray]]  # temperatures and self-heating rates

    def without(self, paper: str) -> "Measurements":
        tests = [test for test in self.tests if test.paper != paper]
        return Measurements(tests, self.burnt, self.logs)


def read_measurements(data: Path) -> Measurements:
    request = parse(FitRequest, {"fit": {"kind": "arc"}})
    readings = request.read([(name, (data / name).read_bytes()) for name in LOGS])
    logs = [(log.sampled_temperatures, log.rates) for _, log in (r.content for r in readings)]
    return Measurements(literature.read_literature(data), _read_burnt(data), logs)


def fit_statistics(measured: Measurements) -> Statistics:
    onset, runaway = (landmarks.trend(measured.tests, name) for name in ("onset", "runaway"))
    heats = np.array([each.reaction_heat for each in measured.burnt if each.soc == 100])
    heat = float(np.median(heats))
    ratios = np.log([each.heat_ratio for each in measured.burnt if each.soc == 100])
    return Statistics(
        onset=onset,
        runaway=runaway,
        correlation=landmarks.correlation(measured.tests, onset, runaway),
        activation_energy=float(
            np.median([_activation_energy(*log, heat) for log in measured.logs])
        ),
        reaction_heat=heat,
        heat_sd=robust.spread(ratios - np.median(ratios), np.ones(len(ratios))),
        aftermath=_aftermath(measured),
    )


def _activation_energy(temperatures: np.ndarray, rates: np.ndarray, heat: float) -> float:
    """Of a first-order reaction of this heat, which starts at the log's first exotherm."""
    rows = (rates >= _RATES[0]) & (rates <= _RATES[1])
    left = [amount_left(each - temperatures[0], heat) for each in temperatures[rows]]
    slope, _ = np.polyfit(1 / temperatures[rows], np.log(rates[rows] / left), 1)
    return -slope * GAS_CONSTANT


def _aftermath(measured: Measurements) -> Aftermath:
    """The databank holds no LFP. For that, the heat kept is read from the rise from T2 to T3."""
    full = [each for each in measured.burnt if each.soc == 100]
    weighed = [t for t in measured.tests if t.soc == 1 and t.mass_lost and t.mass_lost < 0.9]
    lost = {name: _mass_lost(weighed, name) for name in CHEMISTRIES}
    stayed = [math.log((1 - (t.mass_lost or 0)) / (1 - lost[t.chemistry])) for t in weighed]
    lfp = [t for t in measured.tests if t.chemistry == "lfp" and t.in_calorimeter and t.soc == 1]
    lfp = [test for test in lfp if _rise(test)]
    kept = [each.heat_kept for each in full]
    by_lfp = SPECIFIC_HEAT * robust.median([_rise(t) or 0 for t in lfp], paper_weights(lfp))
    in_calorimeter = [test for test in measured.tests if test.in_calorimeter]
    fading = landmarks.slope_with_soc(in_calorimeter, _rise, lambda low, high: low / high - 1)
    return Aftermath(
        mass_lost=lost,
        mass_lost_sd=robust.spread(stayed, paper_weights(weighed)),
        mass_lost_by_soc=_mass_lost_by_soc(measured.burnt),
        heat_kept={name: by_lfp if name == "lfp" else np.median(kept) for name in CHEMISTRIES},
        heat_kept_sd=robust.spread(np.log(kept) - np.median(np.log(kept)), np.ones(len(kept))),
        heat_kept_when_empty=max(1 + fading, 0.0),
    )


def _rise(test: Test) -> float | None:
    return test.peak - test.runaway if test.peak and test.runaway else None


def _mass_lost(tests: Sequence[Test], chemistry: str) -> float:
    own = [test for test in tests if test.chemistry == chemistry]
    if len({test.paper for test in own}) < _ENOUGH_PAPERS:
        own = [test for test in tests if test.chemistry in ("nca", "nmc-high-nickel")]
    return robust.median([test.mass_lost or 0 for test in own], paper_weights(own))


def _mass_lost_by_soc(burnt: Sequence[Burnt]) -> dict[int, float]:
    full = {each.type: each.mass_lost for each in burnt if each.soc == 100}
    shares = defaultdict(list)
    for each in burnt:
        shares[each.soc].append(each.mass_lost / full[each.type])
    return {soc: float(np.median(shares[soc])) for soc in sorted(shares)}


def _read_burnt(data: Path) -> list[Burnt]:
    columns = (
        "Pre-Test-State-of-Charge-%",
        "Corrected-Total-Energy-Yield-kJ",
        "Total-Energy-Ratio",  # of that to the stored energy at full charge
        "Pre-Test-Cell-Mass-g",
        "Post-Test-Mass-Cell-Body-g",
        "Energy-Percent-Cell-Body-%",
    )
    groups = defaultdict(list)
    with (data / databank.FILE).open(encoding="utf-8-sig", newline="") as file:
        for row in csv.DictReader(file):
            name, texts = row["Cell-Description"], [row[column] for column in columns]
            if any(word in name for word in _PROTOTYPES) or {"-", "", "0"} & set(texts[1:]):
                continue
            soc, heat, ratio, before, after, in_body = map(float, texts)
            own = 1e6 * heat * (1 - soc / 100 / ratio) / before
            groups[name, round(soc)].append(
                (own, ratio, 1 - after / before, 1e4 * heat * in_body / after)
            )
    return [Burnt(*key, *np.median(rows, axis=0)) for key, rows in groups.items()]
