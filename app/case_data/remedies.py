"""What a user can do about each doubt of a stored case: screen a changed copy, or open its form.

A copy is screened at once only if it applies more of the exposure or resolves it better, and it is
judged like any other case. What would make a case milder, or waive a doubt, only opens the form.
"""

import copy
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from app.case_data.screening import Screening
from scenarios import InputError, parse_case
from scenarios.inputs import units
from scenarios.inputs.schema import MAX_DURATION, NATURAL
from scenarios.kinds.presets import STANDARDS
from scenarios.screening.narrowing.advice import STATE_IT
from scenarios.verdict.codes import SLIPS, Code
from scenarios.verdict.doubts.exposure import GIVE_LONGER, GIVE_STILL_AIR
from scenarios.verdict.doubts.load_ending import FINER_MESH
from scenarios.verdict.doubts.mesh import LEAST_COLUMNS, LEAST_ROWS
from scenarios.verdict.doubts.surroundings import LEAVE_OUT_CONVECTION
from scenarios.words import time_span

LONGER = 4
CERTIFICATE = "certificate"
# A stronger trigger could warm its cell by so many kelvins within so many seconds.
_TRIGGER_RISE, _TRIGGER_TIME = 400.0, 600.0
_LESS_PREHEATING = (
    "A stronger heater preheats the neighbours less, so a pass with it does not show that a slower "
    "heater would pass. Use your real test's power if that sets the cell off."
)
_LONGEST_NOTES = 4000
_OVEN = {"kind": "oven", "temperature": "130 °C", "duration": "1 h"}


@dataclass(frozen=True)
class Remedy:
    """With a `focus`, the form opens at the first of these paths that it has."""

    key: str
    label: str
    changes: Mapping[str, Any] = field(default_factory=dict)  # by path; None removes a key
    focus: tuple[str, ...] = ()
    caution: str = ""  # shown beside the button, and kept in the notes of the copy

    def applied_to(self, inputs: Mapping[str, Any]) -> dict[str, Any]:
        changed = copy.deepcopy(dict(inputs))
        for path, value in self.changes.items():
            *parents, last = path.split(".")
            block: Any = changed
            for part in parents:
                block = block[int(part) if isinstance(block, list) else part]
            block[last] = value
            if value is None:
                del block[last]
        if changed.get("name") and not self.focus:  # it may state the value that was changed
            changed["name"] = changed["name"][:180].removesuffix(" (changed)") + " (changed)"
        notes = f"{changed.get('notes') or ''}\n{self.caution}".strip()
        if self.caution and notes.count(self.caution) == 1 and len(notes) <= _LONGEST_NOTES:
            changed["notes"] = notes
        return changed


def _form(key: str, label: str, *focus: str) -> Remedy:
    return Remedy(key, label, focus=focus)


_EXPOSURE = _form(
    "exposure",
    "Change the exposure",
    *("scenario.temperature", "scenario.power", "scenario.load", "scenario.ambient", "scenario"),
)
_LOAD = _form("load", "Change the load", "scenario.load", "scenario")
_SOC = _form("soc", "Change the state of charge", "soc")
_CIRCUIT = _form("circuit", "Edit the equivalent circuit", "cell.circuit")
_TRIGGER = _form("trigger", "Change the trigger", "scenario.trigger")
_SCENARIO = _form("scenario", "Check the scenario's values", "scenario")
_REACTIONS = _form("reactions", "Check the reactions", "cell.reactions")
_TESTS = _form("tests", "Enter a test of this cell", "cell.tests")
_GAS = _form("gas", "Enter the cell's gas", "cell.gas")
_ROOM = _form("room", "Change the room", "room")
_FORMS = {
    Code.SOLVE_FAILED: [_SCENARIO],
    Code.SOC_ABOVE_RANGE: [_SOC],
    Code.ABOVE_THRESHOLD: [_LOAD],
    Code.LOAD_CUT_SHORT: [_LOAD],
    Code.VOLTAGE_OUT_OF_RANGE: [_LOAD],
    Code.OVERCHARGE: [_LOAD, _SOC],
    Code.LITHIUM_PLATING: [_LOAD, _form("limits", "Enter the charging limits", "cell.valid_range")],
    Code.CIRCUIT_OUT_OF_RANGE: [_LOAD, _CIRCUIT],
    Code.UNKNOWN_RESISTANCE: [_CIRCUIT],
    Code.UNKNOWN_ENTROPIC_COEFFICIENT: [_CIRCUIT],
    Code.UNKNOWN_CONDUCTIVITY: [
        _form("conductivity", "Enter the conductivity", "cell.conductivity")
    ],
    Code.UNKNOWN_STORED_ENERGY: [_form("short", "Enter the stored energy", "cell.short")],
    Code.UNKNOWN_VENT: [_form("vent", "Enter the vent", "cell.vent")],
    Code.UNKNOWN_EJECTA: [_form("ejecta", "Enter the vent and its ejecta", "cell.vent")],
    Code.UNKNOWN_GAS: [_GAS],
    Code.UNKNOWN_GAS_RELEASE: [_GAS, _ROOM],
    Code.UNKNOWN_BARRIER: [_SCENARIO],
    Code.TRIGGER_TOO_WEAK: [_TRIGGER],
    Code.MESH_TOO_COARSE: [_form("mesh", "Choose the mesh", "resolution"), _EXPOSURE],
    Code.TEST_CONTRADICTS_CLASS: [_form("check-tests", "Check the cell's tests", "cell.tests")],
    Code.DEGRADATION_NOT_MODELLED: [_form("bpx", "Edit the electrodes", "cell.electrochemistry")],
    Code.HEAT_OF_MIXING: [_LOAD],
    Code.IMPLAUSIBLE_TEMPERATURE: [_SCENARIO],
    Code.IMPLAUSIBLE_SCENARIO: [_SCENARIO],
    Code.EXPOSURE_GAP: [_SCENARIO],
    Code.IMPLAUSIBLE_HEAT: [_REACTIONS],
    Code.IMPLAUSIBLE_KINETICS: [_REACTIONS],
    Code.IMPLAUSIBLE_BODY: [_form("body", "Check the cell's values", "cell.mass")],
    Code.CALORIMETER_ONLY: [
        Remedy(
            "oven", "Set up an oven for this cell", {"scenario": _OVEN}, ("scenario.temperature",)
        )
    ],
}
_OF_A_ROOM = (
    *(Code.CELL_UNCERTAINTY, Code.ABOVE_CEILING, Code.SLOW_EXCURSION),
    *(Code.IMPLAUSIBLE_BODY, Code.IMPLAUSIBLE_SCENARIO),
)


def remedies(screening: Screening) -> list[Remedy]:
    """For an inconclusive case, those that screen a copy first."""
    if screening.result["verdict"] != "inconclusive":
        return []
    if "doubts" not in screening.result:  # release 0.1.0 did not say why
        return [each for each in [Remedy("again", "Screen it again")] if _is_valid(each, screening)]
    found: dict[str, Remedy] = {}
    for doubt in screening.result["doubts"]:
        code, advice = doubt["code"], doubt["remedy"]
        direct = [each for each in _copies(screening, code, advice) if _is_valid(each, screening)]
        found |= {each.key: each for each in direct or _forms(screening, code, advice)}
    return sorted(found.values(), key=lambda each: bool(each.focus))


def _is_valid(remedy: Remedy, screening: Screening) -> bool:
    changed = remedy.applied_to(screening.case | {"name": ""})
    try:
        parse_case(changed)
    except InputError:
        return False
    return not remedy.changes or changed != screening.case | {"name": ""}


def _forms(screening: Screening, code: str, advice: str) -> Iterator[Remedy]:
    if STATE_IT in advice:
        name = screening.case["scenario"]["name"]
        label = f"Enter {STANDARDS[name].certificate}"
        yield _form(CERTIFICATE, label, "cell.tests", f"tests.passed.{name}")
    if screening.case.get("room") and code in _OF_A_ROOM:
        yield from [_GAS] if code == Code.IMPLAUSIBLE_BODY or "UL 9540A report" in advice else []
        yield _ROOM
    if code == Code.CELL_UNCERTAINTY and screening.case["cell"].get("datasheet"):
        yield _TESTS
    for remedy in next((own for each, own in _FORMS.items() if each == code), [_EXPOSURE]):
        if remedy is not _EXPOSURE or screening.kind != "standard":  # whose exposure is fixed
            yield remedy
    if code in SLIPS:
        yield _form(f"acknowledge-{code}", "Acknowledge it in the form", f"acknowledge.{code}")


def _copies(screening: Screening, code: str, advice: str) -> Iterator[Remedy]:
    scenario = screening.case["scenario"]
    if advice == FINER_MESH:
        yield Remedy(
            "standard-mesh", "Screen it on the standard mesh", {"scenario.mesh": "standard"}
        )
        yield _LOAD
    if code in (Code.STILL_HEATING, Code.RUN_TOO_SHORT):
        yield from _longer(screening)
    elif (code == Code.LOAD_CUT_SHORT and screening.trace.get("current_a", [0])[-1]) or (
        code == Code.EXPOSURE_INCOMPLETE
        and advice in (GIVE_LONGER, Code.EXPOSURE_INCOMPLETE.remedy)
    ):
        yield from _longer(screening, whole=True)
    elif code == Code.EXPOSURE_INCOMPLETE and advice in (GIVE_STILL_AIR, LEAVE_OUT_CONVECTION):
        yield Remedy(
            "still-air", "Screen with natural convection", {"scenario.convection": NATURAL}
        )
    elif code == Code.NOT_FULLY_CHARGED:
        yield Remedy("full-charge", "Screen it fully charged", {"soc": 1.0})
    elif code == Code.ISOTHERMAL:
        yield Remedy("coupled", "Screen it with its own heating", {"scenario.coupling": "coupled"})
    elif code == Code.DECOUPLED:
        yield Remedy("coupled", "Screen it coupled", {"scenario.coupling": "coupled"})
    elif code == Code.UNKNOWN_VENT and screening.case["cell"].get("vent"):
        yield Remedy("venting", "Screen it with venting on", {"venting": True})
    elif code == Code.MESH_TOO_COARSE:
        finer: dict[str, Any] = {"resolution": "auto", "scenario.volumes_per_cell": None}
        if screening.kind == "electrode_sheet":
            least = {"rows": LEAST_ROWS, "columns": LEAST_COLUMNS}
            finer = {f"scenario.{key}": max(scenario[key], count) for key, count in least.items()}
        yield Remedy("finer-mesh", "Screen on a finer mesh", finer)
    elif code == Code.TRIGGER_TOO_WEAK:
        yield from _stronger(screening)


def _longer(screening: Screening, whole: bool = False) -> Iterator[Remedy]:
    """The run so far is the start of the longer one. `whole` covers the rest of the exposure."""
    scenario, end = screening.case["scenario"], screening.duration
    if "duration" not in scenario and screening.kind in ("standard", "arc", "dsc"):
        return
    path, time = "duration", max(LONGER * end, 1.1 * _last_deadline(screening))
    label = "Screen for {}"
    if whole and screening.kind == "profile" and "duration" in scenario:
        yield Remedy("longer", "Screen the whole profile", {"scenario.duration": None})
        return
    if whole and "duration" in scenario:
        time = max(time, 1.1 * _end_of_heating(scenario))
    elif block := _last_hold(scenario):
        path, held = block
        time += units.TIME.parse(held) - end
        label = "Observe for {}" if path == "cooling.hold" else "Hold for {}"
    time = _rounded(time)
    if end < MAX_DURATION:
        changes = {f"scenario.{path}": f"{time:.0f} s" if time % 60 else f"{time / 60:.0f} min"}
        yield Remedy("longer", label.format(time_span(time)), changes)


def _last_hold(scenario: Mapping[str, Any]) -> tuple[str, str] | None:
    """The path and the value of the hold with which an oven's programme ends, if it has one."""
    if cooling := scenario.get("cooling"):
        return "cooling.hold", cooling["hold"]
    if steps := scenario.get("steps"):
        return f"steps.{len(steps) - 1}.hold", steps[-1]["hold"]
    is_held = scenario["kind"] in ("oven", "venting") and "duration" not in scenario
    return ("hold", scenario.get("hold", "2 h")) if is_held else None


def _last_deadline(screening: Screening) -> float:
    start = {"minimum_propagation_delay": screening.event("runaway").get("time_s", 0.0)}
    start["no_runaway_before"] = 0.0
    checks = (check for check in screening.case["checks"] if isinstance(check, dict))
    times = (start[k] + units.TIME.parse(v) for c in checks for k, v in c.items() if k in start)
    return max(times, default=0.0)


def _end_of_heating(scenario: Mapping[str, Any]) -> float:
    """When an oven's ramp arrives or a heater's timer ends, and half an hour more."""
    end: float = units.TIME.parse((scenario.get("cut_off") or {}).get("time", "0 s"))
    if {"ramp", "temperature", "initial_temperature"} <= scenario.keys():
        high, low = (
            units.TEMPERATURE.parse(scenario[key]) for key in ("temperature", "initial_temperature")
        )
        end = abs(high - low) / units.HEATING_RATE.parse(scenario["ramp"])
    return end + 1800.0


def _rounded(seconds: float) -> float:
    """Up to whole hours, minutes or seconds."""
    size = 3600 if seconds > 2 * 3600 else 60 if seconds > 120 else 1
    return min(-(-round(seconds, 6) // size) * size, MAX_DURATION)


def _stronger(screening: Screening) -> Iterator[Remedy]:
    """No more than it takes: a fiercer heater warms the neighbours less before the runaway."""
    scenario, cell = screening.case["scenario"], screening.case["cell"]
    trigger = scenario.get("trigger") or {}
    if trigger.get("kind") != "heater" or screening.event("runaway"):
        return
    capacity = units.MASS.parse(cell["mass"]) * units.SPECIFIC_HEAT.parse(cell["specific_heat"])
    power = max(2 * units.POWER.parse(trigger["power"]), capacity * _TRIGGER_RISE / _TRIGGER_TIME)
    power = float(f"{power:.2g}")
    duration = _rounded(max(screening.duration, 3 * _TRIGGER_TIME))
    changes = {
        "scenario.trigger.power": f"{power:g} W",
        "scenario.trigger.duration": None,
        "scenario.duration": f"{duration / 60:.0f} min",
    }
    label = f"Trigger with {power:g} W, for {time_span(duration)}"
    yield Remedy("stronger", label, changes, caution=_LESS_PREHEATING)
