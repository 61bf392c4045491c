"""Values of a cell that are tables over its state of charge."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, TypeVar, get_args

import numpy as np

from kinetics.cell import Values
from scenarios.inputs.schema import Measure, Schema
from scenarios.inputs.units import without_noise

MAX_ROWS = 21

_SOC = Measure(None, 0, 1, percent=True)
_Block = TypeVar("_Block", bound=Schema)


@dataclass(frozen=True)
class ChargeTable:
    """Straight lines between its rows, or between their logarithms; level beyond them."""

    socs: tuple[float, ...]
    values: tuple[float, ...]
    logarithmic: bool
    batch_factor: Values = 1.0  # on the whole table, for each row of a batch

    def at(self, soc: Values) -> Values:
        if self.logarithmic and min(self.values) > 0:
            return self.batch_factor * np.exp(np.interp(soc, self.socs, np.log(self.values)))
        return self.batch_factor * np.interp(soc, self.socs, self.values)

    def __mul__(self, factor: Values) -> "ChargeTable":
        if isinstance(factor, np.ndarray):
            return replace(self, batch_factor=self.batch_factor * factor)
        return replace(self, values=tuple(value * factor for value in self.values))


@dataclass(frozen=True)
class ByCharge(Measure):
    """A `Measure` that may also be a table: `{0 %: a, 100 %: b}`, or on one line `0 %: a; …`."""

    logarithmic: bool = False

    def parse(self, value: object) -> Any:
        if isinstance(value, Mapping):
            rows = list(value.items())
        elif isinstance(value, str) and ":" in value:
            rows = [row.partition(":")[::2] for row in re.split(r"\s*;\s*", value.strip("; "))]
        else:
            return super().parse(value)
        if not 2 <= len(rows) <= MAX_ROWS:
            raise ValueError(f"a table over the state of charge has from 2 to {MAX_ROWS} rows")
        try:
            socs = [_SOC.parse(soc) for soc, _ in rows]
        except ValueError as error:
            raise ValueError(f"a table's keys are states of charge: {error}") from None
        if len(set(socs)) < len(socs):
            raise ValueError("this table gives one state of charge twice")
        table = sorted(zip(socs, (self._entry(item) for _, item in rows), strict=True))
        return ChargeTable(tuple(s for s, _ in table), tuple(v for _, v in table), self.logarithmic)

    def _entry(self, item: object) -> float:
        number = Measure.parse(self, item)
        return number if self.dimension else without_noise(number)

    def write(self, value: Any) -> Any:
        if not isinstance(value, ChargeTable):
            return super().write(value)
        values = value.values if self.dimension else tuple(map(without_noise, value.values))
        rows = zip(value.socs, values, strict=True)
        return "; ".join(f"{soc * 100:.10g} %: {Measure.write(self, item)}" for soc, item in rows)

    def __get_pydantic_json_schema__(self, schema: Any, handler: Any) -> dict[str, Any]:
        plain = super().__get_pydantic_json_schema__(schema, handler)
        return plain | {
            "x-table": "It may be a table over the state of charge, as in '0 %: a; 100 %: b'."
        }


def tables_in(value: object) -> list[ChargeTable]:
    if isinstance(value, ChargeTable):
        return [value]
    if isinstance(value, Schema):
        value = list(vars(value).values())
    return [table for part in value for table in tables_in(part)] if isinstance(value, list) else []


def knots(block: Schema) -> np.ndarray:
    """Every state of charge at which one of the block's tables has a row."""
    return np.unique([soc for table in tables_in(block) for soc in table.socs])


def at_charge(block: _Block, soc: Values) -> _Block:
    """The block with each of its tables replaced by its value at `soc`."""
    return _evaluated(block, soc)


def _evaluated(value: Any, soc: Values) -> Any:
    if isinstance(value, ChargeTable):
        return value.at(soc)
    if isinstance(value, list) and value and isinstance(value[0], Schema):
        items = [_evaluated(item, soc) for item in value]
        return (
            items if any(new is not old for new, old in zip(items, value, strict=True)) else value
        )
    if isinstance(value, Schema):
        olds = {name: getattr(value, name) for name in _fields_with_tables(type(value))}
        parts = {name: (_evaluated(old, soc), old) for name, old in olds.items()}
        changes = {name: new for name, (new, old) in parts.items() if new is not old}
        return value.model_copy(update=changes) if changes else value
    return value


@cache
def _fields_with_tables(model: type[Schema]) -> list[str]:
    """Those that may hold one. Each solve evaluates a cell, and most of its fields cannot."""

    def may_hold(part: Any) -> bool:
        if isinstance(part, type) and issubclass(part, Schema):
            return bool(_fields_with_tables(part))
        return isinstance(part, ByCharge) or part is Any or any(map(may_hold, get_args(part)))

    fields = model.model_fields.items()
    return [name for name, f in fields if any(map(may_hold, (f.annotation, *f.metadata)))]
