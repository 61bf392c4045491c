"""The unknown resistances of a circuit that is taken beyond what was measured."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

from kinetics.load import CircuitDelivery, Control
from kinetics.solution import Solution
from scenarios.cells.electrical.estimate import RESISTANCE_FACTOR
from scenarios.verdict import assumptions
from scenarios.verdict.checks.base import Checked
from scenarios.verdict.codes import Code
from scenarios.verdict.doubts.load import first_fuse_current, fuse_barely_opens, measured_current
from scenarios.verdict.variant import Variant, harshest, with_cell
from scenarios.words import degrees

SOC_MARGIN = 0.05  # by which a load may leave the circuit's tables
# A variant that moves less than this share of the case's charge was stopped by its cut-off.
_CARRIED, _HALVINGS = 0.7, 5

_Case = TypeVar("_Case", bound=Checked)


def variants(case: _Case, solution: Solution) -> Iterator[Variant[_Case]]:
    """A cut-off that comes sooner with more resistance would do so in the real cell too."""
    delivery = solution.delivery
    if not (isinstance(delivery, CircuitDelivery) and delivery.throughput):
        return
    if (circuit := case.cell.circuit) is None:
        yield from _of_an_estimate(case)
        return
    pack, case = delivery.pack, case.on_trial(excused=frozenset({Code.LOAD_CUT_SHORT}))
    low, own = circuit.temperature_range()[0], circuit.activation_energy

    def in_the_cold(energy: float) -> Variant[_Case]:
        return Variant(
            Code.UNKNOWN_RESISTANCE,
            f"A cell carries current at {degrees(pack['coldest'])}, but its resistances were "
            f"measured only down to {degrees(low)}.",
            f"If their activation energy in the cold is {energy / 1e3:.3g} kJ/mol",
            _with_circuit(case, activation_energy=energy),
        )

    energies = [each for each in assumptions.COLD_ACTIVATION_ENERGIES if each > own]
    if pack["coldest"] < low - 0.5 and energies:
        yield from (tried := list(_climbing(in_the_cold, own, energies, delivery.throughput)))
        case = harshest(tried).case
    (first, last), known = circuit.soc_range(), measured_current(circuit)
    if max(first - pack["lowest_soc"], min(pack["highest_soc"], 1.0) - last) > SOC_MARGIN:
        factor = assumptions.SOC_FACTOR
        beyond = (
            f"The load goes outside the circuit's tables, which cover {100 * first:.0f} % to "
            f"{100 * last:.0f} % SOC."
        )
    elif pack["peak_current"] > 1.02 * known:
        factor = assumptions.CURRENT_FACTOR
        beyond = f"A cell carries {pack['peak_current']:.3g} A, beyond the circuit's {known:.3g} A."
    else:
        return

    def times(each: float) -> Variant[_Case]:
        changed = _with_circuit(case, resistance_factor=circuit.resistance_factor * each)
        assumed = f"With {each:.2g} times its resistances"
        return Variant(Code.UNKNOWN_RESISTANCE, beyond, assumed, changed)

    if delivery.demand.control == Control.RESISTANCE:
        yield times(1 / factor)
    yield from _climbing(times, 1.0, [factor**0.5, factor], delivery.throughput)


def fuse_holding(case: _Case, solution: Solution) -> Iterator[Variant[_Case]]:
    """A standard that states no resistance has already sought the one at which the fuse holds."""
    delivery, devices = solution.delivery, case.cell.protection
    if not (isinstance(delivery, CircuitDelivery) and devices and fuse_barely_opens(delivery)):
        return
    if case.setup.kind == "standard" and case.stated_values().get("scenario.resistance") is None:
        return
    others = devices.model_copy(update={"fuse": None}) if devices.ptc or devices.cid else None
    yield Variant(
        Code.UNKNOWN_RESISTANCE,
        f"The fuse opens at only {first_fuse_current(delivery):.3g} A, under twice its rated "
        f"current of {delivery.duty.devices.fuse_current:g} A, so a real one may hold.",
        "If it does",
        with_cell(case, protection=others),
        advice="Choose a fuse whose rated current is at most half the current of the short.",
    )


def _of_an_estimate(case: _Case) -> Iterator[Variant[_Case]]:
    for factor in (1 / RESISTANCE_FACTOR, RESISTANCE_FACTOR):
        yield Variant(
            Code.UNKNOWN_RESISTANCE,
            "The cell has no equivalent circuit, so its resistance is an estimate.",
            f"With {factor:.2g} times that resistance",
            _with_circuit(case, resistance_factor=factor),
        )


def _climbing(
    variant_at: Callable[[float], Variant[_Case]], own: float, values: Sequence[float], moved: float
) -> Iterator[Variant[_Case]]:
    """One that is cut off early makes little heat, so the last to carry the load is sought too."""

    def carries(variant: Variant[_Case]) -> bool:
        delivery = variant.solution.delivery
        return bool(delivery and delivery.throughput >= _CARRIED * moved)

    carried, stopped = own, None
    for value in values:
        yield (variant := variant_at(value))
        if stopped is None:
            carried, stopped = (value, None) if carries(variant) else (carried, value)
    if stopped is None:
        return
    for _ in range(_HALVINGS):
        yield (variant := variant_at(middle := (carried + stopped) / 2))
        carried, stopped = (middle, stopped) if carries(variant) else (carried, middle)


def _with_circuit(case: _Case, **changes: Any) -> _Case:
    return with_cell(case, circuit=case.cell.circuit_or_estimate().model_copy(update=changes))
