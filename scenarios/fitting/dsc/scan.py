"""One scan of a material."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Scan:
    """In SI, with heat that is released as positive."""

    soc: float
    ramp: float
    temperatures: np.ndarray
    flows: np.ndarray
    ceiling: float = np.inf  # above which the scan cannot vouch for a cell
