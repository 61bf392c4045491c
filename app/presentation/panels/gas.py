"""The vent gas, its hazard, and the room that takes it."""

from collections.abc import Iterator, Mapping
from typing import Any

from app.case_data.screening import Screening
from app.formatting import quantity, rounded
from app.presentation.panels.panel import Panel

Keys = Mapping[str, Any]
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_ORIGINS = {
    "measured": "measured",
    "computed": "computed with Cantera",
    "bound": "a bound for any vent gas",
}


def build(screening: Screening) -> Iterator[Panel]:
    if not (gas := screening.result.get("details", {}).get("gas")):
        return
    if gas["volume_l"] is None:
        yield Panel("Vent gas", notes=[gas["summary"]])
        return
    yield Panel("Vent gas", list(_of_the_gas(gas)), notes=[gas["summary"], *gas["basis"]])
    if gas["peak_concentration_percent"] is not None:
        note = (
            "The pressures are for a sealed room in which that gas pools with just enough air and "
            "burns. Hydrogen fluoride is for a fire of the cells that run away, with no "
            "ventilation; 30 ppm is immediately dangerous to life, as is 1,200 ppm of carbon "
            "monoxide."
        )
        has_detector = "detector" in screening.case["room"]
        yield Panel("The room", list(_of_the_room(gas, has_detector)), notes=[note])


def in_brief(screening: Screening) -> list[str]:
    """For a terminal."""
    if not (gas := screening.result.get("details", {}).get("gas")):
        return []
    rows: list[tuple[str, str]] = []
    if gas["peak_concentration_percent"] is not None:
        rows = list(_of_the_room(gas, "detector" in screening.case["room"]))
    width = max((len(label) for label, _ in rows), default=0)
    return [f"Gas: {gas['summary']}", *(f"  {label:{width}}  {value}" for label, value in rows)]


def _span(ends: list[float], unit: str) -> str:
    return f"{rounded(ends[0], '', 2)} to {rounded(ends[1], unit, 2)}"


def _with_range(value: float | None, ends: list[float] | None, unit: str) -> str:
    return rounded(value, unit) + (
        f" (5th to 95th percentile of makes: {_span(ends, unit)})" if ends else ""
    )


def _of_the_gas(gas: Keys) -> Iterator[tuple[str, str]]:
    shares = sorted(gas["composition_percent"].items(), key=lambda item: -item[1])
    of_one = _with_range(gas["volume_per_cell_l"], gas["volume_per_cell_range_l"], "L")
    yield "Released, at 25 °C and 1 atm", rounded(gas["volume_l"], "L")
    yield "Of that, before a runaway", rounded(gas["before_runaway_l"], "L")
    yield "One cell in a full runaway", of_one
    yield (
        "Composition",
        ", ".join(
            f"{key.translate(_SUBSCRIPTS)}\u00a0{share:.{share < 10:d}f}\u00a0%"
            for key, share in shares
        ),
    )
    mass = rounded(gas["mass_g"], "g")
    if gas["solids_and_liquids_g"]:
        mass += f" of the {rounded(gas['cell_mass_lost_g'], 'g')} that is lost"
    yield "Mass of the gas", mass
    lfl = _with_range(gas["lfl_percent"], gas["lfl_range_percent"], "%")
    can_burn = gas["lfl_percent"] and gas["lfl_percent"] <= 100
    yield "Lower flammability limit (LFL)", lfl if can_burn else "It cannot burn"
    yield "Air that it can make flammable", rounded(gas["flammable_volume_m3"], "m³")
    yield "Heat of combustion", rounded(gas["heat_of_combustion_mj"], "MJ")
    pressure = rounded(gas["max_pressure_bar"], "bar")
    yield "Maximum pressure (gauge)", f"{pressure}, {_ORIGINS[gas['max_pressure_origin']]}"
    if velocity := gas["burning_velocity_m_per_s"]:
        yield "Burning velocity", rounded(velocity, "m/s", 2)
    if gas["hydrogen_fluoride_in_a_fire_g"][1]:
        yield "Hydrogen fluoride in a fire", _span(gas["hydrogen_fluoride_in_a_fire_g"], "g")


def _of_the_room(gas: Keys, has_detector: bool) -> Iterator[tuple[str, str]]:
    def at(key: str) -> str:
        return "Never" if gas[key] is None else f"At {quantity(gas[key], 's')}"

    peak = rounded(gas["peak_concentration_percent"], "%")
    share = rounded(gas["peak_share_of_lfl_percent"], "%")
    when = f", at {quantity(gas['peak_time_s'], 's')}" if gas["peak_time_s"] else ""
    yield "Peak concentration", f"{peak} by volume, or {share} of the LFL{when}"
    is_known = gas["peak_carbon_monoxide_ppm"] is not None
    monoxide = rounded(gas["peak_carbon_monoxide_ppm"], "ppm") if is_known else "Not known"
    yield "Peak carbon monoxide", monoxide
    if (burst := gas.get("burst_peak_share_of_lfl_percent")) is not None:
        said = f"{rounded(burst, '%')} of the LFL"
        if is_known:
            said += f", and {rounded(gas['burst_peak_carbon_monoxide_ppm'], 'ppm')} of CO"
        seconds = rounded(gas["burst_time_s"], "s")
        yield (f"Peak in a burst of {seconds} ({gas['burst_time_origin']})", said)
    level = f"{rounded(gas['alarm_level_of_lfl_percent'], '%')} of the LFL"
    yield f"Detection at {level}" + ("" if has_detector else " (assumed)"), at("detection_time_s")
    if has_detector:
        yield "The fan starts", at("ventilation_start_s")
    warning = gas["detection_to_quarter_of_lfl_s"]
    if gas["time_to_quarter_of_lfl_s"] is None:
        said = "25 % is not reached"
    elif warning is None or warning < 0:
        said = "25 % is reached before detection"
    else:
        said = quantity(warning, "s")
    yield "From detection to 25 % of the LFL", said
    yield "Pressure if the peak's gas burnt", rounded(gas["pooled_pressure_bar"], "bar", 2)
    yield "Pressure if all the gas burnt", rounded(gas["pooled_pressure_of_all_gas_bar"], "bar", 2)
    if gas["hydrogen_fluoride_in_a_fire_ppm"][1]:
        yield "Hydrogen fluoride in a fire", _span(gas["hydrogen_fluoride_in_a_fire_ppm"], "ppm")
