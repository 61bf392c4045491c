"""Every input by its dotted path, and the hash of them all."""

import hashlib
import json
import re
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any

from app.formatting import tidy
from scenarios.inputs import units
from scenarios.tables.logs.provenance import Provenance

LABELS = ("name", "project", "tags", "notes")
"""The keys of a case that say what it is called and where it is filed."""
_PROSE = {"description", "source", "evidence", "scaling", "estimated", "provenance"}
_QUANTITY = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)(?: (\S[^:;]*))?", re.ASCII)


def unlabelled(case: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in case.items() if key not in LABELS}


def digest(data: object) -> str:
    """SHA-256 of JSON with sorted keys, no spaces and only ASCII."""
    text = json.dumps(data, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(text.encode()).hexdigest()


def inputs_hash(case: Mapping[str, Any]) -> str:
    return digest(unlabelled(case))


def listed(value: Any, path: str = "") -> Iterator[tuple[str, Any]]:
    """Each single value. An entry of a list goes by its name, if all have different ones."""
    if isinstance(value, list):
        value = _by_check(value) if path == "checks" else _by_name(value)
    if not isinstance(value, Mapping):
        yield path, value
        return
    for key, item in value.items():
        yield from listed(item, f"{path}.{key}" if path else key)


def is_prose(path: str) -> bool:
    """Whether a value only tells of others."""
    parts = path.split(".")
    # A reaction may itself be called `source`.
    own = parts[3:] if parts[:2] == ["cell", "reactions"] else parts
    return not _PROSE.isdisjoint(own)


def in_si(value: Any) -> tuple[float, str] | None:
    """A number and its SI unit, or the unit as written if that is unknown; None if no number."""
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        return None
    return _read(value) if isinstance(value, str) else (float(value), "")


def canonical(value: Any) -> Any:
    """What is equal for values that mean the same, such as 155 °C and 428.15 K."""
    if isinstance(value, str) and value.startswith("# "):
        return Provenance.split(value)[1].lstrip()  # a table, whichever file it came from
    number = in_si(value)
    return (f"{number[0]:.12g}", number[1]) if number else tidied(value)


def tidied(value: Any) -> Any:
    """Stored inputs with their tables over the state of charge as this release writes them."""
    if isinstance(value, dict):
        return {key: tidied(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(tidied, value))
    return tidy(value) if isinstance(value, str) and " %: " in value else value


def _by_name(items: list[Any]) -> dict[str, Any]:
    names = [item.get("name") if isinstance(item, dict) else None for item in items]
    if not all(isinstance(name, str) for name in names) or len(set(names)) < len(names):
        return {str(position): item for position, item in enumerate(items)}
    return {
        item["name"]: {key: value for key, value in item.items() if key != "name"} for item in items
    }


def _by_check(checks: list[Any]) -> dict[str, Any]:
    named: dict[str, Any] = {}
    for check in checks:
        name, limit = next(iter(check.items())) if isinstance(check, dict) else (check, True)
        repeats = sum(key.partition(" ")[0] == name for key in named)
        named[f"{name} {repeats + 1}" if repeats else name] = limit
    return named


@lru_cache(maxsize=4096)
def _read(text: str) -> tuple[float, str] | None:
    if len(text) > units.MAX_QUANTITY_LENGTH or not (parts := _QUANTITY.fullmatch(text)):
        return None
    scale, offset, unit = _to_si(parts[2] or "")
    number = float(parts[1]) * scale + offset
    return (number, unit) if abs(number) < 1e300 else None


@lru_cache(maxsize=256)
def _to_si(unit: str) -> tuple[float, float, str]:
    if unit in ("", "%"):
        return 0.01 if unit else 1.0, 0.0, ""
    dimensions = [each for each in vars(units).values() if isinstance(each, units.Dimension)]
    for dimension in sorted(dimensions, key=lambda each: unit not in each.units):
        try:
            return *dimension.conversion(unit), dimension.si
        except ValueError:
            continue
    return 1.0, 0.0, unit
