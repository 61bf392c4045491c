"""A preset while it is being fitted."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from scenarios.kinds.rig import QUANTITIES, Rig, RigUncertainty


@dataclass(frozen=True)
class Preset:
    """Both arrays run over `QUANTITIES`. The values are for each m² that the rig covers."""

    values: np.ndarray
    deviations: np.ndarray = field(default_factory=lambda: np.zeros(len(QUANTITIES)))

    def on(self, area: float) -> Rig:
        spread = RigUncertainty.model_validate(named(self.deviations))
        own: dict[str, Any] = dict(zip(QUANTITIES, self.values * area, strict=True))
        return Rig.model_construct(**own, uncertainty=spread)

    def keys(self, source: str) -> dict[str, Any]:
        """As the file of presets holds it."""
        return {
            "source": source,
            "values": named(self.values),
            "uncertainty": named(self.deviations),
        }


def named(values: np.ndarray) -> dict[str, float]:
    return {name: float(f"{value:.3g}") for name, value in zip(QUANTITIES, values, strict=True)}
