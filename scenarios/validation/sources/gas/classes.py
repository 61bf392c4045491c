"""The vent gas of the classes against papers that were left out of their fit."""

from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from scenarios.screening.gas.figures import BAND
from scenarios.validation import Comparison, Row

TITLE = "Vent gas of the classes"
METHOD = """Each full analysis of a runaway's gas in the literature table (second-hand) gives a
lower flammability limit (LFL) by Le Chatelier's rule. It is predicted from the cell's chemistry and
state of charge, by classes that were fitted without its paper. The band runs from the 5th to the
95th percentile. An analysis is full if it names H₂, CO, CO₂ and CH₄ and accounts for 90 % of the
gas, without the chamber's air. Which rows are full analyses of fresh cells is model-labelled by
rules that were written with the whole table in view, and three rows that repeat another cell's gas
are left out. These limits are computed, not measured. The effect of the state of charge rests on
two papers. The rows are not blind: the form of the spread, which differs by family and widens at a
lower state of charge, was chosen after one spread for all cells, without the second of those
papers, held only 79 % of the limits. The volumes are those of the table and of four more papers."""
DATA = ("literature/abuse_tests.csv",)


def rows(data: Path) -> Iterator[Row]:
    from scenarios.calibration.classes import gas as recipe

    analyses = recipe.read_analyses(data)
    yields, left_out = recipe.yields_of(analyses), Comparison("literature", "left_out")

    @cache
    def without(paper: str) -> Any:
        others = [each for each in analyses if each.paper != paper]
        return recipe.fit_gas(others, [each for each in yields if each.paper != paper])

    def lfl_is_inside(each: recipe.Analysis) -> bool:
        fitted = without(each.paper)
        typical = fitted.mixture(each.family, each.soc).lfl
        return abs(np.log(each.mixture.lfl / typical)) <= BAND * fitted.lfl_spread(
            each.family, each.soc
        )

    label = f"LFL from the datasheet, {_counted(analyses)}: inside the 90 % band"
    yield left_out.between(label, 80, None, 100 * np.mean([*map(lfl_is_inside, analyses)]), "%")

    inside = [
        abs(np.log(each.litres / fitted.litres_per_ah[each.family])) <= BAND * fitted.volume_sd
        for each in yields
        if (fitted := without(each.paper))
    ]
    label = f"Volume from the datasheet, {_counted(yields)}: inside the 90 % band"
    yield left_out.between(label, 80, None, 100 * np.mean(inside), "%")

    full = [each for each in analyses if each.soc >= recipe.FULL]
    large = [each for each in full if each.family == "lfp" and each.capacity >= 50]
    hydrogen = [each.mixture.shares["H2"] for each in large]
    measured = 100 * np.average(hydrogen, weights=recipe.paper_weights(large))
    yield Comparison("literature", "fitted").near(
        f"Hydrogen in the gas of LFP cells of 50 Ah or more, {_counted(large)}",
        round(float(measured), 1),
        100 * without("").mixture("lfp", 1.0).shares["H2"],
        "%",
        tolerance=5,
    )


def _counted(tests: Sequence[Any]) -> str:
    return f"{len(tests)} tests in {len({test.paper for test in tests})} papers"
