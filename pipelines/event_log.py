"""Dagster's SQLite event log, kept open for the length of a run.

Dagster opens a new engine for every statement, which then has to be compiled again. With a few
hundred events that costs more than all the work on a small log.
"""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

import dagster as dg
import sqlalchemy

_BUSY_SECONDS = 30


@contextmanager
def event_log_kept_open(instance: dg.DagsterInstance) -> Iterator[None]:
    """Any other storage, or a Dagster whose storage is made differently, is left as it is."""
    storage: Any = instance.event_log_storage
    if type(storage).__name__ != "SqliteEventLogStorage" or not hasattr(storage, "_connect"):
        yield
        return
    connect_once = storage._connect
    engines: dict[str, sqlalchemy.Engine] = {}

    def connect(shard: str) -> Any:
        if shard not in engines:
            # Dagster's own way sets the file up.
            with connect_once(shard) as connection:
                engines[shard] = _engine(connection.engine.url)
            closers.callback(engines[shard].dispose)
        return engines[shard].begin()

    with ExitStack() as closers:
        storage._connect = connect
        closers.callback(delattr, storage, "_connect")
        yield


def _engine(url: sqlalchemy.URL) -> sqlalchemy.Engine:
    engine = sqlalchemy.create_engine(url, connect_args={"timeout": _BUSY_SECONDS})

    @sqlalchemy.event.listens_for(engine, "connect")
    def sync_at_checkpoints_only(connection: Any, _: Any) -> None:
        # A power cut may then lose the last events, but leaves the log readable.
        connection.execute("pragma synchronous = normal")

    return engine
