"""A cell of a class, as it was entered and as it is told."""

from collections.abc import Iterator, Mapping
from typing import Any

from app.case_data.listing import listed
from app.formatting import input_value, words
from scenarios import Cell, InputError
from scenarios.cells.library import TESTED, expanded
from scenarios.cells.tests import MEASURED
from scenarios.inputs.schema import parse
from scenarios.kinds.presets import STANDARDS

Keys = dict[str, Any]

_IN_ARC = {"onset_temperature": "T1", "runaway_temperature": "T2", "peak_temperature": "T3"}
_OUTCOMES = {
    "runaway": ("no runaway", "runaway"),
    "vented": ("no venting", "venting"),
    "propagated": ("no propagation", "propagation"),
}
_MOST_SETTINGS = 8


def in_full(keys: Mapping[str, Any]) -> Keys:
    """Every value of a cell that may be given by its datasheet. Raises InputError."""
    return parse(Cell, expanded(keys)).resolved()


def as_entered(cell: Mapping[str, Any]) -> Keys | None:
    """The datasheet and the few other keys that give this very cell.

    None if there are none: it has no datasheet, it has kinetics of its own, a value that its class
    gave was changed, or the class itself has changed.
    """
    if not (cell.get("datasheet") and cell.get("estimated")):
        return None
    own = {key: value for key, value in cell.items() if key not in cell["estimated"]["keys"]}
    del own["estimated"]
    if own.keys() & TESTED - {"datasheet", "shape", "mass"}:
        return None
    try:
        plain = in_full({key: own[key] for key in ("datasheet", "shape", "mass") if key in own})
        always = ("datasheet", "shape", "mass", "specific_heat", "conductivity")
        own = {k: value for k, value in own.items() if k in always or value != plain.get(k)}
        # These may be changed afterwards, and the record of the estimate does not show it.
        own |= {k: cell[k] for k in ("name", "description") if cell.get(k) not in (None, plain[k])}
        return own if _values(in_full(own)) == _values(cell) else None
    except InputError:
        return None


def _values(cell: Mapping[str, Any]) -> Keys:
    return {key: value for key, value in cell.items() if key != "estimated"}


def what_was_tested(test: Mapping[str, Any]) -> str:
    """One of a cell's tests, without its results."""
    scenario = test.get("scenario") or {"kind": "standard", "name": test.get("passed")}
    settings = {key: value for key, value in scenario.items() if key != "kind"}
    kind = words(str(scenario.get("kind")))
    if kind == "Standard":
        name = str(settings.pop("name", ""))
        kind = STANDARDS[name].title if name in STANDARDS else name
    if test.get("soc", 1) != 1:
        settings["soc"] = test["soc"]
    said = [f"{_label(path)} {input_value(path, value)}" for path, value in listed(settings)]
    said[_MOST_SETTINGS:] = ["and more"] if said[_MOST_SETTINGS:] else []
    return f"{kind} ({', '.join(said)})" if said else kind


def what_it_showed(test: Mapping[str, Any]) -> str:
    said = ", ".join(_results(test))
    return said[:1].upper() + said[1:]


def _results(test: Mapping[str, Any]) -> Iterator[str]:
    if test.get("passed"):
        yield "passed"
    yield from (said[bool(test[key])] for key, said in _OUTCOMES.items() if key in test)
    in_arc = (test.get("scenario") or {}).get("kind") == "arc"
    for key in MEASURED:
        if key in test:
            mark = f" ({_IN_ARC[key]})" if in_arc and key in _IN_ARC else ""
            yield f"{_label(key)}{mark} {input_value(key, test[key])}"


def _label(path: str) -> str:
    return "state of charge" if path == "soc" else path.replace("_", " ").replace(".", " ")
