"""What a porous-electrode case switches off, but a real cell has."""

import math
from typing import Any, TypeVar, cast

import numpy as np
from scipy.integrate import cumulative_trapezoid

from kinetics.electrochemistry.handover import LoadedSolution
from kinetics.solution import Solution
from scenarios.inputs import paths
from scenarios.verdict.checks.base import Checked
from scenarios.verdict.codes import Code
from scenarios.verdict.variant import Variant, rise_of

# A warmer cell also carries its load for longer. So the bound is this many times the rise from the
# energy that is missing, and this share of the case's own rise besides.
MARGIN, OF_THE_RISE = 1.5, 0.1

_Case = TypeVar("_Case", bound=Checked)


def coupled(case: _Case) -> Variant[_Case] | None:
    """A decoupled cell is usually the hotter one, but not if it cools or is shorted."""
    if not case.setup.decoupled:
        return None
    return Variant(
        Code.DECOUPLED,
        "The decoupled model keeps the electrodes' properties at those of the initial temperature, "
        "and the verdict depends on that.",
        "With properties that follow the temperature",
        paths.replace(cast(Any, case.on_trial()), "scenario.coupling", "coupled"),
    )


def with_mixing(case: _Case) -> Variant[_Case] | None:
    design = case.cell.electrochemistry
    if not (case.setup.porous and design) or design.has_heat_of_mixing:
        return None
    return Variant(
        Code.HEAT_OF_MIXING,
        "The run leaves out the heat of mixing, which a real cell makes, and the verdict depends "
        "on it.",
        "With that heat",
        paths.replace(cast(Any, case.on_trial()), "cell.electrochemistry.heat_of_mixing", True),
    )


def most_from_mixing(solution: Solution) -> float:
    """By how much the heat of mixing can lift any point, K. It is infinite where that is unknown.

    That heat is part of the work that is lost against the open-circuit voltage and that the run
    does not turn into heat. All of that is put where it is made, and none is lost from there.
    """
    assert isinstance(solution, LoadedSolution)
    run, assembly = solution.run, solution.system.assembly
    if run.is_blended:  # its open-circuit voltage is that of the first material alone
        return math.inf
    area = run.area * assembly.wiring.cells / len(assembly.shares)
    lost = area * run["current_density"] * (run["open_circuit"] - run["unit_voltage"])
    missing = lost - (run["electrical_heat"] - run["reversible_heat"])
    energy = np.abs(cumulative_trapezoid(missing, run.time, initial=0)).max(axis=1)
    heated = assembly.shares.any(axis=0)
    rises = (energy @ assembly.shares)[heated] / assembly.network.capacities[heated]
    bound = MARGIN * rises.max() + OF_THE_RISE * rise_of(solution)
    return float(bound) if np.isfinite(bound) else math.inf
