"""A Battery Parameter eXchange (BPX) document as a cell's electrochemistry.

The `bpx` package and PyBaMM turn a document's expressions into Python, and run it. So neither sees
one: each is read by Tcrit's own parser, a small table stands in for it while `bpx` checks the rest,
and the parsed function takes that table's place afterwards.
"""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np
from pydantic import BaseModel, ValidationError

from kinetics.constants import ROOM_TEMPERATURE
from kinetics.electrochemistry.chemistry import SIDES, Chemistry
from kinetics.electrochemistry.engine import pybamm
from kinetics.electrochemistry.expression import Expression
from kinetics.runtime.quiet import without_warnings
from scenarios.cells.electrochemistry import bpx_ranges as ranges
from scenarios.cells.electrochemistry.bpx_document import (
    BRANCHES,
    MAX_FAULTS,
    SECTIONS,
    USER_DEFINED,
    has_placeholder,
    used_parts,
)
from scenarios.cells.electrochemistry.bpx_ranges import ELECTRODES, OCP, PARAMETERS, Block
from scenarios.inputs.errors import Fault, InputError, quoted

_MARK = -1.234e300  # the first x of a table that stands in for an expression
_REFERENCE = "Reference temperature [K]"
# The standard makes these optional, and PyBaMM's reader asks for them. The cell's shape gives both.
_UNUSED_BODY = {"External surface area [m2]": 1.0, "Volume [m3]": 1.0}
_USUAL_SALT = 1000.0  # mol/m³


def chemistry_of(document: Block) -> Chemistry:
    parts = used_parts(document)
    parameters = parts[PARAMETERS]
    _refuse([*ranges.faults_of_form(parts), *_lacking_reference(parameters)])
    pybamm()
    with without_warnings():  # about its use of pyparsing
        from bpx import parse_bpx_obj
        from pybamm.parameters.bpx import bpx_to_param_dict

    sections = {name: parameters[name] for name in SECTIONS}
    sections["Cell"] = _UNUSED_BODY | {_REFERENCE: ROOM_TEMPERATURE} | sections["Cell"]
    expressions: list[Expression] = []
    with _plain_errors():
        parsed = parse_bpx_obj(_with_stand_ins(parts | {PARAMETERS: sections}, expressions))
        _refuse(ranges.faults_between(parameters))
        placeholders = [name for name in ELECTRODES if has_placeholder(parameters[name])]
        _check_curves(parts, placeholders)
        _restore(parsed, expressions)
        values = bpx_to_param_dict(parsed)
    for side, bound in zip(SIDES, ("maximum", "minimum"), strict=True):
        name = f"concentration in {side.lower()} electrode [mol.m-3]"
        filled = values[f"{side} electrode {bound} stoichiometry"]
        values[f"Initial {name}"] = filled * values[f"Maximum {name}"]
        values.setdefault(f"{side} electrode OCP entropic change [V.K-1]", 0.0)
    for name in placeholders:
        values[f"{name} {OCP}"] = _mean(
            *(values[f"{name} {de}lithiation {OCP}"] for de in ("", "de"))
        )
    return Chemistry(values | parameters[USER_DEFINED])


def _refuse(faults: Iterable[Fault]) -> None:
    if found := list(faults):
        raise InputError(found[:MAX_FAULTS])


@contextmanager
def _plain_errors() -> Iterator[None]:
    with without_warnings():  # about old versions, and defaults that a case overrides
        try:
            yield
        except InputError:
            raise
        except ValidationError as error:
            lines = error.errors()[:MAX_FAULTS]
            raise InputError(
                Fault(".".join(map(str, line["loc"])), line["msg"]) for line in lines
            ) from None
        except KeyError as error:
            raise InputError(f"lacks a value that the model needs: {quoted(error)}") from None
        except (ValueError, TypeError, ArithmeticError, AttributeError, LookupError) as error:
            raise InputError(f"is not a usable BPX document: {quoted(error, 200)}") from None


def _lacking_reference(parameters: Block) -> Iterator[Fault]:
    depends = any(
        value != 0 and ("activation energy" in name or name.startswith("Entropic"))
        for section in SECTIONS
        for name, value in parameters[section].items()
    )
    if depends and _REFERENCE not in parameters["Cell"]:
        message = "is required with an activation energy or an entropic coefficient"
        yield Fault(f"{PARAMETERS}.Cell.{_REFERENCE}", message)


def _check_curves(parts: Block, placeholders: list[str]) -> None:
    parameters = dict(parts[PARAMETERS])
    potentials = {}
    for name in ELECTRODES:
        own, keys = parameters[name], BRANCHES if name in placeholders else (OCP,)
        if not own.keys() >= set(keys):
            raise InputError(
                f"is a placeholder; give the curve here, or both {' and '.join(BRANCHES)}",
                f"{PARAMETERS}.{name}.{OCP}",
            )
        potentials[name] = np.mean([ranges.sampled(own[k], ranges.window(own)) for k in keys], 0)
        if name in placeholders:
            parameters[name] = {key: value for key, value in own.items() if key != OCP}
    initial = parts.get("State", {}).get("Initial conditions", {})
    salt = parameters["Electrolyte"].get("Initial concentration [mol.m-3]", _USUAL_SALT)
    salt = initial.get("Initial electrolyte concentration [mol.m-3]", salt)
    _refuse(ranges.faults_of_curves({PARAMETERS: parameters}, salt))
    _refuse(ranges.faults_of_voltage(parameters, potentials))


def _mean(*curves: Any) -> Any:
    return lambda x: sum(each(x) if callable(each) else each for each in curves) / len(curves)


def _with_stand_ins(value: Any, expressions: list[Expression]) -> Any:
    if isinstance(value, Expression):
        expressions.append(value)
        return {"x": [_MARK, 0.0], "y": [len(expressions) - 1.0] * 2}
    if isinstance(value, Mapping):
        return {key: _with_stand_ins(item, expressions) for key, item in value.items()}
    return value


def _restore(block: BaseModel, expressions: list[Expression]) -> None:
    for name, value in block:
        if getattr(value, "x", None) == [_MARK, 0.0]:
            vars(block)[name] = expressions[int(value.y[0])]
        elif isinstance(value, BaseModel):
            _restore(value, expressions)
