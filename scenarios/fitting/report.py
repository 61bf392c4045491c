"""What a fit finds, and how it is reported."""

from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np
from pydantic import BaseModel, ConfigDict, Field

from scenarios.inputs.documents import dump_document

MAX_PLOTTED = 600


class _Part(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True)


class Curve(_Part):
    """One file beside the fitted cell's run, in the units of its overlay."""

    label: str
    x: list[float]
    measured: list[float]
    model: list[float]
    residual: list[float]
    left_out: list[tuple[float, float]] = Field([], description="Points that were not fitted.")

    @classmethod
    def of(cls, label: str, *columns: np.ndarray) -> Self:
        stride = -(-len(columns[0]) // MAX_PLOTTED)
        x, measured, model, residual = (
            [float(f"{value:.7g}") for value in column[::stride]] for column in columns
        )
        return cls(label=label, x=x, measured=measured, model=model, residual=residual)

    def leaving_out(self, x: np.ndarray, measured: np.ndarray) -> Self:
        points = [(float(f"{a:.7g}"), float(f"{b:.7g}")) for a, b in zip(x, measured, strict=True)]
        return self.model_copy(update={"left_out": points})


class Scale(_Part):
    label: str
    unit: str = ""
    log: bool = False


class Overlay(_Part):
    x: Scale
    y: Scale
    residual: Scale
    curves: list[Curve]


class Agreement(_Part):
    """A figure of one file, and the same figure of the fitted cell's run."""

    file: str
    quantity: str
    measured: float | None
    model: float | None
    unit: str

    def in_words(self) -> list[str]:
        values = (
            "none" if v is None else f"{v:.5g} {self.unit}" for v in (self.measured, self.model)
        )
        return [self.file, self.quantity, *values]


@dataclass
class Findings:
    """What a kind of fit gives back. `cell` holds the keys of a cell file."""

    summary: str
    cell: dict[str, Any]
    figures: dict[str, Any]
    agreements: list[Agreement]
    overlays: list[Overlay]
    scenario: dict[str, Any]
    warnings: list[str] = field(default_factory=list)


class FitResult(_Part):
    kind: str
    summary: str
    figures: dict[str, Any] = Field(description="Keys end in their unit.")
    agreements: list[Agreement] = Field(description="The fitted cell, run forward, and the files.")
    warnings: list[str] = Field(description="What was assumed, or the data cannot determine.")
    notes: list[str] = Field(description="How the files were read.")
    scenario: dict[str, Any] = Field(description="The first file's test, as a case would hold it.")
    cell: dict[str, Any] = Field(description="The keys of the cell file.")
    overlays: list[Overlay]

    def cell_file(self) -> str:
        return dump_document(self.cell)
