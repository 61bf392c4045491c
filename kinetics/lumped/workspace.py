"""Where the records of the four cases under way lie in memory."""

from typing import NamedTuple

import numpy as np

from kinetics.jit import compiled
from kinetics.lumped import layout as at
from kinetics.simd.lanes import Mask, where
from kinetics.simd.views import View, floats_for, further, narrow, view_of

_RECORDS = at.CASE_SIZE + at.RUN_SIZE + at.SUMMARY_SIZE


class Work(NamedTuple):
    """Wide views. A plural one is the first of its kind; the functions below give the rest."""

    case: View
    run: View
    summary: View
    reactions: View
    events: View
    points: View
    batch: View  # narrow: for the fields of a case that hold throughout the batch
    sources: int  # how many reactions, the short among them
    slots: int  # how many events
    rig: int  # the first of a rig's states; without one, it equals `states`
    states: int


def allocate(sources: int, slots: int) -> np.ndarray:
    states = at.FIRST_REACTION + sources + at.VENT_STATES + at.RIG_STATES
    point = at.POINT_SIZE + states * at.ENTRY_SIZE
    size = _RECORDS + sources * at.REACTION_SIZE + slots * at.EVENT_SIZE + at.POINTS * point
    size += at.ROWS * at.ROW_SIZE
    return np.zeros(floats_for(size + states * (at.ERROR_SIZE + at.NODES * at.NODE_SIZE)))


@compiled
def lay_out(memory: np.ndarray, sources: int, slots: int, has_vent: bool, has_rig: bool) -> Work:
    case = view_of(memory, at.CASE)
    run = further(case, at.CASE_SIZE, at.RUN)
    summary = further(run, at.RUN_SIZE, at.SUMMARY)
    reactions = further(summary, at.SUMMARY_SIZE, at.REACTION)
    events = further(reactions, sources * at.REACTION_SIZE, at.EVENT)
    points = further(events, slots * at.EVENT_SIZE, at.POINT)
    rig = at.FIRST_REACTION + sources + (at.VENT_STATES if has_vent else 0)
    states = rig + (at.RIG_STATES if has_rig else 0)
    return Work(
        case, run, summary, reactions, events, points, narrow(case, 0), sources, slots, rig, states
    )


@compiled
def reaction_of(work: Work, index: int) -> View:
    return further(work.reactions, index * at.REACTION_SIZE, at.REACTION)


@compiled
def event_of(work: Work, slot: int) -> View:
    return further(work.events, slot * at.EVENT_SIZE, at.EVENT)


@compiled
def point_of(work: Work, row: int) -> View:
    return further(work.points, row * (at.POINT_SIZE + work.states * at.ENTRY_SIZE), at.POINT)


@compiled
def entry_of(point: View, state: int) -> View:
    return further(point, at.POINT_SIZE + state * at.ENTRY_SIZE, at.ENTRY)


@compiled
def error_of(work: Work, state: int) -> View:
    """The errors follow the last point."""
    return further(point_of(work, at.POINTS), state * at.ERROR_SIZE, at.ERROR)


@compiled
def node_of(work: Work, node: int, state: int) -> View:
    """The nodes follow the last error."""
    return further(error_of(work, work.states), (state * at.NODES + node) * at.NODE_SIZE, at.NODE)


@compiled
def row_of(work: Work, row: int) -> View:
    """The rows follow the last node."""
    return further(node_of(work, 0, work.states), row * at.ROW_SIZE, at.ROW)


@compiled
def copy_point(work: Work, source: View, target: View, lanes: Mask) -> None:
    for field in range(at.POINT_SIZE + work.states * at.ENTRY_SIZE):
        target[field] = where(lanes, source[field], target[field])
