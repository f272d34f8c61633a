"""Which sources hold which subsystems. Their first and last days give the default window."""

from dataclasses import dataclass
from datetime import datetime, time, timedelta

import polars as pl

from railrel.errors import InputError
from railrel.steps.stage import Run


@dataclass(frozen=True)
class Log:
    """Sources that share a subsystem, such as one export a year. They have one default window."""

    layout: str
    source_indices: frozenset[int]
    first_midnight: datetime | None
    last_midnight: datetime | None


def find_logs(run: Run) -> dict[str, Log]:
    """The log of each subsystem. Also writes `log_days`, `source_subsystems` and `aged_records`."""
    warehouse = run.warehouse
    warehouse.build_temporary("log_days")
    warehouse.build_temporary("source_subsystems")
    warehouse.define_temporary("aged_records")
    held = warehouse.query("from source_subsystems order by all")
    _refuse_mixed_layouts(run, held)
    days = run.once(_logged_days)
    logs: dict[str, Log] = {}
    for (layout,), part in held.group_by("layout", maintain_order=True):
        for sources, subsystems in _linked_by_subsystem(part):
            logs |= dict.fromkeys(sorted(subsystems), _log(layout, sources, days))
    return logs


def whole_dated_log(run: Run) -> Log:
    """For a subsystem that has no record of its own."""
    days = run.once(_logged_days)
    return _log("dated_log", set(days["source_index"]), days)


def _logged_days(run: Run) -> pl.DataFrame:
    return run.warehouse.query("select distinct source_index, layout, day from log_days")


def _linked_by_subsystem(held: pl.DataFrame) -> list[tuple[set[int], set[str]]]:
    logs: list[tuple[set[int], set[str]]] = []
    per_source = held.group_by("source_index", maintain_order=True).agg("subsystem")
    for index, names in per_source.iter_rows():
        sources, subsystems = {index}, set(names)
        for other in [log for log in logs if log[1] & subsystems]:
            logs.remove(other)
            sources |= other[0]
            subsystems |= other[1]
        logs.append((sources, subsystems))
    return logs


def _log(layout: str, sources: set[int], days: pl.DataFrame) -> Log:
    own = days.filter(pl.col("source_index").is_in(sources), layout=layout)
    first, last = own.select(first=pl.min("day"), last=pl.max("day")).row(0)
    return Log(
        layout,
        frozenset(sources),
        first and datetime.combine(first, time()),
        last and datetime.combine(last, time()) + timedelta(days=1),
    )


def _refuse_mixed_layouts(run: Run, held: pl.DataFrame) -> None:
    mixed = held.filter(pl.col("layout").n_unique().over("subsystem") > 1)
    if mixed.height:
        subsystem = mixed["subsystem"][0]
        own = mixed.filter(subsystem=subsystem)
        layouts = " and ".join(own["layout"].unique().sort())
        raise InputError(
            run.project.place("sources", own["source_index"][-1]),
            f"the subsystem '{subsystem}' has rows of the layouts {layouts}, which share no clock",
            "Put each layout in a source of its own, and give each source its own `subsystem`.",
        )
