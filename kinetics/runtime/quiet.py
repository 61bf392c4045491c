"""Silences other libraries' warnings in one thread.

`warnings.catch_warnings` swaps the filters of the whole process. Two threads that overlap in it
hide everyone's warnings, and the one that ends last can leave them off for good.
"""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_QUIET = ContextVar("quiet", default=False)


class _WhileQuiet(type):
    def __subclasscheck__(cls, category: type) -> bool:
        return _QUIET.get()


class _Silenced(Warning, metaclass=_WhileQuiet):
    """As the category of a filter, it matches every warning of a quiet thread, and no other."""


@contextmanager
def without_warnings() -> Iterator[None]:
    # The first filter that matches decides, and others may have been put in front since.
    if not warnings.filters or warnings.filters[0][2] is not _Silenced:
        warnings.simplefilter("ignore", _Silenced)
    token = _QUIET.set(True)
    try:
        yield
    finally:
        _QUIET.reset(token)
