"""The reversible heat of a circuit that states no entropic coefficient."""

import math
from collections.abc import Iterator
from typing import TypeVar

import numpy as np

from kinetics.load import CircuitDelivery, Control, Stop
from kinetics.solution import Solution
from scenarios.cells.electrical.circuit_tables import on_grid
from scenarios.verdict.assumptions import MOST_ENTROPIC, least_entropic
from scenarios.verdict.checks.base import Checked
from scenarios.verdict.codes import Code
from scenarios.verdict.variant import Variant, lead_over, rise_of, with_cell

# On the bound, since the heat is made only in the jelly roll, and grows with the temperature.
MARGIN = 1.25
# The case's own run has shown whether its load is carried, and whether it is charged too cold.
_EXCUSED = frozenset({Code.LOAD_CUT_SHORT, Code.LITHIUM_PLATING})

_Case = TypeVar("_Case", bound=Checked)


def is_unknown(case: Checked, solution: Solution) -> bool:
    """A stored cell holds the default of zero, so only a table can state that there is none."""
    delivery = solution.delivery
    flows = isinstance(delivery, CircuitDelivery) and delivery.throughput > 0
    return bool(flows and case.cell.circuit_or_estimate().entropic_coefficient == 0)


def variants(
    case: _Case, solution: Solution, last: Variant[_Case] | None
) -> Iterator[Variant[_Case]]:
    """On top of the `last` variant, which is not solved for this if it has a bound."""
    lead = 0.0
    if last and last.at_most_hotter is not None:
        case, lead = last.case, last.at_most_hotter
    elif last:
        case, solution, lead = last.case, last.solution, lead_over(last.solution, solution)
    assert solution.delivery
    values, at_most = solution.delivery.demand.values, lead + most_rise(case, solution)
    for flow, entropic, occurs in (
        ("discharge", least_entropic(case.cell), values.max() > 0 or values.min() == 0),
        ("charge", MOST_ENTROPIC, values.min() < 0),
    ):
        if occurs:
            circuit = case.cell.circuit_or_estimate().with_reversible_heat(entropic)
            low, high = 1e3 * min(entropic.values), 1e3 * max(entropic.values)
            yield Variant(
                Code.UNKNOWN_ENTROPIC_COEFFICIENT,
                "The cell states no entropic coefficient, so the run leaves out its reversible "
                "heat, and the verdict depends on that heat.",
                f"With {low:g} to {high:g} mV/K, which warms a {flow}",
                with_cell(case, circuit=circuit).on_trial(excused=_EXCUSED),
                at_most if math.isfinite(at_most) else None,
            )


def most_rise(case: Checked, solution: Solution) -> float:
    """By how much the reversible heat can lift the peak, K. It is infinite where that is unknown.

    What a discharge releases, a charge takes back. So however often a load cycles, that heat is at
    most that of one pass through its range of SOC, and all of it is taken to stay in the cell.
    """
    delivery, cell = solution.delivery, case.cell
    assert isinstance(delivery, CircuitDelivery)
    low, high = delivery.pack["lowest_soc"], delivery.pack["highest_soc"]
    if delivery.demand.control == Control.RESISTANCE or high <= low:
        return math.inf  # a warmer cell draws more current in a short
    # A warmer cell reaches its cut-off later, and goes on making all its heat until then.
    first = 0.0 if delivery.stop in (Stop.LOW_VOLTAGE, Stop.NO_POWER) else low
    last = max(high, 1.0) if delivery.stop in (Stop.HIGH_VOLTAGE, Stop.CHARGED) else high
    longer = rise_of(solution) * ((last - first) / (high - low) - 1)
    peak, socs = solution.events["peak"].temperature, np.linspace(first, last, 21)
    size = np.maximum(
        -on_grid(least_entropic(cell), peak, socs), on_grid(MOST_ENTROPIC, peak, socs)
    )
    capacity = delivery.duty.circuit.capacity * delivery.duty.capacity_factors.max()
    heat = peak[0] * capacity * np.trapezoid(size[0], socs)
    return float(MARGIN * heat / (cell.mass * cell.specific_heat) + longer)
