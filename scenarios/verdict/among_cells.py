"""The unknowns of a stack or a module: stored energy, ejecta, scatter and the cooling of edges."""

from collections.abc import Iterator
from itertools import product
from typing import Any, TypeVar, cast

import numpy as np

from kinetics.solution import Solution
from scenarios.cells.cell import Cell, Short
from scenarios.cells.electrical.circuit_tables import numbers_of
from scenarios.cells.library import expanded
from scenarios.cells.vent import Ejecta, Vent
from scenarios.inputs import paths
from scenarios.inputs.schema import parse
from scenarios.verdict import assumptions
from scenarios.verdict.checks.base import Checked
from scenarios.verdict.checks.propagation import order_of_runaway
from scenarios.verdict.codes import Code
from scenarios.verdict.convergence import fails
from scenarios.verdict.doubts.mesh import Meshing
from scenarios.verdict.judging import objection
from scenarios.verdict.subject import Subject
from scenarios.verdict.variant import Variant, harshest, severity, with_cell
from scenarios.words import degrees, percent

LOWER_SOCS = (0.25, 0.5, 0.75)
# A sample's heater is left on for so many seconds, and then doubled in power at most twice.
LONGEST_WAIT, MOST_HEATINGS = 86400.0, 3
# A vent that the air inside opens as the cell warms, and that takes no heat from the cell.
_OPEN_WHEN_WARM = {"burst_pressure": "1.2 bar", "headspace": "1 mL", "electrolyte_mass": "0 g"}
_DECISIVE = ", and the verdict depends on it."

_Case = TypeVar("_Case", bound=Checked)


def variants(case: _Case, solution: Solution) -> Iterator[Variant[_Case]]:
    """Each unknown is tried on top of the harshest variant of the one before."""
    for unknown in (_vent, _stored_energy):
        yield from (tried := list(unknown(case, solution)))
        if tried:
            worst = harshest(tried)
            case, solution = worst.case, worst.solution


def heated_on(case: _Case, solution: Solution) -> _Case | None:
    """For a sample whose heater has set off no cell yet, the test as a laboratory would go on.

    It first waits, since a slow trigger warms the neighbours the most. Only if that sets off
    nothing, and leaves the other cells within their range, does it turn the power up.
    """
    heating, stated, cells = case.setup.heating, case.stated_values(), solution.cells
    if not (heating and cells and solution.solved[0]) or np.isfinite(heating.until_time):
        return None
    if case.setup.load or solution.events["runaway"].occurred[0] or fails(case, solution):
        return None
    if stated["scenario.duration"] < LONGEST_WAIT:
        return cast(_Case, paths.replace(cast(Any, case), "scenario.duration", LONGEST_WAIT))
    if np.sort(cells.events["peak"].temperature)[-2] > assumptions.ceiling(case.cell):
        return None
    return cast(_Case, paths.replace(cast(Any, case), "scenario.trigger.power", 2 * heating.power))


def pass_warnings(case: Checked, solution: Solution) -> Iterator[str]:
    if (place := case.setup.trigger_cell) and case.setup.cell_count > 2:
        yield (
            f"Only cell {place} was triggered, and a runaway in another may spread more easily. "
            "To try them all, give the trigger cell: worst."
        )
    tried = next(_stored_energy(case, solution), None)
    if tried and tried.code == Code.UNKNOWN_STORED_ENERGY and (short := tried.case.cell.short):
        yield (
            f"{tried.unknown.removesuffix(_DECISIVE)}. The case also passes if each cell that gets "
            f"hot enough quickly releases {short.energy / 3600:.3g} Wh, but that is assumed, and "
            "is left out of these figures."
        )
    if _ejects_among_cells(case, solution):
        yield from _lower_soc_warnings(case, solution)
    elif _burns_among_cells(case, solution) and not _states_ejecta(case):
        yield (
            "The cell has no ejecta block, so hot gas and ejecta are left out of these figures. "
            f"The case also passes if an assumed {percent(assumptions.EJECTED_HEAT)} of the "
            "cell's heat is ejected."
        )


def _lower_soc_warnings(case: Checked, solution: Solution) -> Iterator[str]:
    """A cell that holds less charge ejects less, and so may keep more of its heat."""
    for soc in LOWER_SOCS:
        if case.cell.valid_range.min_soc <= soc < case.soc - 0.05:
            lower = case.model_copy(update={"soc": soc}).on_trial()
            there = lower.simulate()
            if there.events["runaway"].occurred[0] and severity(there) > severity(solution):
                fate = "does not pass" if objection(lower, there) else "still passes"
                yield (
                    f"A lower state of charge is the worse case: at {percent(soc)} SOC less of "
                    f"the heat is ejected, and the neighbours get hotter. The case {fate} there."
                )
                return


def _vent(case: _Case, solution: Solution) -> Iterator[Variant[_Case]]:
    if case.cell.vent and not case.venting and _burns_among_cells(case, solution):
        yield Variant(
            Code.UNKNOWN_EJECTA,
            "The case keeps its cells sealed, but a real cell vents when it runs away.",
            "With the vent",
            case.model_copy(update={"venting": True}),
            advice="Leave venting on, or confirm the result in a propagation test.",
            has_own_scatter=True,
        )


def _stored_energy(case: _Case, solution: Solution) -> Iterator[Variant[_Case]]:
    """A single cell's values are taken to describe it up to its ceiling, short and all."""
    cell, runaway = case.cell, solution.events["runaway"]
    if case.setup.cell_count == 1 or not solution.cells:
        return
    # Values that are known to hold up to a ceiling show that no short sets in below it.
    known = cell.valid_range.max_temperature
    trigger = assumptions.separator_failure(cell) if known is None else known
    if runaway.occurred[0]:  # a ceiling above the runaway must not keep its energy back
        trigger = min(trigger, max(runaway.temperature[0], assumptions.CEILING))
    elif cell.short or solution.events["peak"].temperature[0] < trigger:
        return
    own, valid = cell.at_charge(1.0).short, cell.valid_range
    held = assumptions.MOST_SPECIFIC_ENERGY * cell.mass
    least = assumptions.TOKEN_SPECIFIC_ENERGY * cell.mass
    if circuit := cell.circuit:
        held = circuit.capacity * float(np.mean(numbers_of(circuit.open_circuit_voltage)))
        least = 0.8 * held
    stated, unknown = cell.at_charge(case.highest_soc()).short, "The cell states no stored energy"
    energy = max(held * max(case.highest_soc(), valid.min_soc), case.setup.trigger_energy)
    if own and stated:
        fired = solution.cells.events["short"].occurred[order_of_runaway(solution)[0]]
        trigger = own.trigger_temperature if fired else min(trigger, own.trigger_temperature)
        if _has_its_class_short(cell):  # whose size and speed the class's scatter covers
            if not fired:
                yield _sooner_short(case, stated, trigger)
            return
        if own.energy < least * valid.max_soc:
            unknown = "The cell states less stored energy than a cell of its size holds"
        elif not fired or stated.time_constant > assumptions.slowest_short(cell):
            unknown, energy = "The cell's short sets in too late or too slowly", stated.energy
        else:
            return
    # A sooner short sets off a neighbour more easily, and a later one starts from more heat. A
    # slower one loses less to the surroundings, so no one short is always the harshest.
    triggers, times = {trigger}, assumptions.SHORT_TIME_CONSTANTS[:1]
    if runaway.occurred[0]:
        triggers.add(min(trigger, assumptions.separator_failure(cell)))
        times = assumptions.SHORT_TIME_CONSTANTS
    for start, time in product(sorted(triggers, reverse=True), times):
        short = Short.model_construct(trigger_temperature=start, energy=energy, time_constant=time)
        yield Variant(
            Code.UNKNOWN_STORED_ENERGY,
            f"{unknown}{_DECISIVE}",
            f"With {energy / 3600:.3g} Wh released from {degrees(start)} in {time:g} s",
            with_cell(case, short=short),
        )


def _has_its_class_short(cell: Cell) -> bool:
    """A key that was given in part still counts as estimated, so the values are compared."""
    if not (cell.datasheet and cell.is_estimated("short")):
        return False
    body = {key: value for key, value in cell.resolved().items() if key in ("shape", "mass")}
    given = {key: value for key, value in body.items() if not cell.is_estimated(key)}
    of_the_class = parse(Cell, expanded({"datasheet": cell.datasheet.resolved(), **given}))
    own, usual = cell.at_charge(1.0).short, of_the_class.at_charge(1.0).short
    assert own
    assert usual
    sets_in = own.trigger_temperature < usual.trigger_temperature + 1
    sets_in = sets_in and (own.hot_share or 0.0) <= 1.01 * (usual.hot_share or 0.0)
    is_as_fast = own.time_constant < 1.01 * usual.time_constant
    return bool(sets_in and is_as_fast and own.energy > 0.99 * usual.energy)


def _sooner_short(case: _Case, short: Short, start: float) -> Variant[_Case]:
    sooner = short.model_copy(update={"trigger_temperature": start, "hot_share": None})
    return Variant(
        Code.CELL_UNCERTAINTY,
        "The first cell runs away without a short, which a real cell of its class may have.",
        f"With the short from {degrees(start)}",
        with_cell(case, short=sooner),
    )


def lacks_ejecta(case: Subject, solution: Solution) -> bool:
    return _burns_among_cells(case, solution) and not _states_ejecta(case)


def assumed_ejecta(case: _Case, solution: Solution) -> Variant[_Case]:
    """A cell that states no ejecta still has them. The `solution` lends its mesh."""
    if isinstance(mesh := solution.meshing, Meshing):
        case = case.on_trial(volumes=min(mesh.volumes, mesh.checked_with or mesh.volumes))
    mass, heat = assumptions.EJECTED_MASS, assumptions.EJECTED_HEAT
    ejecta = parse(Ejecta, {"mass_fraction": mass, "heat_fraction": heat, "onset_rate": "1 K/s"})
    vent = (case.cell.vent or parse(Vent, _OPEN_WHEN_WARM)).model_copy(update={"ejecta": ejecta})
    return Variant(
        Code.UNKNOWN_EJECTA,
        "The cell states no ejecta, but those of a real cell heat the others.",
        f"With {percent(heat)} of its heat ejected",
        with_cell(case, vent=vent).model_copy(update={"venting": True}),
        has_own_scatter=True,
    )


def _states_ejecta(case: Subject) -> bool:
    return bool(case.cell.vent and case.cell.vent.ejecta)


def _ejects_among_cells(case: Subject, solution: Solution) -> bool:
    return bool(case.setup.cell_count > 1 and solution.totals["heat_in_ejecta"][0] > 0)


def _burns_among_cells(case: Subject, solution: Solution) -> bool:
    return bool(case.setup.cell_count > 1 and solution.events["runaway"].occurred[0])
