"""Groups, exposure and failures as the flat arrays that the statistics take."""

import numpy as np
import polars as pl

from railrel.stats.batches import stored_windows, take_groups
from railrel.stats.fleet.courses import Courses
from railrel.stats.fleet.forecast import Log
from railrel.stats.fleet.periods import Calendar
from railrel.stats.histories import Flags, Floats, Histories, Indices, SharedHistories
from railrel.stats.segments import Segments
from railrel.stats.sorting import sort_failures
from railrel.steps.fits.group_tables import load_group_rows
from railrel.steps.stage import Run
from railrel.warehouse.database import read_sql

HISTORY_TABLES = (
    "groups",
    "observation_windows",
    "window_owners",
    "window_paces",
    "failures",
    "window_failures",
)
"""What `load_histories` reads."""
_HOUR = 3_600e6


def load_histories(run: Run) -> SharedHistories:
    """Group i is `groups.group_id` i, window i `exposure.window_id` i, asset i its `asset_id` i."""
    groups = run.warehouse.query(
        "select is_repairable, is_calendar_clock, resolution, owner_group_id::bigint as owner "
        "from groups inner join window_owners using (group_id) order by group_id"
    )
    windows = run.warehouse.query(read_sql("history_windows"))
    unassigned = run.warehouse.query(read_sql("unassigned_failures"))
    stored = Histories(
        is_repairable=groups["is_repairable"].to_numpy(),
        is_calendar_clock=groups["is_calendar_clock"].to_numpy(),
        resolution=groups["resolution"].to_numpy(),
        window_group=windows["group_id"].cast(pl.Int64).to_numpy(),
        window_asset=windows["asset_id"].to_numpy(),
        window_start=windows["start_age"].to_numpy(),
        window_end=windows["end_age"].to_numpy(),
        window_count=windows["unit_count"].cast(pl.Float64).to_numpy(),
        window_starts_new=windows["starts_new"].to_numpy(),
        window_ends_at_failure=windows["ends_at_failure"].to_numpy(),
        window_ends_early=windows["ends_early"].to_numpy(),
        window_usage=windows["usage"].to_numpy(),
        failure_window=np.zeros(0, dtype=np.int64),
        failure_age=np.zeros(0),
        unassigned_group=unassigned["group_id"].cast(pl.Int64).to_numpy(),
        unassigned_age=unassigned["age"].fill_null(np.nan).to_numpy(),
    )
    return SharedHistories(stored, groups["owner"].to_numpy(), *_sorted_failures(run))


def _sorted_failures(run: Run) -> tuple[Indices, Floats]:
    failures = run.warehouse.query(read_sql("history_failures")).rechunk()
    return sort_failures(failures["window_id"].to_numpy(), failures["age"].to_numpy())


def load_log(run: Run, groups: Indices) -> Log:
    histories, calendar = run.once(load_histories), run.once(_load_calendar)
    windows, _ = stored_windows(histories, groups)
    unassigned = Segments.of(histories.stored.unassigned_group, histories.group_count)
    own_calendar = Calendar(
        calendar.length[groups],
        calendar.window_from[windows],
        calendar.window_to[windows],
        calendar.unassigned_at[unassigned.rows_of(groups)],
        calendar.courses and calendar.courses.take(windows),
    )
    settings = run.project.settings
    return Log(take_groups(histories, groups), own_calendar, settings.confidence, settings.seed)


def _load_calendar(run: Run) -> Calendar:
    """Of the stored windows."""
    groups = run.once(load_group_rows)
    windows = run.warehouse.query(read_sql("window_hours"))
    unassigned = np.zeros(0)
    if len(run.once(load_histories).stored.unassigned_group):
        unassigned = run.warehouse.query(read_sql("unassigned_hours"))["hour"].to_numpy()
    length = (groups["observed_to"] - groups["observed_from"]).dt.total_microseconds() / _HOUR
    return Calendar(
        length.to_numpy(),
        windows["hour_from"].to_numpy(),
        windows["hour_to"].to_numpy(),
        unassigned,
        _load_courses(run, windows["is_uneven"].to_numpy()),
    )


def _load_courses(run: Run, is_uneven: Flags) -> Courses | None:
    if not is_uneven.any():
        return None
    ages = run.warehouse.query(
        "select list_concat([start_age], course, [end_age]) as ages from observation_windows "
        "inner join window_paces using (window_id) where course is not null order by window_id"
    )["ages"]
    return Courses.of(is_uneven, ages.explode().to_numpy().reshape(len(ages), -1))
