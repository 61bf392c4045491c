"""Under a load: every cell's voltage stays within limits, and the cells stay near each other."""

from abc import abstractmethod
from dataclasses import replace
from typing import Annotated, ClassVar

import numpy as np

from kinetics.load import CircuitDelivery, Stop
from kinetics.solution import Solution
from scenarios.inputs import units
from scenarios.inputs.schema import Measure, TemperatureDifference, entry
from scenarios.loads.charger import STEEPEST_KNEE, has_filled_a_cell, leading_voltage
from scenarios.verdict.checks.base import UNFINISHED, Check, Outcome, outcomes
from scenarios.verdict.codes import Code
from scenarios.verdict.doubts.base import Doubt
from scenarios.verdict.subject import Setup, Subject

Voltage = Annotated[float, Measure(units.VOLTAGE, 0, 6)]
# A charger that holds a voltage, or a cut-off at it, is not beyond it by a rounding error, V.
_SLACK = 1e-5


class LoadCheck(Check):
    undecided = Code.LOAD_CUT_SHORT
    advice: ClassVar[str | None] = None  # for what `left_out` finds

    @abstractmethod
    def is_broken(self, pack: np.void) -> bool: ...

    @abstractmethod
    def found(self, pack: np.void) -> str: ...

    def left_out(self, delivery: CircuitDelivery) -> str | None:
        """How a real cell would break the limit after the circuit has stopped, if it would."""
        return None

    def unsuited_to(self, setup: Setup) -> str | None:
        on_circuits = setup.load and not setup.porous
        return None if on_circuits else f"{self.name} needs a case with a load"

    def undecided_doubt(self, case: Subject, solution: Solution, applies: np.ndarray) -> Doubt:
        return replace(super().undecided_doubt(case, solution, applies), advice=self.advice)

    def judge(self, case: Subject, solution: Solution) -> np.ndarray:
        assert isinstance(solution.delivery, CircuitDelivery)
        failed = np.array([self.is_broken(solution.delivery.pack)])
        return outcomes(
            failed=failed, passed=solution.solved & (not self.left_out(solution.delivery))
        )

    def explain(self, case: Subject, solution: Solution, outcome: Outcome) -> str:
        assert isinstance(solution.delivery, CircuitDelivery)
        if outcome == Outcome.UNJUDGED:
            return self.left_out(solution.delivery) or UNFINISHED
        side = "outside" if outcome == Outcome.FAILED else "within"
        limit = self.resolved()[self.name]
        return f"{self.found(solution.delivery.pack)}, {side} the limit of {limit}."


class VoltageAbove(LoadCheck):
    name = "cell_voltage_above"
    label = "Every cell's voltage above"
    advice = "Give the load a min_voltage that is no lower than the check's limit."
    limit: Voltage = entry("Voltage")

    def is_broken(self, pack: np.void) -> bool:
        return bool(pack["lowest_voltage"] < self.limit - _SLACK)

    def found(self, pack: np.void) -> str:
        return f"The lowest voltage of a cell is {pack['lowest_voltage']:.3f} V"

    def left_out(self, delivery: CircuitDelivery) -> str | None:
        if delivery.stop != Stop.EMPTY or delivery.demand.min_voltage >= self.limit - _SLACK:
            return None
        return (
            "The run stops the current when a cell is empty, but no cut-off keeps a real cell "
            f"above {self.limit:g} V."
        )


class VoltageBelow(LoadCheck):
    name = "cell_voltage_below"
    label = "Every cell's voltage below"
    advice = (
        "Lower the charger's voltage if it is above the check's limit. Balance cells in series, "
        "or give the load a max_voltage, which protects each cell."
    )
    limit: Voltage = entry("Voltage")

    def is_broken(self, pack: np.void) -> bool:
        return bool(pack["highest_voltage"] > self.limit + _SLACK)

    def found(self, pack: np.void) -> str:
        return f"The highest voltage of a cell is {pack['highest_voltage']:.3f} V"

    def left_out(self, delivery: CircuitDelivery) -> str | None:
        target = min(delivery.demand.hold_voltage, delivery.demand.max_voltage)
        if delivery.stop != Stop.CHARGED:
            return None
        if target <= self.limit + _SLACK:
            return self._of_the_leading_cell(delivery)
        return (
            f"The run stops the current when a cell is full, but a real charger goes on to "
            f"{target:g} V, above the limit of {self.limit:g} V."
        )

    def _of_the_leading_cell(self, delivery: CircuitDelivery) -> str | None:
        if (reached := leading_voltage(delivery, STEEPEST_KNEE)) <= self.limit + _SLACK:
            return None
        return (
            "A charger holds only the sum of the voltages in series, so it may take the cell that "
            f"is full first to {reached:.3f} V, above the limit of {self.limit:g} V."
        )

    def explain(self, case: Subject, solution: Solution, outcome: Outcome) -> str:
        said, delivery = super().explain(case, solution, outcome), solution.delivery
        assert isinstance(delivery, CircuitDelivery)
        if outcome == Outcome.PASSED and has_filled_a_cell(delivery):
            reached = leading_voltage(delivery, STEEPEST_KNEE)
            if reached > delivery.highest_voltage + 1e-3:
                said += f" A real charger may go on to {reached:.3f} V, which is within it too."
        return said


class TemperatureSpreadBelow(LoadCheck):
    name = "temperature_spread_below"
    label = "Spread between cells below"
    limit: TemperatureDifference = entry("Difference")

    def unsuited_to(self, setup: Setup) -> str | None:
        alone = setup.cell_count < 2
        return f"{self.name} needs several cells" if alone else super().unsuited_to(setup)

    def is_broken(self, pack: np.void) -> bool:
        return bool(pack["spread"] >= self.limit)

    def found(self, pack: np.void) -> str:
        return f"The hottest and the coldest cell differ by up to {pack['spread']:.2f} K"
