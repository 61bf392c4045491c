"""A standard's external short circuit, which stays on until the cell is empty."""

import math
from typing import Self

from kinetics.solution import Settings
from scenarios.kinds.load import UnderLoad
from scenarios.loads.applied import LoadPlan
from scenarios.simulation.specimen import Specimen

HIGHEST_RESISTANCE = 0.1  # Ω
_OBSERVED = 6 * 3600.0  # after the current has stopped, s
_PRECISION = 1e-3  # of the search, as a share of the whole circuit's resistance
# The search's solves are rougher than the verdict's, in which the fuse may need a little more.
_BEYOND = (1.001, 1.02)


class StandardShort(UnderLoad):
    def load_plan(self) -> LoadPlan:
        return LoadPlan(self, None, rest=_OBSERVED)

    def at_each_resistance(self, case: Specimen) -> list[Self]:
        """The least resistance heats a bare cell most, but may be the first to trip a device.

        With a fuse, the most heat comes from a current that is just too low to melt it.
        """
        ohms = [0.0, case.cell.as_source().resistance, HIGHEST_RESISTANCE]
        if (holding := self._just_holding(case)) is not None:
            ohms[1:2] = (holding * each for each in _BEYOND)
        return [*map(self._through, dict.fromkeys(min(each, HIGHEST_RESISTANCE) for each in ohms))]

    def _through(self, resistance: float) -> Self:
        return self.model_copy(update={"short_resistance": float(resistance)})

    def _just_holding(self, case: Specimen) -> float | None:
        """The least resistance at which the fuse holds, unless it does at all or at none."""
        if not (case.cell.protection and case.cell.protection.fuse):
            return None
        settings = Settings(runaway_rate=case.runaway_rate, stop_at_runaway=True, look_ahead=False)

        def holds(resistance: float) -> bool:
            return not self._through(resistance).simulate(case, settings).events["fuse"].occurred[0]

        if not holds(HIGHEST_RESISTANCE) or holds(0.0):
            return None
        own = case.cell.as_source().resistance
        good, bad = HIGHEST_RESISTANCE, 0.0
        while good - bad > _PRECISION * (own + good):
            middle = math.sqrt((own + good) * (own + bad)) - own if own else (good + bad) / 2
            good, bad = (middle, bad) if holds(middle) else (good, middle)
        return good
