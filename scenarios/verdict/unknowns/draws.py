"""Which cell of a pack gets which part of its scatter."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, TypeVar, cast

import numpy as np

from kinetics.load import OPEN_CIRCUIT, RESISTANCE, CircuitDelivery, Control, Duty, Stop
from kinetics.solution import Solution
from scenarios.inputs import paths
from scenarios.loads.charger import has_filled_a_cell
from scenarios.verdict.checks.base import Checked
from scenarios.verdict.codes import Code
from scenarios.verdict.doubts.load import measured_current
from scenarios.verdict.judging import hotter, objection
from scenarios.verdict.variant import Variant

OTHER_DRAWS, _SCATTER = 24, "scenario.wiring.scatter"

_Case = TypeVar("_Case", bound=Checked)


def variants(case: _Case, solution: Solution) -> Iterator[Variant[_Case]]:
    """Other seeds are tried unless the case passes with the most that any draw could change."""
    stated, delivery = case.stated_values(), solution.delivery
    deviations = [stated.get(f"{_SCATTER}.{key}") for key in ("capacity", "resistance", "soc")]
    if not (isinstance(delivery, CircuitDelivery) and any(deviations)):
        return
    bound, is_decisive = solution, _lead_depends_on_the_draw(delivery)
    wiring = delivery.duty.wiring
    # With one kind of scatter in one string or one group, every draw has the same currents.
    if sum(map(bool, deviations)) > 1 or 1 < wiring.branches < wiring.cells:
        uneven = _most_uneven(delivery)
        bound = replace(solution, delivery=uneven)
        is_decisive = is_decisive or _may_go_further(case, delivery, uneven)
    if not is_decisive and objection(case, hotter(bound, delivery.pack["spread"])) is None:
        return
    for seed in stated[f"{_SCATTER}.seed"] + np.arange(1, OTHER_DRAWS + 1):
        yield Variant(
            Code.CELL_UNCERTAINTY,
            "The verdict depends on how the scatter between cells is distributed over the pack.",
            f"With the seed {seed:g}",
            paths.replace(cast(Any, case), f"{_SCATTER}.seed", float(seed)),
            advice="Lower the load, improve the cooling, or match the cells more closely.",
        )


def _lead_depends_on_the_draw(delivery: CircuitDelivery) -> bool:
    """In a charge, by how much the first cell to be full leads the others in series with it."""
    duty, demand = delivery.duty, delivery.demand
    is_protected = demand.max_voltage <= demand.hold_voltage
    if is_protected or duty.wiring.series == 1 or not has_filled_a_cell(delivery):
        return False
    scattered = [np.ptp(each) > 0 for each in (duty.socs, duty.capacity_factors)]
    return all(scattered) or (any(scattered) and duty.wiring.branches > 1)


def _most_uneven(delivery: CircuitDelivery) -> CircuitDelivery:
    """An estimate of the extremes if the worst of each deviation were to meet in one cell."""
    duty, demand, trace = delivery.duty, delivery.demand, dict(delivery.trace)
    pack, branches = np.array([delivery.pack])[0], duty.wiring.branches
    capacities, resistances = duty.capacity_factors, duty.resistance_factors
    if branches > 1:
        others = (branches - 1) / branches
        ratio = max(resistances.max() / resistances.min(), capacities.max() / capacities.min())
        mean = trace["current"] / branches
        own = np.outer([1 / (1 + others * (ratio - 1)), 1 / (1 + others * (1 / ratio - 1))], mean)
        balancing = others * _balancing_current(duty, trace["time"])
        least = np.minimum(trace["lowest_cell_current"], own.min(axis=0) - balancing)
        trace["lowest_cell_current"] = least
        most = (np.abs(own) + balancing).max(initial=0.0)
        pack["peak_current"] = max(pack["peak_current"], most)
    moved = abs(delivery.last_soc - delivery.first_soc) / capacities.min()
    if delivery.last_soc < delivery.first_soc:
        pack["lowest_soc"] = min(pack["lowest_soc"], duty.socs.min() - moved)
    elif delivery.stop not in (Stop.CHARGED, Stop.HIGH_VOLTAGE):
        pack["highest_soc"] = max(pack["highest_soc"], duty.socs.max() + moved)
    volts = np.array([trace["lowest_cell_voltage"], trace["highest_cell_voltage"]])
    volts += (volts - _resting(duty, trace["soc"])) * np.ptp(resistances)
    low, high = (
        _resting(duty, pack[name]) - _resting(duty, delivery.pack[name])
        for name in ("lowest_soc", "highest_soc")
    )
    if demand.values.max() > 0 and demand.control != Control.RESISTANCE:
        lowest = max(volts.min(initial=np.inf) + low, demand.min_voltage)
        pack["lowest_voltage"] = min(pack["lowest_voltage"], lowest)
    if demand.values.min() < 0 and delivery.stop != Stop.CHARGED:
        highest = min(volts.max(initial=0.0) + high, demand.max_voltage)
        pack["highest_voltage"] = max(pack["highest_voltage"], highest)
    extremes = {name: pack[name] for name in ("highest_soc", "lowest_voltage", "highest_voltage")}
    return replace(delivery, pack=pack, trace=trace, **extremes)


def _balancing_current(duty: Duty, times: np.ndarray) -> np.ndarray:
    """Into the emptiest cell from the fullest ones, through its least series resistance."""
    volts = _resting(duty, duty.socs.max()) - _resting(duty, duty.socs.min())
    if volts <= 0:
        return np.zeros(len(times))
    ohms = duty.circuit.table[:, :, RESISTANCE].min() * duty.resistance_factors.min()
    first = volts / max(ohms + duty.wiring.connection, 1e-6)
    return first * np.exp(-times * first / (np.ptp(duty.socs) * duty.circuit.capacity))


def _resting(duty: Duty, soc: Any) -> Any:
    circuit = duty.circuit
    return np.interp(soc, circuit.socs, circuit.table[:, :, OPEN_CIRCUIT].mean(axis=0))


def _may_go_further(case: Checked, own: CircuitDelivery, uneven: CircuitDelivery) -> bool:
    """Whether another draw may blow a fuse, run empty or leave the circuit's measurements."""
    levels = [measured_current(case.cell.circuit_or_estimate()), own.duty.devices.fuse_current]
    is_above = any(own.pack["peak_current"] <= at < uneven.pack["peak_current"] for at in levels)
    return is_above or (own.stop == Stop.DONE and uneven.pack["lowest_soc"] < 0)
