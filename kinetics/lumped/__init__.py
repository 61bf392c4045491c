"""A cell at one temperature, solved by a compiled Runge-Kutta method in transformed variables."""

from collections.abc import Callable, Iterator, Mapping
from functools import cache
from typing import Any

import numpy as np

from kinetics.cell import Cell
from kinetics.exposure import Exposure
from kinetics.lumped import layout as at
from kinetics.lumped.march import solve_batch
from kinetics.lumped.packing import pack_cases, pack_levels, pack_reactions
from kinetics.lumped.workspace import allocate
from kinetics.runtime.compiling import COMPILER
from kinetics.solution import Ending, Event, Settings, Solution

__all__ = ["simulate"]

_FIRST_TRACE_ROWS = 4000
_USUAL = Settings()
_COLUMN = {name: index for index, name in enumerate(at.SUMMARY.names)}
_TOTALS = {name: i for name, i in _COLUMN.items() if name.startswith(("heat_", "mass_", "gas_"))}

COMPILER.announce("single cells", solve_batch)


def simulate(cell: Cell, exposure: Exposure, settings: Settings = _USUAL) -> Solution:
    """Solve one case, or a batch of them where any of the inputs are arrays."""
    levels = pack_levels(cell, exposure, settings)
    inputs = (
        pack_cases(cell, exposure, settings),
        pack_reactions(cell),
        np.require(exposure.ambient.times, float, ["C", "W"]),
        np.require(exposure.ambient.temperatures, float, ["C", "W"]),
        levels,
    )
    size = max(lengths := set(map(len, inputs)))
    if lengths - {1, size} or (settings.trace and size > 1):
        raise ValueError("a batch's arrays must be of one length, and only one case can be traced")

    sources = [source.name for source in cell.heat_sources]
    first_heat = at.SUMMARY_SIZE + 2 * levels.shape[1]
    results = np.empty((size, first_heat + len(sources)))
    rows = _FIRST_TRACE_ROWS if settings.trace else 0
    while True:
        trace = np.empty((rows, at.TRACE_SIZE + 2 * len(sources)))
        solve_batch(*inputs, results, trace, allocate(len(sources), levels.shape[1]))
        if not rows or (rows := int(results[0, _COLUMN["rows"]])) <= len(trace):
            break

    found, slots = results.T, _event_columns(tuple(settings.flags))
    return Solution(
        status=found[_COLUMN["status"]].astype(int),
        steps=found[_COLUMN["steps"]],
        end_time=found[_COLUMN["end_time"]],
        events=_Named(slots, lambda i: Event(found[i], found[i + 1])),
        by_cell=_Named(slots, lambda i: Event(*found[i : i + 2, None])),
        heat_released=dict(zip(sources, found[first_heat:], strict=True)),
        ending=Ending(*found[: len(Ending._fields), None]),
        later_runaway=found[_COLUMN["later_runaway"]],
        totals=_Named(_TOTALS, found.__getitem__),
        trace=_named_columns(trace[:rows], sources, exposure) if settings.trace else None,
    )


class _Named(Mapping[str, Any]):
    """Columns of the results by name, read when asked for: a search looks at few of them."""

    def __init__(self, columns: Mapping[str, int], read: Callable[[int], Any]) -> None:
        self._columns, self._read = columns, read

    def __getitem__(self, name: str) -> Any:
        return self._read(self._columns[name])

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)


@cache
def _event_columns(flags: tuple[str, ...]) -> dict[str, int]:
    """The column of each event's time, which its temperature follows."""
    slots = {name: at.SUMMARY_SIZE + 2 * slot for slot, name in enumerate((*at.EVENTS, *flags))}
    return slots | {"peak": _COLUMN["peak_time"]}


def _named_columns(
    trace: np.ndarray, sources: list[str], exposure: Exposure
) -> dict[str, np.ndarray]:
    names = [
        *at.TRACE.names,
        *(f"{name}_{part}" for name in sources for part in ("amount", "heat")),
    ]
    columns = dict(zip(names, trace.T.copy(), strict=True))
    if not getattr(exposure.heater, "rig", None):
        del columns["heater_temperature"]
    return columns
