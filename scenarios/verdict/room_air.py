"""How much vent gas a room's air holds in a run, and how much it may hold after all.

A run shows the gas of the cells that ran away in it. A pass must also hold with the gas of every
cell that the run does not clear, and if the gas leaves in a burst, since a model of heat does not
know its speed. Shares are of the room's volume, and this is for a single case.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kinetics.constants import LOOK_AHEAD
from kinetics.gas.release import (
    MOST_BEFORE_RUNAWAY,
    Course,
    History,
    Release,
    history_of,
    quicker,
    release,
    with_bursts,
)
from kinetics.gas.room import Air, after_puff, ventilate
from kinetics.solution import Solution
from scenarios.cells.classes.vent_gas import VentGas
from scenarios.cells.vent.room import Room
from scenarios.verdict import assumptions
from scenarios.verdict.codes import Code
from scenarios.verdict.doubts.thermal import is_accelerating
from scenarios.verdict.doubts.vent import models_venting
from scenarios.verdict.subject import Subject
from scenarios.words import degrees, time_span

_LAST = 0.02  # the share of the run over which its last flow of gas is taken


@dataclass(frozen=True)
class Further:
    """Gas that the run does not rule out, and the peak that it could lead to."""

    code: Code
    why: str  # a sentence
    assumed: str  # the start of the next
    peak: float
    advice: str | None = None


def all_at_once(case: Subject, gas: VentGas) -> float:
    """The share if every cell gave all its gas in one instant, which no run can exceed."""
    assert case.room
    return float(after_puff(0.0, case.setup.all_cells * gas.volume, case.room.volume))


@dataclass(frozen=True)
class RoomAir:
    case: Subject
    solution: Solution
    gas: VentGas
    room: Room

    @cached_property
    def history(self) -> History:
        return history_of(self.case.physical_cell(), self.solution)

    @cached_property
    def release(self) -> Release:
        return release(self.history, self.gas.volume)

    @cached_property
    def air(self) -> Air:
        return ventilate(self.room.physics(self.gas.lfl), self.release.time, self.release.total)

    @cached_property
    def burst_time(self) -> float:
        return assumptions.stated_burst_time(self.case.cell) or assumptions.assumed_burst_time(
            self.case.cell
        )

    @cached_property
    def bursts(self) -> list[Course]:
        return quicker(self.history, self.release, self.burst_time)

    @cached_property
    def peak(self) -> float:
        """Of the gas that the run releases, at its own speed or in bursts."""
        return max([self.air.peak, *map(self._peak_of, self.bursts)])

    @cached_property
    def calm(self) -> np.ndarray:
        return np.isnan(self.history.runaway)

    @cached_property
    def further(self) -> list[Further]:
        """Each is a case that the room must hold."""
        found = [self._from_bursts()] if self.bursts else []
        if self.calm.any():
            found += filter(None, [self._from_open_vents(self.peak)])
            # The gas of a later runaway holds that of the same cell's smouldering.
            peak = found[-1].peak if found else self.peak
            found += filter(
                None, [self._from_later_runaways(peak), self._from_smouldering(self.peak)]
            )
        return found

    def with_the_rest(self, share: float) -> float:
        """Once the cells that did not run away have added all their gas in one instant."""
        return self._with(share, self._left()[self.calm].sum())

    def calm_peaks(self) -> np.ndarray:
        """Of the cells that did not run away, and zero for the others."""
        solution = self.solution
        events = solution.cells.events if solution.cells else solution.events
        return np.where(self.calm, events["peak"].temperature, 0.0)

    def _left(self) -> np.ndarray:
        return self.gas.volume - self.release.by_cell

    def _with(self, share: float, gas: float) -> float:
        return float(after_puff(share, gas, self.room.volume))

    def _peak_of(self, course: Course) -> float:
        return ventilate(self.room.physics(self.gas.lfl), *course).peak

    def _from_bursts(self) -> Further:
        stated = assumptions.stated_burst_time(self.case.cell)
        return Further(
            Code.UNKNOWN_GAS_RELEASE,
            "A real cell may give its gas faster than the run does, and with none before its "
            "runaway.",
            f"In a burst of {time_span(self.burst_time)} ({'stated' if stated else 'assumed'})",
            self.peak,
            _COVER_THE_BURST if stated else None,
        )

    def _from_open_vents(self, peak: float) -> Further | None:
        case, release = self.case, self.release
        if not models_venting(case):
            if not (hot := self.calm_peaks() >= assumptions.FIRST_VENTING).any():
                return None
            return Further(
                Code.UNKNOWN_VENT,
                f"A cell reaches {degrees(self.calm_peaks().max())} without running away, and its "
                f"venting is not modelled. A vent may open from "
                f"{degrees(assumptions.FIRST_VENTING)}.",
                f"If it gives {100 * MOST_BEFORE_RUNAWAY:g} % of its gas",
                self._with(peak, hot.sum() * MOST_BEFORE_RUNAWAY * self.gas.volume),
            )
        if not (opened := self.calm & np.isfinite(self.history.vent)).any():
            return None
        end = release.time[-1]
        lately = release.early[-1] - np.interp((1 - _LAST) * end, release.time, release.early)
        unmade = np.clip(self.history.most_made - release.by_cell, 0.0, self._left())
        span = max(end, LOOK_AHEAD)
        if not (more := min(lately / (_LAST * end) * span, unmade[opened].sum())) > 0:
            return None
        going_on = np.array([end]), np.array([more]), more * _LAST * end / lately
        courses = [(release.time, release.total), *self.bursts]
        return Further(
            Code.RUN_TOO_SHORT,
            f"A cell is still venting when the run ends after {time_span(end)}.",
            "If it goes on at that rate",
            max(peak, *(self._peak_of(with_bursts(each, *going_on)) for each in courses)),
        )

    def _from_smouldering(self, peak: float) -> Further | None:
        """A cell that decomposes too slowly to run away makes that part of its gas all the same."""
        reactions, peaks = self.case.physical_cell().reactions, self.calm_peaks()
        if not (hot := peaks > assumptions.CEILING).any():
            return None
        held = sum(max(each.energy, 0.0) * each.initial_amount for each in reactions)
        shares = np.minimum(self.history.heats / max(held, 1e-300), 1.0)
        more = np.maximum(shares * self.gas.volume - self.release.by_cell, 0.0)[hot].sum()
        return Further(
            Code.UNKNOWN_GAS_RELEASE,
            f"A cell reaches {degrees(peaks.max())} and gives {100 * shares[hot].max():.0f} % of "
            "its reactions' heat without running away.",
            "With as much of its gas",
            self._with(peak, more),
            _COVER_IT,
        )

    def _from_later_runaways(self, peak: float) -> Further | None:
        solution, calm, ceiling = self.solution, self.calm, assumptions.ceiling(self.case.cell)
        rest = "the other cells" if not calm.all() else "all cells"
        assumed = "With its gas" if len(calm) == 1 else f"With the gas of {rest}"
        at_once, peaks = self.with_the_rest(self.peak), self.calm_peaks()
        subject = "The cell" if len(calm) == 1 else f"Cell {peaks.argmax() + 1}"
        if peaks.max() > ceiling:
            why = (
                f"{subject} reaches {degrees(peaks.max())}, above the {degrees(ceiling)} up to "
                "which its values hold, so a real one may run away."
            )
            in_turn = self._in_turn()
            worst = at_once if in_turn is None else min(in_turn + peak - self.peak, at_once)
            return Further(Code.ABOVE_CEILING, why, assumed, worst, _COVER_IT)
        if (calm & solution.by_cell["excursion"].occurred[:, 0]).any():
            why = "A cell heats itself in an excursion that stays below the rate of a runaway."
            return Further(Code.SLOW_EXCURSION, why, assumed, at_once, _COVER_IT)
        later = calm & np.isfinite(solution.ending.later_runaway[:, 0])
        if later.any() or (calm.all() and is_accelerating(solution.ending)[0]):
            why = (
                f"The run ends after {time_span(solution.end_time[0])}, and "
                f"{'the' if len(calm) == 1 else 'a'} cell may still run away if it goes on."
            )
            return Further(Code.RUN_TOO_SHORT, why, assumed, at_once)
        return None

    def _in_turn(self) -> float | None:
        """The peak if a runaway goes on along a stack, as soon as the cells' values allow.

        Each cell that left their range runs away there and then. Those beyond follow at the
        shortest interval that the run shows between two neighbours.
        """
        cells, release, calm = self.solution.cells, self.release, self.calm
        if self.case.setup.kind != "stack" or calm.all() or not cells:
            return None
        times = np.where(calm, cells.events["out_of_range"].time, self.history.runaway)
        if not np.isfinite(gaps := np.abs(np.diff(times))).any():
            return None
        places = np.arange(len(times))
        reached = np.nanmin(times + np.nanmin(gaps) * np.abs(places[:, None] - places), axis=1)
        following = reached[calm], self._left()[calm], self.burst_time
        quick = [with_bursts(each, *following) for each in self.bursts]
        # Or they burn as the first cell did.
        first = np.nanargmin(self.history.runaway)
        start, own = self.history.runaway[first], release.total - release.early
        own = own - np.interp(start, release.time, own)
        burnt = np.clip(own / (release.by_cell[first] * (1 - MOST_BEFORE_RUNAWAY)), 0.0, 1.0)
        rows = slice(max(np.argmax(burnt > 0) - 1, 0), np.argmax(burnt >= burnt[-1]) + 1)
        since, burnt = release.time[rows] - release.time[rows][0], burnt[rows] / burnt[-1]
        time = np.union1d(release.time, (reached[calm][:, None] + since).ravel())
        total = np.interp(time, release.time, release.total)
        for begin, gas in zip(reached[calm], self._left()[calm], strict=True):
            total += gas * np.interp(time, begin + since, burnt, left=0.0)
        return max(self.peak, *map(self._peak_of, [(time, total), *quick]))


_COVER_THE_BURST = "Give the room enough volume or ventilation for that burst."
_COVER_IT = (
    "Give the room enough volume or ventilation for that gas too, or keep the cells that do not "
    "run away cooler."
)
