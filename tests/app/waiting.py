"""Tests wait for a state, never for a time."""

import time

PATIENCE_S = 120
"""Only ends a test that hangs. It says nothing of speed, which depends on what else is running."""


def until(condition):
    deadline = time.monotonic() + PATIENCE_S
    while not (met := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)
    return met
