"""The form for a study of one case."""

from dataclasses import replace
from typing import Any

from app.forms.controls import OMITTED, Block, Choice, Constant, Control, Number, Text
from app.forms.form import Form
from app.forms.study.controls import KEYS, Amount, Kinds, Listed, Varied
from app.forms.study.variables import Variable

_MAX_VARIED = 20
_FROM = Amount(title="From", required=True, units=[])
_TO = replace(_FROM, title="To")
_RANGE: dict[str, Control] = {"from": _FROM, "to": _TO}
_SEED = Number(title="Seed", whole=True, units=[], default=0, advanced=True)
_OUTPUT = Choice(
    title="Effect on",
    options={
        "usual": Constant(constant=OMITTED, title="What suits the scenario"),
        **{
            key: Constant(constant=key, title=title)
            for key, title in (
                ("critical_oven_temperature_c", "Critical oven temperature"),
                ("runaway_time_s", "Runaway time"),
                ("peak_temperature_c", "Peak temperature"),
            )
        },
    },
)


def _count(title: str, default: int) -> Number:
    return Number(title=title, whole=True, units=[], default=default)


def _distribution(kind: str, title: str, fields: dict[str, Control]) -> Block:
    return Block(title=title, fields={"kind": Constant(constant=kind), **fields})


def _centre(title: str) -> Amount:
    return Amount(title=title, units=[], description="Empty: the case's.")


_STEPS = Choice(
    title="Steps",
    options={
        "even": Block(title="Even", fields=_RANGE | {"points": _count("Points", 20)}),
        "log": Block(
            title="Logarithmic",
            fields=_RANGE | {"points": _count("Points", 20), "spacing": Constant(constant="log")},
        ),
        "list": Listed(title="Listed values", description="With units, as in 1 h; 90 min."),
    },
)
_DISTRIBUTION = Choice(
    title="Distribution",
    options={
        "normal": _distribution(
            "normal",
            "Normal",
            {"mean": _centre("Mean"), "sd": replace(_FROM, title="Standard deviation")},
        ),
        "uniform": _distribution("uniform", "Uniform", _RANGE),
        "triangular": _distribution(
            "triangular",
            "Triangular",
            {"from": _FROM, "mode": replace(_FROM, title="Most likely"), "to": _TO},
        ),
        "lognormal": _distribution(
            "lognormal",
            "Log-normal",
            {
                "median": _centre("Median"),
                "log_sd": Number(title="Standard deviation of ln", units=[], required=True),
            },
        ),
    },
)

TABS: dict[str, Control] = {
    "map": Varied(
        title="Safe-operating map",
        description="Where does it pass? The map shows the limit over two values.",
        item=Block(fields=_RANGE | {"points": _count("Points", 50)}),
        at_least=2,
        at_most=2,
    ),
    "sweep": Varied(
        title="Sweep",
        description="Every combination of one to four values.",
        item=_STEPS,
        at_least=1,
        at_most=4,
    ),
    "uncertainty": Block(
        title="Uncertainty",
        description="How likely is it to fail? The cell's own uncertainty is always included.",
        fields={
            "values": Varied(item=_DISTRIBUTION, at_most=_MAX_VARIED),
            "samples": _count("Samples", 4096),
            "seed": _SEED,
        },
    ),
    "tornado": Block(
        title="Sensitivity",
        description="Which value matters most? Each goes over its range while the rest stay.",
        fields={
            "method": Constant(constant="one_at_a_time"),
            "values": Varied(item=Block(fields=_RANGE), at_least=1, at_most=_MAX_VARIED),
            "output": _OUTPUT,
        },
    ),
    "sobol": Block(
        title="Sobol indices",
        description="What share of the scatter does each value cause, alone and with the others?",
        fields={
            "method": Constant(constant="sobol"),
            "values": Varied(item=_DISTRIBUTION, at_least=1, at_most=_MAX_VARIED),
            "output": _OUTPUT,
            "samples": _count("Samples", 1024),
            "seed": _SEED,
        },
    ),
}
ROOT = Kinds(fields={"name": Text(title="Name"), **TABS})
_HEAT = tuple(
    f"scenario.{key}"
    for key in ("temperature", "power", "barrier.thickness", "gap", "trigger.power")
)
_TIME = ("scenario.duration", "scenario.hold")
_OF_A_CELL = ("cell.specific_heat", "cell.emissivity", "cell.mass")
# How many rows each list starts with, and the values that it takes first if the case has them.
_SMALL = {
    "map.0.points": "5",
    "map.1.points": "5",
    "sweep.0.even.points": "5",
    "uncertainty.samples": "32",
    "sobol.samples": "16",
}
_FIRST_ROWS = {
    "map": (2, _HEAT + _TIME),
    "sweep": (1, _HEAT),
    "uncertainty.values": (1, _HEAT),
    "tornado.values": (3, _OF_A_CELL),
    "sobol.values": (3, _OF_A_CELL),
}


def new_form(kind: str, variables: dict[str, Variable], slow: bool = False) -> Form:
    """Every tab is filled with a study that runs as it stands; a small one for a `slow` case."""
    form = Form.filled(ROOT, {})
    form.state["kind"] = kind
    of_scenario = [path for path in variables if path.startswith("scenario.")]
    for name, (count, first) in _FIRST_ROWS.items():
        likely = (*first, *of_scenario, *_OF_A_CELL, *variables)
        paths = [p for p in dict.fromkeys(likely) if p in variables and variables[p].low][:count]
        form.state[name] = " ".join(map(str, range(len(paths))))
        for number, path in enumerate(paths):
            form.state[f"{name}.{number}:path"] = path
    follow_paths(form, variables)
    if slow:
        form.state.update(_SMALL)
    form.focus = ""
    return form


def form_of(study: dict[str, Any], variables: dict[str, Variable]) -> Form:
    """A resolved study. Raises InputError if it holds what the form cannot."""
    kind = tab_of(study)
    form = new_form(kind, variables)
    form.state["name"] = study.get("name", "")
    if kind in TABS:
        block = study[KEYS.get(kind, kind)]
        TABS[kind].fill(_plain(block, kind), kind, form.state)
        for row, item in _rows(form):
            if variable := variables.get(form.state.get(f"{row}:path", "")):
                _give_units(form, row, item, variable)
    return form


def follow_paths(form: Form, variables: dict[str, Variable]) -> None:
    """Give each row whose path has just been chosen that value's unit and a range to start from."""
    for row, item in _rows(form):
        path = form.state.get(f"{row}:path", "")
        if path == form.state.get(f"{row}:shown", ""):
            continue
        form.state[f"{row}:shown"], chosen = path, form.state.get(row, "")
        form.focus = f"{row}:path"
        variable = variables.get(path) or Variable(path)
        item.fill(None, row, form.state)
        if isinstance(item, Choice) and chosen in item.options:
            form.state[row] = chosen
        if path == "cell" and item is _STEPS:
            form.state[row] = "list"
        _give_units(form, row, item, variable)
        scatter = "2" if variable.is_temperature else "5"
        suggested = {"from": variable.low, "to": variable.high, "sd": scatter}
        for name in _amounts(form, row, item):
            form.state[name] = suggested.get(name.rpartition(".")[2], "")


def _give_units(form: Form, row: str, item: Control, variable: Variable) -> None:
    scatter = "K" if variable.is_temperature else "%"
    for name in _amounts(form, row, item):
        if not form.state.get(name):
            form.state[f"{name}:unit"] = scatter if name.endswith(".sd") else variable.unit


def _rows(form: Form) -> list[tuple[str, Control]]:
    lists = [(name, control) for name, control in form.controls() if isinstance(control, Varied)]
    return [row for name, varied in lists for row in varied.children(name, form.state)]


def _amounts(form: Form, name: str, control: Control) -> list[str]:
    within = [a for child in control.children(name, form.state) for a in _amounts(form, *child)]
    return [name] if isinstance(control, Amount) else within


def tab_of(study: dict[str, Any]) -> str:
    """Which of `TABS` a resolved study belongs to, or "batch"."""
    if sweep := study.get("sweep"):
        even = [a for a in sweep.values() if isinstance(a, dict) and a.get("spacing") != "log"]
        return "map" if len(even) == len(sweep) == 2 else "sweep"
    if sensitivity := study.get("sensitivity"):
        return "sobol" if sensitivity.get("method") == "sobol" else "tornado"
    return "uncertainty" if study.get("uncertainty") else "batch"


def _plain(block: dict[str, Any], kind: str) -> dict[str, Any]:
    """The block as the form's alternatives recognise it."""
    if kind == "sweep":
        return {
            path: {k: v for k, v in axis.items() if k != "spacing" or v == "log"}
            if isinstance(axis, dict)
            else axis
            for path, axis in block.items()
        }
    if kind == "sobol":
        return block | {"values": {p: {"kind": "uniform"} | v for p, v in block["values"].items()}}
    return block
