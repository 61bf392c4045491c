import pkgutil

import numba

from kinetics.runtime import compiling


def test_every_solver_that_is_announced_exists():
    assert all(pkgutil.resolve_name(name).py_func for name in compiling.SOLVERS)


def test_compiling_a_solver_is_announced_once(monkeypatch, caplog):
    @numba.njit
    def double(value):
        return 2 * value

    monkeypatch.setitem(compiling.SOLVERS, f"{__name__}.double", "doubling")
    monkeypatch.setattr(compiling.COMPILER, "begun", set())
    assert (double(1), double(1.5)) == (2, 3.0)
    assert caplog.text.count("Compiling the solver for doubling") == 1
    assert compiling.COMPILER.at_work_on is None
