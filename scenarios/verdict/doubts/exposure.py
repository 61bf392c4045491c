"""Doubts about an oven, a profile or a heating that was not applied in full."""

from collections.abc import Iterator

import numpy as np

from kinetics.constants import ZERO_CELSIUS
from kinetics.solution import Solution
from scenarios.verdict.codes import Code
from scenarios.verdict.doubts.base import Doubt
from scenarios.verdict.subject import Subject
from scenarios.words import degrees, time_span

HARMLESS = ZERO_CELSIUS + 60  # surroundings up to this may be left out
# With less convection in W/m²/K and less emissivity, an oven's heat hardly reaches a cell.
LEAST_CONVECTION, LEAST_EMISSIVITY = 1.0, 0.1


def doubts(case: Subject, solution: Solution) -> Iterator[Doubt]:
    skipped, setup = np.atleast_1d(case.skipped_temperature()), case.setup
    yield Doubt(
        Code.EXPOSURE_INCOMPLETE,
        skipped > HARMLESS,
        lambda: (
            "The run ends before the exposure does, whose surroundings are still to be at "
            f"{degrees(skipped[0])}."
        ),
    )
    if np.any(off := setup.heater_off_at):
        still_on = ~solution.events["cut_off"].occurred & ~solution.events["runaway"].occurred
        yield Doubt(
            Code.EXPOSURE_INCOMPLETE,
            still_on & solution.solved & (off > solution.end_time * (1 + 1e-9)),
            lambda: f"The run ends before the heater goes off after {time_span(off)}.",
        )
    logs = {"ambient temperature": setup.ambient_provenance}
    for role, log in (logs | (setup.load.provenances() if setup.load else {})).items():
        if log and log.gap and not case.trial:  # as with a slip, only the user's own case
            yield Doubt.certain(Code.EXPOSURE_GAP, f"{log.gap} The {role} in that time is unknown.")
    if setup.set_point is not None and setup.convection is not None:
        peak = solution.events["peak"].temperature
        insulated = (setup.convection < LEAST_CONVECTION) & (
            case.cell.emissivity < LEAST_EMISSIVITY
        )
        yield Doubt(
            Code.EXPOSURE_INCOMPLETE,
            insulated & (peak < setup.set_point - 1) & (setup.set_point > HARMLESS),
            lambda: (
                "With next to no convection and no radiation the oven's heat hardly reaches the "
                f"cell, which gets only to {degrees(peak[0])}."
            ),
        )
