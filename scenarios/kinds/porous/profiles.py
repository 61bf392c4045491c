"""Profiles through the thickness of an electrode pair, at a few moments of a load."""

from collections.abc import Iterator, Mapping
from typing import Any, ClassVar

import numpy as np
from scipy.integrate import cumulative_trapezoid

from kinetics.electrochemistry.chemistry import LAYERS, Chemistry
from kinetics.electrochemistry.handover import LoadedSolution
from kinetics.electrochemistry.run import PorousRun
from kinetics.electrochemistry.system import Probe, UnitAssembly
from kinetics.solution import Solution
from scenarios import words
from scenarios.inputs.errors import Fault
from scenarios.inputs.schema import Fraction, Schema, Time, entry
from scenarios.kinds.base import ScenarioSummary
from scenarios.kinds.porous.base import NEEDS_A_SHEET, PorousScenario, chemistry_of
from scenarios.kinds.porous.maps import rounded
from scenarios.simulation.specimen import Specimen

MAX_PROFILES = 6

_USUAL = (0.05, 0.5, 0.95)  # of the charge that the load moves, in either direction
_ROUNDING = 1e-6  # by which a run may stop short of its last time or depth
# By their keys in a result: the run's name for each, and the factor from SI.
_OF_ELECTROLYTE = {
    "salt_mol_per_l": ("salt", 1e-3),
    "electrolyte_potential_v": ("electrolyte_potential", 1.0),
}
_OF_ELECTRODES = {
    "mean_lithium_mol_per_l": ("mean_lithium", 1e-3),
    "surface_lithium_mol_per_l": ("surface_lithium", 1e-3),
    "solid_potential_v": ("solid_potential", 1.0),
    "surface_overpotential_v": ("surface_overpotential", 1.0),
    "reaction_current_a_per_cm3": ("reaction", 1e-6),
}


class Profiles(Schema):
    """When the concentrations and potentials through the electrodes are reported."""

    key_hints: ClassVar[Mapping[str, str]] = {"place": NEEDS_A_SHEET}

    depths_of_discharge: list[Fraction] | None = entry(
        "Depths of discharge",
        "Shares of the nominal capacity, drawn since the start.",
        default=None,
        max_length=MAX_PROFILES,
    )
    times: list[Time] | None = entry(
        "Times", "From the start of the load.", default=None, max_length=MAX_PROFILES
    )

    def faults(self) -> Iterator[Fault]:
        if (count := len(self.depths_of_discharge or ()) + len(self.times or ())) > MAX_PROFILES:
            message = f"with the depths of discharge, asks for {count} profiles"
            yield Fault("times", f"{message}; the limit is {MAX_PROFILES}")

    def moments(self, run: PorousRun) -> list[tuple[str, float | None]]:
        """Each chosen moment in words, with its time if the load got there."""
        found = [
            (f"{100 * depth:g} % depth of discharge", _time_at_depth(run, depth))
            for depth in self.depths_of_discharge or ()
        ]
        end = run.time[-1]
        return found + [
            (words.time_span(time), min(time, end) if time <= end * (1 + _ROUNDING) else None)
            for time in self.times or ()
        ]


def profiles_entry() -> Any:
    return entry(
        "Choose the profiles",
        f"Up to {MAX_PROFILES} moments at which the concentrations and potentials through the "
        "electrodes are reported. By default, they are near the start, the middle and the end "
        "of the load.",
        default=None,
        advanced=True,
    )


class ProfiledScenario(PorousScenario):
    """One cell, whose result has profiles."""

    profiles: Profiles | None = profiles_entry()

    def probed_units(self, assembly: UnitAssembly) -> np.ndarray:
        """Each unit's weight in the profiles."""
        count = len(assembly.shares)
        return np.full(count, 1 / count)

    def probe(self, assembly: UnitAssembly, chemistry: Chemistry) -> Probe:
        chosen = self.profiles or Profiles()
        charges = [depth * chemistry.capacity for depth in chosen.depths_of_discharge or ()]
        return Probe(self.probed_units(assembly), chosen.times or (), charges)

    def summarise(self, case: Specimen, solution: Solution) -> ScenarioSummary:
        assert isinstance(solution, LoadedSolution)
        summary, run = super().summarise(case, solution), solution.run
        moments = self.profiles.moments(run) if self.profiles else []
        if missed := [name for name, time in moments if time is None]:
            depth = max(100 * run["charge"][0].max() / run.capacity, 0.0)
            summary.warnings.append(
                f"There is no profile at {' or at '.join(missed)}, because the current stops after "
                f"{words.time_span(run.time[-1])} and has drawn at most {depth:.1f} % of the "
                "nominal capacity."
            )
        if not run.profiles:
            return summary
        times = [time for _, time in moments if time is not None]
        if not moments:
            times = _usual_times(run)
        if times:
            summary.details["profiles"] = _section(solution, chemistry_of(case), sorted(set(times)))
        return summary


def _usual_times(run: PorousRun) -> list[float]:
    """Among those at which the run kept profiles. With no current they follow the time."""
    kept = run.profiles["time"][0]
    moved = cumulative_trapezoid(np.abs(run["current"][0]), run.time, initial=0)
    progress = moved if moved[-1] > _ROUNDING * run.capacity else run.time
    at_kept = np.interp(kept, run.time, progress)
    return [kept[np.abs(at_kept - share * progress[-1]).argmin()] for share in _USUAL]


def _time_at_depth(run: PorousRun, depth: float) -> float | None:
    """When it is first reached."""
    drawn = run["charge"][0] / run.capacity
    if not len(reached := np.flatnonzero(drawn >= depth * (1 - _ROUNDING))):
        return None
    around = slice(max(reached[0] - 1, 0), reached[0] + 1)
    return float(np.interp(depth, drawn[around], run.time[around]))


def _section(solution: LoadedSolution, chemistry: Chemistry, times: list[float]) -> dict[str, Any]:
    """Positions are the volumes' middles, from the negative foil. A separator has no solid."""
    mesh = solution.system.mesh
    layers = np.array([chemistry.values[f"{layer} thickness [m]"] for layer in LAYERS[1:4]])
    edges = mesh.edges(layers)
    return {
        "thicknesses_um": rounded(1e6 * layers),
        "position_um": rounded(1e6 * (edges[:-1] + edges[1:]) / 2),
        "moments": [_moment(solution.run, time, mesh.separator) for time in times],
    }


def _moment(run: PorousRun, time: float, separator: int) -> dict[str, Any]:
    def now(name: str, factor: float = 1.0) -> list[float]:
        times = run.profiles["time"][0]
        return rounded(factor * np.array([np.interp(time, times, v) for v in run.profiles[name]]))

    found = {
        "time_s": time,
        "discharged_percent": 100 * np.interp(time, run.time, run["charge"][0]) / run.capacity,
        "positive_foil_v": now("foil_potential")[0],
    }
    found |= {key: now(*source) for key, source in _OF_ELECTROLYTE.items()}
    for key, (name, factor) in _OF_ELECTRODES.items():
        negative, positive = now(f"negative_{name}", factor), now(f"positive_{name}", factor)
        found[key] = [*negative, *[None] * separator, *positive]
    return found
