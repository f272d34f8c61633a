"""Parsing and fitting on dask workers. Only the run's own process writes to DuckDB."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from importlib.metadata import version
from typing import Any

from railrel.errors import InputError
from railrel.project.settings import Project
from railrel.steps.stage import Mapper

_PATIENCE_SECONDS = 30
_TASKS_PER_THREAD = 2


@contextmanager
def open_mapper(project: Project) -> Iterator[Mapper]:
    address = project.settings.dask_scheduler
    if address is None:
        yield map
        return
    place = project.place("dask_scheduler")
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError(
            place, "dask is not installed", "Install railrel with its `dask` extra."
        ) from None
    try:
        client = Client(address, timeout=_PATIENCE_SECONDS, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(
            place,
            f"no dask scheduler answers at {address}",
            "Start it, correct the address, or remove the setting to run on this machine.",
        ) from None
    with client:
        try:
            _check_workers(client, place)
            yield partial(_map_in_order, client, place)
        except KilledWorker:
            raise InputError(
                place, "one task ended every worker that tried it", "Give the workers more memory."
            ) from None
        except Exception:
            # Each call of dask's has its own error for a scheduler that has gone.
            if client.status == "running" and _answers(client):
                raise
            raise InputError(
                place,
                f"the dask scheduler at {address} was lost during the run",
                "Start it and run again, or remove the setting to run on this machine.",
            ) from None


def _answers(client: Any) -> bool:
    try:
        client.nthreads()
    except Exception:
        return False
    return True


def _wait_for_a_worker(client: Any, place: str) -> None:
    try:
        client.wait_for_workers(1, timeout=_PATIENCE_SECONDS)
    except TimeoutError:
        raise InputError(
            place, "the dask scheduler has no workers", "Start one with `dask worker ADDRESS`."
        ) from None


def _check_workers(client: Any, place: str) -> None:
    _wait_for_a_worker(client, place)
    for worker, theirs in client.run(version, "railrel", on_error="return").items():
        if isinstance(theirs, str | ImportError) and theirs != version("railrel"):
            raise InputError(
                place,
                f"the worker at {worker} does not have railrel {version('railrel')}",
                "Install the same railrel on every worker.",
            )


def _map_in_order(
    client: Any, place: str, function: Callable[[Any], Any], items: Iterable[Any]
) -> Iterator[Any]:
    """Tasks carry their own input, so the scheduler can hand a dead worker's task to another."""
    most_pending = _TASKS_PER_THREAD * max(1, sum(client.nthreads().values()))
    pending: deque[Any] = deque()
    for item in items:
        pending.append(client.submit(partial(function, item), pure=False))
        if len(pending) >= most_pending:
            yield _result(client, place, pending.popleft())
    while pending:
        yield _result(client, place, pending.popleft())


def _result(client: Any, place: str, future: Any) -> Any:
    while True:
        try:
            return future.result(timeout=_PATIENCE_SECONDS)
        except TimeoutError:
            if future.status == "error":
                raise
            _wait_for_a_worker(client, place)
