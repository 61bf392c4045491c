"""The log of a load or a profile may show a cell beyond a limit that the simulated cell keeps."""

from collections.abc import Iterator
from dataclasses import replace
from functools import reduce

import numpy as np

from kinetics.electrochemistry.handover import LoadedSolution
from kinetics.load import CircuitDelivery
from kinetics.solution import Solution
from scenarios.tables.logs.provenance import Provenance
from scenarios.verdict import assumptions
from scenarios.verdict.checks.base import Checked
from scenarios.verdict.checks.electrical import VoltageAbove, VoltageBelow
from scenarios.verdict.checks.peak import PeakTemperatureBelow
from scenarios.verdict.codes import Code
from scenarios.verdict.doubts.base import Doubt
from scenarios.verdict.doubts.exposure import HARMLESS
from scenarios.words import degrees

_CLEARLY_HOTTER = 10.0  # than the model, K
# No cell is charged above the first, and a log above the second is a pack's. V.
_OVERCHARGED, _OF_A_PACK = 4.5, 5.5
_BEYOND_FULL, _BEYOND_EMPTY = 0.1, 0.5  # of the cell's own range, V
_OVERSHOOT = 0.02  # of a cycler beyond its cut-off, V
_ADVICE = (
    "Give the surroundings and the state of charge of that log, or fit the cell to it. If that "
    "column is not of this cell, acknowledge this doubt."
)


def doubts(case: Checked, solution: Solution) -> Iterator[Doubt]:
    """As with a slip, only of the user's own case."""
    logs = case.setup.load.provenances() if case.setup.load else {}
    if ambient := case.setup.ambient_provenance:
        logs = {"ambient temperature": ambient, **logs}
    for role, log in () if case.trial else logs.items():
        of_voltage = ((True, found) for found in _of_voltages(case, solution, log))
        for applies, found in (*_of_temperatures(case, solution, log), *of_voltage):
            said = f"The table of {role} logs {found}."
            yield replace(Doubt.certain(Code.EXPOSURE_GAP, said, _ADVICE), applies=applies)


def _of_temperatures(
    case: Checked, solution: Solution, log: Provenance
) -> Iterator[tuple[np.ndarray, str]]:
    """The rows concerned, since a profile may be solved as a batch, and the words for the first."""
    if log.peak is None:
        return
    peak = solution.events["peak"].temperature
    charged = case.setup.load.while_charging(log)[1] if case.setup.load else None
    limits = [each.limit for each in case.all_checks() if isinstance(each, PeakTemperatureBelow)]
    model = f"the simulated cell peaks at {degrees(peak[0])}"
    # In a profile, a thermometer on the surface may lead the model's cell up to the air.
    airs = case.stated_temperatures() if log == case.setup.ambient_provenance else []
    explained = reduce(np.maximum, airs, peak)
    is_hot = (log.peak >= HARMLESS) & (log.peak > explained + _CLEARLY_HOTTER)
    for limit in limits:
        is_hot = is_hot | ((peak < limit) & (limit <= log.peak))
    yield is_hot, f"a temperature of {degrees(log.peak)}, but {model}"
    if charged and (limit := assumptions.hottest_charge(case.cell)) < charged:
        yield (
            ~is_hot & (peak <= limit),
            f"a charge at {degrees(charged)}, above the {degrees(limit)} up to which the cell may "
            f"be charged, but {model}",
        )


def _of_voltages(case: Checked, solution: Solution, log: Provenance) -> Iterator[str]:
    low, high, delivery = log.lowest_voltage, log.highest_voltage, solution.delivery
    if low is None or high is None or not delivery:
        return
    if high > _OF_A_PACK:
        if not isinstance(delivery, CircuitDelivery):
            return
        low, high = (each / delivery.duty.wiring.series for each in (low, high))
    if high > _OF_A_PACK or high < _OVERCHARGED / 2:  # of another pack
        return
    checks, least, most = case.all_checks(), delivery.lowest_voltage, delivery.highest_voltage
    empty, full = _voltage_range(case, solution)
    charges = delivery.demand.values.min() < 0
    tops = [min(_OVERCHARGED, full + _BEYOND_FULL) if charges else _OVERCHARGED]
    tops += [each.limit for each in checks if isinstance(each, VoltageBelow)]
    floors = [each.limit for each in checks if isinstance(each, VoltageAbove)]
    floors.append(empty - _BEYOND_EMPTY)
    if any(most <= top + _OVERSHOOT < high for top in tops):
        yield f"{high:.2f} V for a cell, but the simulated one reaches {most:.2f} V"
    if any(low < floor - _OVERSHOOT <= least for floor in floors):
        yield f"{low:.2f} V for a cell, but the simulated one falls to {least:.2f} V"


def _voltage_range(case: Checked, solution: Solution) -> tuple[float, float]:
    if isinstance(solution, LoadedSolution):
        return solution.run.cut_offs
    return case.cell.circuit_or_estimate().voltage_range()
