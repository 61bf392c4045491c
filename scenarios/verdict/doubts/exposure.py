"""Doubts about an oven, a profile or a heating that was not applied in full."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from kinetics.cell import Values
from kinetics.constants import LOOK_AHEAD, STEFAN_BOLTZMANN, ZERO_CELSIUS
from kinetics.solution import Solution
from scenarios.inputs.schema import MAX_DURATION
from scenarios.verdict.codes import Code
from scenarios.verdict.doubts.base import Doubt
from scenarios.verdict.subject import Subject
from scenarios.words import continued, degrees, time_span

HARMLESS = ZERO_CELSIUS + 60  # surroundings up to this may be left out
STILL_AIR = 7.0  # about the convection that still air gives a cell, W/m²/K
# A heater with no timer is followed for so many of the cell's time constants, and for at least so
# many seconds, after a ramp has had the time to climb by so many kelvins.
SETTLING, LEAST_SETTLING, LONGEST_CLIMB = 10, 86400.0, 500.0
# A cell that stays this far below a heater's ramp is also tried with ample power, K and W.
MOST_LAG, _AMPLE_POWER = 10.0, 1e5
_LEAST_NATURAL = 2.0  # convection, W/m²/K
_AFTER_HEATING = 1800.0  # s
# The remedies that a program can apply. It tells them from the others by these names.
GIVE_LONGER = "Give a duration that covers the whole exposure."
GIVE_STILL_AIR = (
    "Give the heat transfer coefficient of the real chamber, or use natural convection."
)

Change = Values | str | bool | None


class Completion(NamedTuple):
    """The whole of an exposure that some rows got only in part. They pass only if it does."""

    applies: np.ndarray
    changes: Mapping[str, Change]  # which make the exposure whole, by their paths
    unknown: str  # a sentence
    assumed: str  # the start of the next
    advice: str
    trial: Mapping[str, Any] = {}  # changes that no case file can state, as fields of a `Trial`

    def doubt(self, reason: Callable[[], str]) -> Doubt:
        """`reason` says why the whole exposure does not pass."""
        return Doubt(
            Code.EXPOSURE_INCOMPLETE,
            self.applies,
            lambda: f"{self.unknown} {self.assumed}, {continued(reason())}",
            self.advice,
        )


def doubts(case: Subject, solution: Solution) -> Iterator[Doubt]:
    skipped, stated = np.atleast_1d(case.skipped_temperature()), case.stated_values()
    yield Doubt(
        Code.EXPOSURE_INCOMPLETE,
        skipped > HARMLESS,
        lambda: (
            "The run ends before the exposure does: the surroundings would still be at "
            f"{degrees(skipped[0])} later on."
        ),
        GIVE_LONGER,
    )
    setup = case.setup
    if (cooled := setup.cooled_to) and solution.cells:
        yield Doubt(
            Code.EXPOSURE_INCOMPLETE,
            solution.solved & (solution.totals["hottest_at_the_end"] > cooled),
            lambda: (
                f"The test lasts until every point is at {degrees(cooled)} or less, which does "
                f"not happen in {time_span(solution.end_time[0])}."
            ),
            "Give surroundings in which the cells can cool.",
        )
    logs = {"ambient temperature": setup.ambient_provenance}
    for role, log in (logs | (setup.load.provenances() if setup.load else {})).items():
        if log and log.gap and not case.trial:  # as with a slip, only the user's own case
            yield Doubt.certain(Code.EXPOSURE_GAP, f"{log.gap} The {role} in that time is unknown.")
    if (log := setup.ambient_provenance) and log.current and not (setup.load or case.trial):
        yield Doubt.certain(
            Code.EXPOSURE_GAP,
            f"The table of ambient temperature logs a load that is not applied: {log.current}",
            "Give the table as the load too. If that current is not the cell's, acknowledge "
            "this doubt.",
        )
    for heater in ("scenario", "scenario.heater"):
        if (share := stated.get(f"{heater}.efficiency")) is not None:
            yield Doubt(
                Code.EXPOSURE_INCOMPLETE,
                (share == 0) & (stated[f"{heater}.power"] > 0),
                lambda: "With an efficiency of 0, none of the heater's power enters the cell.",
                "Give the share of the power that enters the cell.",
            )
    if heating := setup.heating:
        start = stated.get("scenario.initial_temperature", stated["scenario.ambient"])
        yield Doubt(
            Code.EXPOSURE_INCOMPLETE,
            (heating.until_temperature <= start) & (heating.power > 0),
            lambda: (
                f"The heater never comes on: its cut-off is at {degrees(heating.until_temperature)}"
                f", and the cell starts at {degrees(start)}."
            ),
            "Give a cut-off above the initial temperature, and check its unit.",
        )


def completions(case: Subject, solution: Solution) -> Iterator[Completion]:
    yield from _rest_of_heating(case, solution)
    yield from _rest_of_a_hot_block(case, solution)
    yield from _whole_ramp(case, solution)


def _rest_of_heating(case: Subject, solution: Solution) -> Iterator[Completion]:
    setup, cell, events = case.setup, case.cell, solution.events
    if (heating := setup.heating) is None:
        return
    end, stated = solution.end_time, case.stated_values()
    ended = events["cut_off"].occurred | events["runaway"].occurred
    film = _LEAST_NATURAL if setup.convection is None else setup.convection
    film = film + radiation(cell.emissivity, stated["scenario.ambient"])
    bare = np.maximum(cell.shape.physics().area - setup.covered_area, 0.0)
    lag = setup.cell_count * cell.mass * cell.specific_heat / np.maximum(film * bare, 1e-9)
    settled = end + np.maximum(SETTLING * lag, LEAST_SETTLING)
    if heating.ramp is not None:
        settled = settled + LONGEST_CLIMB / heating.ramp
    timed = np.isfinite(heating.until_time)
    yield Completion(
        ~ended & (heating.power > 0) & (heating.until_time > end * (1 + 1e-9)),
        {
            "scenario.duration": np.minimum(
                np.where(timed, heating.until_time + _AFTER_HEATING, settled), MAX_DURATION
            )
        },
        "The run ends before the heater goes off.",
        "If it stays on until its cut-off",
        GIVE_LONGER,
    )


def _rest_of_a_hot_block(case: Subject, solution: Solution) -> Iterator[Completion]:
    """Its heat is in the stack already, and a coolant has no timer, so both outlast the run."""
    stated, end = case.stated_values(), solution.end_time
    coolants = [value for path, value in stated.items() if path.endswith(".coolant.temperature")]
    blocks = [
        value
        for path, value in stated.items()
        if path.endswith(".initial_temperature") and path != "scenario.initial_temperature"
    ]
    if solution.events["runaway"].occurred[0]:  # the checks follow the heat that is left
        blocks = []
    if not (solution.cells and (coolants or blocks)):
        return
    hottest, events = max(coolants + blocks), solution.cells.events
    cooler = ~events["runaway"].occurred & (events["peak"].temperature < hottest)
    # Heat that is hot enough to matter may not have reached the cells yet.
    warmed = cooler & ((solution.ending.net_rate[:, 0] > 0) | (hottest > HARMLESS))
    more = LEAST_SETTLING if max(coolants, default=0.0) > HARMLESS else LOOK_AHEAD
    yield Completion(
        warmed.any(keepdims=True),
        {"scenario.duration": np.minimum(np.maximum(SETTLING * end, end + more), MAX_DURATION)},
        f"A hot {'coolant' if hottest in coolants else 'layer'} is still warming a cell when the "
        "run ends.",
        "Later on",
        GIVE_LONGER,
    )


def _whole_ramp(case: Subject, solution: Solution) -> Iterator[Completion]:
    stated, events = case.stated_values(), solution.events
    if case.setup.kind != "heater" or (ramp := stated.get("scenario.ramp")) is None:
        return
    start = stated.get("scenario.initial_temperature", stated["scenario.ambient"])
    time = np.minimum(solution.end_time, stated.get("scenario.cut_off.time", np.inf))
    goal = np.minimum(start + ramp * time, stated.get("scenario.cut_off.temperature", np.inf))
    ended = events["runaway"].occurred | (events["vent"].time <= events["cut_off"].time)
    yield Completion(
        ~ended & (events["peak"].temperature < goal - MOST_LAG) & (stated["scenario.power"] > 0),
        {"scenario.power": _AMPLE_POWER},
        "The heater has too little power to follow its ramp.",
        "If the ramp is followed",
        "Give the heater the power that its ramp needs, or leave the ramp out.",
    )


def radiation(emissivity: Values, temperature: Values) -> Values:
    """As a coefficient, in W/m²/K."""
    return 4 * emissivity * STEFAN_BOLTZMANN * temperature**3
