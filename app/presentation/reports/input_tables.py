"""Every input of a case, in tables that each name their source."""

from collections.abc import Iterator, Mapping
from typing import Any

from app.case_data.differences import differences
from app.case_data.listing import listed, unlabelled
from app.formatting import as_written, input_value, path_in_words, words
from app.presentation.panels.panel import Panel
from scenarios.cells.library import cell_names, library_cell

_MAX_ROWS = 250
_ENTERED = "entered with the case, or else the default."
_CLASS = "the class that the datasheet names, unless a value was changed afterwards."
_NO_SOURCE = "none was given."


def conditions(case: Mapping[str, Any], source: str = _ENTERED) -> list[Panel]:
    block = {key: value for key, value in unlabelled(case).items() if key != "cell"}
    block["checks"] = {path[7:]: limit for path, limit in listed(case["checks"], "checks")}
    return list(_panels("Conditions and checks", block, source))


def cell(case: Mapping[str, Any]) -> list[Panel]:
    own = dict(case["cell"])
    if not (estimate := own.get("estimated")):
        return [*_changes(own), *_panels("Cell", own, _NO_SOURCE)]
    # The user's source does not stand behind what the class gave.
    given = {key: own.pop(key) for key in estimate["keys"] if key in own}
    return [*_panels("Cell", own, _ENTERED), *_panels("From the class", given, _CLASS)]


def _changes(own: Mapping[str, Any]) -> Iterator[Panel]:
    """A cell that was started from the library's still cites its sources, even for new values."""
    library = (library_cell(name).resolved() for name in cell_names())
    bases = {
        base["name"]: differences([{"cell": own}, {"cell": base | {"name": own.get("name")}}])
        for base in library
        if own.get("source") and base.get("source") == own["source"]
    }
    name, changed = min(bases.items(), key=lambda item: len(item[1]), default=("", []))
    if changed:
        note = "Source: whoever changed them. The sources below are the library's, and do not "
        note += f"stand behind these values.{_cut(changed)}"
        rows = [each.in_words() for each in changed[:_MAX_ROWS]]
        yield Panel(f"Changed from the library's {name}", rows, ("Input", "Here", name), [note])


def _panels(title: str, block: Mapping[str, Any], inherited: str) -> Iterator[Panel]:
    rows: list[tuple[str, str]] = []
    notes = [f"Source: {block.get('source') or inherited}"]
    further: list[Panel] = []
    source = f"as for {title.lower()}." if block.get("source") else inherited
    for path, value in _parts(block):
        label = path_in_words(path)
        if path == "description" or path.startswith("evidence."):
            notes.append(f"{words(path.rpartition('.')[2])}: {value}")
        elif isinstance(value, Mapping):
            further += _panels(f"{title}: {label}", value, source)
        elif not isinstance(value, list):
            rows.append((label, input_value(path, value)))
        elif value and all(isinstance(item, Mapping) for item in value):
            further += _lists(f"{title}: {label}", value, source)
        elif any(isinstance(item, Mapping | list) for item in value):
            rows += [(path_in_words(key), as_written(each)) for key, each in listed(value, path)]
        else:
            rows.append((label, ", ".join(map(as_written, value[:_MAX_ROWS])) + _cut(value)))
    yield Panel(title, rows, notes=notes)
    yield from further


def _parts(block: Mapping[str, Any], path: str = "") -> Iterator[tuple[str, Any]]:
    """Single values, lists, and the blocks that have a source of their own."""
    for key, value in block.items():
        if key == "provenance":  # it stands among the result's notes
            continue
        if isinstance(value, Mapping) and "source" not in value:
            yield from _parts(value, f"{path}{key}.")
        elif path or key != "source":
            yield f"{path}{key}", value


def _lists(title: str, items: list[Mapping[str, Any]], source: str) -> Iterator[Panel]:
    rows = [dict(listed(item)) for item in items[:_MAX_ROWS]]
    keys = list(dict.fromkeys(key for row in rows for key in row))
    if len(keys) > 6 or "source" in keys:
        for number, item in enumerate(items, start=1):
            own = {key: value for key, value in item.items() if key != "name"}
            yield from _panels(f"{title}, {item.get('name', number)}", own, source)
        return
    table = [[str(n), *(as_written(row.get(k)) for k in keys)] for n, row in enumerate(rows, 1)]
    notes = [f"Source: {source}{_cut(items)}"]
    yield Panel(title, table, ("No.", *map(path_in_words, keys)), notes)


def _cut(items: list[Any]) -> str:
    cut = f" These are the first {_MAX_ROWS} of {len(items):,}: the case file has them all."
    return cut if len(items) > _MAX_ROWS else ""
