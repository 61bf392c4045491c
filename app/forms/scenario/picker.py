"""The scenarios in their groups, each with the questions that an engineer asks first."""

from dataclasses import dataclass, replace
from typing import Any

from app.forms.controls import Block, Choice, Constant, Control, Reading
from app.forms.layout.arranging import amended, everywhere, leading
from app.forms.layout.ways import Keys, Way, Ways, in_ways
from app.forms.scenario import loads
from app.forms.schema import Builder
from scenarios.kinds import KINDS
from scenarios.kinds.assemblies.layers import CELL
from scenarios.kinds.assemblies.stack import MAX_CELLS
from scenarios.kinds.presets import PROPAGATION, PROPAGATION_TEST, STANDARDS

GROUPS = {
    "Thermal abuse": ("oven", "heater", "venting", "profile"),
    "Standards": ("standard",),
    "Propagation": ("stack", "module"),
    "Electrical": ("load", "nail"),
    "Calorimetry": ("arc", "dsc"),
    "Electrochemistry": ("electrochemical", "electrode_sheet", "electrochemical_pack"),
}
_OVEN = "temperature ramp duration hold steps initial_temperature convection"
# The fields in sight. A kind that is not listed keeps the schema's order.
_LEADING = {
    "oven": _OVEN,
    "venting": _OVEN,
    "heater": "power duration ramp cut_off",
    "profile": "ambient",
    "standard": "name rig resistance",
    "nail": "resistance position depth ambient duration",
    "load": "c_rate current power speed short_resistance pulses charge repeat scale mean_c_rate "
    "ambient duration",
    "arc": "start end step phi",
    "stack": "cells barrier layers standard trigger ambient duration",
    "module": "rows columns grid gap standard trigger ambient duration",
    "electrochemical": "load ambient duration",
    "electrode_sheet": "load tabs ambient convection radiation depth_of_discharge mesh rows",
    "electrochemical_pack": "series parallel gap load ambient convection casing fan",
}
_BARRIER = {"solid": "aerogel", "thickness": "3 mm"}
# Enough heat and time for a large prismatic cell too.
_STACK = {
    "kind": "stack",
    "cells": 5,
    "barrier": _BARRIER,
    "trigger": {"kind": "heater", "cell": 1, "power": "500 W"},
    "duration": "3 h",
}
_STEP = {"temperature": "130 °C", "ramp": "5 K/min", "hold": "30 min"}
_SET_POINT = {"temperature": "150 °C", "ramp": "5 K/min"}
_SOLID = {"conductivity": "0.1 W/m/K", "density": "200 kg/m^3", "specific_heat": "1000 J/kg/K"}
_RIG = {"heat_capacity": "10 J/K", "contact": "2 W/K", "losses": "0.05 W/K"}
# What differs from the schema, by the keys that `everywhere` gives.
_CHANGES: dict[str, Keys] = {
    "convection": {"description": "How the surrounding air heats or cools the surface."},
    "convection=natural": {"title": "Natural, in still air"},
    "convection=1": {"title": "Heat transfer coefficient", "start": "10 W/m^2/K"},
    "steps": {"title": "Steps", "description": ""},
    "steps[]": {"start": _STEP},
    "load?": {"start": {"c_rate": 1}},
    "repeat=0": {"start": 1},
    "trigger": {"description": "What sends the first cell into runaway."},
    "standard=unset": {"title": "None"},
    f"standard={PROPAGATION_TEST}": {
        "title": PROPAGATION.title,
        "description": f"{PROPAGATION.conditions} Criterion: {PROPAGATION.criterion}",
    },
    "trigger=unset": {"title": "None"},
    "trigger=heater": {"start": {"power": "50 W"}},
    "position=centre": {"title": "At the centre"},
    "position=edge": {"title": "At an edge"},
    "position=corner": {"title": "At a corner"},
    "cell": {"description": ""},
    "cell=0": {"title": "Cell number", "start": 1, "required": True},
    "cells": {"required": True},
    "barrier": {"title": "A barrier in every gap", "description": ""},
    "barrier?": {"start": _BARRIER},
    "layers[]": {"title": "Layer"},
    "layers[]=1": {"start": _BARRIER},
    "layers[]=2": {"start": {"contact_resistance": "0.002 m^2*K/W"}},
    "layers[]=3": {"start": {"contact_pressure": "1 bar"}},
    "coolant?": {"start": {"coefficient": "500 W/m^2/K"}},
    "melting?": {"start": {"latent_heat": "150 J/g", "start": "42 °C", "end": "48 °C"}},
    "dehydration?": {"start": {"latent_heat": "450 J/g", "start": "100 °C", "end": "180 °C"}},
    "after_failure=unset": {"title": "Contact (default)"},
    "filler=unset": {"title": "None"},
    "fan?": {"start": {"flow": "10 L/s"}},
    "places[]": {"title": "Place", "start": {"y": "10 mm"}},
    "profiles?": {"start": {"depths_of_discharge": ["60 %"]}},
    "depths_of_discharge[]": {
        "title": "Depth of discharge",
        "units": ["%"],
        "scale": "",
        "start": "30 %",
    },
    "times[]": {"title": "Time", "start": "5 min"},
    "heater?": {"start": {"power": "10 W"}},
    "wiring": {
        "description": "Left unticked, all cells are in series.",
        "only_with": ("load:on", ["on"]),
    },
}


@dataclass(frozen=True, kw_only=True)
class _Wired(Block):
    """Several cells, which a load takes to be in series unless their wiring is given."""

    def value(self, name: str, path: str, reading: Reading) -> Any:
        keys = super().value(name, path, reading)
        if "load" in keys and "wiring" not in keys and (count := _cell_count(keys)):
            keys["wiring"] = {"series": count}
        return keys


@dataclass(frozen=True, kw_only=True)
class _WiredWays(_Wired, Ways):
    pass


def first_values(kind: str) -> Keys:
    """What a new form holds for a kind of scenario."""
    if kind == "electrode_sheet":  # few enough units for the fine mesh too
        return KINDS[kind].example | {"rows": 8}
    return _STACK if kind == "stack" else KINDS[kind].example


def scenario_picker(builder: Builder) -> Choice:
    headings = {kind: heading for heading, kinds in GROUPS.items() for kind in kinds}
    headings |= {kind: "Other" for kind in KINDS if kind not in headings}
    options = {}
    for name in headings:
        kind = KINDS[name]
        block = everywhere(builder.control(builder.definitions[kind.__name__]), _refined)
        options[name] = replace(
            _arranged(name, block),
            title=kind.label,
            description=kind.summary,
            default=first_values(name),
        )
    return Choice(title="Scenario", options=options, headings=headings, required=True)


def _refined(key: str, control: Control) -> Control:
    if isinstance(control, Block):
        if "short_resistance" in control.fields:
            control = loads.as_load(control)
        elif key == "pulses[]":
            control = loads.as_pulse(control)
        elif key == "charge?":
            control = loads.as_charge(control)
        elif key == "trigger=heater":
            control = leading(control, "power cell")
        elif key == "trigger=nail":
            control = leading(control, "cell resistance")
        elif key.startswith("rig="):
            control = replace(control, start=_RIG)
        elif control.fields.keys() >= _SOLID.keys():
            control = replace(control, title="Your own values", start=_SOLID)
    return replace(control, **_CHANGES.get(key, {}))


def _arranged(kind: str, block: Block) -> Block:
    if kind in _LEADING:
        block = leading(block, _LEADING[kind])
    if kind == "standard":
        heated = [
            name for name, preset in STANDARDS.items() if preset.corners[0]["kind"] == "heater"
        ]
        shorted = [name for name, preset in STANDARDS.items() if not preset.is_thermal]
        only = {"rig": heated, "resistance": shorted}
        block = amended(block, {key: {"only_with": ("name", own)} for key, own in only.items()})
        return replace(block, fields={**block.fields, "name": _standard_picker()})
    if kind in ("oven", "venting"):
        return _as_oven(block)
    if kind in ("stack", "module"):
        wiring = block.fields["wiring"]
        wiring = everywhere(wiring, lambda key, each: _first_wiring(kind, key, each))
        block = replace(block, fields={**block.fields, "wiring": wiring})
    if kind == "stack":
        ways = {
            "cells": Way("Cells with one barrier", ("cells", "barrier"), _STACK),
            "layers": Way("Layer by layer", ("layers",), _written_out),
        }
        return _WiredWays(**vars(in_ways(block, "Build the stack as", ways)))
    return _Wired(**vars(block)) if kind == "module" else block


def _first_wiring(kind: str, key: str, control: Control) -> Control:
    start = {"series": _cell_count(first_values(kind))}
    return replace(control, start=start) if key == "?" else control


def _as_oven(block: Block) -> Block:
    def keeping(**time: str) -> Any:
        return lambda now: (
            ({key: now[key] for key in _SET_POINT if key in now} or _SET_POINT) | time
        )

    ways = {
        "hold": Way("Ramp, then a hold", ("hold", *_SET_POINT), keeping(hold="1 h")),
        "duration": Way("Ramp and total time", ("duration", *_SET_POINT), keeping(duration="2 h")),
        "steps": Way("Several steps", ("steps",), {"steps": [_STEP]}),
    }
    hints = {
        "duration": {"description": "From the start. The time of the ramp is part of it."},
        "hold": {"description": "From the end of the ramp. Left out, it is 2 h."},
    }
    return in_ways(amended(block, hints), "Oven programme", ways, needs_one=False)


def _written_out(stack: Keys) -> Keys:
    gap = [stack["barrier"]] if "barrier" in stack else []
    count = min(_cell_count(stack) or 2, MAX_CELLS)
    return {"layers": [CELL, *[*gap, CELL] * (count - 1)]}


def _cell_count(keys: Keys) -> int:
    """Zero while the fields do not say."""
    if isinstance(layers := keys.get("layers"), list):
        return layers.count(CELL)
    rows, columns = keys.get("rows", 1), keys.get("columns", keys.get("cells"))
    return max(rows * columns, 0) if isinstance(rows, int) and isinstance(columns, int) else 0


def _standard_picker() -> Choice:
    options = {
        name: Constant(
            constant=name,
            title=preset.title,
            description=f"{preset.conditions} Criterion: {preset.criterion}",
        )
        for name, preset in STANDARDS.items()
    }
    hint = f"For {PROPAGATION.title}, choose Stack or Module, and then its standard."
    return Choice(title="Standard", description=hint, options=options, required=True)
