-- One row per record, as it stood at the cut-off: a repair that ended later is still open.
-- `unseen` says why a record was not there yet, or cannot be shown to have been.
with marked as (
    select
        *,
        coalesce(
            restored_at >= getvariable('cut_off')::timestamp,
            epoch(failed_at_utc) + if(has_time_of_day, 0, 43200) + 3600 * downtime_hours
            >= getvariable('cut_off_instant')::double
        ) as is_open,
        case
            when layout != 'dated_log' then 'undated_for_as_of'
            when
                failed_at >= getvariable('cut_off')::timestamp
                or record_number in (from later_bad_rows)
                then 'after_as_of'
        end as unseen
    from whole_log
)

select
    * exclude (is_open) replace (
        if(is_open, null, restored_at) as restored_at,
        if(is_open, null, restored_at_utc) as restored_at_utc,
        if(is_open, null, downtime_hours) as downtime_hours
    )
from marked
