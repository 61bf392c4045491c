"""What a result says of the gas in sentences. No pass may read as "no explosion"."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from kinetics.gas.mixture import SPECIES, UNNAMED
from kinetics.gas.release import MOST_BEFORE_RUNAWAY
from kinetics.solution import Solution
from scenarios.case import Case
from scenarios.cells.classes.datasheet import CHEMISTRIES
from scenarios.cells.classes.gas import FAMILIES, family_of, recorded_gas
from scenarios.cells.soc_tables import tables_in
from scenarios.cells.vent.room import Room
from scenarios.screening.gas import figures
from scenarios.screening.gas.figures import Venting
from scenarios.verdict.checks import vapour
from scenarios.verdict.checks.gas import (
    USUAL_SHARE_OF_LFL,
    CarbonMonoxideBelow,
    GasBelowLfl,
    passes_regardless,
)
from scenarios.verdict.doubts.gas import DANGEROUS_CARBON_MONOXIDE
from scenarios.verdict.room_air import RoomAir
from scenarios.words import carbon_monoxide, litres, percent, share_of_lfl, time_span

LEFT_OUT = (
    "The room is taken to be well mixed. Solvent vapour and layering are left out of its limit, "
    "so gas can still burn near the vent or under the ceiling, and an explosion is not ruled out."
)
_NO_FLAMES = "Flames are left out, and a fire would heat the other cells more than shown."


@dataclass
class GasSummary:
    """What the gas adds to a result. `of_a_pass` joins the reasons of one."""

    details: dict[str, Any] = field(default_factory=dict)
    trace: dict[str, np.ndarray] = field(default_factory=dict)
    conditions: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    of_a_pass: list[str] = field(default_factory=list)


def summarise_gas(case: Case, solution: Solution, times: np.ndarray | None = None) -> GasSummary:
    """Given the `times` of the result's trace, it has the trace's columns too."""
    if not figures.concerns_gas(case, solution):
        return GasSummary()
    conditions = [_room_in_words(case.room)] if case.room else []
    if (venting := Venting.of(case, solution)) is None:
        return _of_an_unknown_gas(case, solution, conditions)
    found = figures.details(venting)
    found = {"summary": _what_comes_out(venting), **found, "basis": list(_basis(venting))}
    return GasSummary(
        {"gas": found},
        {} if times is None else figures.trace(venting, times),
        conditions,
        list(_warnings(venting, found)),
        list(_of_a_pass(venting, found)),
    )


def _of_an_unknown_gas(case: Case, solution: Solution, conditions: list[str]) -> GasSummary:
    typical, mass = recorded_gas(), case.cell.mass
    volumes = [
        typical.volume(family_of(name), mass * kind.specific_energy / kind.voltage, 1.0)
        for name, kind in CHEMISTRIES.items()
    ]
    summary = (
        "The cell states neither its gas nor a class that would give it. In a runaway, a charged "
        f"cell of its mass typically gives {litres(min(volumes))} to {litres(max(volumes))} of "
        "flammable and toxic gas."
    )
    unknown = dict.fromkeys(("volume_l", "lfl_percent", "peak_concentration_percent"))
    found = GasSummary({"gas": {"summary": summary, **unknown}}, conditions=conditions)
    if case.setup.cell_count > 1 and solution.events["runaway"].occurred[0]:
        found.warnings.append(
            f"The vent gas could burn as soon as the first cell runs away. {_NO_FLAMES}"
        )
    if case.room and not case.follows_gas:
        found.warnings.append("The room is not evaluated, because the cell's gas is not known.")
    return found


def _room_in_words(room: Room) -> str:
    def flow(value: float) -> str:
        return f"{value:.4g} m³/s of fresh air ({3600 * value / room.volume:.3g} changes an hour)"

    start = f"The gas enters a well-mixed room of {room.volume:,.6g} m³"
    if not room.ventilation:
        return f"{start}, with no ventilation."
    if not (detector := room.detector):
        return f"{start}, with {flow(room.ventilation)}."
    before = flow(detector.standby_ventilation) if detector.standby_ventilation else "none"
    return (
        f"{start}. A detector starts {flow(room.ventilation)} {time_span(detector.delay)} after "
        f"the gas reaches {percent(detector.level)} of its LFL. Until then there is {before}."
    )


def _what_comes_out(venting: Venting) -> str:
    gas, single = venting.gas, venting.case.setup.cell_count == 1
    main = sorted(gas.mixture.shares.items(), key=lambda item: -item[1])[:3]
    made_of = ", ".join(f"{100 * share:.0f} % {SPECIES[key].name}" for key, share in main)
    if _has_no_composition(venting):
        made_of = "of unknown composition"
    if venting.volume:
        said = f"The {'cell gives' if single else 'cells give'} {litres(venting.volume)} of gas"
    else:
        said = f"No gas is released. In a runaway, a cell would give {litres(gas.volume)}"
    if gas.lfl >= 1:
        return f"{said} ({made_of}), which cannot burn in air."
    air = _cubic_metres((venting.volume or gas.volume) / gas.lfl)
    return (
        f"{said} ({made_of}), enough to make {air} "
        f"of air flammable at its lower flammability limit (LFL) of {100 * gas.lfl:.3g} %."
    )


def _has_no_composition(venting: Venting) -> bool:
    return venting.given.composition is None and not venting.case.cell.chemistry()


def _cubic_metres(volume: float) -> str:
    return f"{float(f'{volume:.3g}'):,.12g} m³" if volume >= 1 else litres(volume)


def _basis(venting: Venting) -> Iterator[str]:
    """Where each figure comes from, and which are not validated."""
    case, given, typical = venting.case, venting.given, recorded_gas()
    family = FAMILIES[family_of(case.cell.chemistry() or "")]
    if given.volume is None:
        yield (
            f"The volume is typical of {family} cells. It rests on {typical.volume_papers} "
            "papers (second-hand), and makes differ widely."
        )
    elif case.highest_soc() < 1 and not tables_in(case.cell.gas):
        yield "The cell's gas is given for one state of charge, and is used here unchanged."
    if _has_no_composition(venting):
        yield (
            f"The composition is not known. That of {family} cells stands in for the mass, the "
            "heat, the pressures and the exports, and the room is judged by the given LFL."
        )
    elif given.composition is None:
        yield (
            f"The composition is typical of {family} cells, from the analyses in "
            f"{typical.composition_papers} papers (second-hand)."
        )
    if unnamed := venting.gas.mixture.unnamed:
        yield f"The unnamed {percent(unnamed)} of the gas counts as {SPECIES[UNNAMED].name}."
    if given.lfl is None:
        yield "The LFL follows from the composition by Le Chatelier's rule."
    yield (
        f"At most {100 * MOST_BEFORE_RUNAWAY:g} % of a cell's gas is taken to leave before its "
        "runaway. The rate of release, the room's concentration, the pressures and a computed "
        "burning velocity are not validated against measurements. Solvent vapour is left out."
    )


def _warnings(venting: Venting, found: dict[str, Any]) -> Iterator[str]:
    case, gas, room = venting.case, venting.gas, venting.case.room
    if case.setup.cell_count > 1 and venting.burnt and gas.lfl < 1:
        heat = 1e6 * found["heat_of_combustion_mj"]
        yield (
            "The vent gas could burn as soon as it is released: its "
            f"{litres(venting.volume)} would release {heat / 1e6:.3g} MJ, beside the "
            f"{venting.history.heat[-1] / 1e6:.3g} MJ of the runaway itself. {_NO_FLAMES}"
        )
    if venting.given.volume is not None and venting.burnt and venting.mass > venting.mass_lost:
        yield (
            f"The gas weighs {1e3 * venting.mass:.3g} g, but the vent block lets only "
            f"{1e3 * venting.mass_lost:.3g} g leave. Check the gas's volume and the ejecta."
        )
    if not (room and venting.air):
        return
    if room.detector and room.ventilation:
        limits = [check.limit for check in case.all_checks() if isinstance(check, GasBelowLfl)]
        if room.detector.level >= min(limits, default=math.inf):
            yield "The detector's level is not below the limit, so its fan starts too late to help."
        elif venting.volume and math.isinf(venting.air.fan_start):
            yield "The gas never reaches the detector's level, so the fan does not start."
    if unchecked := _unchecked(venting):
        yield unchecked
    monoxide = venting.air.peak * gas.carbon_monoxide
    is_checked = any(isinstance(check, CarbonMonoxideBelow) for check in case.all_checks())
    if monoxide >= DANGEROUS_CARBON_MONOXIDE and not is_checked:
        yield (
            f"The carbon monoxide in the room reaches {1e6 * monoxide:,.0f} ppm, and 1,200 ppm is "
            "immediately dangerous to life. The check co_below sets a limit on it."
        )


def _unchecked(venting: Venting) -> str | None:
    assert venting.air
    share = venting.air.peak / venting.gas.lfl
    is_checked = any(isinstance(check, GasBelowLfl) for check in venting.case.all_checks())
    if is_checked or share < USUAL_SHARE_OF_LFL:
        return None
    return (
        f"The room reaches {share_of_lfl(share)}, which no check of this case forbids. "
        "Add the check gas_below_lfl."
    )


def _of_a_pass(venting: Venting, found: dict[str, Any]) -> Iterator[str]:
    if not venting.air:
        return
    if unchecked := _unchecked(venting):
        yield unchecked
    if venting.case.follows_gas:
        checks = venting.case.all_checks()
        if venting.burnt:
            reached = {
                GasBelowLfl: share_of_lfl(found["burst_peak_share_of_lfl_percent"] / 100),
                CarbonMonoxideBelow: carbon_monoxide(found["burst_peak_carbon_monoxide_ppm"] / 1e6),
            }
            asked = (said for kind, said in reached.items() if kind in map(type, checks))
            yield (
                f"The pass also holds if a runaway gives its gas in a burst of "
                f"{time_span(found['burst_time_s'])} ({found['burst_time_origin']}), which brings "
                f"the room to {' and '.join(asked)}."
            )
        assert venting.case.room
        run = RoomAir(venting.case, venting.solution, venting.gas, venting.case.room)
        if GasBelowLfl in map(type, checks) and (boiled := vapour.boiled_off(run)):
            yield (
                f"The limit does not count {litres(boiled)} of solvent vapour that can boil off. "
                f"With it, the room could reach {share_of_lfl(vapour.share_of_lfl(run))}."
            )
        if passes_regardless(venting.case):
            yield (
                "The room would hold all the gas of every cell at once, so the pass holds whether "
                "or not a cell runs away."
            )
        yield LEFT_OUT
        if (pressure := found["pooled_pressure_bar"]) >= 0.001:
            yield (
                f"If the gas that the room holds at its peak pooled and burnt, it would raise the "
                f"pressure of a sealed room by {pressure:.2g} bar."
            )
