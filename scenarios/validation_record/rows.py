"""One comparison of the model with something published."""

import math
from dataclasses import dataclass
from typing import Any, Literal, TypedDict, Unpack

from pydantic import BaseModel, ConfigDict, Field

Basis = Literal["solver", "fitted", "left_out", "predicted"]
Side = Literal["above", "below", "neither"]

BASES: dict[Basis, str] = {
    "solver": "another code solved the same equations",
    "fitted": "the published value helped to set the model's parameters",
    "left_out": "the published value was left out of the fit, but was known when the model's "
    "form or priors were chosen",
    "predicted": "the published value had no part in setting the model's form or parameters",
}


class Miss(TypedDict, total=False):
    """What a row says if it misses.

    `unsafe` is the side of the published value on which the model makes a cell look safer than it
    is. Yes is above no, and an event that never happens is above any time or temperature.
    """

    reason: str | None
    unsafe: Side
    underdetermined: bool


class Row(BaseModel):
    """A comparison. A range has its middle as `published` and half its width as `tolerance`."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    source: str
    quantity: str
    published: bool | float
    model: bool | float | None = Field(description="Null if it did not happen in the model.")
    unit: str
    tolerance: float | None = Field(description="In `unit`. Null where `published` is a bound.")
    within: bool
    basis: Basis
    target: str = Field(description="The published value and its tolerance, in words.")
    reason: str | None = Field(description="Why the row misses.")
    cell: str | None = Field(description="The library cell concerned.")
    measured: bool = Field(
        True, description="False where the published value is a calculation or a simulation."
    )
    unsafe: bool | None = Field(
        None, description="Whether a miss makes a cell look safer than it is. Null if within."
    )
    underdetermined: bool = Field(
        False, description="True for a miss whose paper does not print enough to derive its figure."
    )
    around: float | None = Field(
        None, description="The published value, where the range is an uneven tolerance around it."
    )

    @property
    def outcome(self) -> str:
        """The model's value in words."""
        if self.model is None:
            return "none"
        if isinstance(self.model, bool):
            return _yes_or_no(self.model)
        return _with_unit(_figure(self.model, self.tolerance), self.unit)

    @property
    def basis_in_words(self) -> str:
        """It names a published value that is a paper's own simulation."""
        is_simulated = not self.measured and self.basis != "solver"
        return self.basis.replace("_", " ") + (", against a simulation" if is_simulated else "")

    @property
    def labels(self) -> list[str]:
        """What kind of miss it is."""
        return ["unsafe side"] * bool(self.unsafe) + ["underdetermined"] * self.underdetermined


@dataclass(frozen=True)
class Comparison:
    """Makes rows that share a source, a basis and a cell.

    A model's value of None or NaN did not happen, and misses. `measured` is False where the source
    gives its own model's results.
    """

    source: str
    basis: Basis
    cell: str | None = None
    measured: bool = True

    def near(
        self,
        quantity: str,
        published: float,
        model: float | None,
        unit: str,
        *,
        tolerance: float | None = None,
        relative: float | None = None,
        **miss: Unpack[Miss],
    ) -> Row:
        """A value, within a `tolerance` in its unit or a `relative` one."""
        if tolerance is not None and relative is None:
            target = _with_unit(f"{published:.6g} ± {tolerance:.3g}", unit)
        elif relative is not None and tolerance is None:
            tolerance = abs(published) * relative
            target = f"{_with_unit(f'{published:.6g}', unit)} ± {100 * relative:.3g} %"
            if unit == "%":  # which would read as points
                target = f"{published:.6g} ± {tolerance:.3g} %"
        else:
            raise TypeError("give exactly one of tolerance and relative")
        value = _number(model)
        within = value is not None and abs(value - published) <= tolerance
        return self._row(quantity, float(published), value, unit, tolerance, within, target, miss)

    def between(
        self,
        quantity: str,
        low: float | None,
        high: float | None,
        model: float | None,
        unit: str,
        *,
        around: float | None = None,
        **miss: Unpack[Miss],
    ) -> Row:
        """A value in a range, or on one side of a bound. A range may lie `around` a measurement."""
        if low is not None and high is not None:
            published, tolerance = (low + high) / 2, (high - low) / 2
            words = f"{low:.5g} to {high:.5g}"
        elif low is not None:
            published, tolerance, words = low, None, f"at least {low:.5g}"
        elif high is not None:
            published, tolerance, words = high, None, f"at most {high:.5g}"
        else:
            raise TypeError("give at least one end of the range")
        value = _number(model)
        within = (
            value is not None and (low is None or value >= low) and (high is None or value <= high)
        )
        target = _with_unit(words, unit)
        row = self._row(quantity, float(published), value, unit, tolerance, within, target, miss)
        return row.model_copy(update={"around": _number(around)})

    def fact(self, quantity: str, published: bool, model: Any, **miss: Unpack[Miss]) -> Row:
        """Something that is so, or is not."""
        published, model = bool(published), bool(model)
        target = _yes_or_no(published)
        return self._row(quantity, published, model, "", 0.0, model == published, target, miss)

    def _row(
        self,
        quantity: str,
        published: bool | float,
        model: bool | float | None,
        unit: str,
        tolerance: float | None,
        within: bool,
        target: str,
        miss: Miss,
    ) -> Row:
        if strange := miss.keys() - Miss.__optional_keys__:
            raise TypeError(f"a comparison takes no {', '.join(sorted(strange))}")
        if within:
            miss = {}
        side = "above" if model is None or model > published else "below"
        return Row(
            source=self.source,
            quantity=quantity,
            published=published,
            model=model,
            unit=unit,
            tolerance=None if tolerance is None else float(f"{tolerance:.12g}"),
            within=bool(within),
            basis=self.basis,
            target=target,
            reason=miss.get("reason"),
            cell=self.cell,
            measured=self.measured and self.basis != "solver",
            unsafe=miss["unsafe"] == side if "unsafe" in miss else None,
            underdetermined=miss.get("underdetermined", False),
        )


def _number(value: float | None) -> float | None:
    """To seven digits: the rest differs between machines, and would churn the recorded files."""
    return None if value is None or not math.isfinite(value) else float(f"{value:.7g}")


def _figure(value: float, tolerance: float | None) -> str:
    """With enough digits to show a tenth of the tolerance, and at least three."""
    if not value or not tolerance:
        return f"{value:.5g}" if abs(value) >= 1000 else f"{value:.3g}"
    whole = math.floor(math.log10(abs(value))) + 1
    digits = whole - math.floor(math.log10(tolerance / 10))
    return f"{value:.{min(max(digits, whole, 3), 7)}g}"


def _with_unit(figure: str, unit: str) -> str:
    return f"{figure} {unit}".rstrip()


def _yes_or_no(value: bool) -> str:
    return "yes" if value else "no"
