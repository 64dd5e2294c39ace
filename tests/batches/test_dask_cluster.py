"""Against a real scheduler and two workers, each a process of its own on 127.0.0.1."""

import json
import socket
import subprocess
import sys
import threading
from dataclasses import replace
from types import SimpleNamespace

import pytest

from fuelplan_gui import load, outlook, replay
from fuelplan_gui.batches import dask_cluster as cluster_module
from fuelplan_gui.batches.batch import Batch, SolveRequest
from fuelplan_gui.cli.main import main
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.shipped import EXAMPLES
from fuelplan_gui.solving.options import SolveOptions
from tests.batches.solver_processes import easy, is_gone, solvers_of, wait_until
from tests.histories import history_of
from tests.known_cases import CASES
from tests.solving.sketches import stubborn

pytestmark = pytest.mark.usefixtures("new_solvers")

distributed = pytest.importorskip("distributed")
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@pytest.fixture
def cluster(tmp_path, monkeypatch):
    """A new one for each test, since some kill a part of it."""
    monkeypatch.setattr(cluster_module, "_CONNECT_SECONDS", 60)
    file = tmp_path / "scheduler.json"

    def start(program, *options):
        command = [sys.executable, "-m", f"distributed.cli.dask_{program}", *LOOPBACK, *options]
        return subprocess.Popen(
            [*command, "--scheduler-file", file], cwd=tmp_path, stderr=subprocess.DEVNULL
        )

    scheduler = start("scheduler", "--port", "0")
    workers = [start("worker", "--no-nanny", "--nthreads", "1") for _ in range(2)]
    try:
        wait_until(file.exists)
        with distributed.Client(scheduler_file=file, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=60)
            address = client.scheduler.address
        yield SimpleNamespace(address=address, scheduler=scheduler, workers=workers)
    finally:
        for process in (*workers, scheduler):
            process.kill()
            process.wait()


def solvers_on(cluster):
    return [
        each
        for worker in cluster.workers
        if worker.poll() is None
        for each in solvers_of(worker.pid)
    ]


def test_stop_ends_the_solves_on_the_workers(cluster):
    stop, running = threading.Event(), []

    def progress(_done, _total):
        running.extend(solvers_on(cluster))
        if running:
            stop.set()

    options = SolveOptions("highs", gap=0)
    with Batch(options, scheduler=cluster.address, progress=progress, stop=stop) as batch:
        (plan,) = batch.solve([SolveRequest(stubborn(6))])
    assert (plan.status, batch.failures) == ("no-plan", [])
    wait_until(lambda: all(map(is_gone, running)))


def test_a_worker_killed_midway_loses_no_answer(cluster):
    prices, victim, left = range(1, 41), cluster.workers[0], []

    def progress(done, total):
        if done and not left and solvers_of(victim.pid):
            left.append(total - done)
            victim.kill()

    with Batch(scheduler=cluster.address, progress=progress) as batch:
        plans = batch.solve([easy(price) for price in prices])
    assert left[0] > 0
    assert victim.poll() is not None
    assert [plan.objective for plan in plans] == pytest.approx(
        [20 * each + 32.5 for each in prices]
    )
    assert solvers_on(cluster) == []


def test_the_command_takes_a_scheduler(cluster, capsys):
    arguments = ["--vary", "A.price=1,2", "--scheduler", cluster.address, "--json"]
    assert main(["sweep", str(CASES / "delay.xml"), *arguments]) == 0
    assert [row["objective"] for row in json.loads(capsys.readouterr().out)] == [52.5, 72.5]


def test_a_lost_scheduler_fails_the_solves_instead_of_hanging(cluster):
    def progress(_done, _total):
        if solvers_on(cluster):
            cluster.scheduler.kill()

    with Batch(SolveOptions("highs", gap=0), scheduler=cluster.address, progress=progress) as batch:
        assert batch.solve([SolveRequest(stubborn(6))])[0].status == "no-plan"
        assert batch.solve([easy(1)])[0].status == "no-plan"
    assert "cluster" in batch.failures[0]


def test_a_scheduler_that_is_not_there_is_named(monkeypatch):
    monkeypatch.setattr(cluster_module, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        with pytest.raises(InputError, match=f"answers at {address}"), Batch(scheduler=address):
            pass


def test_without_dask_the_remedy_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match="pip install distributed"), Batch(scheduler="unused"):
        pass


def test_a_replay_and_an_outlook_on_the_cluster(cluster):
    study = replace(load(EXAMPLES["monthly"]), history=history_of([24] * 72))
    result = replay(study, branches=[1, 1], scheduler=cluster.address)
    # 30 are burnt a month, and the stock stays at 55.
    assert result.policy("tree").cost == pytest.approx(12 * (30 * 620 + 55 * 6))
    asked = {"instance": load(EXAMPLES["monthly"]), "futures": 60, "periods": 2}
    assert outlook(**asked, scheduler=cluster.address).to_json() == outlook(**asked).to_json()
