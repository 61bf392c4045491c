"""An electrical load, asked for as one kind of load with its own few fields."""

from dataclasses import replace
from typing import Any

from app.forms.controls import Block, Choice, Control
from app.forms.layout.arranging import amended
from app.forms.layout.ways import Way, in_ways

_CYCLE = ("repeat", "scale", "mean_c_rate")
_TABLES = {
    "current": "Time (s), Current (A)\n0, 3\n600, 3\n660, 0\n900, 0",
    "power": "Time (s), Power (W)\n0, 10\n600, 10\n660, 0\n900, 0",
    "speed": "Time (s), Speed (km/h)\n0, 0\n20, 50\n100, 50\n120, 0",
}
_PULSES = [{"duration": "10 s", "c_rate": 3}, {"duration": "30 s"}]


def _constant(key: str, title: str, start: str) -> Way:
    return Way(title, (key,), {key: start}, {key: "0"})


def _table(key: str, title: str) -> Way:
    return Way(title, (key, *_CYCLE), {key: _TABLES[key]}, {key: "1"})


_LOADS = {
    "c_rate": Way("Constant C-rate", ("c_rate",), {"c_rate": 1}),
    "current": _constant("current", "Constant current", "3 A"),
    "power": _constant("power", "Constant power", "10 W"),
    "current_table": _table("current", "Current over time"),
    "power_table": _table("power", "Power over time"),
    "speed": Way(
        "Drive cycle", ("speed", *_CYCLE, "vehicle"), {"speed": "ece-15", "mean_c_rate": 1}
    ),
    "pulses": Way("Pulses", ("pulses", *_CYCLE), {"pulses": _PULSES}),
    "charge": Way("Charging (CC-CV)", ("charge",), {"charge": {"c_rate": 1}}, {"charge:on": "on"}),
    "short": Way("External short", ("short_resistance",), {"short_resistance": "50 mohm"}),
}
_LEVELS = {
    "c_rate": Way("A C-rate", ("c_rate",), {"c_rate": 1}),
    "current": Way("A current", ("current",), {"current": "3 A"}),
}
_PULSE = _LEVELS | {"power": Way("A power", ("power",), {"power": "10 W"}), "rest": Way("A rest")}
_NEEDED: dict[str, Any] = {"required": True}


def as_load(block: Block) -> Block:
    fields = {key: _with_first_table(key, control) for key, control in block.fields.items()}
    cut_off = {"advanced": True}
    block = amended(
        replace(block, fields=fields, description=""),
        {
            "c_rate": _NEEDED,
            "short_resistance": _NEEDED | {"title": "Resistance of the short", "description": ""},
            "min_voltage": cut_off,
            "max_voltage": cut_off,
            "repeat": {"description": ""},
        },
    )
    return in_ways(block, "Kind of load", _LOADS)


def as_pulse(block: Block) -> Block:
    block = amended(block, dict.fromkeys(_PULSE, _NEEDED))
    return in_ways(replace(block, start=_PULSES[0]), "The pulse is", _PULSE)


def as_charge(block: Block) -> Block:
    block = amended(block, dict.fromkeys(_LEVELS, _NEEDED | {"description": ""}))
    return in_ways(block, "Charge at", _LEVELS)


def _with_first_table(key: str, control: Control) -> Control:
    if key not in _TABLES or not isinstance(control, Choice):
        return control
    options = {
        own: replace(option, start=_TABLES[key]) if option.macro == "points" else option
        for own, option in control.options.items()
    }
    return replace(control, options=options, unlisted=("unset",))
