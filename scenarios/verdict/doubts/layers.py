"""Solids and contacts that insulate better than real ones do."""

import re
from collections.abc import Iterator, Mapping
from itertools import groupby
from typing import Any, cast

import numpy as np

from kinetics.solution import Solution
from scenarios.inputs import paths
from scenarios.verdict.codes import Code
from scenarios.verdict.doubts.base import Doubt
from scenarios.verdict.doubts.slips import Usual
from scenarios.verdict.subject import Subject

# The least conductivity in W/m/K, by the density in kg/m³. It is about half that of the best real
# solids: aerogels, microporous boards, syntactic foams, plastics, and beds of sand or metal shot.
_LEAST = {300: 0.01, 600: 0.02, 1000: 0.05, 1500: 0.08, 2000: 0.1, 8000: 0.3}
_SPECIFIC_HEAT = Usual(high=4500.0, unit="J/kg/K")  # above water's
_DENSITY = Usual(high=12e3, unit="kg/m³")  # above lead's
_CAN = Usual(50.0, unit="kg/m³")  # radiation would cross a lighter one
# A gap of air may be given as a greater one, but it would not stop a runaway's radiation.
_CONTACT = Usual(high=0.1, unit="m²·K/W")


def slips(case: Subject, solution: Solution) -> Iterator[Doubt]:
    stated, cell = case.stated_values(), case.cell
    yield from _of_solids(Code.IMPLAUSIBLE_SCENARIO, stated)
    parts = dict(paths.numbers_in(cell.shell, "cell.shell"))
    parts |= paths.numbers_in(cell.mandrel, "cell.mandrel")
    yield from _of_solids(Code.IMPLAUSIBLE_BODY, parts)
    if (density := parts.get(path := "cell.shell.solid.density")) is not None:
        yield _CAN.doubt(Code.IMPLAUSIBLE_BODY, f"The key {path}", density)
    if between_cells(case) and (case.setup.triggered or solution.events["runaway"].occurred.any()):
        yield from _of_contacts(case)


def between_cells(case: Subject) -> list[dict[str, Any]]:
    """Each run of a stack's `layers` that no cell interrupts, with the layers by their paths."""
    if case.setup.kind != "stack":
        return []
    layers = paths.value_at(cast(Any, case), "scenario.layers")
    runs = groupby(enumerate(layers or ()), lambda each: isinstance(each[1], str))
    return [{f"scenario.layers.{at}": layer for at, layer in run} for cell, run in runs if not cell]


def _of_solids(code: Code, stated: Mapping[str, Any]) -> Iterator[Doubt]:
    for found in filter(
        None, map(re.compile(r"(.*\.(?:solid|filler))\.density").fullmatch, stated)
    ):
        density = stated[found[0]]
        yield _DENSITY.doubt(code, f"The key {found[0]}", density)
        least = np.interp(density, list(_LEAST), list(_LEAST.values()))
        for key, value in stated.items():
            if key in (f"{found[1]}.conductivity", f"{found[1]}.conductivity.least"):
                yield _too_insulating(code, key, value, density, least)
            elif key in (f"{found[1]}.specific_heat", f"{found[1]}.specific_heat.greatest"):
                yield _SPECIFIC_HEAT.doubt(code, f"The key {key}", value)


def _too_insulating(code: Code, key: str, value: Any, density: Any, least: Any) -> Doubt:
    return Doubt(
        code,
        value < least,
        lambda: (
            f"The key {key} is {value:.4g} W/m/K, but a solid of {density:,.4g} kg/m³ seldom has "
            f"less than {least:.2g} W/m/K."
        ),
    )


def _of_contacts(case: Subject) -> Iterator[Doubt]:
    """Contacts and pressed joints add up, whatever lies between them."""
    for run in between_cells(case):
        found = {path: each for path, each in run.items() if hasattr(each, "contact_resistance")}
        if found:
            first, *others = found
            what = f"The contact resistance at {first}"
            if others:
                what = f"The sum of the contact resistances from {first} to {others[-1]}"
            total = sum(each.contact_resistance for each in found.values())
            yield _CONTACT.doubt(Code.IMPLAUSIBLE_SCENARIO, what, np.round(total, 12))
