"""The vent gas of each family of cells, from the table of abuse tests. Each paper weighs 1."""

import json
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import click
import numpy as np

from kinetics.gas.mixture import MOLAR_VOLUME, SPECIES, Mixture
from scenarios.calibration.classes import literature, robust
from scenarios.calibration.classes.__main__ import rounded
from scenarios.calibration.classes.literature import Test, paper_weights
from scenarios.cells.classes.gas import FAMILIES, FILE, GasStatistics, family_of
from scenarios.inputs.data_folder import DATA_HELP, data_folder
from scenarios.inputs.documents import dump_document

FULL = 0.9  # the state of charge from which a cell counts as full
# An analysis is full if it names these and accounts for so much of the gas.
_MAIN, _LEAST_SUM, _MOST_SUM = ("H2", "CO", "CO2", "CH4"), 0.9, 1.02
_CHAMBER = ("N2", "O2")  # the air or the nitrogen of the test chamber
_AMOUNT = re.compile(r"[≈~]?\s*(\d+(?:\.\d+)?)\s*(?:vol|mol)?\s*(%|ppm|mmol|L)(?![a-zA-Z])")
_FACTORS = {"%": 0.01, "ppm": 1e-6, "mmol": 1e-3 * MOLAR_VOLUME, "L": 1e-3}
# These rows give the gas of an 18650 in another paper to a cell of 243 Ah.
_WRONG_ROWS = ("163", "164", "165")
_HEADER = """\
# Written by `python -m scenarios.calibration.classes.gas`. gas.py explains the keys.
# From the table of abuse tests in the repository thermal-runaway-analysis, and from the volumes
# that the recipe lists. All are second-hand.
"""


class Yield(NamedTuple):
    """The gas of a full cell, in L/Ah."""

    paper: str
    family: str
    litres: float


# The table holds few volumes, so these join it. All are second-hand.
OTHER_YIELDS = (
    Yield("Golubkov 2014", "oxide", 2.4),
    Yield("Golubkov 2014", "oxide", 2.5),
    Yield("Golubkov 2014", "lfp", 1.1),
    Yield("Ferdigg and Mair 2025", "lfp", 0.5),
    Yield("Ferdigg and Mair 2025", "oxide", 1.7),
    Yield("Somandepalli 2014", "oxide", 1.19),
    Yield("Shen 2023", "lfp", 0.569),
    Yield("Shen 2023", "oxide", 1.814),
    Yield("Shen 2023", "oxide", 2.752),
)


@dataclass(frozen=True)
class Analysis:
    paper: str
    family: str
    capacity: float  # Ah
    soc: float
    mixture: Mixture
    litres: float | None  # for each Ah


def read_analyses(data: Path) -> list[Analysis]:
    """The full analyses of the gas of a runaway. One that is repeated in a paper counts once."""
    found = map(_analysis, literature.read_every_report(data))
    distinct = {(each.paper, each.soc, each.mixture.lfl): each for each in found if each}
    return list(distinct.values())


def _analysis(test: Test) -> Analysis | None:
    if test.text["tr_occurred"] != "1" or test.text["row"] in _WRONG_ROWS:
        return None
    try:
        profile = dict(json.loads(test.text["gas_profile"]))
    except (TypeError, ValueError):
        return None
    amounts, units = {}, set()
    for name, text in profile.items():
        if (key := name.split(" ")[0]) in SPECIES and (found := _AMOUNT.match(str(text))):
            amounts[key] = float(found[1]) * _FACTORS[found[2]]
            units.add(found[2])
    if not all(key in amounts for key in _MAIN):
        return None
    volume = sum(amounts.values()) if units <= {"mmol", "L"} else None
    whole = volume or 1 - sum(amounts.pop(key, 0.0) for key in _CHAMBER)
    shares = {key: amount / whole for key, amount in amounts.items()}
    if not _LEAST_SUM <= sum(shares.values()) <= _MOST_SUM:
        return None
    litres = volume and 1e3 * volume / test.capacity
    family = family_of(test.chemistry)
    return Analysis(test.paper, family, test.capacity, test.soc, Mixture.of(shares), litres)


def yields_of(analyses: Sequence[Analysis]) -> list[Yield]:
    own = [Yield(a.paper, a.family, a.litres) for a in analyses if a.litres and a.soc >= FULL]
    return [*own, *OTHER_YIELDS]


def fit_gas(analyses: Sequence[Analysis], yields: Sequence[Yield]) -> GasStatistics:
    """Each spread is that of a test about the family of the other papers."""
    full = [each for each in analyses if each.soc >= FULL]
    left_out = [
        _mean_mixture([a for a in full if a.family == each.family and a.paper != each.paper])
        for each in full
    ]
    pairs = list(zip((each.mixture for each in full), left_out, strict=True))
    lfls = [math.log(own.lfl / other.lfl) for own, other in pairs]
    monoxide = [math.log(own.shares["CO"] / other.shares["CO"]) for own, other in pairs]
    volumes = [
        math.log(
            each.litres / _mean_yield([y for y in yields if y.paper != each.paper], each.family)
        )
        for each in yields
    ]
    mixtures = {name: _mean_mixture([a for a in full if a.family == name]) for name in FAMILIES}
    # A family of a few papers that happen to agree is given no less than the spread of all.
    pooled, (fuel, widening) = robust.spread(lfls, paper_weights(full)), _when_empty(analyses)
    return GasStatistics(
        litres_per_ah={name: _mean_yield(yields, name) for name in FAMILIES},
        most_litres_per_ah={
            name: max(each.litres for each in yields if each.family == name) for name in FAMILIES
        },
        composition={name: dict(mixture.shares) for name, mixture in mixtures.items()},
        volume_sd=robust.spread(volumes, paper_weights(yields)),
        lfl_sd={name: max(_spread_in(name, full, lfls), pooled) for name in FAMILIES},
        lfl_sd_when_empty=widening,
        carbon_monoxide_sd=robust.spread(monoxide, paper_weights(full)),
        fuel_when_empty=fuel,
        composition_papers=len({each.paper for each in full}),
        volume_papers=len({each.paper for each in yields}),
    )


def _spread_in(family: str, analyses: Sequence[Analysis], residuals: Sequence[float]) -> float:
    own = np.array([each.family == family for each in analyses])
    return robust.spread(np.array(residuals)[own], paper_weights(analyses)[own])


def _mean_mixture(analyses: Sequence[Analysis]) -> Mixture:
    shares = [[each.mixture.shares.get(key, 0.0) for key in SPECIES] for each in analyses]
    means = np.average(shares, axis=0, weights=paper_weights(analyses))
    return Mixture.of({key: x for key, x in zip(SPECIES, means, strict=True) if x >= 1e-3})


def _mean_yield(yields: Sequence[Yield], family: str) -> float:
    own = [each for each in yields if each.family == family]
    return math.exp(np.average(np.log([each.litres for each in own]), weights=paper_weights(own)))


def _when_empty(analyses: Sequence[Analysis]) -> tuple[float, float]:
    """A line through 1/LFL over that of the same cell when full, and the spread about it."""
    lower, ratios = [], []
    for each in analyses:
        same = (each.paper, each.family, each.capacity)
        own = (a for a in analyses if (a.paper, a.family, a.capacity) == same)
        full = [a.mixture.lfl for a in own if a.soc >= FULL]
        if full and each.soc < FULL:
            lower.append(each)
            ratios.append(np.mean(full) / each.mixture.lfl)
    missing, weights = 1 - np.array([each.soc for each in lower]), paper_weights(lower)
    fall = np.sum(weights * missing * (1 - np.array(ratios))) / np.sum(weights * missing**2)
    residuals = np.log(ratios / (1 - fall * missing)) / missing
    return float(1 - fall), robust.spread(residuals, weights)


@click.command(help="Fit the vent gas of the cell classes to the literature, and write it.")
@click.option("--data", type=Path, default=data_folder, help=DATA_HELP)
@click.option("-o", "--output", type=Path, default=FILE, help="Default: Tcrit's own.")
def main(data: Path, output: Path) -> None:
    if not (data / literature.FILE).is_file():
        raise click.UsageError(f"{data / literature.FILE} is missing; name its folder with --data.")
    analyses = read_analyses(data)
    found = fit_gas(analyses, yields_of(analyses)).model_dump()
    output.write_text(_HEADER + dump_document(rounded(found)), "utf-8")
    click.echo(f"Wrote {output}.")


if __name__ == "__main__":
    main()
