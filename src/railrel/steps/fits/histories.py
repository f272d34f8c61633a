"""Groups, exposure and failures as the flat arrays that the statistics take."""

import numpy as np
import polars as pl

from railrel.stats.histories import Histories
from railrel.steps.stage import Run
from railrel.warehouse.database import read_sql


def load_histories(run: Run) -> Histories:
    """Group i is `groups.group_id` i, window i `exposure.window_id` i, asset i its `asset_id` i."""
    groups = run.warehouse.query(
        "select is_repairable, is_calendar_clock, resolution from groups order by group_id"
    )
    windows = run.warehouse.query(
        "select group_id, asset_id, start_age, end_age, unit_count, starts_new, ends_at_failure "
        "from exposure order by window_id"
    )
    failures = run.warehouse.query(read_sql("history_failures"))
    unassigned = run.warehouse.query(read_sql("unassigned_failures"))
    return Histories(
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
        failure_window=failures["window_id"].to_numpy(),
        failure_age=failures["age"].to_numpy(),
        unassigned_group=unassigned["group_id"].cast(pl.Int64).to_numpy(),
        unassigned_age=unassigned["age"].fill_null(np.nan).to_numpy(),
    )
