"""Two dask workers on loopback."""

import math
import os
import signal

import pytest
from distributed import Client, LocalCluster, WorkerPlugin

from railrel.errors import InputError
from railrel.operations.workers import open_mapper
from railrel.project.settings import load_project
from tests.pipeline_runs import railrel
from tests.small_project import results, write_export, write_project


class DiesOnItsFirstTask(WorkerPlugin):
    """kill -9 for whichever worker is the first to start a task of the run."""

    def __init__(self, flag):
        self.flag = flag

    def transition(self, key, start, finish, **details):
        if finish == "executing":
            try:
                self.flag.touch(exist_ok=False)
            except FileExistsError:
                return
            os.kill(os.getpid(), signal.SIGKILL)


def loopback_cluster(**options):
    # Left unset, the dashboards' addresses serve HTTP on every interface.
    dashboards = {"dashboard_address": "127.0.0.1:0", "worker_dashboard_address": "127.0.0.1:0"}
    return LocalCluster(threads_per_worker=1, host="127.0.0.1", **dashboards, **options)


def three_years(folder, settings=""):
    write_project(folder, settings)
    write_export(folder, 2023)
    write_export(folder, 2024)
    return folder


def test_a_scheduler_that_is_lost_gets_one_line(tmp_path):
    with loopback_cluster(n_workers=1, processes=False, protocol="tcp") as cluster:
        write_project(tmp_path, f"dask_scheduler: {cluster.scheduler_address}")
        with (
            pytest.raises(InputError, match="was lost during the run"),
            open_mapper(load_project(tmp_path)) as mapper,
        ):
            roots = mapper(math.sqrt, range(100))
            assert next(roots) == 0
            cluster.close()
            list(roots)


def test_workers_give_the_same_results_though_one_is_killed(tmp_path):
    alone = three_years(tmp_path / "alone")
    assert railrel("run", alone) == 0
    killed = tmp_path / "killed"
    with (
        loopback_cluster(n_workers=2) as cluster,
        Client(cluster) as client,
    ):
        client.register_plugin(DiesOnItsFirstTask(killed))
        shared = three_years(tmp_path / "shared", f"dask_scheduler: {cluster.scheduler_address}")
        assert railrel("run", shared) == 0
        tasks = set(cluster.scheduler.task_prefixes)
    assert killed.exists()
    assert len(tasks) >= 2, tasks
    assert results(shared) == results(alone)
