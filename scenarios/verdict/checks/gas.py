"""The vent gas in the room stays below a share of its flammability limit, and of its toxic one."""

import math
from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np

from kinetics.solution import Solution
from scenarios.cells.classes.vent_gas import VentGas
from scenarios.inputs import units
from scenarios.inputs.schema import Measure, entry
from scenarios.verdict import assumptions, room_air
from scenarios.verdict.checks import vapour
from scenarios.verdict.checks.base import UNFINISHED, Check, Checked, Outcome
from scenarios.verdict.checks.propagation import ends_too_soon, untested, why_untested
from scenarios.verdict.checks.runaway import NoRunaway
from scenarios.verdict.codes import Code
from scenarios.verdict.doubts import gas as gas_doubts
from scenarios.verdict.doubts.base import Doubt
from scenarios.verdict.doubts.thermal import is_accelerating
from scenarios.verdict.room_air import RoomAir
from scenarios.verdict.subject import Setup, Subject
from scenarios.words import carbon_monoxide, degrees, litres, share_of_lfl, time_span

# NFPA 69, as NFPA 855 applies it (second-hand).
USUAL_SHARE_OF_LFL = 0.25
CONCENTRATION = units.Dimension("concentration", "share", ("ppm", "%"))
_UNKNOWN = (
    "The cell's gas is not known: it needs a volume with a composition or an LFL, or a class that "
    "gives them."
)
_UNKNOWN_CARBON_MONOXIDE = (
    "The share of carbon monoxide in the cell's gas is not known.",
    "List CO in gas.composition.",
)


@dataclass(frozen=True)
class _Finding:
    outcome: Outcome
    sentence: str
    code: Code = Code.RUN_TOO_SHORT  # of an outcome that is unjudged
    advice: str | None = None


class GasCheck(Check):
    """A limit on the vent gas's share of the room. Its cases are solved one at a time, in full."""

    follows_gas = True
    limit: Any

    @abstractmethod
    def allowed(self, gas: VentGas) -> float:
        """The vent gas's share of the room at the limit, or NaN if the gas does not say."""

    @abstractmethod
    def in_words(self, share: float, gas: VentGas) -> str:
        """What this share of vent gas amounts to."""

    @abstractmethod
    def limit_in_words(self) -> str: ...

    def unsuited_to(self, setup: Setup) -> str | None:
        if setup.kind == "dsc":
            return f"{self.name} needs a whole cell, and a DSC scan heats only a sample"
        return None

    def holds(self, share: float, gas: VentGas, case: Subject) -> bool:
        """With this share of vent gas, and whatever else the cells could give at once."""
        return share < self.allowed(gas)

    def holds_regardless(self, case: Subject) -> bool:
        """Whether the room would hold the gas of every cell at once, whatever a solve shows."""
        gas = case.vent_gas()
        return gas is not None and self.holds(room_air.all_at_once(case, gas), gas, case)

    def holds_on_any_mesh(self, case: Subject, solution: Solution) -> bool:
        """With twice the change between two meshes, and the gas of all other cells at once."""
        gas, twin = case.vent_gas(), getattr(solution.meshing, "other", None)
        if not (gas and twin and case.room and twin.solved[0]):
            return self.holds_regardless(case)
        runs = [RoomAir(case, each, gas, case.room) for each in (solution, twin)]
        error = 2 * abs(runs[0].peak - runs[1].peak)
        worst = max(run.with_the_rest(run.peak + error) for run in runs)
        return self.holds(worst, gas, case) or self.holds_regardless(case)

    def judge(self, case: Subject, solution: Solution) -> np.ndarray:
        return np.array([self._finding(case, solution).outcome])

    def explain(self, case: Subject, solution: Solution, outcome: Outcome) -> str:
        return self._finding(case, solution).sentence

    def doubts(self, case: Subject, solution: Solution) -> Iterator[Doubt]:
        if not case.trial:  # a slip is a fault of what the user wrote
            yield from gas_doubts.slips(case, solution, self._depends_on_the_speed(case))

    def _depends_on_the_speed(self, case: Subject) -> bool:
        """A sealed room ends up with all the gas, however fast it comes."""
        assert case.room
        gas, spreads = case.vent_gas(), getattr(case.cell.uncertainty, "spreads", ())
        varies = any(each.path.startswith(("gas.", "mass")) for each in spreads)
        is_ample = gas and not (gas.is_uncertain or varies) and self.holds_regardless(case)
        return bool(case.room.ventilation and not is_ample)

    def undecided_doubt(self, case: Subject, solution: Solution, applies: np.ndarray) -> Doubt:
        if not applies.any():
            return super().undecided_doubt(case, solution, applies)
        found = self._finding(case, solution)
        return Doubt(found.code, applies, lambda: found.sentence, found.advice)

    def _finding(self, case: Any, solution: Solution) -> _Finding:
        assert case.room
        if (gas := case.vent_gas()) is None:
            return self._of_an_unknown_gas(case, solution)
        run, allowed = RoomAir(case, solution, gas, case.room), self.allowed(gas)
        if math.isnan(allowed) and not _stays_shut(case, solution):
            sentence, advice = _UNKNOWN_CARBON_MONOXIDE
            return _Finding(Outcome.UNJUDGED, sentence, Code.UNKNOWN_GAS, advice)
        limit = f"the limit of {self.limit_in_words()}"
        peaks = f"{self.in_words(run.air.peak, gas)} after {time_span(run.air.peak_time)}"
        if run.air.peak >= allowed:
            return _Finding(
                Outcome.FAILED, f"{_source(run)}, and the room reaches {peaks}, above {limit}."
            )
        if not solution.solved[0]:
            return _Finding(Outcome.UNJUDGED, UNFINISHED, Code.SOLVE_FAILED)
        if weak := self._not_set_off(case, run):
            return _Finding(Outcome.UNJUDGED, weak, why_untested(case, solution))
        is_open = room_air.all_at_once(case, gas) >= allowed
        for further in run.further if is_open else ():
            if further.peak >= allowed:
                reached = self.in_words(further.peak, gas)
                sentence = f"{further.why} {further.assumed}, the room could reach {reached}."
                return _Finding(Outcome.UNJUDGED, sentence, further.code, further.advice)
        twin = getattr(solution.meshing, "other", None)
        if is_open and twin:
            other = RoomAir(case, twin, gas, case.room).peak
            if other >= allowed:
                sentence = (
                    f"The room reaches {peaks}, but {self.in_words(other, gas)} on another "
                    f"mesh, so it is within the mesh's error of {limit}."
                )
                return _Finding(Outcome.UNJUDGED, sentence, Code.MESH_TOO_COARSE)
        if not self.holds_regardless(case):
            runs = [run, RoomAir(case, twin, gas, case.room)] if twin else [run]
            if said := next(filter(None, map(self._with_vapour, runs)), None):
                return _Finding(Outcome.UNJUDGED, said, Code.SOLVENT_VAPOUR)
        if not run.release.total[-1]:
            sentence = f"No cell vents in this exposure, so the room stays below {limit}."
            if run.further:
                sentence = (
                    f"No cell is seen to vent, and the room would stay below {limit} if one did."
                )
            return _Finding(Outcome.PASSED, sentence)
        return _Finding(
            Outcome.PASSED, f"{_source(run)}, and the room peaks at {peaks}, below {limit}."
        )

    def _of_an_unknown_gas(self, case: Checked, solution: Solution) -> _Finding:
        setup, twin = case.setup, getattr(solution.meshing, "other", None)
        is_a_test = (setup.triggered or _is_meant_to_set_off(setup)) and not _forbids_runaway(case)
        runs = filter(None, (solution, twin))
        if is_a_test or not all(run.solved[0] and _stays_shut(case, run) for run in runs):
            return _Finding(Outcome.UNJUDGED, _UNKNOWN, Code.UNKNOWN_GAS)
        return _Finding(
            Outcome.PASSED,
            f"No cell vents or reaches the {degrees(assumptions.FIRST_VENTING)} from which a vent "
            f"may open, so the room stays below the limit of {self.limit_in_words()} whatever the "
            "cell's gas is.",
        )

    def _with_vapour(self, run: RoomAir) -> str | None:
        """Why the room may burn once the solvent's vapour is counted, if it may."""
        return None

    def _not_set_off(self, case: Checked, run: RoomAir) -> str | None:
        """A trigger that sets nothing off shows nothing about the gas of a runaway."""
        setup, solution = case.setup, run.solution
        if _forbids_runaway(case):
            return None  # the case means that there is none
        if case.trial and self.holds_regardless(case):
            return None
        if not run.calm.all():
            singed = setup.triggered and solution.cells and run.calm.any() and untested(solution)
            return singed if singed and not self.holds_regardless(case) else None
        # The heater of a single cell may be meant as an exposure, so it is enough that all holds.
        if setup.triggered or (_is_meant_to_set_off(setup) and not self.holds_regardless(case)):
            unshown = "the run cannot show what a runaway's gas does to the room"
            if said := ends_too_soon(solution):
                return f"{said} So {unshown}."
            return f"No cell runs away in {time_span(solution.end_time[0])}, so {unshown}."
        return None


def _stays_shut(case: Subject, solution: Solution) -> bool:
    """Whether no cell gives gas, gets warm enough that a real one might, or is on its way there."""
    events, ending = solution.events, solution.ending
    warmest = min(assumptions.FIRST_VENTING, float(assumptions.ceiling(case.cell)))
    return not (
        case.setup.nail
        or events["peak"].temperature[0] >= warmest
        or any(events[name].occurred[0] for name in ("runaway", "vent", "short"))
        or solution.by_cell["excursion"].occurred.any()
        or np.isfinite(ending.later_runaway).any()
        or is_accelerating(ending)[0]
    )


def _forbids_runaway(case: Checked) -> bool:
    return any(isinstance(check, NoRunaway) for check in case.all_checks())


def _is_meant_to_set_off(setup: Setup) -> bool:
    """The only standard that need not forbid a runaway is the one that is meant to end in it."""
    return setup.heated or setup.nail is not None or setup.kind in ("venting", "standard")


def _source(run: RoomAir) -> str:
    burnt, given = int((~run.calm).sum()), litres(run.release.total[-1])
    if len(run.calm) == 1:
        return f"The cell {'runs away' if burnt else 'vents'} and gives {given} of gas"
    if not burnt:
        return f"The cells vent {given} of gas"
    verb = "runs away" if burnt == 1 else "run away"
    return f"{burnt:,} of {len(run.calm):,} cells {verb}, {given} of gas is released"


class GasBelowLfl(GasCheck):
    name = "gas_below_lfl"
    label = "Gas in the room, as a share of its flammability limit (LFL), below"
    limit: Annotated[float, Measure(None, 1e-3, 1, percent=True)] = entry(
        "Share of the LFL", default=f"{100 * USUAL_SHARE_OF_LFL:g} %"
    )

    def resolved(self) -> Any:
        return {self.name: self.limit_in_words()}

    def allowed(self, gas: VentGas) -> float:
        return self.limit * gas.lfl

    def holds(self, share: float, gas: VentGas, case: Subject) -> bool:
        return share < self.allowed(gas) and share / gas.lfl + vapour.all_at_once(case) < 1

    def _with_vapour(self, run: RoomAir) -> str | None:
        if not vapour.of_one_cell(run.case) or (share := vapour.share_of_lfl(run)) < 1:
            return None
        boiled = vapour.boiled_off(run)
        source = f"{litres(boiled)} of solvent vapour can boil off"
        if not boiled:
            source = "a cell that goes on to vent would boil off solvent"
        return (
            f"The vent gas alone stays below the limit of {self.limit_in_words()}, but {source} "
            f"too. With that counted as fuel, the room could reach {share_of_lfl(share)}."
        )

    def in_words(self, share: float, gas: VentGas) -> str:
        return share_of_lfl(share / gas.lfl)

    def limit_in_words(self) -> str:
        return f"{100 * self.limit:.10g} %"


class CarbonMonoxideBelow(GasCheck):
    name = "co_below"
    label = "Carbon monoxide in the room below"
    limit: Annotated[float, Measure(CONCENTRATION, 1e-6, 0.1)] = entry("Concentration")

    def doubts(self, case: Subject, solution: Solution) -> Iterator[Doubt]:
        yield from super().doubts(case, solution)
        if not case.trial:
            yield from gas_doubts.of_carbon_monoxide(case, self.limit)

    def allowed(self, gas: VentGas) -> float:
        return self.limit / gas.carbon_monoxide if gas.carbon_monoxide else math.inf

    def in_words(self, share: float, gas: VentGas) -> str:
        return carbon_monoxide(share * gas.carbon_monoxide)

    def limit_in_words(self) -> str:
        return f"{1e6 * self.limit:,.6g} ppm"


def only_about_gas(case: Checked) -> list[GasCheck]:
    """The case's checks if all of them are about gas, and otherwise none."""
    checks = case.all_checks()
    own = [check for check in checks if isinstance(check, GasCheck)]
    return own if len(own) == len(checks) else []


def passes_regardless(case: Checked) -> bool:
    """Whether the case asks only about gas, and its room holds all that the cells could give."""
    checks = only_about_gas(case)
    return bool(checks) and all(check.holds_regardless(case) for check in checks)
