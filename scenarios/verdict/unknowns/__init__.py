"""A pass must hold for every plausible value of what the case leaves unknown.

Each unknown gives variants of the case, which must pass as well. One that cannot change the verdict
so raises no doubt. The variants build on each other, so the last holds every unknown at its worst.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import takewhile
from typing import NamedTuple, TypeVar

import numpy as np

from kinetics.load import Stop
from kinetics.solution import Solution
from scenarios.cells.cell import Cell
from scenarios.cells.interior import Conductivity
from scenarios.cells.library import cell_names, library_cell
from scenarios.verdict import among_cells, assumptions
from scenarios.verdict.checks.base import Checked
from scenarios.verdict.checks.gas import passes_regardless
from scenarios.verdict.checks.peak import PeakTemperatureBelow
from scenarios.verdict.codes import Code
from scenarios.verdict.doubts.load_ending import (
    ends_early_on_purpose,
    ends_nearly_empty,
    has_lost_a_cell,
    is_cut_short,
    share_carried,
)
from scenarios.verdict.doubts.mesh import Lumping
from scenarios.verdict.judging import hotter, objection
from scenarios.verdict.subject import Subject
from scenarios.verdict.unknowns import (
    barriers,
    draws,
    edges,
    hot_spot,
    meshes,
    porous_heat,
    resistances,
    reversible_heat,
)
from scenarios.verdict.variant import Variant, harshest, lead_over, rise_of, with_cell
from scenarios.verdict.warnings import tested_by

# The most convection of an oven test, W/m²/K. More leaves a steeper gradient than the test had.
OVEN_CONVECTION = 20.0
# The gradient in a thicker cell depends too much on the oven for a fit to hold it, m.
THICKEST_TESTED = 0.022
# A fit holds the gradient in an oven down to so far below its coolest test, K.
BELOW_TESTED = 25.0
# A cell is thin up to this Biot number at the least conductivity. So many volumes then resolve it,
# unless a heater or, in a brief exposure, the air lifts its surface by more than these, K.
THIN, THIN_VOLUMES, SMOOTH, SOAKED = 1.5, 3, 50.0, 5.0
# A discharge that moves less than this share of the charge might, in a real cell, go on to it.
USUAL_DEPTH = 0.9

_Case = TypeVar("_Case", bound=Checked)
_CUT_SHORT = frozenset({Code.LOAD_CUT_SHORT})


def variants(case: _Case, solution: Solution) -> Iterator[Variant[_Case]]:
    """Those of a single case that has passed so far."""
    lead_of = partial(lead_over, own=solution)
    if coupled := porous_heat.coupled(case):
        yield from _of_the_run(case, solution)
        yield coupled
        case, solution = coupled.case, coupled.solution
    if mixing := porous_heat.with_mixing(case):
        # What needs no solve comes first.
        yield from takewhile(lambda each: each.estimate, _of_the_run(case, solution))
        bounded = hotter(solution, porous_heat.most_from_mixing(solution))
        is_spared = _passes_unsolved(mixing.case, bounded)
        yield replace(mixing, at_most_hotter=lead_of(bounded)) if is_spared else mixing
        case, solution = mixing.case, bounded if is_spared else mixing.solution
    yield from _of_the_run(case, solution)
    yield from _of_the_values(case, solution, lead_of(solution))


def _of_the_run(case: _Case, solution: Solution) -> Iterator[Variant[_Case]]:
    yield from _early_cut_off(case, solution)
    yield from meshes.variants(case, solution)


def _passes_unsolved(case: Checked, bounded: Solution) -> bool:
    """Whether a bound passes, and does so with every estimate that is added to it."""
    if bounded.events["peak"].temperature[0] >= assumptions.FIRST_VENTING:
        return False
    return objection(case, bounded) is None and all(
        each.estimate and objection(each.case, each.estimate) is None
        for each in _of_the_run(case, bounded)
    )


def _of_the_values(case: _Case, solution: Solution, lead: float) -> Iterator[Variant[_Case]]:
    """The solution's peak is `lead` above that of the user's case."""
    unchanged = worst = case.on_trial()
    last: Variant[_Case] | None = None  # the one whose case is the worst
    for unknown in (
        _rest_of_load,
        draws.variants,
        resistances.fuse_holding,
        resistances.variants,
    ):
        tried = []
        for variant in unknown(worst, solution):
            tried.append(variant)
            yield variant
        worst = (last := harshest(tried)).case if tried else worst
    among = []
    for variant in among_cells.variants(worst, solution):
        among.append(variant)
        yield variant
    if among:  # the last unknown that was tried holds those before it
        worst = (last := harshest(each for each in among if each.code == among[-1].code)).case
    for variant in edges.variants(worst, solution):
        yield variant
        last, worst = variant, variant.case
    yield from barriers.variants(worst, solution)
    yield from hot_spot.variants(worst, solution)
    yield from (tried := list(_conductivities(worst, solution, lead, alone=worst is unchanged)))
    if reversible_heat.is_unknown(case, solution):
        last = harshest(tried) if len(tried) > 1 else next(iter(tried), last)
        yield from (heated := list(reversible_heat.variants(worst, solution, last)))
        tried += heated
    if among_cells.lacks_ejecta(case, solution):
        meshed = harshest(tried) if tried else None
        yield among_cells.assumed_ejecta(
            meshed.case if meshed else worst, meshed.solution if meshed else solution
        )


class GradientBound(NamedTuple):
    """What makes a lumped cell no cooler than any point of one with a plausible conductivity."""

    heat_factor: np.ndarray  # on the reactions' heat
    offset: np.ndarray  # of every temperature, K
    needed: np.ndarray  # false where the gradient is no unknown


def gradient_bound(case: Checked, solution: Solution) -> GradientBound | None:
    lumped = solution.meshing
    if not (isinstance(lumped, Lumping) and lumped.assumed):
        return None
    return GradientBound(*_bound(lumped, lumped.biot, solution), ~_is_like_its_tests(case, lumped))


def has_gradient_bound(case: Subject) -> bool:
    """Whether a lumped cell can bound one that states its conductivity, and so spare its mesh."""
    setup = case.setup
    is_programmed = setup.set_point is not None or setup.ambient_steps > 0
    in_an_oven = is_programmed and setup.resolvable and not setup.load
    is_free = case.resolution == "auto" and not case.follows_gas
    return bool(in_an_oven and case.cell.conductivity and is_free)


def own_gradient_bound(cell: Cell, solution: Solution) -> tuple[np.ndarray, np.ndarray]:
    """The heat factor and the offset for this cell, from the `solution` of its lumped twin.

    The Biot numbers of all directions are added, since a corner is heated along each.
    """
    lumped = solution.meshing
    assert cell.conductivity
    assert isinstance(lumped, Lumping)
    shape, (across, along) = cell.shape, cell.conductivity.values()
    if shape.kind == "cylinder":
        slenderness = shape.height / shape.diameter
    else:
        slenderness = (shape.width + shape.height) / shape.thickness
    resistance = min(assumptions.CONDUCTIVITIES) * (1 / across + slenderness / along)
    return _bound(lumped, lumped.biot * resistance, solution)


def _bound(lumped: Lumping, biot: np.ndarray, solution: Solution) -> tuple[np.ndarray, np.ndarray]:
    # The middle lies Bi/2 times as far above the surface as the surface does above the air.
    return 1 + biot / 2, lumped.hot_spot + _lead(lumped, biot, solution)


def _lead(lumped: Lumping, biot: np.ndarray, solution: Solution) -> np.ndarray:
    """How far the surface leads the mean while the surroundings are hotter, K."""
    ahead = np.maximum(lumped.hottest_ambient - solution.events["peak"].temperature, 0.0)
    return ahead * biot / (3 + biot)


def _is_like_its_tests(case: Checked, lumped: Lumping) -> np.ndarray:
    """A cell that was calibrated in ovens like this one holds their gradients already."""
    tested, shape = case.cell.tested_range, case.cell.shape
    if not (tested and tested_by(case)) or case.setup.load or _has_borrowed_tests(case.cell):
        return np.zeros(1, bool)
    if any(isinstance(check, PeakTemperatureBelow) for check in case.all_checks()):
        return np.zeros(1, bool)  # no fit holds the lead of the surface while the cell warms
    hottest = tested.max_temperature or 0.0
    coolest = (tested.min_temperature or hottest) - BELOW_TESTED
    small = (shape.thickness if shape.kind == "box" else shape.diameter) <= THICKEST_TESTED
    alike = (coolest <= lumped.hottest_ambient) & (lumped.hottest_ambient <= hottest)
    return alike & (lumped.convection <= OVEN_CONVECTION) & small & (lumped.hot_spot == 0)


def _has_borrowed_tests(cell: Cell) -> bool:
    """Release 0.1.0's form left a library cell's tested range on a cell that was changed."""
    owners = [
        own for own in map(library_cell, cell_names()) if own.tested_range == cell.tested_range
    ]
    return bool(owners) and not any(
        cell.shape == own.shape and np.all(cell.mass == own.mass) and "(modified)" not in cell.name
        for own in owners
    )


def _conductivities(
    case: _Case, solution: Solution, lead: float, alone: bool
) -> Iterator[Variant[_Case]]:
    setup, lumped, at_most = case.setup, solution.meshing, None
    if case.cell.conductivity or not (setup.resolvable or setup.assembly):
        return
    values: tuple[float, ...] = assumptions.CONDUCTIVITIES
    bounded = alone and solution.delivery and not _is_charged_in_the_cold(case, solution)
    if bounded and (bound := gradient_bound(case, solution)):
        at_most = lead + float((bound.heat_factor[0] - 1) * rise_of(solution) + bound.offset[0])
    thin = isinstance(lumped, Lumping) and lumped.biot[0] <= THIN and not setup.covered_area
    if thin or setup.in_service:  # then the least conductivity is the worst
        values = values[:1]
    if thin and lumped.hot_spot[0] <= SMOOTH and _lead(lumped, lumped.biot, solution)[0] <= SOAKED:
        case = case.on_trial(volumes=THIN_VOLUMES)
    for value in values:
        given = Conductivity.model_construct(across=value, along=assumptions.CONDUCTIVITY_ALONG)
        yield Variant(
            Code.UNKNOWN_CONDUCTIVITY,
            "The cell states no conductivity, and the verdict depends on it.",
            f"With {value:g} W/m/K across its layers",
            with_cell(case, conductivity=given).model_copy(update={"resolution": "auto"}),
            at_most,
        )


def _is_charged_in_the_cold(case: Subject, solution: Solution) -> bool:
    """Then a cold face may plate lithium, which no bound on the peak shows."""
    assert solution.delivery
    coldest = min(map(np.min, case.stated_temperatures()))
    coldest = min(coldest, case.trial.air_within[1]) if case.trial else coldest
    charged = solution.delivery.demand.values.min() < 0
    return bool(charged and coldest < assumptions.coldest_charge(case.cell))


def _early_cut_off(case: _Case, solution: Solution) -> Iterator[Variant[_Case]]:
    """A harder discharge may stay cooler, only because the model reaches its cut-off sooner."""
    delivery, load = solution.delivery, case.setup.load
    if not (delivery and load and load.is_open_ended()):
        return
    is_discharge, share = delivery.stop == Stop.LOW_VOLTAGE, share_carried(delivery)
    is_early = is_discharge and case.setup.in_service and share < USUAL_DEPTH
    on_purpose = ends_early_on_purpose(load, delivery)
    is_empty = not on_purpose and ends_nearly_empty(load, delivery)
    if is_early or on_purpose or is_empty:
        depth = 1.0 if is_empty else USUAL_DEPTH
        yield Variant(
            Code.LOAD_CUT_SHORT,
            f"The cut-off ends the {'discharge' if is_discharge else 'load'} after "
            f"{100 * share:.0f} % of the charge.",
            f"If the cell goes on warming at the same rate up to {100 * depth:.0f} %",
            case.on_trial(),
            estimate=hotter(solution, rise_of(solution) * (depth / share - 1)),
        )
    if is_empty and not passes_regardless(case):
        full = Variant(
            Code.LOAD_CUT_SHORT,
            f"The cut-off ends the discharge after {100 * share:.0f} % of the charge, and the "
            "load is too much for a full cell as well.",
            "From 100 % SOC",
            case.model_copy(update={"soc": 1.0}).on_trial(),
        )
        if is_cut_short(load, full.solution) or has_lost_a_cell(full.solution):
            yield full


def _rest_of_load(case: _Case, solution: Solution) -> Iterator[Variant[_Case]]:
    still_on = solution.delivery and solution.delivery.stop == Stop.STILL_ON
    if still_on and (whole := case.to_the_end_of_the_load()):
        yield Variant(
            Code.LOAD_CUT_SHORT,
            "The load is still on when the run ends.",
            "If it goes on",
            _excused(whole),
            advice="Increase the duration to cover the whole load. Use stop_after only if the real "
            "load ends sooner.",
        )


def _excused(case: _Case) -> _Case:
    return case.on_trial(excused=_CUT_SHORT)
