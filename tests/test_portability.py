"""What can be checked of Windows without it."""

import subprocess
import sys
from pathlib import Path

import pytest

# Libraries that choose by `sys.platform` still need these modules here, so only Tcrit loses them.
COLLECT = """
import builtins, os, pkgutil, signal, sys, types
import pytest

MODULES = {"fcntl", "grp", "pty", "pwd", "readline", "resource", "syslog", "termios", "tty"}
NAMES = {
    os: "chown fork getuid geteuid getpgid killpg mkfifo nice sched_getaffinity setsid wait4",
    signal: "SIGALRM SIGHUP SIGKILL SIGPIPE SIGSTOP SIGUSR1 alarm setitimer",
}
reduced = {module.__name__: types.ModuleType(module.__name__) for module in NAMES}
for module, names in NAMES.items():
    kept = {name: value for name, value in vars(module).items() if name not in names.split()}
    vars(reduced[module.__name__]).update(kept)
usual, root = builtins.__import__, os.getcwd()

def as_on_windows(name, globals=None, *more, **named):
    file = (globals or {}).get("__file__") or ""
    if file.startswith(root) and "site-packages" not in file:
        if name in MODULES:
            raise ModuleNotFoundError(name)
        if name in reduced:
            return reduced[name]
    return usual(name, globals, *more, **named)

builtins.__import__ = as_on_windows
for top in ("app", "scenarios", "kinetics"):
    for found in pkgutil.walk_packages([top], top + "."):
        if not found.name.endswith("__main__"):
            usual(found.name)
sys.exit(pytest.main(["--collect-only", "-qq", "--assert=plain", "-p", "no:cacheprovider"]))
"""


@pytest.mark.slow
def test_the_source_and_the_tests_import_without_what_only_unix_has():
    command = [sys.executable, "-c", COLLECT]
    run = subprocess.run(command, cwd=Path(__file__).parents[1], capture_output=True, text=True)
    assert run.returncode == 0, run.stdout[-3000:] + run.stderr
