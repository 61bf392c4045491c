"""The model where the salt piles up or runs out, or a particle's surface fills or empties.

A short circuit leads there, and so does a current in the cold. Elsewhere nothing here is felt.
"""

from typing import Any

import numpy as np

from kinetics.constants import FARADAY
from kinetics.electrochemistry.chemistry import Chemistry
from kinetics.electrochemistry.engine import pybamm

# The salt's diffusivity is held at its value at this concentration, mol/m³, and below this
# temperature if its correlation has a pole in the cold, K.
_RICHEST, _COLDEST = 4000.0, 263.15
# From a pore to a particle's surface, m/s: an assumed 1e-10 m²/s over 1 µm.
_MASS_TRANSFER = 1e-4
_TRACE = 1.0  # of salt, mol/m³: the exchange current falls no further below this
_EDGE = 1e-3  # a surface counts as empty or full this near to either end of its range
_SURFACE_LIMIT = 1e5  # A/m², times the share of a surface's sites that are left
_ROUNDING = 0.1  # A/m², over which a limit passes through zero

_DIFFUSIVITY = "Electrolyte diffusivity [m2.s-1]"


def with_bounded_diffusivity(chemistry: Chemistry) -> Chemistry:
    """Valøen and Reimers' falls to zero at 229 K plus 5 K for each mol/L, and is infinite beyond.

    Salt that cannot leave an electrode piles up until it gets there.
    """
    if not callable(free := chemistry.values[_DIFFUSIVITY]):
        return chemistry
    pb = pybamm()
    richest = max(_RICHEST, chemistry.values["Initial concentration in electrolyte [mol.m-3]"])
    scan = pb.Scalar(1) * free(pb.Scalar(richest), pb.Vector(np.arange(_COLDEST, 200.0, -1.0)))
    with np.errstate(all="ignore"):
        found = np.ravel(pb.ParameterValues(dict(chemistry.values)).process_symbol(scan).evaluate())
    has_pole = found.max() > 1e3 * found[0]

    def diffusivity(salt: Any, temperature: Any) -> Any:
        held = pb.maximum(temperature, _COLDEST) if has_pole else temperature
        return free(pb.minimum(salt, richest), held)

    return chemistry.changed({_DIFFUSIVITY: diffusivity})


def limit_reactions(model: Any) -> None:
    """Give each reaction of PyBaMM's model, which is not yet built, a limiting current.

    Butler and Volmer's current has none. Under a volt of overpotential it stops only once a
    concentration is far below what the solver resolves, and the solve fails. A limit stops it
    sooner, and the voltage that is lost there still counts as the reaction's heat.
    """
    pb = pybamm()

    class Limited(pb.kinetics.SymmetricButlerVolmer):  # type: ignore[name-defined]
        def _get_exchange_current_density(self, found: Any) -> Any:
            side, full = self.domain.capitalize(), self.phase_param.c_max
            salt = f"{side} electrolyte concentration [mol.m-3]"
            surface = f"{side} {self.phase_name}particle surface concentration [mol.m-3]"
            self.salt, self.filled = found[salt], found[surface] / full
            held = {
                salt: (self.salt**2 + _TRACE**2) ** 0.5,
                surface: pb.maximum(pb.minimum(found[surface], (1 - _EDGE) * full), _EDGE * full),
            }
            return super()._get_exchange_current_density({**found, **held})

        def _get_kinetics(self, *given: Any) -> Any:
            free = super()._get_kinetics(*given)
            first = self.phase_param.sto_init_av  # which must lie inside the edges
            room = _SURFACE_LIMIT * (1 - pb.minimum(_EDGE, (1 - first) / 2) - self.filled)
            stock = _SURFACE_LIMIT * (self.filled - pb.minimum(_EDGE, first / 2))
            supply = pb.minimum(FARADAY * _MASS_TRANSFER * self.salt, room)
            return _within(pb.maximum(free, 0), stock) + _within(pb.minimum(free, 0), supply)

    for name, part in model.submodels.items():
        if type(part) is pb.kinetics.SymmetricButlerVolmer:
            given = part.domain, part.reaction, model.options, part.phase
            model.submodels[name] = Limited(model.param, *given)


def _within(current: Any, limit: Any) -> Any:
    """A current far below the limit is unchanged. A limit that is overdrawn turns it round."""
    return current * limit / (limit**2 + current**2 + _ROUNDING**2) ** 0.5
