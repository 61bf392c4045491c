"""Values of a cell's gas, a room or a check on gas that look like a slip of unit."""

import math
from collections.abc import Iterator

from kinetics.solution import Solution
from scenarios.cells.cell import Cell
from scenarios.cells.classes.gas import FAMILIES, family_of, recorded_gas
from scenarios.cells.classes.vent_gas import VentGas
from scenarios.cells.soc_tables import tables_in
from scenarios.verdict.assumptions import assumed_burst_time, stated_burst_time
from scenarios.verdict.codes import Code
from scenarios.verdict.doubts.base import Doubt
from scenarios.verdict.doubts.chemistry import contradiction
from scenarios.verdict.doubts.slips import Usual
from scenarios.verdict.subject import Subject
from scenarios.words import litres, percent

# A flow in m³/h that is written as m³/s gives at least twice this.
MOST_AIR_CHANGES = 1800.0
_AIR_CHANGES = Usual(high=MOST_AIR_CHANGES, unit="changes an hour")
_ROOM = Usual(high=20_000.0, unit="m³")  # no larger one is well mixed
_LEVEL = Usual(0.005, unit="%")
# Full cells give from 15 to 200 L/kg, and their gas burns from 4 to 10 %.
_LEAST_VOLUME, _LFL = 4e-3, Usual(high=0.2, unit="%")
_MOST_OF_THE_MASS = 0.8
_DEVIATIONS = 3.0  # of its class's spread, by which a cell's volume may be below the typical one
_TWICE = 2.0  # a measured LFL over the computed one, or a volume over that with more charge
_LEAST_CARBON_MONOXIDE = 0.005  # in the gas of a charged cell
_SLOWEST_RELEASE = 20.0  # times the assumed burst's time
DANGEROUS_CARBON_MONOXIDE = 1200e-6  # immediately, to life or health (second-hand)
_MOST_CARBON_MONOXIDE = 5000e-6
_OWN_CLASS = (
    "Name the cell's own chemistry, or give the gas from its UL 9540A report. If the chemistry is "
    "right, acknowledge this doubt."
)


def slips(case: Subject, solution: Solution, speed_matters: bool) -> Iterator[Doubt]:
    """For a single case that has a check on gas."""
    room, gas, code = case.room, case.vent_gas(), Code.IMPLAUSIBLE_SCENARIO
    assert room
    yield _ROOM.doubt(code, "The room's volume", room.volume)
    yield _AIR_CHANGES.doubt(code, "The ventilation", 3600 * room.ventilation / room.volume)
    if room.detector:
        yield _LEVEL.doubt(code, "The detector's share of the LFL", room.detector.level)
    if gas is None:
        return
    cell, code = case.cell, Code.IMPLAUSIBLE_BODY
    stated = stated_burst_time(cell)
    # The class gives what the cell leaves out, and the time of its burst.
    uses_class = gas.is_uncertain or (speed_matters and not stated and cell.chemistry() == "lfp")
    if uses_class and (said := contradiction(cell, solution)):
        yield Doubt.certain(code, said, _OWN_CLASS)
    if stated and speed_matters:
        usual = Usual(high=round(_SLOWEST_RELEASE * assumed_burst_time(cell)), unit="s")
        yield usual.doubt(code, "The release time of this cell's gas", stated)
    charge = _charge(case)
    if gas.volume < _LEAST_VOLUME * cell.mass * max(charge, 0.1):
        message = (
            f"The cell's gas is {litres(gas.volume)}, but a charged cell of its mass seldom gives "
            f"less than {litres(_LEAST_VOLUME * cell.mass)}."
        )
        yield Doubt.certain(code, message)
    else:
        yield from (Doubt.certain(code, said) for said in _of_the_volume(cell, gas, charge))
    if (mass := gas.volume * gas.mixture.density) > _MOST_OF_THE_MASS * cell.mass:
        message = f"The cell's gas weighs {1e3 * mass:.4g} g, and the cell {1e3 * cell.mass:.4g} g."
        yield Doubt.certain(code, message)
    if charge >= 0.5 and not gas.mixture.heat_of_combustion:
        yield Doubt.certain(code, "The cell's gas holds no fuel, but that of a charged cell does.")
    elif charge >= 0.5 and gas.lfl > _LFL.high:
        yield _LFL.doubt(code, "The lower flammability limit of the cell's gas", gas.lfl)
    else:
        yield from (Doubt.certain(code, said) for said in _of_a_measured_lfl(cell, gas, charge))


def _charge(case: Subject) -> float:
    valid = case.cell.valid_range
    return float(min(max(case.highest_soc(), valid.min_soc), valid.max_soc))


def _of_the_volume(cell: Cell, gas: VentGas, charge: float) -> Iterator[str]:
    if not cell.gas or (given := cell.gas.volume) is None:
        return
    if (chemistry := cell.chemistry()) and (capacity := cell.capacity()):
        family, typical = family_of(chemistry), recorded_gas()
        usual = typical.volume(family, capacity, charge)
        if gas.volume < (least := usual * math.exp(-_DEVIATIONS * typical.volume_sd)):
            yield (
                f"The cell's gas is {litres(gas.volume)}, but {FAMILIES[family]} cells of its "
                f"capacity typically give {litres(usual)}, and seldom less than {litres(least)}."
            )
    for table in tables_in(given):
        most, soc = max((float(table.at(s)), s) for s in (*table.socs, charge) if s <= charge)
        if most > _TWICE * gas.volume:
            yield (
                f"The cell's gas falls from {litres(most)} at {percent(soc)} SOC to "
                f"{litres(gas.volume)} at {percent(charge)}, but a fuller cell gives more."
            )


def _of_a_measured_lfl(cell: Cell, gas: VentGas, charge: float) -> Iterator[str]:
    if not cell.gas or cell.gas.lfl is None:
        return
    most, source = _TWICE * gas.mixture.lfl, "its composition gives"
    if not cell.gas.composition:
        most *= math.exp(recorded_gas().lfl_spread(family_of(cell.chemistry() or ""), charge))
        source = "a typical vent gas has"
    if gas.lfl > most:
        yield (
            f"The measured lower flammability limit is {percent(gas.lfl)}, but {source} "
            f"{100 * gas.mixture.lfl:.3g} %."
        )


def of_carbon_monoxide(case: Subject, limit: float) -> Iterator[Doubt]:
    gas = case.vent_gas()
    if gas and _charge(case) >= 0.5 and gas.carbon_monoxide < _LEAST_CARBON_MONOXIDE:
        message = (
            f"The cell's gas holds {100 * gas.carbon_monoxide:.3g} % carbon monoxide, but that of "
            f"a charged cell seldom holds less than {100 * _LEAST_CARBON_MONOXIDE:g} %."
        )
        yield Doubt.certain(Code.IMPLAUSIBLE_BODY, message)
    yield Doubt(
        Code.IMPLAUSIBLE_SCENARIO,
        limit > _MOST_CARBON_MONOXIDE,
        lambda: (
            f"The limit on carbon monoxide is {1e6 * limit:,.0f} ppm, but 1,200 ppm is "
            "immediately dangerous to life."
        ),
    )
