"""Rules for the whole suite."""

import os
from pathlib import Path

import pytest

if (_measurements := Path(__file__).parents[2] / "shared" / "data").is_dir():
    os.environ.setdefault("TCRIT_DATA", str(_measurements))


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "page" in getattr(item, "fixturenames", ()):  # it drives a browser
            item.add_marker("slow")


def _refuse_skip(report):
    if report.skipped and not hasattr(report, "wasxfail") and os.environ.get("CI") == "true":
        report.outcome = "failed"
        report.longrepr = f"No test may skip in CI. {report.longrepr[2]}"
    return report


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport():
    return _refuse_skip((yield))


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_make_collect_report():
    return _refuse_skip((yield))


@pytest.fixture(autouse=True)
def _keep_out_of_the_users_database(monkeypatch, tmp_path):
    monkeypatch.setenv("TCRIT_DATABASE", str(tmp_path / "tcrit.db"))
