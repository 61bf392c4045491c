"""The heat that radiation carries through a light solid, whatever its stated conductivity."""

import numpy as np

from kinetics.constants import STEFAN_BOLTZMANN
from scenarios.verdict.assumptions import DENSEST_GAS

# A solid up to this density is a foam or a wool that may not be opaque in a thin sheet.
DENSEST_WOOL = 50.0
# The most extinction in m²/kg, by the density: of fine fibres, and of an opacified powder. Assumed.
_EXTINCTION = {DENSEST_WOOL: 50.0, 150.0: 100.0}
_LEAST_CONDUCTION = 0.01  # through the solid and the gas in its pores, W/m/K
_FACES = 2 / 0.9 - 1  # the resistance to radiation of two faces with an emissivity of 0.9


def least_conductivity(
    temperatures: np.ndarray, stated: np.ndarray, density: float, across: float
) -> np.ndarray:
    """Rosseland's diffusion in series with the two faces, which lie `across` metres apart.

    With no extinction, that is the exchange across an open gap.
    """
    is_gas = density < DENSEST_GAS
    extinction = np.interp(density, list(_EXTINCTION), list(_EXTINCTION.values()))
    depth = 0.0 if is_gas else extinction * density * across
    radiative = 4 * STEFAN_BOLTZMANN * temperatures**3 * across / (0.75 * depth + _FACES)
    return radiative + (stated if is_gas else _LEAST_CONDUCTION)
