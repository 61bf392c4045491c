"""Tests wait for a state, never for a time."""

import time

import psutil

PATIENCE_S = 120
"""Only ends a test that hangs. It says nothing of speed, which depends on what else is running."""


def until(condition):
    deadline = time.monotonic() + PATIENCE_S
    while not (met := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)
    return met


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
