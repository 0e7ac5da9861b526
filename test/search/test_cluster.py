"""A search on Dask workers, in processes of their own on the loopback address."""

import os
import signal
import socket
import sys

import pytest
from builders import random_instance
from distributed import Client, LocalCluster

from tndp_core import InputError, Parameters, Progress, design, read_front, solve
from tndp_core.cli.main import main
from tndp_core.search import cluster as crew

TOWN = random_instance(3, 12)


def local_cluster(workers):
    return LocalCluster(n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0")


@pytest.fixture(scope="module")
def cluster():
    with local_cluster(2) as cluster:
        yield cluster


def test_the_command_gives_the_front_that_threads_do(cluster, data, tmp_path):
    command = ["solve", str(data / "instances" / "mandl1"), "--preset", "mandl", "--iterations", "20", "--out"]
    assert main([*command, str(tmp_path / "here.json")]) == 0
    assert main([*command, str(tmp_path / "there.json"), "--scheduler", cluster.scheduler_address]) == 0
    assert read_front(tmp_path / "there.json") == read_front(tmp_path / "here.json")


def test_so_does_a_design_from_door_to_door_and_the_workers_keep_nothing(cluster, sample):
    parameters = Parameters(iterations=9)
    assert design(sample, parameters, scheduler=cluster.scheduler_address).front == design(sample, parameters).front
    with Client(cluster, set_as_default=False) as client:
        plugins = client.run(lambda dask_worker: list(dask_worker.plugins))
    assert len(plugins) == 2 and not any(name.startswith("tndp") for names in plugins.values() for name in names)


def test_a_killed_worker_costs_nothing_but_time(cluster):
    with Client(cluster, set_as_default=False) as client:
        doomed = list(client.run(os.getpid).values())[:1]

    def kill(points):
        while doomed:
            os.kill(doomed.pop(), signal.SIGKILL)

    parameters = Parameters(iterations=40)
    assert solve(TOWN, parameters, watch=kill, scheduler=cluster.scheduler_address) == solve(TOWN, parameters)
    assert not doomed


def test_cancel_returns_the_front_so_far(cluster):
    seen, endless = [], Parameters(iterations=10**8)
    progress = Progress(cancelled=lambda: bool(seen))
    front = solve(TOWN, endless, progress=progress, watch=seen.append, scheduler=cluster.scheduler_address)
    assert solve(TOWN, front.parameters).solutions == front.solutions


def test_a_cluster_that_cannot_be_used_says_why(cluster, monkeypatch):
    monkeypatch.setattr(crew, "SECONDS_TO_CONNECT", 1)
    with socket.socket() as closed, pytest.raises(InputError, match="No Dask scheduler answers at tcp://127"):
        closed.bind(("127.0.0.1", 0))
        solve(TOWN, scheduler=f"tcp://127.0.0.1:{closed.getsockname()[1]}")
    with local_cluster(0) as empty, pytest.raises(InputError, match="has no workers"):
        solve(TOWN, scheduler=empty.scheduler_address)
    monkeypatch.setattr(crew, "SECONDS_TO_CONNECT", 30)
    monkeypatch.setattr(crew, "source_digest", lambda: "another release")
    with pytest.raises(InputError, match="this release of tndp-core"):
        solve(TOWN, scheduler=cluster.scheduler_address)
    monkeypatch.delitem(sys.modules, crew.__name__)
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match="needs Dask"):
        solve(TOWN, scheduler=cluster.scheduler_address)
