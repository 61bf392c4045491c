"""Every combination of one to four values, and for one or two the boundary between verdicts."""

import math
from collections.abc import Iterator, Mapping
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from scenarios.case import Case
from scenarios.inputs.errors import Fault, InputError
from scenarios.screening.batch import Batch, Columns, joined
from scenarios.screening.gas.figures import GAS_FIGURES
from scenarios.screening.judging import has_chance, judge
from scenarios.screening.limits.search import OVEN_TEMPERATURE
from scenarios.screening.limits.ventilation import is_of_the_room
from scenarios.screening.narrowing.conditioning import narrowed
from scenarios.screening.propagation.chance import ROW_FIGURES
from scenarios.studies import at_limit, base, boundary, grid, remedies, table
from scenarios.studies.axes import Axis, ChoiceAxis, NumberAxis, read_axis, with_contents_given
from scenarios.studies.changes import Number, changed, check_together, team_cells_among
from scenarios.studies.faults import each

MAX_AXES = 4
MAX_VARIANTS = 200
MAX_LINES, FEWER_LINES = 41, 17


class Direction(NamedTuple):
    along: NumberAxis
    across: Axis | None


def _precedence(axis: NumberAxis) -> tuple[bool, bool, str]:
    """The first is a map's upright axis, in whichever order the study names the two."""
    return axis.path != OVEN_TEMPERATURE, not axis.path.endswith((".thickness", ".gap")), axis.path


def _lines(across: Axis | None, slow: bool, crosswise: bool) -> list[np.ndarray]:
    """For each chunk of a boundary, its places on the other axis."""
    if across is None:
        return [np.zeros(1, int)]
    if isinstance(across, ChoiceAxis):
        return list(np.arange(len(across.values))[:, None])
    order = np.argsort(across.values)
    count = min(len(order), FEWER_LINES if slow or crosswise else MAX_LINES)
    places = order[np.linspace(0, len(order) - 1, count).round().astype(int)]
    return list(places[:, None]) if slow else [places]


class Sweep(base.Study):
    kind = "sweep"

    def __init__(self, case: Case, block: object, folder: Path | None) -> None:
        if not isinstance(block, Mapping) or not 1 <= len(block) <= MAX_AXES:
            raise InputError(f"expected one to {MAX_AXES} paths, each with its values")
        self.case, self.block = case, block
        axes = each(block, lambda path, given: read_axis(case, path, given))
        self.axes = with_contents_given(list(axes.values()))
        self.cells = team_cells_among(block.get("cell", ()))
        self.shape = tuple(len(axis.values) for axis in self.axes)
        self.variants = self._variants(case, folder)
        if any(is_of_the_room(axis.path) for axis in self.axes):
            self.variants = {key: each.remembering() for key, each in self.variants.items()}
        cost = max(map(base.screening_cost, self.variants.values()))
        self.rows = self._plan(math.prod(self.shape), cost)
        self.grid_chunks = self.chunk_count

        # The boundary is sought along each number, on lines at the values of the other axis.
        numbers = [a for a in self.axes if isinstance(a, NumberAxis) and np.ptp(a.values) > 0]
        self.directions = [
            Direction(along, next((axis for axis in self.axes if axis is not along), None))
            for along in sorted(numbers, key=_precedence)
            if len(self.axes) <= 2
        ]
        self.lines: list[tuple[int, np.ndarray]] = []  # each chunk's direction and places
        if not any(variant.is_long() for variant in self.variants.values()):
            self.lines = [
                (index, places)
                for index, direction in enumerate(self.directions)
                for places in _lines(direction.across, slow=cost > 1, crosswise=index > 0)
            ]
        self.chunk_count += len(self.lines)
        scan, halvings = boundary.COARSE if cost > 1 else boundary.FINE
        self.solves += sum(len(places) for _, places in self.lines) * cost * (scan + 2 * halvings)

    def varied_paths(self) -> set[str]:
        return {axis.path for axis in self.axes}

    def _variants(self, case: Case, folder: Path | None) -> dict[tuple[int, ...], Case]:
        """A checked case for each combination of the values that are not numbers."""
        choices = [axis for axis in self.axes if isinstance(axis, ChoiceAxis)]
        numbers = [axis for axis in self.axes if isinstance(axis, NumberAxis)]
        if math.prod(len(axis.values) for axis in choices) > MAX_VARIANTS:
            for axis in choices:  # most likely a long list of numbers with one slip in it
                for index, value in enumerate(axis.values):
                    try:
                        number = Number.at(case, axis.path)
                    except InputError:
                        break
                    number.read(value, f"{axis.path}.{index}")
            raise InputError(
                f"values that are not numbers may form at most {MAX_VARIANTS} combinations"
            )
        ends = [
            [(axis.number, axis.values.min()), (axis.number, axis.values.max())] for axis in numbers
        ]
        variants = {}
        for key in product(*(range(len(axis.values)) for axis in choices)):
            changes = {axis.path: axis.values[at] for axis, at in zip(choices, key, strict=True)}
            try:
                variants[key] = changed(case, changes, folder) if changes else case
                check_together(variants[key], map(dict, product(*ends)))
            except InputError as error:
                if not changes:
                    raise
                where = ", ".join(
                    f"{a.path}: {a.shown(np.array(at))}" for a, at in zip(choices, key, strict=True)
                )
                raise InputError(Fault("", f"with {where}: {f}") for f in error.faults) from None
        return variants

    def run_chunk(self, index: int) -> Columns:
        if index >= self.grid_chunks:
            return self._edges(*self.lines[index - self.grid_chunks])
        rows = np.arange(index * self.rows, min((index + 1) * self.rows, self.size))
        places = list(zip(self.axes, np.unravel_index(rows, self.shape), strict=True))
        names = [*base.FIGURES, "marks"]
        if any(map(Case.is_uncertain, self.variants.values())):
            names.append("failure_probability")
        if any(map(has_chance, self.variants.values())):
            names += ROW_FIGURES
        if any(variant.follows_gas for variant in self.variants.values()):
            names += GAS_FIGURES
        parts = []
        for chosen, batch in self._batches(places):
            found = dict.fromkeys((*ROW_FIGURES, *GAS_FIGURES), np.full(len(chosen), np.nan))
            found |= judge(batch, with_chance=True, with_marks=True, explained=True).columns
            parts.append({"row": chosen} | {name: found[name] for name in names})
        found = joined(parts)
        order = np.argsort(found.pop("row"), kind="stable")
        return remedies.packed({name: column[order] for name, column in found.items()})

    def _batches(self, places: list[tuple[Axis, np.ndarray]]) -> Iterator[tuple[np.ndarray, Batch]]:
        """The rows at these places on the axes, in a batch for each variant."""
        choices = [at for axis, at in places if isinstance(axis, ChoiceAxis)]
        numbers = {a.path: a.values[at] for a, at in places if isinstance(a, NumberAxis)}
        for key, case in self.variants.items():
            mine = np.ones(len(places[0][1]) if places else 1, bool)
            for at, wanted in zip(choices, key, strict=True):
                mine &= at == wanted
            if len(chosen := np.flatnonzero(mine)):
                yield chosen, Batch(narrowed(case), numbers).take(chosen)

    def _edges(self, direction: int, places: np.ndarray) -> Columns:
        along, across = self.directions[direction]
        ((_, lines),) = self._batches([(across, places)] if across else [])
        edges = boundary.find_edges(lines, along)
        line = places[edges["edge_line"]]
        return edges | {"edge_line": line, "edge_direction": np.full(len(line), direction)}

    def csv(self, found: Columns) -> Iterator[str]:
        def piece(rows: slice) -> Columns:
            places = np.unravel_index(np.arange(rows.start, rows.stop), self.shape)
            swept = {axis.path: axis.shown(at) for axis, at in zip(self.axes, places, strict=True)}
            columns = swept | table.verdict_columns(found, rows) | table.doubt_columns(found, rows)
            columns |= table.chance_columns(found, rows) | table.gas_columns(found, rows)
            return columns | ({"warnings": table.in_words(marks[rows])} if marks.any() else {})

        marks = table.marks_of_passes(found)
        return table.stream(self.size, piece)

    def _findings(self, found: Columns) -> dict[str, Any]:
        findings = base.judged(found) | {"notes": list(dict.fromkeys(self._notes()))}
        findings["axes"] = [
            axis.describe() | grid.profile(self.axes, axis, found) for axis in self.axes
        ]
        for along, across in self.directions[:1]:
            if across:
                findings["map"] = grid.picture(self.axes, across, along, found["outcome"])
        if self.lines:
            first, *others = (self._boundary(found, at) for at in range(len(self.directions)))
            findings["boundary"] = first | ({"crosswise": others[0]} if others else {})
        places = [*self._ends_of_the_limit(found), *at_limit.hottest_passes(self.axes, found)]
        findings["cautions"] = list(at_limit.cautions_at(self.axes, self.variants, places))
        findings["uncertain"] = any(map(Case.is_uncertain, self.variants.values()))
        return findings

    def _ends_of_the_limit(self, found: Columns) -> Iterator[at_limit.Place]:
        """The lowest and the highest edge of passing, which head the study."""
        if not self.lines:
            return
        along, across = self.directions[0]
        is_pass = found["edge_kind"] == list(boundary.EDGES).index("pass")
        edges = np.flatnonzero(is_pass & (found["edge_direction"] == 0))
        edges = edges[np.argsort(found["edge_value"][edges], kind="stable")]
        for edge in (*edges[:1], *edges[-1:]):
            line = at_limit.place_on(across, found["edge_line"][edge]) if across else {}
            yield line | {along.path: found["edge_value"][edge]}

    def _boundary(self, found: Columns, direction: int) -> dict[str, Any]:
        along, across = self.directions[direction]
        outcomes = found["outcome"].reshape(self.shape[0], -1)
        outcomes = outcomes.T if self.axes[0] is along else outcomes
        mine = found["edge_direction"] == direction
        own = {name: column[mine] for name, column in found.items() if name.startswith("edge_")}
        lines = []
        for place in np.concatenate([places for at, places in self.lines if at == direction]):
            edges = boundary.edges_on_line(own, place, along, outcomes[place])
            line = {"at": across.shown(place) if across else None, "edges": edges}
            lines.append(line if edges else line | {"verdict": table.verdicts(outcomes[place][0])})
        described = across.describe() if across else None
        return {"along": along.describe(), "across": described, "lines": lines}

    def _notes(self) -> Iterator[str]:
        charges = next((axis.values for axis in self.axes if axis.path == "soc"), None)
        for case in self.variants.values():
            yield base.uncertainty_note(case)
            lowest = case.cell.valid_range.min_soc
            if isinstance(charges, np.ndarray) and charges.min() < lowest:
                yield (
                    f"{case.cell.name} has no values below {100 * lowest:.0f} % SOC, so any lower "
                    f"SOC is "
                    "screened as that one."
                )
        if self.directions and not self.lines:
            yield (
                "This case takes too long to simulate, so the boundary was not located "
                "between the points."
            )
