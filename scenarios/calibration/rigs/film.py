"""The preset `film` and NIST's two cells, fitted together to the tests' times and outcomes."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby

import numpy as np
from scipy.optimize import least_squares
from scipy.special import log_ndtr

from scenarios.calibration.rigs.nist import CELLS, DURATION, NistTest, Shifts, as_tested, case_keys
from scenarios.calibration.rigs.presets import Preset
from scenarios.case import Case, parse_case

# Assumed, for each m²: 2 mm of silicone, and its back in open air at about 200 °C.
_PRIOR, _PRIOR_WIDTHS = np.log([3000.0, 300.0, 25.0]), np.array([0.7, 0.7, 0.4])
_SHIFT_WIDTHS = np.array(Shifts(20.0, 20.0, 28.0, 44.0, 15.0))  # K; about the class's spread
_RIG, _OWN = len(_PRIOR), len(_SHIFT_WIDTHS)
# Of the logarithms of the times, and of the latest cut-off that a cell survives.
_TIME_SCATTER, _EDGE_SCATTER = 0.06, 0.03
# To miss an ignition costs so many times what a false alarm does.
_MISSED_IGNITION = 3.0
_PAST_THE_EDGE = 4.0  # s; nearer to it, the time to ignition grows without bound
_VOLUMES, _NUDGE, _STAGES = 6, 0.03, 3


@dataclass(frozen=True)
class FilmFit:
    """`unknowns` are the rig's and then each cell's, in deviations of their priors."""

    unknowns: np.ndarray
    scatter: float = 0.0  # of the logarithm of each of the rig's values, from test to test

    @property
    def preset(self) -> Preset:
        """One pad says nothing of how pads differ, so that uncertainty stays as it was assumed."""
        return Preset(np.exp(_PRIOR + _PRIOR_WIDTHS * self.unknowns[:_RIG]), _PRIOR_WIDTHS)

    def shifts(self, format: str) -> Shifts:
        first = _RIG + _OWN * list(CELLS).index(format)
        return Shifts(*map(float, _SHIFT_WIDTHS * self.unknowns[first : first + _OWN]))

    def case(self, format: str) -> Case:
        case = _parsed(format, self.shifts(format))
        pad = Preset(self.preset.values, np.full(_RIG, self.scatter))
        return case.with_rig(pad.on(case.cell.shape.physics().heated_area))


@lru_cache(maxsize=64)
def _parsed(format: str, shifts: Shifts) -> Case:
    return parse_case(case_keys(format, shifts))


def fit_film(tests: Sequence[NistTest]) -> FilmFit:
    """Cells of one temperature are fitted, and corrected a few times by what a mesh changes."""
    groups = [list(group) for _, group in groupby(sorted(tests, key=_kind), _kind)]
    corrections = [np.zeros(2 + len(group)) for group in groups]

    def predicted(unknowns: np.ndarray, lumped: bool = True) -> list[np.ndarray]:
        cases = {format: FilmFit(unknowns).case(format) for format in CELLS}
        if lumped:
            cases = {format: case.lumped() for format, case in cases.items()}
        return [_logarithms(cases[group[0].format], group) for group in groups]

    def residuals(unknowns: np.ndarray) -> np.ndarray:
        found = map(np.add, predicted(unknowns), corrections)
        return np.concatenate([*map(_misses, found, groups), unknowns])

    def jacobian(unknowns: np.ndarray) -> np.ndarray:
        here = residuals(unknowns)
        changes = [residuals(unknowns + nudge) - here for nudge in _NUDGE * np.eye(len(unknowns))]
        return np.transpose(changes) / _NUDGE

    unknowns = np.zeros(_RIG + _OWN * len(CELLS))
    for stage in range(_STAGES):
        if stage:
            corrections[:] = map(np.subtract, predicted(unknowns, False), predicted(unknowns))
        unknowns = least_squares(residuals, unknowns, jacobian, ftol=3e-3, max_nfev=20).x

    def vents(unknowns: np.ndarray) -> np.ndarray:
        return np.array([each[0] for each in map(np.add, predicted(unknowns), corrections)])

    # The rig is taken to cause all the scatter of the times to venting, with its values alike.
    here, steps = vents(unknowns), _NUDGE * np.eye(_RIG, len(unknowns))
    slopes = [np.mean(vents(unknowns + step) - here) / _NUDGE for step in steps] / _PRIOR_WIDTHS
    misses = [
        vent - np.log(t.vent) for vent, group in zip(here, groups, strict=True) for t in group
    ]
    return FilmFit(unknowns, float(np.std(misses, ddof=len(groups)) / np.linalg.norm(slopes)))


def _kind(test: NistTest) -> tuple[str, float]:
    return test.format, test.soc


def times(case: Case, soc: float, offs: np.ndarray) -> np.ndarray:
    """Of venting and of runaway, for each cut-off time. A shut vent opens with the runaway."""
    found = []
    for off in [offs] if case.takes_arrays() else offs:
        events = as_tested(case, soc, off).on_trial(volumes=_VOLUMES).simulate(search=True).events
        found.append([np.fmin(events["vent"].time, events["runaway"].time), events["runaway"].time])
    return np.hstack(found)


def _logarithms(case: Case, tests: Sequence[NistTest]) -> np.ndarray:
    """Of the vent's time, the earliest cut-off that still ends in runaway, and each ignition."""
    soc = tests[0].soc
    vent, edge = np.fmin(times(case, soc, np.array([DURATION]))[:, 0], DURATION)
    safe, (points, rounds) = 0.6 * edge, (47, 2) if case.takes_arrays() else (1, 10)
    for _ in range(rounds):
        offs = np.linspace(safe, edge, points + 2)
        survived = int(np.isnan(times(case, soc, offs[1:-1])[1]).sum())
        safe, edge = offs[survived : survived + 2]
    offs = np.maximum([test.off for test in tests], edge + _PAST_THE_EDGE)
    return np.log([vent, edge, *np.fmin(times(case, soc, offs)[1], DURATION)])


def _misses(logarithms: np.ndarray, tests: Sequence[NistTest]) -> np.ndarray:
    """Of tests of one cell at one state of charge, in deviations."""
    vent, edge, *ignitions = logarithms
    found = [(vent - np.log(test.vent)) / _TIME_SCATTER for test in tests]
    for test, ignition in zip(tests, ignitions, strict=True):
        beyond = (np.log(test.off) - edge) / _EDGE_SCATTER
        if test.ignition is None:
            found.append(np.sqrt(-2 * log_ndtr(-beyond)))
        else:
            found.append(np.sqrt(-2 * _MISSED_IGNITION * log_ndtr(beyond)))
            found.append((ignition - np.log(test.ignition)) / _TIME_SCATTER)
    return np.array(found)
