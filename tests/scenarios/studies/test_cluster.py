"""Studies on a Dask cluster of the test's own, on loopback."""

import os
import shutil
import socket
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest
from distributed import Client, LocalCluster

from scenarios import InputError
from scenarios.studies import base, cluster, parse_study, run_chunks
from tests.cases import EVEN, LUMPED, oven
from tests.studies import finish, span

ROOT = Path(__file__).parents[3]


@pytest.fixture
def study(monkeypatch):
    monkeypatch.setattr(base, "MOST_AT_ONCE", 200)
    case = {"cell": {"base": "kim-2007"} | EVEN, "scenario": oven(140)} | LUMPED
    temperatures = span(120, 170, "degC", 20)
    axes = {"scenario.temperature": temperatures, "cell.emissivity": span(0, 1, "", 600)}
    return parse_study({"case": case, "sweep": axes})


def local_cluster():
    return LocalCluster(
        n_workers=0, host="127.0.0.1", scheduler_port=0, dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    )  # fmt: skip


@pytest.fixture
def start_worker(tmp_path):
    """Starts a process that finds Tcrit in a folder."""

    def start(local, name, code=ROOT):
        command = [sys.executable, "-m", "distributed.cli.dask_worker", local.scheduler_address]
        command += ["--host", "127.0.0.1", "--no-nanny", "--no-dashboard", "--nthreads", "1"]
        command += ["--dashboard-address", "127.0.0.1:0", "--local-directory", str(tmp_path)]
        environment = os.environ | {"PYTHONPATH": str(code)}
        worker = subprocess.Popen(
            [*command, "--name", name], cwd=code, env=environment, stderr=subprocess.DEVNULL
        )
        stack.enter_context(worker)
        stack.callback(worker.kill)
        return worker

    with ExitStack() as stack:
        yield start


def test_a_scheduler_that_does_not_answer_is_named(study, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unused.getsockname()[1]}"
        with pytest.raises(InputError, match=r"no Dask scheduler answers at 'tcp://127\.0\.0\.1"):
            next(run_chunks(study, scheduler=address))


@pytest.mark.slow
def test_a_cluster_that_loses_a_worker_midway_gives_the_local_result(study, start_worker):
    with local_cluster() as local, Client(local, set_as_default=False) as client:
        workers = {name: start_worker(local, name) for name in ("first", "second")}
        client.wait_for_workers(2, timeout=120)
        chunks, lost = {}, 0
        for index, chunk in run_chunks(study, scheduler=local.scheduler_address):
            chunks[index] = chunk
            if len(chunks) == 5:
                busiest = max([*local.scheduler.workers.values()], key=lambda w: len(w.processing))
                lost = len(busiest.processing)
                workers[busiest.name].kill()
        assert lost > 0
        assert len(local.scheduler.workers) == 1
    assert finish(study, chunks) == finish(study)


@pytest.mark.slow
def test_a_cluster_with_no_worker_left_is_named(study, start_worker, monkeypatch):
    monkeypatch.setattr(cluster, "_QUEUED", 2)
    with local_cluster() as local:
        worker = start_worker(local, "only")
        chunks = run_chunks(study, scheduler=local.scheduler_address)
        next(chunks)
        monkeypatch.setattr(cluster, "WORKER_SECONDS", 0.5)
        worker.kill()
        with pytest.raises(InputError, match="has no worker"):
            list(chunks)


def test_a_result_that_is_lost_with_the_last_worker_is_not_awaited_for_ever(study, monkeypatch):
    class Lost:
        asked = 0

        def add_done_callback(self, callback):
            callback(self)

        def result(self, timeout):
            Lost.asked += 1
            assert Lost.asked < 5
            raise TimeoutError

    class Deserted:
        def submit(self, *arguments, **keywords):
            return Lost()

        def nthreads(self, callback_timeout):
            return {}

    monkeypatch.setattr(cluster, "WORKER_SECONDS", -1)
    with pytest.raises(InputError, match="has no worker"):
        list(cluster._chunks(Deserted(), study, iter([0]), "here"))


def test_a_scheduler_that_is_lost_midway_is_named(study, monkeypatch):
    def close_and_wait(*arguments, wait=cluster._next_finished):
        local.close()
        return wait(*arguments)

    monkeypatch.setattr(cluster, "_next_finished", close_and_wait)
    with local_cluster() as local, pytest.raises(InputError, match="was lost"):
        next(run_chunks(study, scheduler=local.scheduler_address))


@pytest.mark.slow
def test_a_worker_with_other_code_of_the_same_version_is_refused(study, start_worker, tmp_path):
    for package in ("kinetics", "scenarios"):
        shutil.copytree(ROOT / package, tmp_path / package, ignore=shutil.ignore_patterns("*.nb?"))
    constants = tmp_path / "kinetics/constants.py"
    constants.write_bytes(constants.read_bytes().replace(b"\r", b"").replace(b"\n", b"\r\n"))
    assert cluster.fingerprint(tmp_path) == cluster.fingerprint(ROOT)
    constants.write_bytes(constants.read_bytes() + b"GRAVITY = 1.62")
    with local_cluster() as local:
        start_worker(local, "other", tmp_path)
        with pytest.raises(InputError, match=r"worker at 'tcp://127.* runs other code"):
            next(run_chunks(study, scheduler=local.scheduler_address))
