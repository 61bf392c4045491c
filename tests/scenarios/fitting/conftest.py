import pytest

from scenarios.fitting.request import FitRequest
from scenarios.inputs.schema import parse


@pytest.fixture
def fit():
    """Fits files, given by name, with a kind's options."""

    def run(kind, files, base="kim-2007", columns=None, **options):
        keys = {"fit": {"kind": kind} | options, "base": base, "columns": columns or {}}
        return parse(FitRequest, keys).run(list(files.items()))

    return run
