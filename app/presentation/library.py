"""The library as people choose from it."""

from collections.abc import Iterable

from scenarios.cells.library.catalogue import CATALOGUE, GROUPS

TEAM = "Your team's cells"


def cell_groups(names: Iterable[str]) -> dict[str, dict[str, str]]:
    """Under each heading, these cells' names with their labels. The team's come first."""
    names = list(names)
    groups = {TEAM: {name: name for name in names if name not in CATALOGUE}}
    for entry in CATALOGUE.values():
        if entry.name in names:
            label = f"{entry.name} · {entry.chemistry} {entry.format}"
            groups.setdefault(GROUPS[entry.group][0], {})[entry.name] = label
    return {heading: cells for heading, cells in groups.items() if cells}
