"""How the kernels are compiled and cached."""

import hashlib
import re
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.extending import overload

from kinetics.simd.functions import TINY, lane_power
from kinetics.simd.lanes import LANES

# One element of a NumPy structured array, which compiled code receives by reference.
Record = Any

_Function = TypeVar("_Function", bound=Callable[..., Any])

# NaN and infinity keep their meaning: they are how a bad step is noticed.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "fastmath": {"contract", "arcp"}, "nogil": True}
_INNER_OPTIONS: dict[str, Any] = {"_nrt": False, "no_cfunc_wrapper": True}
_IMPORT = re.compile(rb"^from (kinetics[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


def compiled(function: _Function) -> _Function:
    """Compile a part of a kernel. It may not allocate, so no call counts references to arrays."""
    return cast(_Function, numba.njit(**_OPTIONS, **_INNER_OPTIONS)(function))


def inlined(function: _Function) -> _Function:
    """As `compiled`, for a part of an innermost loop, where a call would cost too much."""
    return cast(_Function, numba.njit(forceinline=True, **_OPTIONS, **_INNER_OPTIONS)(function))


def kernel(function: _Function) -> _Function:
    """Compile a function that Python calls, and keep the machine code on disk.

    Numba notices a change only in the function's own file. Naming the cache after every source
    that the function can reach keeps an upgrade from running yesterday's physics.
    """
    function.__qualname__ += "_" + _digest(function.__module__)
    try:
        return cast(_Function, numba.njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:  # nowhere to write: compile in every process instead
        return cast(_Function, numba.njit(**_OPTIONS)(function))


@cache
def _digest(module: str) -> str:
    """A hash of the module's source and of all that it imports from this package."""
    root = Path(__file__).parents[1]
    sources: dict[str, bytes] = {}
    waiting = [module]
    while waiting:
        name = waiting.pop()
        path = root.joinpath(*name.split(".")).with_suffix(".py")
        if name not in sources and path.is_file():
            sources[name] = path.read_bytes()
            for package, names in _IMPORT.findall(sources[name]):
                members = re.findall(r"\w+", names.decode())
                waiting += [package.decode(), *(f"{package.decode()}.{each}" for each in members)]
    return hashlib.sha256(b"".join(sources[name] for name in sorted(sources))).hexdigest()[:12]


def power(base: float, exponent: float) -> float:
    """base^exponent, quick for the usual orders, and finite where the base reaches zero."""
    if exponent == 0.0:
        return 1.0
    if exponent == 1.0:
        return base
    return max(base, TINY) ** exponent


@overload(power, jit_options=_OPTIONS | _INNER_OPTIONS, strict=False)
def _compile_power(base: Any, exponent: Any) -> Any:
    return lane_power if base == LANES else power
