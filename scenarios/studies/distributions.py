"""A distribution on any number of a case. It is cut off at the ends of that number's range."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Annotated, Any

import numpy as np

from scenarios.case import Case
from scenarios.inputs import paths, units
from scenarios.inputs.errors import InputError, unknown
from scenarios.inputs.schema import Measure, Schema, parse
from scenarios.studies.axes import Ends
from scenarios.studies.changes import Number, check_together
from scenarios.studies.faults import each

MAX_VALUES = 64

# From shares between 0 and 1 to the SI values below which those shares lie.
Quantile = Callable[[np.ndarray], np.ndarray]


@dataclass(frozen=True)
class Distribution:
    number: Number
    quantile: Quantile


class Uniform(Ends):
    def quantile(self, number: Number, present: Any) -> Quantile:
        low, high = sorted(self.read(number))
        return partial(_uniform, low, high)


class Triangular(Ends):
    mode: Any = None

    def quantile(self, number: Number, present: Any) -> Quantile:
        low, high = sorted(self.read(number))
        mode = _centre(self.mode, "mode", number, present)
        if not low <= mode <= high:
            raise InputError(f"{number.text(mode)} is not between from and to", "mode")
        return partial(_triangular, low, mode, high)


class Normal(Schema):
    mean: Any = None
    sd: Any

    def quantile(self, number: Number, present: Any) -> Quantile:
        mean, measure = _centre(self.mean, "mean", number, present), number.measure
        try:
            deviation = self._deviation(measure, mean)
        except ValueError as error:
            raise InputError(str(error), "sd") from None
        if not 0 < deviation <= measure.high - measure.low:
            raise InputError("must be above zero, and within the value's whole range", "sd")
        return partial(_normal, mean, deviation, measure.low, measure.high)

    def _deviation(self, measure: Measure, mean: float) -> float:
        if measure.dimension is units.TEMPERATURE:
            return units.TEMPERATURE_DIFFERENCE.parse(self.sd)
        if measure.percent:  # of a fraction, `5 %` is 0.05, as everywhere
            return units.parse_number(self.sd, percent=True)
        if isinstance(self.sd, str) and self.sd.strip().endswith("%"):
            return abs(mean) * units.parse_number(self.sd, percent=True)
        return (measure.dimension.parse if measure.dimension else units.parse_number)(self.sd)


class LogNormal(Schema):
    median: Any = None
    log_sd: Annotated[float, Measure(None, 1e-9, 100)]

    def quantile(self, number: Number, present: Any) -> Quantile:
        median, measure = _centre(self.median, "median", number, present), number.measure
        if median <= 0:
            raise InputError("must be above zero", "median")
        low = math.log(measure.low) if measure.low > 0 else -math.inf
        return partial(_log_normal, math.log(median), self.log_sd, low, math.log(measure.high))


_KINDS: dict[str, Any] = {
    "normal": Normal,
    "lognormal": LogNormal,
    "uniform": Uniform,
    "triangular": Triangular,
}


def read_distributions(case: Case, block: Mapping[str, Any], samples: int) -> list[Distribution]:
    """The entries of `values`, checked as far out as a sample of this size is likely to go."""
    found = list(each(block, partial(_read, case), "values").values())
    tails = np.array([0.1 / samples, 1 - 0.1 / samples])
    ends = {entry.number: entry.quantile(tails) for entry in found}
    alone = [{number: end} for number, both in ends.items() for end in both]
    together = [{number: both[side] for number, both in ends.items()} for side in (0, 1)]
    check_together(case, [*alone, *together])
    return found


def _read(case: Case, path: str, given: object) -> Distribution:
    if not isinstance(given, Mapping):
        raise InputError("expected a distribution, such as {kind: normal, sd: …} or {from, to}")
    keys = dict(given)
    kind = keys.pop("kind", "uniform" if "from" in keys else "normal")
    if not isinstance(kind, str) or kind not in _KINDS:
        raise InputError(unknown("distribution", kind, _KINDS), "kind")
    number = Number.at(case, path, keys.get("from") or keys.get("mean") or keys.get("median"))
    return Distribution(
        number, parse(_KINDS[kind], keys).quantile(number, present_value(case, path))
    )


def present_value(case: Case, path: str) -> float | None:
    """The case's own number, at its charge; None where it has a word or nothing."""
    charged = case.model_copy(update={"cell": case.cell.at_charge(case.soc)})
    value = paths.value_at(charged, path)
    return float(value) if isinstance(value, int | float) else None


def _centre(given: object, field: str, number: Number, present: float | None) -> float:
    if given is not None:
        return number.read(given, field)
    if present is None:
        raise InputError(
            "is required, since the case has no value at that path to use as the default", field
        )
    return present


def _uniform(low: float, high: float, shares: np.ndarray) -> np.ndarray:
    return low + shares * (high - low)


def _normal(mean: float, sd: float, low: float, high: float, shares: np.ndarray) -> np.ndarray:
    from scipy.special import ndtr, ndtri

    first, last = ndtr((low - mean) / sd), ndtr((high - mean) / sd)
    return np.clip(mean + sd * ndtri(first + shares * (last - first)), low, high)


def _log_normal(mean: float, sd: float, low: float, high: float, shares: np.ndarray) -> np.ndarray:
    return np.exp(_normal(mean, sd, low, high, shares))


def _triangular(low: float, mode: float, high: float, shares: np.ndarray) -> np.ndarray:
    rising = low + np.sqrt(shares * (high - low) * (mode - low))
    falling = high - np.sqrt((1 - shares) * (high - low) * (high - mode))
    return np.where(shares * (high - low) < mode - low, rising, falling)
