from kinetics import jit
from kinetics.runtime import compiling


def test_compiling_a_solver_is_announced_once(monkeypatch, caplog):
    @jit.compiled
    def double(value):
        return 2 * value

    compiling.COMPILER.announce("doubling", double)
    monkeypatch.setattr(compiling.COMPILER, "announced", set())
    notices = []
    with compiling.COMPILER.watched_by(notices.append):
        assert (double(1), double(1.5), double(2)) == (2, 3.0, 4)
    assert caplog.text.count("Compiling the solver for doubling") == 1
    assert [bool(notice) for notice in notices] == [True, False] * 2
