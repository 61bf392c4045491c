"""How well a cell's values are known, and how much they differ from cell to cell."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Annotated, TypeVar

import numpy as np

from scenarios.cells.circuit_tables import Curve, Surface
from scenarios.inputs import paths
from scenarios.inputs.errors import Fault, InputError
from scenarios.inputs.schema import Measure, Name, Note, Schema, entry

MAX_SPREADS = 192


_Cell = TypeVar("_Cell", bound=Schema)


class Spread(Schema):
    """The standard deviation of one of the cell's values, as a factor on it."""

    path: Name = entry("Value", "Its path in the cell, such as reactions.anode.heat.")
    relative_sd: Annotated[float, Measure(None, 0, 1, percent=True)] | None = entry(
        "Relative deviation", "Of a normal distribution.", default=None
    )
    log_sd: Annotated[float, Measure(None, 0, 100)] | None = entry(
        "Deviation of the logarithm", "Natural; of a log-normal distribution.", default=None
    )

    def faults(self) -> Iterator[Fault]:
        if (self.relative_sd is None) == (self.log_sd is None):
            yield Fault("relative_sd", "give exactly one of relative_sd and log_sd")

    def factor(self, normal: np.ndarray) -> np.ndarray:
        if self.relative_sd is None:
            return np.exp(self.log_sd * normal)
        return np.maximum(1 + self.relative_sd * normal, 0.0)


class Correlation(Schema):
    first: Name = entry("First value")
    second: Name = entry("Second value")
    coefficient: Annotated[float, Measure(None, -1, 1)] = entry("Coefficient")


class Uncertainty(Schema):
    """A fit's uncertainty, which may be correlated, and the scatter between cells, which is not."""

    parameters: list[Spread] = entry("Uncertain values", default=[], max_length=MAX_SPREADS)
    correlations: list[Correlation] = entry(
        "Correlations", "Between uncertain values; the rest are 0.", default=[], max_length=2016
    )
    scatter: list[Spread] = entry("Scatter between cells", default=[], max_length=MAX_SPREADS)
    source: Note | None = entry("Source", default=None)

    @property
    def spreads(self) -> list[Spread]:
        return [*self.parameters, *self.scatter]

    def faults(self) -> Iterator[Fault]:
        known = [spread.path for spread in self.parameters]
        for index, pair in enumerate(self.correlations):
            if pair.first == pair.second or not {pair.first, pair.second} <= set(known):
                yield Fault(f"correlations.{index}", "must name two of the paths in parameters")
                return
        if self.correlations and np.linalg.eigvalsh(self._correlation())[0] < -1e-4:
            yield Fault("correlations", "contradict each other: no distribution has them all")

    def faults_in(self, cell: Schema) -> Iterator[Fault]:
        for group in ("parameters", "scatter"):
            for index, spread in enumerate(getattr(self, group)):
                try:
                    paths.measure_at(cell, spread.path)
                    if (value := paths.value_at(cell, spread.path)) is None:
                        raise InputError("this cell does not give that value", spread.path)
                except InputError as error:
                    yield Fault(f"uncertainty.{group}.{index}.path", str(error))
                    continue
                if isinstance(value, Surface | Curve):  # a spread scales numbers only
                    message = f"{spread.path} is a table; vary circuit.resistance_factor instead"
                    yield Fault("uncertainty", message)

    def vary(self, cell: _Cell, normals: np.ndarray) -> _Cell:
        """A batch of cells from independent standard normals, a column for each of `spreads`.

        The cell's tables must have been evaluated. Values are kept within their fields' ranges.
        """
        correlated = normals @ _square_root(self._correlation().tobytes(), len(self.spreads))
        for spread, column in zip(self.spreads, correlated.T, strict=True):
            measure = paths.measure_at(cell, spread.path)
            value = paths.value_at(cell, spread.path) * spread.factor(column)
            cell = paths.replace(cell, spread.path, np.clip(value, measure.low, measure.high))
        return cell

    def _correlation(self) -> np.ndarray:
        place = {spread.path: index for index, spread in enumerate(self.parameters)}
        matrix = np.eye(len(self.spreads))
        for pair in self.correlations:
            first, second = place[pair.first], place[pair.second]
            matrix[first, second] = matrix[second, first] = pair.coefficient
        return matrix


@lru_cache(maxsize=8)
def _square_root(matrix: bytes, size: int) -> np.ndarray:
    weights, axes = np.linalg.eigh(np.frombuffer(matrix).reshape(size, size))
    return axes * np.sqrt(np.maximum(weights, 0)) @ axes.T
