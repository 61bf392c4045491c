"""A limit in sentences. Only the value that passes may read as one to design to."""

from collections.abc import Iterator

from scenarios.screening.limits.critical_report import DoubtAt, of_mild_edge
from scenarios.screening.limits.quantities import Quantity
from scenarios.screening.limits.varied import COARSE
from scenarios.screening.limits.verdict_edges import VerdictEdges
from scenarios.verdict.checks.base import Outcome
from scenarios.verdict.codes import Code
from scenarios.verdict.population import UNTESTED
from scenarios.words import continued, degrees


def answer(
    quantity: Quantity, edges: VerdictEdges, doubts: list[DoubtAt], events: list[str]
) -> str:
    """`events` are those that no check forbids in the pass at the limit."""
    text, grid = quantity.text, quantity.varied.grid
    span = f"from {text(grid[0])} to {text(grid[-1])}"
    if edges.always_fails:
        fails = f"No {quantity.noun} passes: the case fails at every value that was tried, {span}."
        return " ".join([fails, *_lost_barrier(edges)])
    if edges.passing is None:
        said = [f"No {quantity.noun} {span} was found to pass.", *_lost_barrier(edges)]
    elif edges.not_passing is None:
        at = text(edges.passing)
        said = [f"The case still passes at {at}, the {quantity.label} that is searched."]
    else:
        said = [f"The {quantity.label} that passes is {text(edges.passing)}."]
    said += [f"There, {continued(event)}" for event in events]
    if edges.passing in edges.chances:
        said.append(f"There, {continued(edges.chances[edges.passing].in_words())}")
    elif edges.passing is None and edges.chances:
        mildest = (min if edges.harsher_above else max)(edges.chances)
        said.append(f"At {text(mildest)}, {continued(edges.chances[mildest].in_words())}")
    if edges.passing is None or edges.not_passing not in (None, edges.failing):
        said.append(_inconclusive(edges, doubts))
    if edges.failing is not None and quantity.varied.case.is_uncertain():
        said.append(
            f"The typical (nominal) cell fails at {text(edges.failing)}, "
            "and some real cells fail well before that."
        )
    elif edges.failing is not None:
        said.append(f"The nominal cell fails at {text(edges.failing)}.")
    return " ".join(said)


def _lost_barrier(edges: VerdictEdges) -> Iterator[str]:
    if all(each.barrier_failed for each in edges.found.values()):
        yield (
            "At each value a barrier reaches its failure temperature, so try a material that "
            "lasts, such as mica or aerogel."
        )


def _inconclusive(edges: VerdictEdges, doubts: list[DoubtAt]) -> str:
    where = "Where it does not fail" if edges.passing is None else "Beyond the limit"
    if not doubts:
        return f"{where}, the case is inconclusive."
    why = continued(doubts[0].message.split(". ")[0].removesuffix("."))
    # The share that fails just beyond the limit would understate that further on.
    if doubts[0].code == Code.CELL_UNCERTAINTY.value and "samples" in why:
        why = "the sampled cells do not show that under 1 % would fail"
        if UNTESTED in doubts[0].message:
            why += f", and in some of them {UNTESTED}"
    return f"{where}, the case is inconclusive: {why}."


def warnings_of(quantity: Quantity, edges: VerdictEdges) -> Iterator[str]:
    text, varied, sign = quantity.text, quantity.varied, 1 if quantity.harsher_above else -1
    milder, harsher = ("lower", "higher")[::sign]
    if (exception := edges.milder_exception) is not None:
        where = of_mild_edge(varied, edges, exception, text)
        yield f"The verdict is not monotonic, so not every {milder} value passes: {where}"
    if (failing := edges.failing) is not None:
        beyond = (value for value in edges.found if sign * value > sign * failing)
        spared = [value for value in beyond if edges.found[value].outcome == Outcome.PASSED]
        if spared:
            yield (
                f"The verdict is not monotonic, so not every {harsher} value fails: "
                f"at {text(spared[0])} the nominal cell meets its checks."
            )
    if (passing := edges.passing) is None:
        return
    if (after := edges.not_passing) is not None:
        low, high = sorted((passing, after))
        is_wide = high - low > 1.01 * varied.width(COARSE, high)
        if is_wide and low < varied.rounded((low + high) / 2) < high:
            yield (
                f"No value between {text(low)} and {text(high)} was screened in full, because each "
                "takes hundreds of solves. The stated limit is on the safe side."
            )
    there = varied.change(varied.case, passing)
    set_point = there.scenario.set_point()
    if set_point is not None and (reached := float(there.oven_reaches())) < set_point - 0.01:
        yield f"At {text(passing)}, the oven reaches only {degrees(reached)} before the run ends."
