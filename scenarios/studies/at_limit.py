"""What the passes at a sweep's limit say besides their verdict, as a single pass would."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from scenarios.case import Case
from scenarios.screening.batch import Batch, Columns
from scenarios.screening.cautions import cautions_of_a_pass
from scenarios.screening.narrowing.conditioning import narrowed
from scenarios.studies.axes import Axis, ChoiceAxis, NumberAxis
from scenarios.verdict.checks.base import Outcome

# By path: a number in SI, or the index of a choice.
Place = dict[str, Any]


def place_on(axis: Axis, index: int) -> Place:
    return {axis.path: axis.values[index] if isinstance(axis, NumberAxis) else int(index)}


def hottest_passes(axes: Sequence[Axis], found: Columns) -> Iterator[Place]:
    """For each combination of the choices, the row that passes with the highest peak."""
    shape = [len(axis.values) for axis in axes]
    rows = np.flatnonzero(found["outcome"] == Outcome.PASSED)
    indices, groups = np.unravel_index(rows, shape), np.zeros(len(rows), int)
    for axis, index in zip(axes, indices, strict=True):
        if isinstance(axis, ChoiceAxis):
            groups = groups * len(axis.values) + index
    for group in np.unique(groups):
        own = np.flatnonzero(groups == group)
        at = own[np.argmax(found["peak_temperature_c"][rows[own]])]
        places = (place_on(axis, index[at]) for axis, index in zip(axes, indices, strict=True))
        yield {path: value for place in places for path, value in place.items()}


def cautions_at(
    axes: Sequence[Axis], variants: Mapping[tuple[int, ...], Case], places: Sequence[Place]
) -> Iterator[dict[str, Any]]:
    """Sentences that differ only in their figures are said once, of the first such place."""
    seen: set[str] = set()

    def new(sentences: list[str]) -> list[str]:
        forms = [re.sub(r"[\d.,]*\d( (s|min|h)\b)?", "", each) for each in sentences]
        fresh = [each for form, each in zip(forms, sentences, strict=True) if form not in seen]
        seen.update(forms)
        return fresh

    for place in {tuple(sorted(each.items())): each for each in places}.values():
        case = variants[tuple(place[a.path] for a in axes if isinstance(a, ChoiceAxis))]
        numbers = {a.path: place[a.path] for a in axes if isinstance(a, NumberAxis)}
        cautions = cautions_of_a_pass(Batch(narrowed(case), numbers).as_case())
        events, warnings = new(cautions.events), new(cautions.warnings)
        if events or warnings:
            at = [axis.describe() | {"value": _shown(axis, place[axis.path])} for axis in axes]
            yield {"at": at, "events": events, "warnings": warnings}


def _shown(axis: Axis, value: Any) -> Any:
    return axis.number.shown(value) if isinstance(axis, NumberAxis) else str(axis.shown(value))
