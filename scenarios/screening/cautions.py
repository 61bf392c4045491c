"""What a pass says besides its verdict, for a screening and for the pass at a limit alike."""

from typing import NamedTuple

from kinetics.solution import Solution
from scenarios import words
from scenarios.case import Case
from scenarios.screening.gas.statements import summarise_gas
from scenarios.screening.narrowing.summary import what_it_rests_on
from scenarios.verdict.among_cells import pass_warnings
from scenarios.verdict.checks.gas import only_about_gas
from scenarios.verdict.judging import Doubt, judge
from scenarios.verdict.unknowns import barriers
from scenarios.verdict.warnings import case_warnings, short_of_the_heater, short_of_the_oven


class Cautions(NamedTuple):
    events: list[str]  # a runaway or a vent that no check forbids
    warnings: list[str]


def cautions_of_a_pass(case: Case) -> Cautions:
    """Of a narrowed case that is known to pass. It takes no sampled cells."""
    solution = case.simulate(trace=True)
    warnings = acknowledgements(judge(case, solution).acknowledged)
    warnings += case.scenario.summarise(case, solution).warnings
    warnings += [*case_warnings(case, solution), *warnings_of_a_pass(case, solution)]
    gas = summarise_gas(case, solution)
    warnings += [*gas.of_a_pass, *gas.warnings, *what_it_rests_on(case)]
    # Among cells, the trigger is meant to vent and to run away.
    is_meant = case.setup.triggered and solution.by_cell["runaway"].occurred.sum() == 1
    is_meant = (is_meant and case.setup.cell_count > 1) or bool(only_about_gas(case))
    events = [] if is_meant else [*allowed_events(solution).values()]
    return Cautions(events, list(dict.fromkeys(warnings)))


def warnings_of_a_pass(case: Case, solution: Solution) -> list[str]:
    return [
        *short_of_the_oven(case, solution),
        *short_of_the_heater(case, solution),
        *pass_warnings(case, solution),
        *barriers.pass_warnings(case, solution),
    ]


def acknowledgements(doubts: list[Doubt]) -> list[str]:
    said = (f"The case acknowledges {each.code.value}: {each.explain()}" for each in doubts)
    return list(dict.fromkeys(said))


def allowed_events(solution: Solution) -> dict[str, str]:
    """A sentence on the runaway and on the vent of a case that passes, by the event's name."""
    which = "A cell" if len(solution.by_cell["runaway"].time) > 1 else "The cell"
    return {
        name: f"{which} {does} {words.moment_in(solution, name)}, which no check of this case "
        "forbids."
        for name, does in (("runaway", "runs away"), ("vent", "vents"))
        if solution.events[name].occurred[0]
    }
