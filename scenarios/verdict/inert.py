"""When a cell's own heat provably cannot change a verdict, so that it needs no solve of its own.

No point of any cell gets hotter than a fresh cell that starts at the case's peak and loses no heat.
If even that one warms by less than `LEEWAY`, and the case passes with so much added, it is inert.
"""

import numpy as np

from kinetics.exposure import Ambient, Exposure
from kinetics.solution import Settings, Solution
from scenarios.verdict.assumptions import FIRST_VENTING
from scenarios.verdict.checks.base import Checked
from scenarios.verdict.judging import hotter, objection
from scenarios.verdict.subject import Subject

LEEWAY = 1.0  # K


def holds_with_leeway(case: Checked, solution: Solution) -> bool:
    may_vent = solution.events["peak"].temperature[0] + LEEWAY >= FIRST_VENTING
    return (
        not solution.events["self_heating"].occurred[0]
        and not case.setup.rigged  # the rig varies too, and may lift the peak after the run
        and not (case.setup.nail and solution.heat_released["short"][0])  # and so does a nail
        and not (case.follows_gas and may_vent)  # and the gas
        and not any(check.solves_again for check in case.all_checks())
        and objection(case.on_trial(), hotter(solution, LEEWAY)) is None
    )


def cells(batch: Subject, solution: Solution) -> np.ndarray:
    """Which of a batch's cells are inert in a case that has this solution."""
    from kinetics.lumped import simulate

    peak = solution.events["peak"].temperature[0]
    exposure = Exposure(peak, solution.end_time[0], Ambient.steady(peak), 0.0, adiabatic=True)
    settings = Settings(stop_at_runaway=True, look_ahead=False)
    bound = simulate(batch.physical_cell(), exposure, settings)
    began = [bound.events[name].occurred for name in ("self_heating", "vent", "short")]
    warmed = bound.events["peak"].temperature - peak
    return bound.solved & (warmed < LEEWAY) & ~np.any(began, axis=0)
