"""The few figures that stand beside a verdict, on its page and in its report."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from app.case_data.caveats import assumption, fails_by_spreading, later_runaway
from app.case_data.screening import Screening
from app.formatting import quantity, rounded, when, words
from app.presentation.charts.neighbours import by_severity
from scenarios.words import percent, time_span

Keys = Mapping[str, Any]

MARGIN_TO_RUNAWAY = "Margin to runaway"
PASSING_MARGIN = "Margin that still passes"
_RANKS = ("p5", "p50", "p95")
_NOMINAL = "nominal cell, this duration"
_BY_THE_MEAN = ("self_heating", "vent", "runaway", "ejection", "cut_off", "propagation")
_OF_THE_HOTTEST_POINT = ("hottest_temperature_c", "hottest_point_temperature_c")
_ARC = {
    "t1_c": ("Onset temperature (T1)", "self-heating is detected"),
    "t2_c": ("Runaway temperature (T2)", "it reaches 1 K/s"),
    "t3_c": ("Peak temperature (T3)", "the top of the exotherm"),
    "self_accelerating_decomposition_temperature_c": ("SADT", "self-accelerating decomposition"),
}


class KeyFigure(NamedTuple):
    label: str
    value: str
    note: str
    muted: bool = False
    """It might read as safe, but stands beside a verdict that is no pass."""


def key_figures(screening: Screening) -> Iterator[KeyFigure]:
    details = screening.result.get("details", {})
    if "arc" in details or "dsc" in details:
        yield from _of_calorimetry(details)
        return
    gas = list(_of_gas(screening))
    yield from gas if screening.case.get("room") else ()
    yield from _of_chance(screening)
    if screening.event("runaway") and len(cells := by_severity(screening)) > 1:
        yield from _of_propagation(screening, cells)
    else:
        yield from _of_events(screening)
    if peak := screening.event("peak"):
        hottest = quantity(peak["temperature_c"], "°C")
        yield KeyFigure("Peak temperature", hottest, when(peak["time_s"]), _is_open(screening))
    yield from () if screening.case.get("room") else gas
    yield from _of_load(details.get("load", {}))
    yield from _of_margins(screening)
    yield from _of_sample(screening)


def _is_open(screening: Screening) -> bool:
    return bool(screening.result["verdict"] == "inconclusive")


def _is_no_pass(screening: Screening) -> bool:
    return bool(screening.result["verdict"] != "pass")


def event_temperature(screening: Screening, name: str) -> str:
    """Under a steered heater it is that of the test's thermocouple, as in All standards."""
    mean = quantity(screening.event(name)["temperature_c"], "°C")
    details = screening.result.get("details", {})
    if (surface := details.get("heated_surface", {}).get(f"at_{name}_c")) is not None:
        return f"{quantity(surface, '°C')} on the heated surface (mean {mean})"
    if (hottest := details.get("hottest_point", {}).get(f"at_{name}_c")) is not None:
        return f"{mean} (mean; hottest point about {hottest:.0f} °C)"
    return f"{mean} (mean)" if name in _BY_THE_MEAN and _is_resolved(screening) else mean


def _is_resolved(screening: Screening) -> bool:
    return any(column in screening.trace for column in _OF_THE_HOTTEST_POINT)


def _of_events(screening: Screening) -> Iterator[KeyFigure]:
    for name in ("runaway", "vent"):
        if event := screening.event(name):
            at = event_temperature(screening, name)
            yield KeyFigure(words(name), quantity(event["time_s"], "s"), f"at {at}")
        elif name == "runaway" and (later := later_runaway(screening)):
            yield KeyFigure("Runaway", "Not yet", f"after {later} if it goes on")
        elif name == "runaway":
            note = _NOMINAL if _is_no_pass(screening) else "in the time simulated"
            yield KeyFigure("Runaway", "Not seen", note, _is_no_pass(screening))


def _of_calorimetry(details: Keys) -> Iterator[KeyFigure]:
    if scan := details.get("dsc"):
        at = f"at {quantity(scan['peak_temperature_c'], '°C')}"
        yield KeyFigure("Peak heat flow", quantity(scan["peak_heat_flow_w_per_g"], "W/g"), at)
        yield KeyFigure("Heat released", quantity(scan["heat_j_per_g"], "J/g"), "over the scan")
        return
    figures = details["arc"] | details["stability"]
    for key, (label, note) in _ARC.items():
        value = figures.get(key)
        yield KeyFigure(label, "Not seen" if value is None else quantity(value, "°C"), note)


def _of_propagation(screening: Screening, cells: Sequence[Keys]) -> Iterator[KeyFigure]:
    first, second = cells[:2]
    lost = sum(each.get("runaway_time_s") is not None for each in cells)
    nominal = "; nominal case" * bool(
        (screening.result.get("uncertainty") or {}).get("propagation")
    )
    began = f"cell {first['cell']} first, at {time_span(first['runaway_time_s'])}{nominal}"
    stated, muted = ", as stated" * bool(assumption(screening)), _is_open(screening)
    yield KeyFigure(f"Cells that run away{stated}", f"{lost:,} of {len(cells):,}", began, muted)
    if lost > 1:
        delay = time_span(second["runaway_time_s"] - first["runaway_time_s"])
        yield KeyFigure(
            "Propagation delay", delay, f"until cell {second['cell']} runs away{nominal}"
        )
    else:
        hottest = quantity(second.get("hottest_point_c"), "°C")
        note = f"the hottest point of cell {second['cell']}{nominal}"
        yield KeyFigure(f"Hottest neighbour{stated}", hottest, note, muted)


def _of_gas(screening: Screening) -> Iterator[KeyFigure]:
    gas = screening.result.get("details", {}).get("gas", {})
    if (share := gas.get("peak_share_of_lfl_percent")) is not None:
        note, muted = "of the flammability limit (LFL), if well mixed", _is_open(screening)
        yield KeyFigure("Peak gas in the room", rounded(share, "%"), note, muted)
    if gas.get("volume_l") and (screening.event("runaway") or share is not None):
        lfl = gas["lfl_percent"]
        note = f"flammable from {rounded(lfl, '%')} in air" if lfl else "it cannot burn"
        if gas["volume_per_cell_range_l"]:
            note = f"typical of the cell's class; {note}"
        elif gas["lfl_range_percent"]:
            note += ", as is typical of the cell's class"
        yield KeyFigure("Vent gas", rounded(gas["volume_l"], "L"), note)


def _of_load(load: Keys) -> Iterator[KeyFigure]:
    if (lowest := load.get("lowest_cell_voltage_v")) is not None:
        highest = quantity(load["highest_cell_voltage_v"], "V")
        yield KeyFigure("Lowest cell voltage", quantity(lowest, "V"), f"the highest is {highest}")
    elif (lowest := load.get("lowest_voltage_v")) is not None:
        delivered = f"{quantity(load.get('delivered_ah'), 'Ah')} delivered"
        yield KeyFigure("Lowest voltage", quantity(lowest, "V"), delivered)
    if (spread := load.get("temperature_spread_k")) and spread >= 0.05:
        yield KeyFigure("Temperature spread", quantity(spread, "K"), "from coldest to hottest")


def _of_sample(screening: Screening) -> Iterator[KeyFigure]:
    scatter, no_pass = screening.result.get("uncertainty") or {}, _is_no_pass(screening)
    if fails_by_spreading(scatter):
        if undecided := scatter["inconclusive"]:
            count = f"{undecided:,} of {scatter['cells']:,}"
            yield KeyFigure("Inconclusive samples", count, "the 1 % rule counts them")
    elif cells := scatter.get("cells"):
        failed, undecided = scatter.get("failed", 0), scatter.get("inconclusive", 0)
        if undecided:
            note = f"and {undecided:,} inconclusive"
        elif failed:
            note = f"{percent(failed / cells)} of the sample"
        else:
            note = "before unknowns are tried" if no_pass else "all pass"
        label = "Sampled cells that fail" + ", as stated" * bool(assumption(screening))
        yield KeyFigure(label, f"{failed:,} of {cells:,}", note, no_pass and not failed)


def _of_chance(screening: Screening) -> Iterator[KeyFigure]:
    scatter, no_pass = screening.result.get("uncertainty") or {}, _is_no_pass(screening)
    if not (sample := scatter.get("propagation")):
        return
    label = "Chance of spreading" + ", as stated" * bool(assumption(screening))
    if not sample["samples"]:
        yield KeyFigure(label, "Not known", "no sample has a full first runaway")
        return
    low, high = map(percent, scatter["propagation_probability_interval"])
    if not sample["spread"]:
        yield KeyFigure(label, f"Under {high}", f"none of {sample['samples']:,} samples", no_pass)
        return
    note = f"{low} to {high}, from {sample['samples']:,} samples"
    yield KeyFigure(label, percent(scatter["propagation_probability"]), note)
    first, median, last = (time_span(scatter["propagation_delay_s"][key]) for key in _RANKS)
    note = f"{first} to {last}, 5th to 95th percentile of the {sample['spread']:,} that spread"
    yield KeyFigure("Median delay", median, note if first != last else "of those that spread")


def _of_margins(screening: Screening) -> Iterator[KeyFigure]:
    margin = screening.result.get("margin_k")
    muted = _is_no_pass(screening) and (margin is None or margin > 0)
    if (critical := screening.result.get("critical_oven_temperature_c")) is not None:
        yield KeyFigure("Critical oven temperature", quantity(critical, "°C"), _NOMINAL, muted)
    if margin is not None:
        yield KeyFigure(MARGIN_TO_RUNAWAY, f"{margin:+.1f} K".replace("-", "−"), _NOMINAL, muted)
    if passing := passing_margin(screening):
        yield passing


def passing_margin(screening: Screening, search: str = "Find the limit") -> KeyFigure | None:
    """Where it has no value this says why, so that the margin to runaway is not taken for it."""
    result = screening.result
    if (margin := result.get("passing_margin_k")) is not None:
        note = "an oven this much hotter still passes" if margin else "a hotter oven may not pass"
        return KeyFigure(PASSING_MARGIN, f"{margin:+.1f} K", note)
    if result.get("margin_k") is None:
        return None
    if result["verdict"] != "pass":
        return KeyFigure(PASSING_MARGIN, "None", "this case does not pass")
    if "passing_margin_k" not in result:
        return KeyFigure(PASSING_MARGIN, "Not known", "rerun the case to find it")
    return KeyFigure(PASSING_MARGIN, "Not known", f"use {search}")
