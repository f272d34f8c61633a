-- One row per report in a burst: a run of reports on one asset and component, each within the
-- subsystem's limit of the one before. The first stands for the failure and carries the totals.
with reports as (
    select
        records.record_number,
        records.subsystem,
        records.component,
        records.asset,
        records.instant,
        records.cause,
        records.content_hash,
        records.restored_at,
        records.downtime_hours,
        records.delay_minutes,
        setups.merge_within_minutes
    from judged_records as records
    inner join subsystem_setups as setups using (subsystem)
    where
        $is_needed
        and records.outcome = 'accepted'
        and setups.merge_within_minutes is not null
        -- Two reports on unknown assets of a fleet may be of two assets.
        and (
            records.asset is not null
            or setups.as_one_system
            or (
                not records.has_asset_column
                and coalesce(setups.fleet_size, 1) = 1
                and subsystem not in (select subsystem from registered_assets)
            )
        )
),

spaced as (
    select
        *,
        coalesce(instant - lag(instant) over in_time <= 60 * merge_within_minutes, false)
            as repeats,
        coalesce(lead(instant) over in_time - instant <= 60 * merge_within_minutes, false)
            as recurs
    from reports
    window in_time as (
        partition by subsystem, component, asset
        order by instant, cause, content_hash, record_number
    )
),

bursts as (
    select
        *,
        max(instant) filter (not repeats) over (
            partition by subsystem, component, asset order by instant
        ) as first_instant
    from spaced
    where repeats or recurs
),

totals as (
    select
        list(record_number) as record_numbers,
        any_value(record_number) filter (not repeats) as first_record_number,
        count(*) as report_count,
        max(restored_at) as restored_at,
        max((instant - first_instant) / 3600 + downtime_hours) as downtime_hours,
        sum(delay_minutes order by delay_minutes) as delay_minutes
    from bursts
    group by subsystem, component, asset, first_instant
)

select
    unnest(record_numbers) as record_number,
    first_record_number,
    report_count,
    restored_at,
    downtime_hours,
    delay_minutes
from totals
