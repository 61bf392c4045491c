"""The building blocks of the one schema: strict models, values with units, and plain errors."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import reduce
from operator import or_
from pathlib import Path
from typing import Annotated, Any, ClassVar, Self, TypeVar

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    PlainValidator,
    ValidationError,
    ValidationInfo,
    model_validator,
)
from pydantic_core import CoreSchema, ErrorDetails, core_schema

from scenarios.inputs import units
from scenarios.inputs.errors import Fault, InputError, quoted, unknown
from scenarios.inputs.units import Dimension

MAX_FAULTS = 100
# Put in place of a number that is needed only sometimes, so that its lack is listed with the rest.
MISSING = object()
_NAMED: ContextVar[list[Path]] = ContextVar("named files")


@dataclass(frozen=True)
class _UnknownKey:
    """Stands in for the value of a key that a model lacks, and carries the message for it."""

    message: str


class Schema(BaseModel):
    """A block of a case file. Unknown keys are refused, and numbers are held in SI."""

    model_config = ConfigDict(frozen=True, extra="forbid", validate_default=True, defer_build=True)
    # What to say of keys that the block lacks, but that a user may well expect in it.
    key_hints: ClassVar[Mapping[str, str]] = {}

    def faults(self) -> Iterator[Fault]:
        """What is wrong between fields that are each valid alone."""
        yield from ()

    @model_validator(mode="before")
    @classmethod
    def _name_unknown_keys(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        known = cls.model_fields
        strangers = [key for key in data if key not in known][:MAX_FAULTS]
        return {key: data[key] for key in known if key in data} | {
            str(key): _UnknownKey(cls.key_hints.get(key) or unknown("key", key, known))
            for key in strangers
        }

    @model_validator(mode="after")
    def _check_between_fields(self) -> Self:
        if faults := list(self.faults()):
            raise InputError(faults)
        return self

    def resolved(self) -> dict[str, Any]:
        """This block with every default and every reference filled in, as a file would hold it."""
        return self.model_dump(mode="json", exclude_none=True)


_Model = TypeVar("_Model", bound=Schema)


def parse(model: type[_Model], data: object, folder: Path | None = None) -> _Model:
    """Validate data. Files that it names are looked for in `folder`, and refused without one."""
    try:
        return model.model_validate(data, context={"folder": folder})
    except ValidationError as error:
        faults = [fault for line in error.errors()[:MAX_FAULTS] for fault in _faults_of(line)]
        raise InputError(faults) from None


def folder_of(info: ValidationInfo) -> Path | None:
    return (info.context or {}).get("folder")


def named_file(name: str, folder: Path | None) -> Path:
    """The path of a file that a case names, where files may be opened at all."""
    if folder is None:
        raise InputError(
            f"{quoted(name)} names a file, and only a case file that is run on the command line "
            "may do that; give the content inline instead"
        )
    path = folder / name.replace("\\", "/")
    _NAMED.get([]).append(path)
    return path


@contextmanager
def files_named() -> Iterator[list[Path]]:
    """Collects the files that whatever is parsed meanwhile names, so that none is overwritten."""
    found: list[Path] = []
    token = _NAMED.set(found)
    try:
        yield found
    finally:
        _NAMED.reset(token)


_PLAIN_WORDS = {
    "missing": "is required",
    "model_type": "expected a block of keys and values",
    "dict_type": "expected a block of keys and values",
    "list_type": "expected a list",
    "tuple_type": "expected a list",
    "string_type": "expected text",
    "bool_type": "expected true or false",
    "bool_parsing": "expected true or false",
}


def _faults_of(line: ErrorDetails) -> list[Fault]:
    path = ".".join(map(str, line["loc"]))
    context = line.get("ctx", {})
    cause = context.get("error")
    if isinstance(cause, InputError):
        return cause.under(path).faults
    if isinstance(line["input"], _UnknownKey):
        message = line["input"].message
    elif line["type"] == "too_long":
        message = f"holds more than the limit of {context['max_length']:,} entries"
    elif line["type"] == "too_short":
        message = f"needs at least {context['min_length']} valid entr" + (
            "y" if context["min_length"] == 1 else "ies"
        )
    else:
        message = str(cause or _PLAIN_WORDS.get(line["type"]) or line["msg"])
        message = message.replace("Input should", "must").replace("String should", "must")
    return [Fault(path, message)]


@dataclass(frozen=True)
class Measure:
    """Annotates a number with its dimension, or none, and its range in SI."""

    dimension: Dimension | None
    low: float
    high: float
    percent: bool = False  # a pure number that may be written as a percentage
    word: str | None = None  # allowed in place of a number, such as `natural`

    def parse(self, value: object) -> Any:
        if value is MISSING:
            raise ValueError("is required")
        if self.word and isinstance(value, str) and value.strip().lower() == self.word:
            return self.word
        try:
            if self.dimension:
                quantity = self.dimension.parse(value)
                return self.within_range(quantity, quantity.text.partition(" ")[2])
            number = units.parse_number(value, self.percent)
            return self.within_range(number, "%" if str(value).rstrip().endswith("%") else "")
        except ValueError as error:
            if self.word:
                raise ValueError(f"{error}; or write '{self.word}'") from None
            raise

    def within_range(self, number: float, unit: str = "") -> float:
        """A refusal gives the limits in `unit`, which is the one that the number was written in."""
        if self.dimension is units.TEMPERATURE and number <= 0:
            raise ValueError(f"{self.write(number)} is not above absolute zero")
        slack = 1e-12 * abs(number)  # a unit's factor can leave a limit in the last digit
        if self.low - slack <= number <= self.high + slack:
            return number
        if self.dimension and unit and 1e9 <= self.dimension.in_unit(self.high, unit) > self.high:
            unit = ""  # in so small a unit, the limit would be a row of zeros
        low, high = (self.show(limit, unit) for limit in (self.low, self.high))
        if self.dimension is units.TIME and self.high == MAX_DURATION and unit in ("", "s"):
            high = self.show(self.high, "d")
        if unit == "%":
            raise ValueError(f"must be between {low} and {high}, not {self.show(number, unit)}")
        hint = "; for a percentage, add '%'" if self.percent and 1 < number <= 100 else ""
        raise ValueError(f"must be between {low} and {high}, not {self.write(number)}{hint}")

    def show(self, number: float, unit: str = "") -> str:
        if not self.dimension:
            return f"{100 * number:.10g} %" if unit == "%" else f"{number:.10g}"
        if not unit:
            return self.dimension.show(number)
        shown = self.dimension.in_unit(number, unit)
        return f"{shown:.{3 if abs(shown) < 1e-2 else 7}g} {unit}"

    def write(self, value: Any) -> Any:
        """The value as a case file holds it."""
        return self.dimension.write(value) if self.dimension and value != self.word else value

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> CoreSchema:
        return core_schema.no_info_plain_validator_function(
            self.parse, serialization=core_schema.plain_serializer_function_ser_schema(self.write)
        )

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: Any) -> dict[str, Any]:
        if not self.dimension:
            return {"type": ["number", "string"], "x-unit": "", "x-range": [self.low, self.high]}
        shown, *others = self.dimension.units
        described = {"type": "string", "x-unit": shown, "x-units": others}
        return described | ({"x-words": [self.word]} if self.word else {})


def entry(title: str, description: str = "", *, advanced: bool = False, **options: Any) -> Any:
    """A field with the words that forms and the API's document show for it."""
    extra: Any = {"x-advanced": True} if advanced else None
    return Field(title=title, description=description or None, json_schema_extra=extra, **options)


def by_kind(models: Mapping[str, type[Schema]]) -> Any:
    """Annotates a field that holds one of several blocks, told apart by their `kind`."""

    def choose(value: Any, info: ValidationInfo) -> Schema:
        if isinstance(value, Schema) and type(value) in models.values():
            return value
        if not isinstance(value, Mapping):
            raise ValueError(f"expected a block with a kind: {', '.join(models)}")
        kind = value.get("kind")
        if kind is None:
            raise InputError(f"is required; use one of: {', '.join(models)}", "kind")
        if not isinstance(kind, str) or kind not in models:
            raise InputError(unknown("kind", kind, models), "kind")
        return models[kind].model_validate(value, context=info.context)

    return PlainValidator(choose, json_schema_input_type=reduce(or_, models.values()))


AS_WRITTEN = PlainSerializer(lambda block: block.resolved())


def _as_text(value: object) -> object:
    """YAML reads `name: 18650` as a number, and `name:` as null."""
    if value is None:
        return ""
    is_number = isinstance(value, int | float) and not isinstance(value, bool)
    return str(value) if is_number else value


Name = Annotated[str, Field(max_length=200), BeforeValidator(_as_text)]
Note = Annotated[str, Field(max_length=4000), BeforeValidator(_as_text)]

MAX_DURATION = 366 * 86400.0

Temperature = Annotated[float, Measure(units.TEMPERATURE, 23.15, 2273.15)]
TemperatureDifference = Annotated[float, Measure(units.TEMPERATURE_DIFFERENCE, 0, 1000)]
Duration = Annotated[float, Measure(units.TIME, 1e-3, MAX_DURATION)]
Time = Annotated[float, Measure(units.TIME, 0, MAX_DURATION)]
HeatingRate = Annotated[float, Measure(units.HEATING_RATE, 1e-4 / 60, 1e3)]
Length = Annotated[float, Measure(units.LENGTH, 1e-5, 5)]
Mass = Annotated[float, Measure(units.MASS, 1e-6, 1e3)]
Power = Annotated[float, Measure(units.POWER, 0, 1e5)]
Fraction = Annotated[float, Measure(None, 0, 1, percent=True)]
NATURAL = "natural"
Convection = Annotated[Any, Measure(units.HEAT_TRANSFER, 0, 1e4, word=NATURAL)]


def or_infinity(value: float | None) -> float:
    return math.inf if value is None else value
