"""The cells that ship with Tcrit, and the ways in which a case may name a cell."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Annotated, Any

from pydantic import BeforeValidator, ValidationInfo

from scenarios.cells import resizing
from scenarios.cells.cell import Cell
from scenarios.cells.classes import estimation
from scenarios.cells.team_cells import team_cell
from scenarios.inputs.documents import load_document
from scenarios.inputs.errors import InputError, quoted, unknown
from scenarios.inputs.schema import folder_of, named_file, parse

DEFAULT_CELL = "ncr18650b"
MAX_BASES = 8

FOLDER = Path(__file__).parent
_FILE_ENDINGS = (".yaml", ".yml", ".json")
# Giving one of these in place of a base's replaces the others.
_ALTERNATIVES = {
    "loading": ("mass",),
    "mass": ("loading",),
    "layers": ("across", "along"),
    "across": ("layers",),
    "composition": ("lfl", "max_pressure", "burning_velocity"),  # which were another gas's
}
# These do not change how the cell heats itself.
_WORDS = {"name", "description", "source", "tests", "gas"}
# A base's tests say nothing of a cell that differs in any of these.
TESTED = {"datasheet", "shape", "mass", "reactions", "short", "vent", "uncertainty"}


def cell_names() -> list[str]:
    return sorted(path.stem for path in FOLDER.glob("*.yaml"))


@cache
def library_cell(name: str) -> Cell:
    if name not in cell_names():
        raise InputError(unknown("cell", name, cell_names()))
    return parse(Cell, _expand(load_document(FOLDER / f"{name}.yaml"), None, 0))


def load_cell(reference: str, folder: Path | None = None) -> Cell:
    """A cell by its library name or, given a folder to look in, by the path of its file."""
    return parse(Cell, _expand(reference, folder, 0), folder)


def resolve_cell(value: object, info: ValidationInfo) -> object:
    """Turn a name, a path, or a base with changes into the cell's own keys."""
    return _expand(value, folder_of(info), 0)


# A cell in any of the ways in which a file may give one.
AnyCell = Annotated[
    Cell, BeforeValidator(resolve_cell, json_schema_input_type=str | Cell | dict[str, Any])
]


def expanded(keys: Mapping[str, Any]) -> Any:
    """The same for keys that are at hand, and that may name no file."""
    return _expand(keys, None, 0)


def _expand(value: object, folder: Path | None, depth: int) -> Any:
    if depth > MAX_BASES:
        raise InputError(
            f"cells are based on each other more than {MAX_BASES} levels deep, or in a loop"
        )
    if isinstance(value, str):
        return _look_up(value.strip(), folder, depth)
    if not isinstance(value, Mapping):
        return value
    cell = _on_its_base(value, folder, depth) if "base" in value else value
    if isinstance(cell, Cell) or cell.get("datasheet") is None or estimation.is_current(cell):
        return cell
    return _from_datasheet(cell, folder)


def _from_datasheet(keys: Mapping[str, Any], folder: Path | None) -> dict[str, Any]:
    def resolve(cell: dict[str, Any]) -> dict[str, Any]:
        return parse(Cell, _expand(cell, folder, 0), folder).resolved()

    own = estimation.without_estimate(keys, resolve)
    estimate = estimation.estimate(own)
    body = ("datasheet", "shape", "mass")  # these the estimate has read already
    cell = _merged(estimate, {key: value for key, value in own.items() if key not in body})
    if "uncertainty" not in own:
        block = _still_uncertain(cell, isinstance(own.get("reactions"), list))
        cell["uncertainty"] = block and _without_known(block, own)
    return cell


def _without_known(block: dict[str, Any], own: Mapping[str, Any]) -> dict[str, Any]:
    """A value that is given does not differ between makes, though it does between cells."""
    unknown = [each for each in block["parameters"] if _at(own, each["path"]) is None]
    paths = {each["path"] for each in unknown}
    pairs = [pair for pair in block["correlations"] if {pair["first"], pair["second"]} <= paths]
    return block | {"parameters": unknown, "correlations": pairs}


def _on_its_base(value: Mapping[str, Any], folder: Path | None, depth: int) -> Any:
    changes = {key: item for key, item in value.items() if key != "base"}
    try:
        base = _expand(value["base"], folder, depth + 1)
        base = base if isinstance(base, Cell) else parse(Cell, base, folder)
    except InputError as error:
        raise error.under("base") from None
    if not changes:
        return base
    if changes.get("datasheet") is not None and not base.estimated:
        raise InputError(
            "defines a whole cell, so it cannot be combined with a base; leave one of them out",
            "datasheet",
        )
    if base.tests and "tests" not in changes and (changed := sorted(changes.keys() & TESTED)):
        raise InputError(
            f"the tests of {base.name} were not made with this {changed[0]}; give the tests "
            "again if they still hold, or write tests: null",
            "tests",
        )
    if changes.get("datasheet") is not None and base.gas and base.gas.volume is not None:
        sheet = parse(Cell, _expand(_merged(base.resolved(), changes), folder, 0), folder).datasheet
        if "gas" not in changes and sheet != base.datasheet:
            raise InputError(
                f"the gas of {base.name} was not measured on a cell with this datasheet; give "
                "the gas again if it still holds, or write gas: null",
                "gas",
            )
    if changes.get("datasheet") is not None:  # the class gives the contents anew
        return _merged(base.resolved(), changes)
    lost = resizing.OWN_RECORD if changes.keys() - _WORDS else ()
    kept = {key: item for key, item in resizing.keys_to_inherit(base).items() if key not in lost}
    cell = _merged(kept | {"name": resizing.modified_name(base)}, changes)
    # A block changes some of the base's electrochemistry, and anything else replaces it.
    same = bool(base.electrochemistry) and isinstance(changes.get("electrochemistry", {}), Mapping)
    resizing.resize_keys(cell, base.name, base, base.scaling or [], same_electrochemistry=same)
    if base.uncertainty and "uncertainty" not in changes:
        cell["uncertainty"] = _still_uncertain(cell, isinstance(changes.get("reactions"), list))
    return cell


def _still_uncertain(cell: dict[str, Any], new_reactions: bool) -> dict[str, Any] | None:
    """A base's uncertainty, less that of the values which the changes have done away with."""

    def remains(path: str) -> bool:
        return _at(cell, path) is not None and not (new_reactions and path.startswith("reactions."))

    block = cell["uncertainty"]
    spreads = {
        group: [spread for spread in block[group] if remains(spread["path"])]
        for group in ("parameters", "scatter")
    }
    pairs = [p for p in block["correlations"] if remains(p["first"]) and remains(p["second"])]
    return block | spreads | {"correlations": pairs} if any(spreads.values()) else None


def _at(node: Any, path: str) -> Any:
    """The value at this path among a cell's keys, if it has one."""
    for part in path.split("."):
        if isinstance(node, list):
            entries = [item for item in node if isinstance(item, Mapping)]
            node = {str(index): item for index, item in enumerate(entries)}
            node |= {str(item.get("name")): item for item in entries}
        node = node.get(part) if isinstance(node, Mapping) else None
    return node


def _look_up(name: str, folder: Path | None, depth: int) -> Cell:
    if not name.lower().endswith(_FILE_ENDINGS):
        own = None if name.lower() in cell_names() else team_cell(name)
        return own or library_cell(name.lower())
    path = named_file(name, folder)
    try:
        data = load_document(path)
        if isinstance(data, dict):
            data = {"name": path.stem} | data
        return parse(Cell, _expand(data, path.parent, depth + 1), path.parent)
    except InputError as error:
        raise error.within(f"in {quoted(name)}") from None


def _merged(base: Any, changes: Any) -> Any:
    """Blocks merge key by key, and a list is replaced, unless a block names entries of it."""
    if not isinstance(changes, Mapping):
        return changes
    if isinstance(base, list) and all(isinstance(item, dict) and "name" in item for item in base):
        by_name = {item["name"]: item for item in base}
        for name, change in changes.items():
            by_name[name] = _merged(by_name.get(name, {"name": name}), change)
        return [item for item in by_name.values() if item is not None]
    if not isinstance(base, dict) or changes.get("kind", base.get("kind")) != base.get("kind"):
        return changes
    given = (key for key in changes if changes[key] is not None or key in ("loading", "mass"))
    replaced = {other for key in given for other in _ALTERNATIVES.get(key, ())}
    kept = {key: value for key, value in base.items() if key not in replaced}
    base = base | {"composition": None}  # an analysis is replaced as a whole
    return kept | {key: _merged(base.get(key), value) for key, value in changes.items()}
