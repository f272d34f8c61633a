"""Two dask workers on loopback."""

import os
import signal

from distributed import Client, LocalCluster, WorkerPlugin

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


def three_years(folder, settings=""):
    write_project(folder, settings)
    write_export(folder, 2023)
    write_export(folder, 2024)
    return folder


def test_workers_give_the_same_results_though_one_is_killed(tmp_path):
    alone = three_years(tmp_path / "alone")
    assert railrel("run", alone) == 0
    killed = tmp_path / "killed"
    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            # Left unset, these serve HTTP on every interface.
            dashboard_address="127.0.0.1:0",
            worker_dashboard_address="127.0.0.1:0",
        ) as cluster,
        Client(cluster) as client,
    ):
        client.register_plugin(DiesOnItsFirstTask(killed))
        shared = three_years(tmp_path / "shared", f"dask_scheduler: {cluster.scheduler_address}")
        assert railrel("run", shared) == 0
        tasks = set(cluster.scheduler.task_prefixes)
    assert killed.exists()
    assert len(tasks) >= 2, tasks
    assert results(shared) == results(alone)
