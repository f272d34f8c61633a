"""Runs whose process died without a word, which Dagster would show as started for ever."""

import time
from pathlib import Path

import dagster as dg

from railrel.operations import liveness

_Status = dg.DagsterRunStatus
_GOING = [_Status.NOT_STARTED, _Status.STARTING, _Status.STARTED, _Status.CANCELING]
_SILENT_SECONDS = 90
"""Longer than a run on this machine takes to load, or to end."""
_SILENT_SECONDS_IN_A_HOST = 900
"""A host may first have to start a machine for it."""


def close_cut_off_runs(instance: dg.DagsterInstance, out: Path, job: str | None) -> None:
    """Those of one job in a host's instance, or with None all those in the project's own."""
    for record in instance.get_run_records(dg.RunsFilter(statuses=_GOING, job_name=job)):
        run = record.dagster_run
        state = liveness.state_of(out, run.run_id)
        if state == "dead" or (state == "unknown" and _is_long_silent(instance, record, job)):
            if run.status == _Status.CANCELING:
                instance.report_run_canceled(run)
            else:
                instance.report_run_failed(run, "The run was cut off: its process has died.")
            liveness.forget(out, run.run_id)


def _is_long_silent(instance: dg.DagsterInstance, record: dg.RunRecord, job: str | None) -> bool:
    run = record.dagster_run
    latest = instance.get_records_for_run(run.run_id, limit=1, ascending=False).records
    heard_at = max([record.update_timestamp.timestamp(), *(event.timestamp for event in latest)])
    may_be_waiting = job and run.status in (_Status.NOT_STARTED, _Status.STARTING)
    patience = _SILENT_SECONDS_IN_A_HOST if may_be_waiting else _SILENT_SECONDS
    return time.time() - heard_at > patience
