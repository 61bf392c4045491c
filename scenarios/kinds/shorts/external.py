"""A standard's external short circuit, which stays on until the cell is empty."""

from typing import Self

from kinetics.solution import Settings
from scenarios.kinds.load import UnderLoad
from scenarios.kinds.shorts.fuse import just_holding
from scenarios.loads.applied import LoadPlan
from scenarios.simulation.specimen import Specimen

HIGHEST_RESISTANCE = 0.1  # Ω
_OBSERVED = 6 * 3600.0  # after the current has stopped, s


class StandardShort(UnderLoad):
    def load_plan(self) -> LoadPlan:
        return LoadPlan(self, None, rest=_OBSERVED)

    def at_each_resistance(self, case: Specimen) -> list[Self]:
        """The least resistance heats a bare cell most, but may be the first to trip a device.

        With a fuse, the most heat comes from a current that is just too low to melt it.
        """
        settings = Settings(runaway_rate=case.runaway_rate, stop_at_runaway=True, look_ahead=False)
        between = just_holding(
            case.cell, lambda ohms: self._through(ohms).simulate(case, settings), HIGHEST_RESISTANCE
        ) or [min(case.cell.as_source().resistance, HIGHEST_RESISTANCE)]
        return [*map(self._through, dict.fromkeys([0.0, *between, HIGHEST_RESISTANCE]))]

    def _through(self, resistance: float) -> Self:
        return self.model_copy(update={"short_resistance": float(resistance)})
