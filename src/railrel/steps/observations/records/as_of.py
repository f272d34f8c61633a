"""The records as they stood at the end of a past day."""

from railrel.errors import InputError
from railrel.steps.observations.instants import to_instant
from railrel.steps.stage import Run
from railrel.warehouse.database import read_sql


def cut_records(run: Run) -> None:
    """Narrow the view `records`, so that no rule meets a later one. `whole_log` has them all."""
    warehouse, cut_off = run.warehouse, run.project.cut_off
    if not cut_off:
        warehouse.execute("create or replace temporary view whole_log as from records")
        return
    warehouse.execute("alter view records rename to whole_log")
    _refuse_unless_begun(run)
    instant = to_instant(cut_off, run.project.settings.time_zone)
    for name, value in (("cut_off", cut_off), ("cut_off_instant", instant)):
        warehouse.execute(f"set variable {name} = $value", value=value)
    warehouse.build_temporary("later_bad_rows", cut_off=cut_off)
    warehouse.define_temporary("records_as_of")
    warehouse.execute(
        "create temporary view records as "
        "select * exclude (unseen) from records_as_of where unseen is null"
    )


def _refuse_unless_begun(run: Run) -> None:
    first, has_dates = run.warehouse.query(
        "select min(failed_at), bool_or(layout = 'dated_log') from whole_log"
    ).row(0)
    if has_dates is False:
        raise InputError(
            run.project.place("sources"),
            "an age log or life table has no dates, so nothing says how it stood on that day",
            "Leave --as-of out, and run the export of that day if you have it.",
        )
    if first and first.date() > run.project.as_of:
        cause = f"the log has no record yet: its first is of {first:%Y-%m-%d}"
        raise InputError(run.project.place("sources"), cause, "Give that day or a later one.")


def count_unseen_records(run: Run) -> None:
    """As excluded, so that the rows of each file still add up."""
    if run.project.as_of:
        run.warehouse.execute(
            f"insert into file_outcomes by name (\n{read_sql('unseen_outcomes')}\n)"
        )
