"""Finds the modules in `sources`, and runs them."""

import importlib
import importlib.util
import pkgutil
from collections.abc import Sequence
from pathlib import Path
from types import ModuleType

from scenarios.inputs.errors import InputError, unknown
from scenarios.validation import sources
from scenarios.validation_record.sections import Section, recorded

# What release 0.1.0 selected a section by: its name then, or the source of a row that has gone.
_FORMER_NAMES = {
    "amiribavandpour_porous": [f"amiribavandpour-2017, section {n}" for n in ("3-3", "4-4-1")],
    "biswas_yao": ["biswas-yao-2016, Fig. 5.11"],
    "calorimetry": ["heater-9540a, cell 5"],
    "gu_wang": ["gu-wang, Figs. 6 to 8"],
    "load_balances": ["ozdemir-2022, chapter 4"],
    "ncr18650b": ["ozdemir-2022, Table 5.5", "iec-62133-2", "ul-1642"],
    "ncr18650pf": ["biswas-yao-2016, section 5.3.1"],
    "propagation_m50": ["m50_propagation"],
}


def source_names() -> list[str]:
    return sorted(_paths())


def _paths() -> dict[str, str]:
    """Each source's module by its name. That of `sources/paper/part.py` is `paper_part`."""
    prefix = f"{sources.__name__}."
    found = (
        each.name for each in pkgutil.walk_packages(sources.__path__, prefix) if not each.ispkg
    )
    names = {path.removeprefix(prefix).replace(".", "_"): path for path in found}
    return {name: path for name, path in names.items() if not name.startswith("_")}


def select(wanted: Sequence[str]) -> list[str]:
    """The modules whose name, or the source of one of whose rows, starts with one of `wanted`."""
    labels = {name: {name, *_FORMER_NAMES.get(name, ())} for name in source_names()}
    for name, section in recorded().items():
        labels.get(name, set()).update(row.source for row in section.rows)
    chosen = set() if wanted else set(labels)
    for start in wanted:
        found = {
            name
            for name, own in labels.items()
            if any(_plain(label).startswith(_plain(start)) for label in own)
        }
        if not found:
            raise InputError(unknown("source", start, labels))
        chosen |= {start} if start in labels else found
    return sorted(chosen)


def is_slow(name: str) -> bool:
    return getattr(_module(name), "SLOW", False)


def obstacle(name: str, data: Path) -> str | None:
    """What keeps a source from being rerun here."""
    module = _module(name)
    extra, package = getattr(module, "EXTRA", (None, None))
    if package and importlib.util.find_spec(package) is None:
        return f"it needs {package}; in the checkout, pip install '.[{extra}]'"
    for needed in getattr(module, "DATA", ()):
        if not (data / needed).exists():
            return f"it needs the measurements {data / needed}; name their folder with --data"
    return None


def rerun(name: str, data: Path) -> Section:
    module = _module(name)
    method = " ".join(module.METHOD.split())
    return Section(name=name, title=module.TITLE, method=method, rows=list(module.rows(data)))


def _module(name: str) -> ModuleType:
    return importlib.import_module(_paths()[name])


def _plain(label: str) -> str:
    return label.lower().replace("_", "-")
