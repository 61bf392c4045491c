"""Exit codes 0 and 1 are verdicts, so no command that did not finish ends with either."""

import json
import os
import subprocess
import sys
from pathlib import Path

import click
import pytest

from app import cli
from app.cli.output import write

ROOT = Path(__file__).parents[3]
ENDINGS = [
    (ZeroDivisionError, 4),
    (MemoryError, 4),
    (EOFError, 4),
    (KeyboardInterrupt, 130),
    (click.Abort, 130),
    (BrokenPipeError, 141),
]


@pytest.mark.parametrize(("error", "code"), ENDINGS)
def test_no_command_that_stops_midway_gives_a_verdict(tcrit, monkeypatch, error, code):
    def stop(*_):
        raise error

    for name in cli.main.list_commands(None):
        monkeypatch.setattr(cli.main.get_command(None, name), "parse_args", stop)
        assert tcrit(name).exit_code == code


def test_a_crash_in_a_solve_shows_its_cause(tcrit, oven_case, monkeypatch):
    monkeypatch.setattr("app.case_data.screening.Screening.of", lambda _: 1 / 0)
    Path("case.json").write_text(json.dumps(oven_case()))
    run = tcrit("run", "case.json")
    assert run.exit_code == 4
    assert "ZeroDivisionError" in run.stderr
    assert "no verdict" in run.stderr


def test_a_command_that_cannot_be_imported_is_a_crash(tcrit, monkeypatch):
    monkeypatch.setitem(sys.modules, "app.cli.analysis.run", None)
    assert tcrit("run").exit_code == tcrit("--help").exit_code == 4


@pytest.mark.skipif(sys.platform == "win32", reason="Windows reports a closed pipe otherwise")
@pytest.mark.parametrize("words", [["--version"], ["cells"], ["no-such-command"]])
@pytest.mark.slow
def test_a_closed_pipe_is_no_verdict(words):
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing, "wb") as pipe:
        command = [sys.executable, "-m", "app.cli", *words]
        assert subprocess.run(command, cwd=ROOT, stdout=pipe, stderr=pipe).returncode == 141


_STUCK = """
import signal, threading, time
from concurrent.futures import ThreadPoolExecutor
from app import cli

def solve():
    time.sleep(0.1)
    signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
    threading.Event().wait()

def run(*_):
    with ThreadPoolExecutor(1) as pool:
        pool.submit(solve).result()

signal.signal(signal.SIGINT, signal.default_int_handler)
cli._Commands.resolve_command = run
cli.main(["study"])
"""


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot signal a thread")
def test_an_interrupted_command_does_not_wait_for_its_threads():
    command = [sys.executable, "-c", _STUCK]
    run = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=120)
    assert (run.returncode, run.stderr.strip()) == (130, "Interrupted before the command finished.")


def test_an_interrupted_command_leaves_no_half_of_a_file(tmp_path):
    def rows():
        yield b"pass"
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        write(tmp_path / "results.csv", rows())
    assert not (tmp_path / "results.csv").exists()


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has a device that is always full")
def test_an_output_without_room_is_named():
    with Path("/dev/full").open("wb") as full:
        command = [sys.executable, "-m", "app.cli", "--version"]
        run = subprocess.run(command, cwd=ROOT, stdout=full, stderr=subprocess.PIPE, text=True)
    assert run.returncode == 2
    assert run.stderr.startswith("Error: Cannot write the output")
