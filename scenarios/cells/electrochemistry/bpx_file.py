"""A Battery Parameter eXchange (BPX) document as a cell's electrochemistry.

The `bpx` package and PyBaMM turn a document's expressions into Python, and run it. So neither sees
one: each is read by Tcrit's own parser, a small table stands in for it while `bpx` checks the rest,
and the parsed function takes that table's place afterwards.
"""

import math
import warnings
from collections.abc import Iterator, Mapping
from typing import Any

from pydantic import BaseModel, ValidationError

from kinetics.electrochemistry.chemistry import SIDES, Chemistry
from kinetics.electrochemistry.engine import pybamm
from kinetics.electrochemistry.expression import Expression
from scenarios.inputs.errors import Fault, InputError, quoted

MAX_FAULTS = 20

_PARAMETERS = "Parameterisation"
_SECTIONS = ("Cell", "Electrolyte", "Negative electrode", "Positive electrode", "Separator")
_SHARES = ("porosity", "volume fraction", "transference")
_POSITIVE = ("[m]", "[m2]", "[A.h]", "[K]", "[mol.m-3]", "[S.m-1]", "rate constant [", "Number of")
_MARK = -1.234e300  # the first x of a table that stands in for an expression


def without_expressions(document: Mapping[str, Any]) -> tuple[dict[str, Any], list[Expression]]:
    """The parts of the document that the model uses, free of text but for the header."""
    given = document.get(_PARAMETERS)
    if not isinstance(given, Mapping) or not isinstance(document.get("Header"), Mapping):
        raise InputError(f"is not a BPX document: it needs the blocks Header and {_PARAMETERS}")
    expressions: list[Expression] = []
    faults = [
        Fault(f"{_PARAMETERS}.{name}", "is required by a porous-electrode model")
        for name in _SECTIONS
        if not isinstance(given.get(name), Mapping)
    ]

    def cleaned(value: Any, path: str) -> Any:
        if isinstance(value, Mapping):
            if "Particle" in value:
                faults.append(Fault(path, "blended electrodes are not supported"))
            return {str(key): cleaned(item, f"{path}.{key}") for key, item in value.items()}
        if isinstance(value, list):
            return [cleaned(item, path) for item in value]
        if isinstance(value, float) and not math.isfinite(value):
            faults.append(Fault(path, "must be a finite number"))
        if value is None or isinstance(value, int | float):
            return value
        try:
            expression = Expression.parse(str(value))
        except ValueError as error:
            faults.append(Fault(path, f"{quoted(value)}: {error}"))
            return None
        if expression.constant is not None:
            return expression.constant
        expressions.append(expression)
        return {"x": [_MARK, 0.0], "y": [len(expressions) - 1.0] * 2}

    sections = {name: given[name] for name in _SECTIONS if name in given}
    plain = {"Header": dict(document["Header"]), _PARAMETERS: cleaned(sections, _PARAMETERS)}
    if "State" in document:
        plain["State"] = cleaned(document["State"], "State")
    if faults:
        raise InputError(faults[:MAX_FAULTS])
    return plain, expressions


def chemistry_of(document: Mapping[str, Any]) -> Chemistry:
    plain, expressions = without_expressions(document)
    pybamm()
    from bpx import parse_bpx_obj
    from pybamm.parameters.bpx import bpx_to_param_dict

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about old versions, and defaults that a case overrides
        try:
            parsed = parse_bpx_obj(plain)
            _restore(parsed, expressions)
            values = bpx_to_param_dict(parsed)
            for side, bound in zip(SIDES, ("maximum", "minimum"), strict=True):
                name = f"concentration in {side.lower()} electrode [mol.m-3]"
                filled = values[f"{side} electrode {bound} stoichiometry"]
                values[f"Initial {name}"] = filled * values[f"Maximum {name}"]
        except ValidationError as error:
            lines = error.errors()[:MAX_FAULTS]
            raise InputError(
                Fault(".".join(map(str, line["loc"])), line["msg"]) for line in lines
            ) from None
        except KeyError as error:
            raise InputError(f"lacks a value that the model needs: {quoted(error)}") from None
        except (ValueError, TypeError, ArithmeticError, AttributeError, LookupError) as error:
            raise InputError(f"is not a usable BPX document: {quoted(error, 200)}") from None
    for side in SIDES:
        values.setdefault(f"{side} electrode OCP entropic change [V.K-1]", 0.0)
    if faults := list(_senseless(values)):
        raise InputError(faults[:MAX_FAULTS])
    return Chemistry(values)


def _senseless(values: Mapping[str, Any]) -> Iterator[Fault]:
    """`bpx` checks that a number is one, and not that it could be a thickness."""
    for name, value in values.items():
        if "current collector" in name or not isinstance(value, int | float):
            continue
        if any(word in name for word in _SHARES) and not 0 < value < 1:
            yield Fault("", f"{name} must be between 0 and 1, not {value:g}")
        elif any(word in name for word in _POSITIVE) and value <= 0:
            yield Fault("", f"{name} must be above zero, not {value:g}")


def _restore(block: BaseModel, expressions: list[Expression]) -> None:
    for name, value in block:
        if getattr(value, "x", None) == [_MARK, 0.0]:
            vars(block)[name] = expressions[int(value.y[0])]
        elif isinstance(value, BaseModel):
            _restore(value, expressions)
