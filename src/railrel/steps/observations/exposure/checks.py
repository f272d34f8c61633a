"""What must hold of fleets and exposure before anything is fitted to them."""

from dataclasses import replace

from railrel.contracts import load_contract
from railrel.errors import InputError
from railrel.steps.observations.subsystems.setup import SubsystemSetup
from railrel.steps.stage import Check, Finding, Run
from railrel.validation.tables import check_table
from railrel.wording import counted, some_of

_OUR_FAULT = "railrel computed these tables, so the fault is railrel's: please report it."


def refuse_impossible_fleets(run: Run, setups: list[SubsystemSetup]) -> None:
    by_name = {setup.subsystem: setup for setup in setups}
    too_small = run.warehouse.query(
        "select subsystem, fleet_size, named_count from fleets "
        "where fleet_source = 'fleet_size' and fleet_size < named_count order by 1 limit 1"
    )
    for subsystem, size, named in too_small.iter_rows():
        raise InputError(
            by_name[subsystem].place(run, "fleet_size"),
            f"the fleet has {counted(size, 'asset')}, and {named:,} of '{subsystem}' are in the "
            "log or the meter readings",
            "Correct the size, or the log's ids. If assets came and went, give an "
            "`asset_register`; to ignore the ids, leave the source's `columns: {asset: }` empty.",
        )
    without_usage = run.warehouse.query(
        "select subsystem, list(distinct unit order by unit) from service_windows "
        "semi join (from fleets where clock = 'usage') using (subsystem) "
        "where units_per_hour is null group by subsystem order by subsystem limit 1"
    )
    for subsystem, assets in without_usage.iter_rows():
        raise InputError(
            by_name[subsystem].place(run, "time_unit"),
            f"no usage_per_day is known for these assets of '{subsystem}': {some_of(assets)}",
            "Fill it in in the asset register, or set `usage_per_day` for those that lack it.",
        )


def _every_failure_counts(run: Run) -> Finding:
    accepted, placed, weighted, grouped = run.warehouse.query(
        "select (select coalesce(sum(row_count), 0) from row_outcomes "
        "where outcome = 'accepted' and reason = 'failure')::bigint, count(*), "
        "coalesce(sum(unit_count), 0)::bigint, "
        "(select sum(failures) from groups where component is null)::bigint from failures"
    ).row(0)
    if accepted == placed and weighted == grouped:
        return Finding(True, "Every accepted failure is in failures and in its group, once.")
    return Finding(
        False,
        f"{accepted:,} failure rows were accepted and {placed:,} placed; they stand for "
        f"{weighted:,} failures, and the groups count {grouped}",
        _OUR_FAULT,
    )


def _stored_rows_meet_contract(run: Run) -> Finding:
    """The view repeats the stored rows under other ids, so these stand for all of its rows."""
    stored = replace(load_contract("exposure"), table="observation_windows")
    if breach := check_table(run.warehouse, stored):
        return Finding(
            False, f"breaks its contract: {breach.description}", _OUR_FAULT, rows=breach.rows
        )
    return Finding(True, "Every row meets the contract.")


CHECKS = (
    Check(
        "contract",
        "exposure",
        "Every row meets data_contracts/exposure.yaml.",
        _stored_rows_meet_contract,
        is_blocking=True,
    ),
    Check(
        "failures_add_up",
        "failures",
        "Every accepted failure is in failures and in its group, once.",
        _every_failure_counts,
        is_blocking=True,
    ),
)
