"""What the user is told of the rows that were set aside or left unassigned."""

from railrel.steps.observations.records.duplicates import note_duplicates
from railrel.steps.observations.spellings import UNASSIGNED
from railrel.steps.stage import NoteLevel, Run
from railrel.wording import counted, some_of

_BY_REASON: dict[str, tuple[NoteLevel, str]] = {
    "in_another_export": ("info", "Counted once because an earlier export holds them too: {}."),
    "same_record_id": ("info", "Counted once because their record_id repeats: {}."),
    "corrected_later": ("info", "Replaced by a later export's record with the same id: {}."),
    "identical_row": ("assumption", "Dropped as identical to another row of their file: {}."),
    "merged_repeat": ("assumption", "Merged into an earlier report of the same failure: {}."),
    "outside_window": ("info", "Left out because they lie outside the declared window: {}."),
    "in_declared_gap": ("info", "Left out because they lie in a declared gap: {}."),
    "after_as_of": ("info", "Left out because they are later than the day of --as-of: {}."),
    "undated_for_as_of": (
        "warning",
        "Age logs and life tables have no dates, so --as-of leaves them out: {}. Their groups "
        "have figures only in a run without it.",
    ),
}


def note_outcomes(run: Run) -> None:
    totals = run.warehouse.query(
        "select reason, sum(row_count)::bigint from row_outcomes group by reason order by reason"
    )
    for reason, count in totals.iter_rows():
        if reason in _BY_REASON:
            level, message = _BY_REASON[reason]
            run.note(level, reason, message.format(counted(count, "row")))
    note_duplicates(run)
    _note_unmapped_codes(run)
    _note_rows_without_subsystem(run)


def _note_unmapped_codes(run: Run) -> None:
    causes = run.project.settings.causes
    codes = run.warehouse.query("select cause, row_count from unmapped_codes order by 2 desc, 1")
    if not causes or codes.is_empty():
        return
    listed = some_of(f"{code or 'no code'} ({count:,})" for code, count in codes.iter_rows())
    fate = {"keep": "kept", "exclude": "excluded", "quarantine": "quarantined"}[causes.unmapped]
    run.note(
        "assumption" if causes.unmapped == "exclude" else "warning",
        "unmapped_codes",
        f"Not mapped under `causes`, and {fate}: {counted(int(codes['row_count'].sum()), 'row')} "
        f"with the codes {listed}. Look through unmapped_codes, and map those that are failures.",
    )


def _note_rows_without_subsystem(run: Run) -> None:
    count = run.warehouse.value(
        "select sum(row_count) from log_days where named_subsystem is null and is_accepted "
        "and is_failure and getvariable('fallback_subsystem') = $name",
        name=UNASSIGNED,
    )
    if count:
        run.note(
            "warning",
            "no_subsystem",
            f"Without a subsystem, and grouped as '{UNASSIGNED}': {counted(count, 'failure')}. "
            "The subsystems that they belong to look better than they are. Fill in the cells, "
            "map the causes, or exclude the rows.",
            UNASSIGNED,
        )
