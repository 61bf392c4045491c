"""The reasons for which a case that fails no check is still not a pass."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from kinetics.solution import EXCURSION, Solution, Status
from scenarios.words import degrees, moment, time_span

if TYPE_CHECKING:
    from scenarios.case import Case

# Osmium's is 22,600 kg/m³. Past this, a unit of the cell's mass or size has slipped.
MAX_DENSITY = 25e3

_ENDINGS = {
    Status.OUT_OF_BUDGET: "The solve ran out of its work budget",
    Status.BROKE_DOWN: "The solve failed",
    Status.TOO_HOT: "The cell left the range of temperatures that the model covers",
}


@dataclass(frozen=True)
class Doubt:
    """`applies` is true, or an array over the batch; `explain` words it for a single case."""

    applies: Any
    explain: Callable[[], str]


def doubts(case: "Case", solution: Solution) -> Iterator[Doubt]:
    events, cell, valid = solution.events, case.cell, case.cell.valid_range
    calm = ~events["runaway"].occurred
    end, peak = solution.end_time, events["peak"].temperature

    yield Doubt(
        ~solution.solved & (calm | (solution.status != Status.TOO_HOT)),
        lambda: f"{_ENDINGS[Status(solution.status[0])]} after {time_span(end[0])}.",
    )
    # Between two reactions a cell's own heat grows slowly, although it may be past saving.
    committed = solution.later_runaway < np.where(solution.self_driven, np.inf, 1.25 * end)
    yield Doubt(
        calm & (solution.accelerating | committed),
        lambda: (
            "The cell's own heat is still driving it up when the run ends after "
            f"{time_span(end[0])}. Screen it for longer."
        ),
    )
    yield Doubt(
        calm & events["excursion"].occurred,
        lambda: (
            f"The cell's own heat lifts it {EXCURSION:g} K above the same cell without reactions "
            f"{moment(events['excursion'])}: an excursion too slow to count as runaway."
        ),
    )
    yield Doubt(
        case.soc > valid.max_soc,
        lambda: (
            f"The cell's values hold up to {valid.max_soc:.0%} charge, "
            f"and at {case.soc:.0%} it would be more reactive."
        ),
    )
    if (hottest := valid.max_temperature) is not None:
        judges_peak = any(check.name == "peak_temperature_below" for check in case.all_checks())
        yield Doubt(
            (calm | judges_peak) & (peak > hottest),
            lambda: (
                f"The cell reaches {degrees(peak[0])}, but its values hold only up to "
                f"{degrees(hottest)}: above that, a real cell may be more violent."
            ),
        )
    # A runaway that comes late enough is no proof if the cell left its range on the way there.
    if (left := events.get("out_of_range")) is not None:
        for check in case.all_checks():
            if check.name == "no_runaway_before":
                limit = vars(check)["limit"]
                yield Doubt(
                    ~calm & (left.time < limit) & (events["runaway"].time >= limit),
                    lambda: (
                        f"The cell passes the end of its values {moment(left)}, "
                        "and a real cell may run away sooner from there."
                    ),
                )
    density = cell.mass / cell.shape.physics().volume
    yield Doubt(
        density > MAX_DENSITY,
        lambda: f"No cell has a density of {density:,.0f} kg/m³: check its mass and its size.",
    )
    yield from case.scenario.doubts(case, solution)


def any_doubt(case: "Case", solution: Solution) -> np.ndarray:
    found = np.zeros(solution.status.shape, bool)
    for doubt in doubts(case, solution):
        found = found | doubt.applies
    return found
