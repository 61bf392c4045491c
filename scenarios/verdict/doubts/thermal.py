"""Doubts about how a run ended, and about self-heating that fell short of a runaway."""

from collections.abc import Iterator

import numpy as np

from kinetics.cell import Values
from kinetics.constants import LOOK_AHEAD, SELF_HEATING_ONSET
from kinetics.solution import EXCURSION, Ending, Event, Solution, Status
from scenarios.verdict import assumptions
from scenarios.verdict.codes import Code
from scenarios.verdict.doubts.base import Doubt
from scenarios.verdict.doubts.mesh import on_the_same_mesh
from scenarios.verdict.subject import Subject
from scenarios.words import degrees, is_resolved, moment, time_span

# A runaway before this many times the run's length counts, whatever heats the cell.
IMMINENT = 1.25
# Taking a cell out may not save it once its own heat is this share of its losses to room air.
PAST_SAVING = 0.5
# A cell has begun to decompose once its reactions have given the heat of this rise, K. The SEI's
# burst gives more, so the lull after it is no safer than the burst.
DECOMPOSING = 5.0
_QUICK = LOOK_AHEAD / 6
# A slow rise may outlast the look-ahead. It is followed for this much longer, s.
_FOLLOWED = 48 * 3600.0

_ENDINGS = {
    Status.OUT_OF_BUDGET: "The solver reached its limit on the number of steps",
    Status.BROKE_DOWN: "The solver failed",
    Status.TOO_HOT: "The cell left the range of temperatures that the model covers",
}


def is_accelerating(ending: Ending, slower_than: float = 0.0) -> np.ndarray:
    """Where a cell ends the run rising, and its losses will not catch up with its own heat.

    That heat grows faster than they do, or they would meet it only after an excursion.
    A burst does not count if its heat grows e-fold in less than `slower_than` seconds.
    """
    rising = np.minimum(ending.self_heating, ending.net_rate) >= SELF_HEATING_ONSET
    outgrows = ending.growth > ending.cooling * ending.net_rate
    outgrows &= ending.growth * slower_than <= ending.self_heating
    unchecked = np.minimum(ending.self_heating, ending.net_rate) > ending.cooling * EXCURSION
    return (rising & (outgrows | unchecked)).any(axis=0)


def is_self_driven(ending: Ending) -> np.ndarray:
    """Where only its own heat warms a cell at the end, or it may be past saving."""
    enough = np.minimum(ending.net_rate, PAST_SAVING * ending.room_loss)
    return (ending.self_heating >= np.maximum(enough, SELF_HEATING_ONSET)).any(axis=0)


def doubts(case: Subject, solution: Solution) -> Iterator[Doubt]:
    events, end, ending = solution.events, solution.end_time, solution.ending
    calm = ~events["runaway"].occurred
    yield Doubt(
        Code.SOLVE_FAILED,
        ~solution.solved & (calm | (solution.status != Status.TOO_HOT)),
        lambda: f"{_ENDINGS[Status(solution.status[0])]} after {time_span(end[0])}.",
    )
    # Between two reactions a cell's own heat grows slowly, although it may be past saving.
    driven, accelerating = is_self_driven(ending), is_accelerating(ending)
    under_way = driven | accelerating | _is_decomposing(case, solution)
    horizon = np.where(under_way, np.inf, IMMINENT * end)
    doomed = (ending.later_runaway < horizon).any(axis=0)
    unsettled = _is_unsettled(case, solution, calm & ~doomed & solution.solved)

    def explain() -> str:
        ends = f"when the run ends after {time_span(end[0])}"
        if (driven | accelerating)[0] and (ending.net_rate[:, 0] > 0).any():
            return f"The cell's self-heating is still raising its temperature {ends}."
        return f"The cell is on its way to a runaway {ends}."

    yield Doubt(Code.STILL_HEATING, calm & (unsettled | doomed), explain)
    yield _excursion(case, solution)


def _is_unsettled(case: Subject, solution: Solution, open_rows: np.ndarray) -> np.ndarray:
    """Where a cell ends in a rise by its own heat, which is not seen to die down.

    A hotter oven gets the cell over such a rise sooner. So the rates at the end cannot decide.
    """
    ending = solution.ending
    # The look-ahead shows how a quick burst ends, but it does not follow a porous cell's load.
    if case.setup.porous:
        return is_accelerating(ending)
    driven = is_self_driven(ending)
    speeding = driven & is_accelerating(ending, _QUICK)
    if case.setup.load or (case.trial and np.any(case.trial.overrun)):
        return speeding
    ceiling = assumptions.ceiling(case.cell)
    followed = open_rows & (speeding | _may_rise_too_far(solution, ceiling))
    followed &= ~solution.by_cell["excursion"].occurred.any(axis=0)
    followed &= solution.events["peak"].temperature <= ceiling
    if not followed.any():
        return speeding
    # Of any other rise only its own top counts, and not what a later one brings.
    more = followed * np.where(speeding, _FOLLOWED, np.maximum(solution.end_time, LOOK_AHEAD))
    longer = on_the_same_mesh(case, solution).on_trial(overrun=more if len(more) > 1 else more[0])
    later = longer.simulate(brief=True)
    lost = (later.by_cell["runaway"].occurred | later.by_cell["excursion"].occurred).any(axis=0)
    lost |= ~later.solved | (later.events["peak"].temperature > ceiling)
    goes_on = np.isfinite(later.ending.later_runaway).any(axis=0) | is_accelerating(later.ending)
    return np.where(followed, lost | (speeding & goes_on), speeding)


def _may_rise_too_far(solution: Solution, ceiling: Values) -> np.ndarray:
    """Where a rise, well above the surroundings, may reach the ceiling or an excursion."""
    ending = solution.ending
    rising = ending.net_rate >= SELF_HEATING_ONSET
    losses, ahead = ending.self_heating - ending.net_rate, ending.net_rate * LOOK_AHEAD
    far = solution.events["peak"].temperature + ahead > ceiling
    far |= losses > ending.cooling * (EXCURSION - ahead)
    return (rising & far & (losses > ending.cooling * DECOMPOSING)).any(axis=0)


def _is_decomposing(case: Subject, solution: Solution) -> np.ndarray:
    capacity = case.setup.cell_count * case.cell.mass * case.cell.specific_heat
    released = sum(np.maximum(heat, 0.0) for heat in solution.heat_released.values())
    return np.asarray(released >= DECOMPOSING * capacity)


def _excursion(case: Subject, solution: Solution) -> Doubt:
    """A cell's excursion is a doubt unless it ran away, or a runaway has spread anyway."""
    burnt, excursion = solution.by_cell["runaway"].occurred, solution.by_cell["excursion"]
    slow = ~burnt & excursion.occurred

    def explain() -> str:
        first = np.where(slow, excursion.time, np.inf).argmin()
        heat = (
            f"The self-heating of cell {first + 1}" if len(slow) > 1 else "The cell's self-heating"
        )
        when = moment(Event(excursion.time[first], excursion.temperature[first]))
        above = f"{EXCURSION:g} K above the same cell without reactions {when}"
        rate = f"{case.runaway_rate:g} K/s"
        if not (solution.cells and is_resolved(solution)):
            return (
                f"{heat} is enough to lift it {above}. This excursion does not count as runaway, "
                f"since the cell's own heat never warms it at {rate}."
            )
        return (
            f"{heat} is enough to lift a part of it {above}. This excursion does not count as "
            f"runaway, since the cell's own heat never raises its mean temperature at {rate}. The "
            f"mean peaks at {degrees(solution.cells.peak_mean[first])}, and the hottest point at "
            f"{degrees(solution.cells.events['peak'].temperature[first])}."
        )

    return Doubt(
        Code.SLOW_EXCURSION, slow.any(axis=0) & (burnt.sum(axis=0) < min(len(burnt), 2)), explain
    )
